"""A small made-up collection on which to try Earmark."""
