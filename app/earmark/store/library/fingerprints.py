"""The references' fingerprints. Their words lie end to end in one file, which searches map and which only grows.

SQLite holds each one's place, levels and digest. The file reaches the disk before its words are indexed, so a power cut
can spoil only the last few; their digests show that, and they are learned again.
"""

import hashlib
import mmap
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np
from sqlite_utils import Database

from earmark import system
from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.store.database import scalar, transaction
from earmark.system.syncing import sync_folder
from earmark_engine.arrays import Words
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.index.segment import Placed

_NAME = "identity || '-' || compactions || '.words'"


class Fingerprints:
    def __init__(self, db: Database, folder: Path) -> None:
        self._db, self._folder = db, folder

    @property
    def path(self) -> Path:
        return self._folder / str(scalar(self._db, f"select {_NAME} from state"))

    @property
    def size(self) -> int:
        """In bytes."""
        try:
            return self.path.stat().st_size
        except FileNotFoundError:
            return 0

    @property
    def is_whole(self) -> bool:
        return bool(4 * scalar(self._db, "select indexed_to from state") <= self.size)

    @property
    def is_mostly_unused(self) -> bool:
        return bool(2 * 4 * scalar(self._db, "select total(frames) from fingerprints") < self.size)

    def check(self) -> None:
        if not self.is_whole:
            text = tr(
                "The library's fingerprints in {path} are missing or cut short. Put that file back, or rebuild the "
                "library to listen to its references again.",
                path=self.path,
            )
            raise EarmarkError(text)

    def get(self, track: int, scheme: str) -> Fingerprint | None:
        """None also if its words are damaged."""
        sql = (
            f"select (select {_NAME} from state), start, frames, digest, levels from fingerprints"
            " where track = ? and scheme = ?"
        )
        if not (row := self._db.execute(sql, (track, scheme)).fetchone()):
            return None
        name, start, frames, digest, levels = row
        with suppress(FileNotFoundError, zlib.error), (self._folder / name).open("rb") as file:
            if (words := _read(file, start, frames, digest)) is not None:
                return Fingerprint(words, np.frombuffer(zlib.decompress(levels), np.uint8))
        return None if name == self.path.name else self.get(track, scheme)  # it was compacted a moment ago

    def put(self, track: int, scheme: str, fingerprint: Fingerprint) -> None:
        with transaction(self._db):
            self.check()
            # After a rollback the file is the longer, and after a power cut the table may be.
            last = scalar(self._db, "select start + frames from fingerprints order by start desc limit 1") or 0
            start = max(last, -(-self.size // 4))
            self._folder.mkdir(exist_ok=True)
            with self.path.open("ab") as file:
                file.write(bytes(4 * start - file.tell()) + fingerprint.words.astype("<u4").tobytes())
            levels = zlib.compress(fingerprint.levels.tobytes())
            self._db.execute(
                "insert or replace into fingerprints select id, ?, ?, ?, ?, ? from tracks where id = ?",
                (scheme, digest_of(fingerprint.words), len(fingerprint.words), levels, start, track),
            )

    def placed(self, start: int, end: int) -> Generator[Placed, None, None]:
        """The sound ones of the library's scheme that start in this stretch, in order."""
        sql = (
            "select track, start, frames, digest from fingerprints"
            " where start >= ? and start < ? and scheme = (select scheme from state) order by start"
        )
        rows = self._db.execute(sql, (start, end))
        with closing(rows), suppress(FileNotFoundError), self.path.open("rb") as file:
            for track, place, frames, digest in rows:
                if (words := _read(file, place, frames, digest)) is not None:
                    yield Placed(track, place, words)

    def mapped(self) -> Words:
        with self.path.open("rb") as file:
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        return np.frombuffer(data, "<u4", len(data) // 4)

    def flush(self) -> None:
        with suppress(FileNotFoundError), self.path.open("r+b") as file:
            system.host.flush(file.fileno())
            sync_folder(self._folder)

    @contextmanager
    def compacting(self, progress: Progress) -> Iterator[None]:
        """A transaction that moves the sound fingerprints to a new file without gaps, and forgets the damaged."""
        self._folder.mkdir(exist_ok=True)
        usual = scalar(self._db, "pragma synchronous")
        self._db.execute("pragma synchronous = full")  # the old file must not be gone before this is on the disk
        try:
            with transaction(self._db):
                yield
                self._copy_to_next_file(progress)
        finally:
            self._db.execute(f"pragma synchronous = {usual}")
        self.sweep()

    def sweep(self) -> None:
        """Deletes this library's earlier files."""
        identity, compactions = self._db.execute("select identity, compactions from state").fetchone()
        for path in self._folder.glob(f"{identity}-*.words"):
            if (number := path.stem.partition("-")[2]).isdecimal() and int(number) < compactions:
                with suppress(OSError):  # Windows refuses while a scan has it mapped; a later sweep gets it
                    path.unlink()

    def _copy_to_next_file(self, progress: Progress) -> None:
        rows = self._db.execute("select rowid, start, frames, digest from fingerprints order by scheme, start")
        places, old_path = rows.fetchall(), self.path
        old_path.touch()
        self._db.execute("update state set compactions = compactions + 1")
        with old_path.open("rb") as old, self.path.open("wb") as new:
            for row, *place in progress.checked(places):
                if (words := _read(old, *place)) is None:
                    self._db.execute("delete from fingerprints where rowid = ?", (row,))
                else:
                    self._db.execute("update fingerprints set start = ? where rowid = ?", (new.tell() // 4, row))
                    new.write(words.data)
        self.flush()


def digest_of(words: Words) -> bytes:
    return hashlib.sha256(words.astype("<u4", copy=False).tobytes()).digest()[:16]


def _read(file: BinaryIO, start: int, frames: int, digest: bytes) -> Words | None:
    file.seek(4 * start)
    words = np.frombuffer(data := file.read(4 * frames), "<u4", len(data) // 4)
    return words if digest_of(words) == digest else None
