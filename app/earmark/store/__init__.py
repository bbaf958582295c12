"""What Earmark stores: the collection, the reference library, the history and the settings."""

__all__: list[str] = []
