"""From the opinions of all sources to one verdict; and how good a set of tags is."""
