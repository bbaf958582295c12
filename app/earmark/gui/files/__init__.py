"""The collection's files as rows, with their counts. Each part of the window is a view of these."""
