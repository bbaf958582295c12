"""The reference library: learning, packs, corrections and its dialog."""
