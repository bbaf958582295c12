"""Plain records shared by every layer."""

__all__: list[str] = []
