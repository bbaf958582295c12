"""The sidebar: places with their counts, and the folders."""
