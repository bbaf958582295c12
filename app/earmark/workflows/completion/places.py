"""Which names beside the music are free for a sidecar."""

import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from earmark import system
from earmark.model.changes.edits import Sidecar
from earmark.model.errors import FileError
from earmark.tags.relocate import path_key
from earmark.tags.source import open_regular
from earmark.workflows.files.reading import stamp_of

_KEPT_FOLDERS = 8  # an album's discs are asked about in turn


class Places:
    """Names that differ only in case count as one, as they do on Windows. It serves one job."""

    def __init__(self, *, replaces: bool) -> None:
        self._replaces = replaces
        self._taken: set[str] = set()
        self._names_in = lru_cache(_KEPT_FOLDERS)(_names_in)

    def may_take(self, path: Path) -> bool:
        """Not if a file is there that must stay, or another song, such as the same one's FLAC, has taken it."""
        return path_key(str(path)) not in self._taken and (self._replaces or self._existing(path) is None)

    def take(self, sidecar: Sidecar) -> Sidecar | None:
        """The sidecar, with what it replaces. None if it may not, or if what is there has its content already."""
        path = sidecar.path
        if not self.may_take(path):
            return None
        self._taken.add(path_key(str(path)))
        existing = self._existing(path)
        if existing is None:
            return sidecar
        with suppress(FileError, OSError):
            if not system.host.is_only_online(existing) and not _holds(existing, sidecar.content):
                return sidecar._replace(path=existing, replaces=stamp_of(existing))
        return None

    def _existing(self, path: Path) -> Path | None:
        name = self._names_in(path.parent).get(path_key(path.name))
        return path.with_name(name) if name else None


def _names_in(folder: Path) -> dict[str, str]:
    with suppress(OSError):
        return {path_key(name): name for name in os.listdir(folder)}  # noqa: PTH208
    return {}


def _holds(path: Path, content: str | Path) -> bool:
    data = content.encode() if isinstance(content, str) else content.read_bytes()
    with open_regular(path) as file:
        return file.read(len(data) + 1) == data
