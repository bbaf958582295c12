"""The undo journal. Each change is on disk here before its file is touched."""

import os
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import msgspec
from sqlite_utils import Database

from earmark.model.changes.edits import Batch, Entry, EntryKind, EntryState
from earmark.model.tags import Change
from earmark.store.database import bytes_on_disk, scalar, to_blob, to_path, to_text, transaction

# These stand in place of a recipe's old digest.
_MARKED_KINDS = (EntryKind.LINK, EntryKind.COPY, EntryKind.TRASH, EntryKind.MADE)
_AT_PATH = "(path in (?1, ?2) or moved_to in (?1, ?2))"  # a "+" before other columns keeps SQLite to these indexes


class Recipe(NamedTuple):
    """How to recognise a file's two states, and to get from the new one back to the old.

    A move has no digests, and its delta is the number of folders made for it. So is that of a copy or of a file in
    the trash, and these have the file's digest as their new one. A link's delta is where it led.
    A file that was made has only its new digest.
    """

    sibling: Path  # the temporary file, which a crash would leave behind
    old_digest: str
    new_digest: str
    delta: bytes
    modified_ns: int | None = None  # before the change; format 1 did not keep it


@dataclass(slots=True)
class OpenBatch:
    """Changes that are undone together. It enters the journal with the first of them."""

    description: str
    id: int | None = None


class Unmended(NamedTuple):
    """A run of moves whose playlists and links have not followed yet."""

    after_entry: int  # the last before it
    roots: list[Path]


