"""Changes to files: pending, planned and done."""
