"""Asking a catalogue about files that the ear does not know."""
