"""The Overview, and what stands in its place before there is music."""
