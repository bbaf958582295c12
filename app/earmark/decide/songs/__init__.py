"""Single songs in a catalogue: which recording a file is, and what that gives it."""
