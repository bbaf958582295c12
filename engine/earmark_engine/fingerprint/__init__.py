"""From samples to fingerprints."""

__all__: list[str] = []
