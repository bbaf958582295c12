"""The collection: the one owner of "my files". It is stored, has no Qt in it, and serves window and commands alike."""
