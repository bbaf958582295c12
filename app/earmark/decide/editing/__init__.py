"""Pending changes, bulk tools and patterns, and the edits that come of them."""
