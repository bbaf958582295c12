"""The review dialog and its evidence."""
