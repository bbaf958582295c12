"""Writing a small file of Earmark's own."""

import os
import tempfile
from pathlib import Path

from earmark import system
from earmark.model.errors import EarmarkError, cause_of
from earmark.model.language import tr


def write_whole(path: Path, data: bytes) -> None:
    """Whole or not at all, and readable only by its owner."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor, sibling = tempfile.mkstemp(dir=path.parent, suffix=".tmp")
        try:
            with os.fdopen(descriptor, "wb") as file:
                file.write(data)
                file.flush()
                system.host.flush(file.fileno())
            Path(sibling).replace(path)
        finally:
            Path(sibling).unlink(missing_ok=True)
    except OSError as error:
        raise EarmarkError(tr("{path} cannot be written: {cause}", path=path, cause=cause_of(error))) from error
