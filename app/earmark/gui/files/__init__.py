"""The list of scanned files, and the pane that shows the selected ones."""
