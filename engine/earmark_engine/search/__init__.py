"""Finding audio among the references, and aligning it with them."""

__all__: list[str] = []
