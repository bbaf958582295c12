"""What the Tools menu opens."""
