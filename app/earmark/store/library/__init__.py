"""The reference library: recordings that the ear knows, and their lookup table."""
