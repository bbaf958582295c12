"""Putting files out of the way, only ever where they can be got back."""

import os
import sqlite3
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from send2trash import send2trash

from earmark import system
from earmark.model.changes.edits import EntryKind, Move, Outcome, Result
from earmark.model.language import tr
from earmark.store.history.journal import OpenBatch, Recipe
from earmark.tags.replace import digest_of, sibling_of
from earmark.workflows.change.moving import move_one
from earmark.workflows.change.recovery import journal_failure, settle
from earmark.workflows.workspace import Workspace

OWN_FOLDER = ".earmark-trash"
NO_TRASH = tr("This drive has no trash that could give it back")


class Trash:
    def __init__(self, workspace: Workspace, among: Iterable[Path], batch: OpenBatch) -> None:
        """Where the system has no trash, one folder above all of `among` on that drive stands in for it."""
        self._workspace, self._batch = workspace, batch
        self._tops: dict[tuple[str, int], Path] = {}
        for path in among:
            with suppress(OSError):
                top = self._tops.get(drive := _drive_of(path), path.parent)
                self._tops[drive] = Path(os.path.commonpath([top, path.parent]))

    def put(self, path: Path, stand_in: Path) -> Outcome:
        """Trashes a file in favour of another, within `moving`. Raises FileError or OSError if it stays."""
        if system.host.can_recycle(path) and (outcome := self._recycle(path, stand_in)):
            return outcome
        target = self._own_place(path)
        move_one(self._workspace, Move(path, target), self._batch, EntryKind.TRASH, stand_in)
        reason = tr("{why}, so it is now in {folder}. Undo brings it back", why=NO_TRASH, folder=target.parent)
        return Outcome(path, Result.TRASHED, reason, is_set_aside=True)

    def _recycle(self, path: Path, stand_in: Path) -> Outcome | None:
        """None if the system's trash refuses. The journal comes first, so that undo knows of the file after a kill."""
        journal = self._workspace.journal
        recipe = Recipe(sibling_of(path), EntryKind.TRASH, digest_of(path), b"0", path.stat().st_mtime_ns)
        try:
            entry = journal.begin(self._batch, path, recipe, {}, stand_in=stand_in)
            with suppress(OSError):
                send2trash(path)
            settle(journal, entry, recipe)
            settled = journal.entry(entry.id)
        except sqlite3.Error as error:
            raise journal_failure(path, error) from error
        if os.path.lexists(path):
            return None
        return Outcome(
            path, Result.TRASHED, "" if settled and settled.moved_to else tr("To get it back, use the trash")
        )

    def _own_place(self, path: Path) -> Path:
        top = self._tops.get(drive := _drive_of(path), path.parent)
        usable = [each for each in path.parents if each.is_relative_to(top) and os.access(each, os.W_OK)]
        top = next((each for each in reversed(usable) if _drive_of(each / "_") == drive), path.parent)
        place = top / OWN_FOLDER / path.relative_to(top)
        names = (place.with_stem(f"{place.stem[:60]} ({number})") if number > 1 else place for number in count(1))
        return next(name for name in names if not os.path.lexists(name))


def _drive_of(path: Path) -> tuple[str, int]:
    return path.anchor, path.parent.stat().st_dev
