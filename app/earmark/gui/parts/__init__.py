"""Small widgets that the window and its dialogs share."""
