"""Running workflows in the background, and saying how they ended."""
