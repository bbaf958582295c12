"""Reading tags from the names of files and folders. `reader.py` shows the whole way."""
