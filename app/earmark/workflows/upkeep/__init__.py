"""Keeping music in order: duplicates, health, and moving files by their tags."""
