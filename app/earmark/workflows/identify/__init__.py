"""From paths to verdicts: listening to files, and giving the sources what they need to judge them."""
