"""The lookup table: sorted, immutable, memory-mapped segments."""

__all__: list[str] = []
