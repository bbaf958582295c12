"""What Earmark did to files, and how to take it back."""
