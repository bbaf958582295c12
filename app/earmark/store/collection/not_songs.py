"""The folders that seem to hold no songs."""

from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from earmark.store.database import to_blob, to_path


class NotSongs(NamedTuple):
    """A folder, with all that is in it."""

    folder: Path
    kind: str
    files: int


def note_not_songs(db: Database, folder: bytes, found: NotSongs | None) -> None:
    """`folder` is the key of the files that were judged; `found` may name a folder further up."""
    db.execute("delete from not_songs where folder = ?", (folder,))
    if found:
        db.execute("insert into not_songs values (?, ?, ?, ?)", (folder, to_blob(found.folder), *found[1:]))


def folders_without_songs(db: Database) -> list[NotSongs]:
    """The largest first."""
    rows = db.execute("select top, min(kind), sum(files) from not_songs group by top order by 3 desc, top")
    return [NotSongs(to_path(top), kind, files) for top, kind, files in rows]
