"""The values that a person typed or settled. Each is theirs for as long as the file still holds it."""

import json
from collections.abc import Iterable
from pathlib import Path

from sqlite_utils import Database

from earmark.model.tags import Tags, folded
from earmark.store.database import scalar, to_blob, to_text, transaction


class Typed:
    def __init__(self, db: Database) -> None:
        self._db = db

    def is_empty(self) -> bool:
        return not scalar(self._db, "select 1 from typed limit 1")

    def fields(self, path: Path, tags: Tags) -> set[str]:
        """A file that another program has moved is known again by its title and artist."""
        sql = "select field, value from typed where path = ? or (song = ? and song != '' and value != '[]')"
        rows = self._db.execute(sql, (to_blob(path), song_key(tags)))
        return {name for name, value in rows if json.loads(value) == tags.get(name, [])}

    def record(self, path: Path, tags: Tags, names: Iterable[str]) -> None:
        """`tags` are the file's, as they now are."""
        rows = [(to_blob(path), name, json.dumps(tags.get(name, []))) for name in names]
        with transaction(self._db):
            self._db.conn.executemany("insert or ignore into typed values (?, '', ?, ?)", rows)
            self._db.execute("update typed set song = ? where path = ?", (song_key(tags), to_blob(path)))

    def move(self, source: Path, target: Path) -> None:
        self._db.execute("update or replace typed set path = ? where path = ?", (to_blob(target), to_blob(source)))


def song_key(tags: Tags) -> str:
    """What a file is known by once another program has moved it; empty if it has no title."""
    return to_text(folded(tags["title"] + tags.get("artist", []))) if "title" in tags else ""
