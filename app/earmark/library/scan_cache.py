"""What earlier scans read and heard. Nothing depends on it, so a failure here only costs time."""

import os
import sqlite3
from contextlib import suppress
from pathlib import Path

import msgspec
from sqlite_utils import Database

from earmark.library import schema
from earmark.library.database import open_database, to_blob
from earmark.model.errors import EarmarkError
from earmark.model.verdict import Examination

_DECODER = msgspec.msgpack.Decoder(Examination)
_FAULTS = (sqlite3.Error, msgspec.DecodeError, UnicodeError)


def open_cache(path: Path) -> Database:
    """A damaged cache is started afresh; one that cannot be kept on disk lives in memory."""
    try:
        return open_database(path, schema.cache)
    except EarmarkError as error:
        if type(error.__cause__) is sqlite3.DatabaseError:
            with suppress(OSError, EarmarkError):
                path.unlink()
                return open_database(path, schema.cache)
    schema.cache.apply(db := Database(memory=True))
    return db


class ScanCache:
    def __init__(self, db: Database) -> None:
        self._db = db

    def get(self, path: Path) -> Examination | None:
        with suppress(*_FAULTS):
            row = self._db.execute("select data from examinations where folder = ? and name = ?", _key(path)).fetchone()
            return _DECODER.decode(row[0]) if row else None
        return None

    def in_folder(self, folder: Path) -> dict[Path, Examination]:
        with suppress(*_FAULTS):
            rows = self._db.execute("select name, data from examinations where folder = ?", (to_blob(folder),))
            return {folder / os.fsdecode(name): _DECODER.decode(data) for name, data in rows.fetchall()}
        return {}

    def put(self, path: Path, examination: Examination) -> None:
        with suppress(*_FAULTS):
            data = msgspec.msgpack.encode(examination)
            self._db.execute("insert or replace into examinations values (?, ?, ?)", (*_key(path), data))

    def forget(self, path: Path) -> None:
        with suppress(*_FAULTS):
            self._db.execute("delete from examinations where folder = ? and name = ?", _key(path))


def _key(path: Path) -> tuple[bytes, bytes]:
    return os.path.split(to_blob(path))
