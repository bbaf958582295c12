"""Asking before files change: previews in which any group or row can be unticked."""
