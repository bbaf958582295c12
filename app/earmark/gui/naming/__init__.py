"""The queue of files that need a name."""
