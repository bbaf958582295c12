"""Asking the catalogues, and guessing from names."""