class Journal:
    def __init__(self, db: Database) -> None:
        self._db = db

    def begin(
        self,
        batch: OpenBatch,
        path: Path,
        recipe: Recipe,
        changes: dict[str, Change],
        moved_to: Path | None = None,
        stand_in: Path | None = None,
        sources: Mapping[str, str] | None = None,
    ) -> Entry:
        with transaction(self._db):
            number = scalar(self._db, "select id from batches where id = ?", batch.id)
            if number is None:
                sql = "insert into batches (time, description) values (?, ?)"
                number = self._db.execute(sql, (time.time(), to_text(batch.description))).lastrowid
            values = (number, to_blob(path), EntryState.PENDING, msgspec.json.encode(changes).decode())
            cursor = self._db.execute(
                "insert into entries values (null, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (
                    *values,
                    moved_to and to_blob(moved_to),
                    to_blob(recipe.sibling),
                    *recipe[1:],
                    stand_in and to_blob(stand_in),
                    msgspec.json.encode(sources or {}).decode(),
                ),
            )
        batch.id = number
        kind = _kind(recipe.old_digest, moved_to)
        return Entry(cursor.lastrowid or 0, number, path, EntryState.PENDING, changes, moved_to, kind, stand_in)

    def mark(self, entry: Entry, state: EntryState) -> None:
        with transaction(self._db):
            self._db.execute("update entries set state = ? where id = ?", (state, entry.id))
            if state == EntryState.UNDONE:
                self._after_undo(entry)

    def note_place(self, entry: Entry, place: Path) -> Entry:
        """For a file in the trash, which picks the place itself."""
        self._db.execute("update entries set moved_to = ? where id = ?", (to_blob(place), entry.id))
        return replace(entry, moved_to=place)

    def drop(self, entry: Entry) -> None:
        """For a change that never reached its file."""
        with transaction(self._db):
            self._db.execute("delete from entries where id = ?", (entry.id,))
            sql = "delete from batches where id = ?1 and not exists (select 1 from entries where batch = ?1)"
            self._db.execute(sql, (entry.batch,))

    def recipe(self, entry: Entry) -> Recipe | None:
        """None once the entry has been pruned."""
        sql = "select sibling, old_digest, new_digest, delta, modified_ns from entries where id = ?"
        row = self._db.execute(sql, (entry.id,)).fetchone()
        return Recipe(to_path(row[0]), *row[1:]) if row else None

    def entries(self, batch: int) -> list[Entry]:
        return self._entries("batch = ?", batch)

    def unfinished(self) -> list[Entry]:
        return self._entries("state in (?, ?)", EntryState.PENDING, EntryState.UNDOING)

    def entry(self, number: int) -> Entry | None:
        return next(iter(self._entries("id = ?", number)), None)

    def since(self, after_entry: int) -> list[Entry]:
        """Those that are done."""
        return self._entries("id > ? and +state = ?", after_entry, EntryState.DONE)

    def about(self, path: Path, after_entry: int = 0) -> list[Entry]:
        """Those that are done, and changed the file at this path, took it away or put one there."""
        where = f"{_AT_PATH} and +id > ?3 and +state = ?4"
        return self._entries(where, *map(to_blob, spellings_of(path)), after_entry, EntryState.DONE)

    def begin_moves(self, roots: list[Path]) -> Unmended:
        run = Unmended(scalar(self._db, "select coalesce(max(id), 0) from entries"), roots)
        self._db.execute("insert into unmended values (?, ?)", (run.after_entry, b"\0".join(map(to_blob, roots))))
        return run

    def unmended(self) -> list[Unmended]:
        rows = self._db.execute("select after_entry, roots from unmended order by after_entry").fetchall()
        return [Unmended(after, [to_path(each) for each in roots.split(b"\0") if each]) for after, roots in rows]

    def end_moves(self, run: Unmended) -> None:
        self._db.execute("delete from unmended where after_entry = ?", (run.after_entry,))

    def last_undoable(self) -> int | None:
        """The batch of the latest change that stands. Nothing else has to be undone before that one."""
        sql = "select batch from entries where state = ? order by id desc limit 1"
        batch: int | None = scalar(self._db, sql, EntryState.DONE)
        return batch

    def next_to_undo(self) -> Batch | None:
        return next(iter(self.batches(batch)), None) if (batch := self.last_undoable()) else None

    def batches(self, only: int | None = None) -> list[Batch]:
        """Newest first."""
        rows = self._db.execute(
            "select batch, time, description, count(*), sum(state = ?) from entries"
            " join batches on batches.id = batch where batch between ? and ? group by batch order by batch desc",
            (EntryState.UNDONE, only or 0, only or 2**62),
        )
        return [Batch(row[0], datetime.fromtimestamp(row[1], UTC).astimezone(), *row[2:]) for row in rows]

    def size(self) -> int:
        return bytes_on_disk(self._db)

    def prune(self, older_than_days: float) -> int:
        """Forgets whole batches, and says how many."""
        with transaction(self._db):
            cursor = self._db.execute("delete from batches where time <= ?", (time.time() - older_than_days * 86400,))
            self._db.execute("delete from entries where batch not in (select id from batches)")
        self._db.vacuum()
        return int(cursor.rowcount)

    def _after_undo(self, entry: Entry) -> None:
        """Later edits go with a file that has moved back, and an earlier change that was refused gets a new chance."""
        if entry.takes_file_away and entry.moved_to:
            real_path = with_real_folders(entry.path)
            for later in self.about(entry.moved_to, entry.id):
                if later.kind in (EntryKind.EDIT, EntryKind.COPY) and later.path in spellings_of(entry.moved_to):
                    self._repoint(later, real_path)
        self._db.execute(
            f"update entries set state = ?5 where {_AT_PATH} and +id < ?3 and +state = ?4",
            (*map(to_blob, spellings_of(entry.path)), entry.id, EntryState.KEPT, EntryState.DONE),
        )

    def _repoint(self, entry: Entry, path: Path) -> None:
        recipe = self.recipe(entry)
        assert recipe
        sibling = path.with_name(recipe.sibling.name) if entry.kind == EntryKind.EDIT else recipe.sibling
        sql = "update entries set path = ?, sibling = ? where id = ?"
        self._db.execute(sql, (to_blob(path), to_blob(sibling), entry.id))

    def _entries(self, where: str, *values: object) -> list[Entry]:
        columns = "id, batch, path, state, changes, moved_to, old_digest, stand_in, sources"
        rows = self._db.execute(f"select {columns} from entries where {where} order by id", values).fetchall()
        return [
            Entry(
                number,
                batch,
                to_path(path),
                EntryState(state),
                msgspec.json.decode(changes, type=dict[str, Change]),
                to_path(moved_to) if moved_to else None,
                _kind(old_digest, moved_to),
                to_path(stand_in) if stand_in else None,
                msgspec.json.decode(sources, type=dict[str, str]),
            )
            for number, batch, path, state, changes, moved_to, old_digest, stand_in, sources in rows
        ]


def spellings_of(path: Path) -> tuple[Path, Path]:
    """As given, and with real folders. Moves are journalled the first way, and edits the second."""
    return path, with_real_folders(path)


def with_real_folders(path: Path) -> Path:
    """The path with no linked folder on the way. The file itself may be a link."""
    return Path(os.path.realpath(path.parent), path.name)


def _kind(old_digest: str, moved_to: object) -> EntryKind:
    if old_digest in _MARKED_KINDS:
        return EntryKind(old_digest)
    return EntryKind.MOVE if moved_to else EntryKind.EDIT
