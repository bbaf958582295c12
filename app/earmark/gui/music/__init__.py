"""The list of music: albums with their tracks, or the flat grid."""
