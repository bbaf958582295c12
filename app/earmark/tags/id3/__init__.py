"""ID3 in all its versions, and the Lyrics3 tag that extends ID3v1."""
