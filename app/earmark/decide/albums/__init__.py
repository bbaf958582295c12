"""Grouping files into albums, fitting them to releases, and ranking those."""
