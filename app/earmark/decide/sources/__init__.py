"""The witnesses. Each turns the facts about some files into its opinions on them."""
