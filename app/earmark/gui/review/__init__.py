"""The queue of doubtful songs and albums, with their evidence."""
