"""The window's side of the collection: following it, and asking it to change."""
