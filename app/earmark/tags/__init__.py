"""Reading tags, and writing them without disturbing anything else."""

__all__: list[str] = []
