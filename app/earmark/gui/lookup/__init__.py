"""Asking the catalogues, guessing from names, and reviewing an album on one screen."""
