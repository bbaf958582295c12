"""Duplicates, health, and where each file belongs."""
