"""Audio in, matches out. Internal to Earmark: nothing here is a stable interface."""

__all__: list[str] = []
