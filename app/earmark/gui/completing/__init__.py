"""Complete: choosing what to add, seeing what was found, and choosing among covers."""
