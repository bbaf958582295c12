"""Opening Earmark's SQLite files."""

import errno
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

from earmark import system
from earmark.model.errors import EarmarkError, cause_of
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress

AT_OR_UNDER = "(path = ? or (path >= ? and path < ?))"

_BUSY_S = 60
_READ_ONLY = OSError(errno.EROFS, "")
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
        db, is_shared = Database(sqlite3.connect(path, timeout=_BUSY_S), execute_plugins=False), _is_shared(path.parent)
        try:
            _leave_wal(db, path, migrations) if is_shared else _enter_wal(db, path, migrations)
            _migrate(db, path, migrations)
            db.execute(f"pragma synchronous = {'full' if durable or is_shared else 'normal'}")
            db.execute("pragma foreign_keys = on")
            db.execute("pragma fullfsync = on")  # on macOS, nothing less reaches the disk
            db.execute("pragma journal_size_limit = 1000000")
        except BaseException:
            db.close()
            raise
    except (OSError, sqlite3.Error) as error:
        cause = in_plain_words(error if os.access(path.parent, os.W_OK) or not path.parent.is_dir() else _READ_ONLY)
        raise EarmarkError(tr("{path} cannot be opened: {cause}", path=path, cause=cause)) from error
    return db


def in_plain_words(error: OSError | sqlite3.Error) -> str:
    """Why something in the data folder failed."""
    code = (
        errno.errorcode.get(error.errno or 0) if isinstance(error, OSError) else getattr(error, "sqlite_errorname", "")
    )
    match (code or "").removeprefix("SQLITE_").partition("_")[0]:
        case "READONLY" | "PERM" | "EACCES" | "EPERM" | "EROFS":
            return tr("Earmark's data folder is read-only. Make it writable, or name another in EARMARK_HOME")
        case "CANTOPEN":
            return tr("something else has that name, or Earmark may not use the file")
        case "FULL":
            return tr("the disk is full")
        case "BUSY" | "LOCKED":
            return tr("another program has kept it locked for too long")
        case "CORRUPT" | "NOTADB":
            return tr("the file is damaged")
    return cause_of(error) if isinstance(error, OSError) else str(error)


@cache
def _is_shared(folder: Path) -> bool:
    return system.host.is_shared(folder)


def _enter_wal(db: Database, path: Path, migrations: Migrations) -> None:
    _check_format(db, path, migrations)
    if db.journal_mode != "wal":
        with exclusively(path.with_suffix(".migration.lock")):
            db.enable_wal()


def _leave_wal(db: Database, path: Path, migrations: Migrations) -> None:
    """WAL needs shared memory, which a network share cannot give. Under an exclusive lock, it is read without."""
    with exclusively(path.with_suffix(".migration.lock")):
        db.execute("pragma locking_mode = exclusive")
        _check_format(db, path, migrations)
        db.disable_wal()
        db.execute("pragma locking_mode = normal")
        db.table_names()  # the lock goes with the next read


def _check_format(db: Database, path: Path, migrations: Migrations) -> None:
    if scalar(db, "pragma user_version") > _version(migrations):
        raise NewerFormatError(path)


@cache
def _version(migrations: Migrations) -> int:
    """A format's version is its number of migrations."""
    with Database(memory=True, execute_plugins=False) as empty:
        return len(migrations.pending(empty))


def _migrate(db: Database, path: Path, migrations: Migrations) -> None:
    if scalar(db, "pragma user_version") < (ours := _version(migrations)):
        with exclusively(path.with_suffix(".migration.lock")):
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


def to_blob(path: Path | str) -> bytes:
    """File names need not be UTF-8, and SQLite's text must be."""
    return os.fsencode(path)


def bounds_of(path: Path) -> tuple[bytes, bytes, bytes]:
    """The values for AT_OR_UNDER."""
    prefix = to_blob(path / "_")[:-1]
    return to_blob(path), prefix, prefix[:-1] + bytes([prefix[-1] + 1])


def to_text(text: str) -> str:
    """For words meant for people, which may quote such a name."""
    return _SURROGATE.sub("\ufffd", text)


def to_path(blob: bytes) -> Path:
    return Path(os.fsdecode(blob))


def bytes_on_disk(db: Database) -> int:
    return int(scalar(db, "pragma page_count") * scalar(db, "pragma page_size"))
