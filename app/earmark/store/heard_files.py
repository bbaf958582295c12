"""What Duplicates and the health check have heard, so that an unchanged file is not decoded again."""

from collections.abc import Iterable
from pathlib import Path

from sqlite_utils import Database

from earmark.store.database import AT_OR_UNDER, bounds_of, to_blob, to_path


class HeardFiles:
    """Tracks are those of a library of its own. Files with the very same fingerprint share one; 0 is silence."""

    def __init__(self, db: Database) -> None:
        self.db = db

    def get(self, path: Path) -> tuple[int, bytes] | None:
        row: tuple[int, bytes] | None = self.db.execute(
            "select track, data from files where path = ?", (to_blob(path),)
        ).fetchone()
        return row

    def put(self, path: Path, track: int, data: bytes) -> None:
        self.db.execute("insert or replace into files values (?, ?, ?)", (to_blob(path), track, data))

    def under(self, folder: Path) -> list[Path]:
        return [
            to_path(path)
            for (path,) in self.db.execute(f"select path from files where {AT_OR_UNDER}", bounds_of(folder))
        ]

    def forget(self, paths: Iterable[Path]) -> None:
        self.db.conn.executemany("delete from files where path = ?", [(to_blob(path),) for path in paths])

    def tracks(self) -> set[int]:
        return {track for (track,) in self.db.execute("select distinct track from files")}

    def note_new(self, track: int, blocks: bytes) -> None:
        self.db.execute("insert or replace into unsearched values (?, ?)", (track, blocks))

    def unsearched(self) -> list[tuple[int, bytes]]:
        return list(self.db.execute("select track, blocks from unsearched").fetchall())

    def note_lookalikes(self, track: int, others: Iterable[int]) -> None:
        rows = [pair for other in others for pair in ((track, other), (other, track))]
        self.db.conn.executemany("insert or ignore into lookalikes values (?, ?, null)", rows)
        self.db.execute("delete from unsearched where track = ?", (track,))

    def lookalikes(self) -> list[tuple[int, int, bool | None]]:
        """Whether the first is a copy of the second is None until they have been compared."""
        return list(self.db.execute("select track, other, is_copy from lookalikes order by 1, 2").fetchall())

    def note_compared(self, track: int, copy_of: Iterable[int]) -> None:
        self.db.execute("update lookalikes set is_copy = 0 where track = ?", (track,))
        self.db.conn.executemany(
            "insert or replace into lookalikes values (?, ?, 1)", [(track, each) for each in copy_of]
        )
