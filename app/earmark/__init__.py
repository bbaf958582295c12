"""Earmark, a music tagger. Its stable interface is the command line; the Python modules are internal."""

__all__: list[str] = []
