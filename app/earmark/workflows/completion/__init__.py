"""Complete: finding the covers, genres, credits, lyrics and loudness that files lack. Nothing here writes to them."""
