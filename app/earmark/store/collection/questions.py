"""The files that MusicBrainz has yet to answer about. They outlast the window, so that a lookup goes on."""

from collections.abc import Iterable

from sqlite_utils import Database

from earmark.model.suggestions import Source
from earmark.store.database import transaction

_OF_THE_FILE = "row = (select row from files where id = ?)"


class Questions:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, ids: Iterable[int], *, are_chosen: bool) -> None:
        sql = "insert or replace into questions select row, 1, ? from files where id = ?"
        with transaction(self._db):
            self._db.conn.executemany(sql, [(are_chosen, each) for each in ids])

    def due(self) -> dict[int, bool]:
        """The files at hand that a lookup should go on with, and whether the person chose each."""
        sql = "select id, is_chosen from questions join files using (row) where is_due and presence = 'here'"
        return {number: bool(is_chosen) for number, is_chosen in self._db.execute(sql)}

    def answered(self) -> set[int]:
        """The files that need not be asked about again."""
        sql = "select id from offers join files using (row) where source = ? and row not in (select row from questions)"
        return {number for (number,) in self._db.execute(sql, (Source.MUSICBRAINZ,))}

    def close(self, ids: Iterable[int]) -> None:
        with transaction(self._db):
            self._db.conn.executemany(f"delete from questions where {_OF_THE_FILE}", [(each,) for each in ids])

    def put_off(self) -> None:
        """None is asked until the person looks up again."""
        self._db.execute("update questions set is_due = 0")
