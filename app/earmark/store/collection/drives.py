"""On which drive each of the collection's folders lay at the last look. That tells an unplugged one from a deletion."""

import os
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from sqlite_utils import Database

from earmark.store.database import to_blob, transaction


class Site(NamedTuple):
    """What the system knows a folder by."""

    device: int
    inode: int


class Drives:
    def __init__(self, db: Database) -> None:
        self._db = db

    def sites(self) -> dict[str, Site]:
        rows = self._db.execute("select path, device, inode from folders")
        return {os.fsdecode(path): Site(device, inode) for path, device, inode in rows}

    def update(self, sites: Mapping[str, Site], gone: Iterable[str]) -> None:
        with transaction(self._db):
            self._db.conn.executemany("delete from folders where path = ?", [(to_blob(each),) for each in gone])
            rows = [(to_blob(folder), *site) for folder, site in sites.items()]
            self._db.conn.executemany("insert or replace into folders values (?, ?, ?)", rows)
