"""What earlier scans read, heard and concluded. Nothing depends on it, so a failure here only costs time."""

import os
import sqlite3
from contextlib import suppress
from pathlib import Path

import msgspec
from sqlite_utils import Database

from earmark.model.errors import EarmarkError
from earmark.model.verdict import Examination, Verdict
from earmark.store import schema
from earmark.store.database import open_database, scalar, to_blob, to_path
from earmark.system.program import program_digest

_DECODER = msgspec.msgpack.Decoder(Examination)
_VERDICTS_IN = msgspec.msgpack.Decoder(list[Verdict], dec_hook=lambda _type, blob: to_path(blob))
_VERDICTS_OUT = msgspec.msgpack.Encoder(enc_hook=to_blob)
_DAMAGED = 1  # as the file's application_id


def open_cache(path: Path) -> Database:
    """A damaged cache is started afresh; one that cannot be kept on disk lives in memory."""
    with suppress(OSError, EarmarkError):
        if db := _open_if_sound(path):
            return db
        path.unlink()
        return open_database(path, schema.cache)
    schema.cache.apply(db := Database(memory=True))
    return db


class ScanCache:
    def __init__(self, db: Database) -> None:
        self._db = db

    def get(self, path: Path) -> Examination | None:
        rows = self._run("select cast(data as blob) from examinations where folder = ? and name = ?", *_key(path))
        return _decoded(rows[0][0]) if rows else None

    def in_folder(self, folder: Path) -> dict[Path, Examination]:
        rows = self._run("select name, cast(data as blob) from examinations where folder = ?", to_blob(folder))
        return {folder / os.fsdecode(name): found for name, data in rows if (found := _decoded(data))}

    def put(self, path: Path, examination: Examination) -> None:
        self._forget_verdicts(path)
        with suppress(UnicodeError):
            data = program_digest() + msgspec.msgpack.encode(examination)
            self._run("insert or replace into examinations values (?, ?, ?)", *_key(path), data)

    def forget(self, path: Path) -> None:
        self._forget_verdicts(path)
        self._run("delete from examinations where folder = ? and name = ?", *_key(path))

    def verdicts(self, folder: Path, basis: bytes) -> list[Verdict]:
        """Those on the folder's files, if they were reached on this basis."""
        sql = "select cast(data as blob) from verdicts where folder = ? and basis = ?"
        with suppress(msgspec.DecodeError, UnicodeError):
            for (data,) in self._run(sql, to_blob(folder), basis):
                return _VERDICTS_IN.decode(data)
        return []

    def put_verdicts(self, folder: Path, basis: bytes, verdicts: list[Verdict]) -> None:
        with suppress(UnicodeError):
            data = _VERDICTS_OUT.encode(verdicts)
            self._run("insert or replace into verdicts values (?, ?, ?)", to_blob(folder), basis, data)

    def _forget_verdicts(self, path: Path) -> None:
        self._run("delete from verdicts where folder = ?", to_blob(path.parent))

    def _run(self, sql: str, *values: bytes) -> list[tuple[bytes, ...]]:
        try:
            return self._db.execute(sql, values).fetchall()
        except sqlite3.Error as error:
            if _is_damage(error):  # checking every page on opening would take too long, so leave word for next time
                with suppress(sqlite3.Error):
                    self._db.execute(f"pragma application_id = {_DAMAGED}")
            return []


def _open_if_sound(path: Path) -> Database | None:
    try:
        db = open_database(path, schema.cache)
    except EarmarkError as error:
        if _is_damage(error.__cause__):
            return None
        raise
    if scalar(db, "pragma application_id") != _DAMAGED:
        return db
    db.close()
    return None


def _is_damage(error: BaseException | None) -> bool:
    """A full disk or a busy file raises a subclass."""
    return type(error) is sqlite3.DatabaseError


def _decoded(data: bytes) -> Examination | None:
    """None also for what another version read and heard, by its own rules."""
    with suppress(msgspec.DecodeError, UnicodeError):
        if data.startswith(program_digest()):
            return _DECODER.decode(data.removeprefix(program_digest()))
    return None


def _key(path: Path) -> tuple[bytes, bytes]:
    return os.path.split(to_blob(path))
