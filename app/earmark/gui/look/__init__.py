"""How the window looks: colours from the palette, icons, the style sheet, and shapes to draw."""
