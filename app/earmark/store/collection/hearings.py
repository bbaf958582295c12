"""What decoding each file in full showed, and which of them sound alike.

A `track` is a fingerprint in the library of heard files. Files with the very same one share it, and 0 is silence.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from earmark.model.collection import Hearing
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark.store.collection.files import STAMP, TAGS, Files
from earmark.store.collection.packing import Packer
from earmark.store.database import scalar, to_blob, to_path, transaction

HEARING = Packer(Hearing)


class HeardFile(NamedTuple):
    stamp: Stamp
    file_tags: FileTags
    hearing: Hearing
    track: int


class Lookalike(NamedTuple):
    track: int
    other: int
    is_copy: bool | None  # whether the first is a copy of the other; None until they have been compared


def lookalikes_in(db: Database) -> list[Lookalike]:
    return [Lookalike(*row) for row in db.execute("select track, other, is_copy from lookalikes order by 1, 2")]


class Hearings:
    def __init__(self, files: Files, fingerprints: str) -> None:
        """`fingerprints` is the identity of the library that holds the tracks. With another, all is heard again."""
        self._files, self.db = files, files.db
        if scalar(self.db, "select fingerprints from state") != fingerprints:
            with transaction(self.db):
                for table in ("hearings", "unsearched", "lookalikes"):
                    self.db.execute(f"delete from {table}")
                self.db.execute("update files set is_heard = 0 where is_heard")
                self.db.execute("update state set fingerprints = ?", (fingerprints,))

    def get(self, path: Path) -> HeardFile | None:
        sql = f"select {STAMP}, tags, data, track from files join hearings using (row) where path = ? and size not null"
        row = self.db.execute(sql, (to_blob(path),)).fetchone()
        if not row:
            return None
        *stamp, tags, data, track = row
        return HeardFile(Stamp(*stamp), TAGS.unpack(tags), HEARING.unpack(data), track)

    def put(self, path: Path, heard: HeardFile) -> None:
        with transaction(self.db):
            row = self._files.note_read(path, heard.stamp, heard.file_tags, has_same_sound=False)
            values = row, heard.track, HEARING.pack(heard.hearing)
            self.db.execute("insert or replace into hearings values (?, ?, ?)", values)

    def has_track(self, track: int) -> bool:
        return bool(scalar(self.db, "select 1 from hearings where track = ?", track))

    def tracks(self) -> set[int]:
        return {track for (track,) in self.db.execute("select distinct track from hearings")}

    def files_to_compare(self) -> list[Path]:
        """The collection's files that are like another of them, and have not been compared with it."""
        sql = """
            with here as (select track, path from hearings join files using (row) where presence = 'here')
            select path from here where track in (
                select track from lookalikes where is_copy is null and other in (select track from here)
            )
        """
        has_any = scalar(self.db, "select 1 from lookalikes where is_copy is null limit 1")
        return [to_path(path) for (path,) in self.db.execute(sql).fetchall()] if has_any else []

    def note_new(self, track: int, blocks: bytes) -> None:
        self.db.execute("insert or replace into unsearched values (?, ?)", (track, blocks))

    def unsearched(self, most: int) -> list[tuple[int, bytes]]:
        """Tracks whose lookalikes have not been looked for, each with the blocks to look them up by."""
        return list(self.db.execute("select track, blocks from unsearched limit ?", (most,)).fetchall())

    def note_lookalikes(self, track: int, others: Iterable[int]) -> None:
        rows = [pair for other in others for pair in ((track, other), (other, track))]
        self.db.conn.executemany("insert or ignore into lookalikes values (?, ?, null)", rows)
        self.db.execute("delete from unsearched where track = ?", (track,))

    def lookalikes(self) -> list[Lookalike]:
        return lookalikes_in(self.db)

    def note_compared(self, track: int, copy_of: Iterable[int]) -> None:
        with transaction(self.db):
            self.db.execute("update lookalikes set is_copy = 0 where track = ?", (track,))
            rows = [(track, other) for other in copy_of]
            self.db.conn.executemany("insert or replace into lookalikes values (?, ?, 1)", rows)
