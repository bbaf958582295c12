"""The collection on disk, in two databases.

`choices.db` holds what the person decided, and which file each id stands for. `collection.db` holds what was read,
heard and concluded, all of which can be made again from the files.
"""
