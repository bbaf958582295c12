"""Everything that talks to another computer. Nothing here runs until the user asks for it."""

__all__: list[str] = []
