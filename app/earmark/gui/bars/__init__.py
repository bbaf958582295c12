"""The toolbar above the pages, and the bar of messages and buttons below them."""
