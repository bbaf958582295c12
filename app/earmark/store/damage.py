"""Noticing that a database is damaged, and starting it afresh."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from sqlite_utils import Database, Migrations

from earmark.model.errors import EarmarkError
from earmark.store.database import exclusively, open_database, scalar

_DAMAGED = 1  # as the file's application_id


class GarbledRecordError(sqlite3.DatabaseError):
    """SQLite could read a row, but what the row holds makes no sense."""


def is_damage(error: BaseException | None) -> bool:
    """Whether the error, or its cause, says that a database is damaged. A full disk or a busy file raises another."""
    if isinstance(error, EarmarkError):
        error = error.__cause__
    return type(error) in (sqlite3.DatabaseError, GarbledRecordError)


def note_damage(db: Database) -> None:
    """Leaves word for the next opening, as checking every page each time would take too long."""
    with suppress(sqlite3.Error):
        db.execute(f"pragma application_id = {_DAMAGED}")


def is_sound(path: Path) -> bool:
    """Reads all of the file to find out."""
    try:
        with closing(sqlite3.connect(path)) as connection:
            return bool(connection.execute("pragma quick_check(1)").fetchone()[0] == "ok")
    except sqlite3.Error as error:
        return not is_damage(error)


def open_replaceable(path: Path, migrations: Migrations) -> Database:
    """Opens a database whose content can be made again. One that is known to be damaged is started afresh."""
    try:
        db = open_database(path, migrations)
    except EarmarkError as error:
        if not is_damage(error):
            raise
    else:
        if scalar(db, "pragma application_id") != _DAMAGED:
            return db
        db.close()
    start_afresh(path, migrations)
    return open_database(path, migrations)


def open_cache(path: Path, migrations: Migrations) -> Database:
    """As `open_replaceable`; but one that cannot be kept on disk lives in memory."""
    with suppress(OSError, EarmarkError):
        return open_replaceable(path, migrations)
    migrations.apply(db := Database(memory=True, execute_plugins=False))
    db.execute("pragma foreign_keys = on")
    return db


def start_afresh(path: Path, migrations: Migrations) -> None:
    """Empties the database: in place if it can still be opened, as other programs may have it open."""
    with exclusively(path.with_suffix(".migration.lock")), Database(memory=True, execute_plugins=False) as empty:
        count = len(migrations.pending(empty))
        migrations.apply(empty)
        empty.execute(f"pragma user_version = {count}")
        try:
            with closing(sqlite3.connect(path)) as damaged:
                empty.conn.backup(damaged)
        except sqlite3.Error:
            for ending in ("-wal", "-shm", ""):
                path.with_name(path.name + ending).unlink(missing_ok=True)
