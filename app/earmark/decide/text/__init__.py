"""What a name says: placeholders, junk, spelling, letter case, code pages, and reading paths."""
