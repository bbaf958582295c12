"""A window's pending changes on disk, so that a crash does not lose them."""

import secrets
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout

from earmark.model.changes.draft import Draft
from earmark.model.tags import Cover
from earmark.store.database import to_blob, to_path
from earmark.store.small_files import write_whole

_Stored = tuple[list[Cover], list[tuple[bytes, Draft, int]]]  # an album's cover is kept once


class DraftsFile:
    """Each window has its own, locked for as long as the window lives."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / f"{secrets.token_hex(8)}.drafts"
        self._lock = FileLock(self._path.with_suffix(".lock"), thread_local=False)

    def save(self, drafts: dict[Path, Draft]) -> None:
        if not drafts:
            self.discard([self._path])
            return
        self._path.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.is_locked:
            self._lock.acquire()
        covers = {cover: at for at, cover in enumerate({draft.cover for draft in drafts.values() if draft.cover})}
        rows = [
            (to_blob(path), replace(d, cover=None), covers[d.cover] if d.cover else -1) for path, d in drafts.items()
        ]
        with suppress(UnicodeError):
            write_whole(self._path, msgspec.msgpack.encode((list(covers), rows)))

    def left_behind(self) -> tuple[dict[Path, Draft], list[Path]]:
        """By windows that are gone; and the files that hold them."""
        drafts: dict[Path, Draft] = {}
        files = []
        for path in sorted(self._path.parent.glob("*.drafts")):
            with (
                suppress(Timeout, OSError, msgspec.DecodeError, IndexError),
                FileLock(path.with_suffix(".lock"), blocking=False),
            ):
                covers, rows = msgspec.msgpack.decode(path.read_bytes(), type=_Stored)
                drafts |= {
                    to_path(name): replace(draft, cover=covers[at] if at >= 0 else None) for name, draft, at in rows
                }
                files.append(path)
        return drafts, files

    def discard(self, files: list[Path]) -> None:
        for path in files:
            with suppress(OSError):
                path.unlink(missing_ok=True)
                if path == self._path:
                    self._lock.release()
                path.with_suffix(".lock").unlink(missing_ok=True)
