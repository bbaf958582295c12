"""What Earmark stores: references, the scan cache, decisions and the undo journal."""

__all__: list[str] = []
