"""Opening Earmark's SQLite files."""

import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from sqlite_utils import Database, Migrations

from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress

_BUSY_S = 60
_SURROGATE = re.compile(r"[\ud800-\udfff]")


class NewerFormatError(EarmarkError):
    def __init__(self, path: Path) -> None:
        super().__init__(path)

    def __str__(self) -> str:
        return tr("{path} was made by a newer version of Earmark. Update Earmark to open it.", path=self.args[0])


def open_database(path: Path, migrations: Migrations, *, durable: bool = False) -> Database:
    """Brought up to date. `durable` syncs every commit; without it, a power cut may lose the last few whole."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        db = Database(sqlite3.connect(path, timeout=_BUSY_S), execute_plugins=False)
        try:
            _migrate(db, path, migrations)
            db.execute(f"pragma synchronous = {'full' if durable else 'normal'}")
            db.execute("pragma journal_size_limit = 1000000")
        except BaseException:
            db.close()
            raise
    except (OSError, sqlite3.Error) as error:
        raise EarmarkError(tr("{path} cannot be opened: {cause}", path=path, cause=error)) from error
    return db


@cache
def _version(migrations: Migrations) -> int:
    """A format's version is its number of migrations."""
    with Database(memory=True, execute_plugins=False) as empty:
        return len(migrations.pending(empty))


def _migrate(db: Database, path: Path, migrations: Migrations) -> None:
    ours, theirs = _version(migrations), scalar(db, "pragma user_version")
    if theirs > ours:
        raise NewerFormatError(path)
    if theirs < ours:
        with exclusively(path.with_suffix(".migration.lock")):
            db.enable_wal()
            migrations.apply(db)
            db.execute(f"pragma user_version = {ours}")


@contextmanager
def transaction(db: Database) -> Iterator[None]:
    """Takes the write lock first: a transaction that reads before it writes fails if another program got between."""
    if db.conn.in_transaction:
        yield
        return
    db.conn.execute("begin immediate")
    try:
        yield
        db.conn.commit()
    except BaseException:
        db.conn.rollback()
        raise


@contextmanager
def exclusively(lock_path: Path, progress: Progress = UNWATCHED) -> Iterator[None]:
    """Waits for other threads and programs. The system frees the lock of one that is killed."""
    lock = FileLock(lock_path)
    while not lock.is_locked:
        try:
            lock.acquire(timeout=0.1)
        except Timeout:
            progress.check()
    try:
        yield
    finally:
        lock.release()


def scalar(db: Database, sql: str, *values: object) -> Any:
    row = db.execute(sql, values).fetchone()
    return row[0] if row else None


def to_blob(path: Path) -> bytes:
    """File names need not be UTF-8, and SQLite's text must be."""
    return os.fsencode(path)


def to_text(text: str) -> str:
    """For words meant for people, which may quote such a name."""
    return _SURROGATE.sub("\ufffd", text)


def to_path(blob: bytes) -> Path:
    return Path(os.fsdecode(blob))


def bytes_on_disk(db: Database) -> int:
    return int(scalar(db, "pragma page_count") * scalar(db, "pragma page_size"))
