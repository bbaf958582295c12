"""What Complete adds to a file, given what its album, a catalogue or a meter says."""
