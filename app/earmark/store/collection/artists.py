"""What each folder says of each artist, and what its verdicts were told of them in turn."""

from collections import Counter
from collections.abc import Container, Mapping

from sqlite_utils import Database

from earmark.model.artists import Credit, Tally
from earmark.store.collection.packing import Packer
from earmark.store.database import to_text

_TALLY = Packer(tuple[list[tuple[Credit, int]], bool])


class StoredArtists:
    """A folder is known by the key that `Files.folder_of` gives."""

    def __init__(self, db: Database) -> None:
        self._db = db

    def tally(self, key: str, except_in: Container[bytes] = ()) -> Tally:
        whole = Tally()
        for folder, data in self._db.execute("select folder, data from artists where key = ?", (to_text(key),)):
            if folder not in except_in:
                credits, is_known = _TALLY.unpack(data)
                whole.add(Tally(Counter(dict(credits)), is_known))
        return whole

    def put(self, folder: bytes, tallies: Mapping[str, Tally], answers: Mapping[str, str]) -> set[str]:
        """Replaces all of one folder's, within a transaction. Gives the keys of which it now says something else."""
        old = dict(self._db.execute("select key, data from artists where folder = ?", (folder,)).fetchall())
        new = {
            to_text(key): _TALLY.pack((sorted(each.credits.items()), each.is_known)) for key, each in tallies.items()
        }
        if new != old:
            self._db.execute("delete from artists where folder = ?", (folder,))
            self._db.conn.executemany("insert into artists values (?, ?, ?)", [(k, folder, new[k]) for k in new])
        self._db.execute("delete from answers where folder = ?", (folder,))
        rows = [(to_text(key), folder, answer) for key, answer in answers.items()]
        self._db.conn.executemany("insert or replace into answers values (?, ?, ?)", rows)
        return {key for key in old.keys() | new.keys() if old.get(key) != new.get(key)}

    def outdate_those_not_told(self, key: str, answer: str) -> None:
        """Has the folders judged again that were given another answer about this artist."""
        misinformed = "select folder from answers where key = ? and answer != ?"
        self._db.execute(f"update files set basis = null where folder in ({misinformed})", (to_text(key), answer))
