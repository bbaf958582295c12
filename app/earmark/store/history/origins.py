"""Which of the values that Earmark wrote were guesses, and who gave each name. Pruning the history leaves these."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from earmark.model.fields import NAME_FIELDS
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Tags, same_values
from earmark.store.database import scalar, to_blob, to_path, transaction
from earmark.store.history.typed import song_key


class Origin(NamedTuple):
    """Where a value that was written came from."""

    field: str
    source: Source
    is_guess: bool
    path: Path | None  # of the file that it was written to; None for the very one that was asked about
    sound: bytes  # the mark of that file's audio


class Origins:
    def __init__(self, db: Database) -> None:
        self._db = db

    def is_empty(self) -> bool:
        return not scalar(self._db, "select 1 from origins limit 1")

    def of(self, path: Path, tags: Tags) -> list[Origin]:
        """Of the values that these tags still hold: written to this path, or to any file of the same song."""
        where = "path = ? or (song = ? and song != '')"
        sql = f"select field, value, source, is_guess, path, sound from origins where {where}"
        own = to_blob(path)
        return [
            Origin(name, Source(source), bool(is_guess), None if blob == own else to_path(blob), sound)
            for name, value, source, is_guess, blob, sound in self._db.execute(sql, (own, song_key(tags)))
            if name in tags and same_values(name, json.loads(value), tags[name])
        ]

    def record(self, path: Path, sound: bytes, tags: Tags, suggestions: Iterable[Suggestion]) -> None:
        """`tags` are the file's once it is written. A value that is no guess ends an earlier guess of the same."""
        with transaction(self._db):
            for each in suggestions:
                key = to_blob(path), each.field, json.dumps(each.values)
                self._db.execute("delete from origins where (path, field, value) = (?, ?, ?)", key)
                if each.values and (each.is_guess or (each.field in NAME_FIELDS and each.source.knows_songs)):
                    values = *key, each.source.value, each.is_guess, sound
                    self._db.execute("insert into origins values (?, ?, ?, ?, ?, '', ?)", values)
            self._db.execute("update origins set song = ? where path = ?", (song_key(tags), to_blob(path)))

    def forget(self, path: Path) -> None:
        self._db.execute("delete from origins where path = ?", (to_blob(path),))

    def move(self, source: Path, target: Path) -> None:
        self._db.execute("update or replace origins set path = ? where path = ?", (to_blob(target), to_blob(source)))
