"""Reasons, and the names of rules and tools, in words for people. The window and the commands share them."""
