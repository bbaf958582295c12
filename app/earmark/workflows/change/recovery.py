"""Clearing up after a write that failed or was killed."""

import os
import sqlite3
from contextlib import suppress
from pathlib import Path

from earmark.model.changes.edits import Entry, EntryKind, EntryState
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.store.database import in_plain_words
from earmark.store.history.journal import Journal, Recipe
from earmark.tags.relocate import is_spelled_so, remove_if_empty, take_back
from earmark.tags.replace import clear_up, digest_of
from earmark.workflows.change.trash_search import place_in_trash


def settle_unfinished(journal: Journal) -> None:
    """Needs the write lock."""
    for entry in journal.unfinished():
        recipe = journal.recipe(entry)
        assert recipe
        settle(journal, entry, recipe)


def settle(journal: Journal, entry: Entry, recipe: Recipe, *, failed: bool = False) -> None:
    """Removes the leftover, and learns from the file whether its change happened.

    A file in neither state was edited elsewhere: after our write, unless that is known to have `failed`. Even a
    failed write is looked at, because a share can report an error for a rename that it has carried out.
    """
    with suppress(OSError, FileError, sqlite3.Error):  # perhaps a drive is not plugged in: try again next time
        if entry.kind in (EntryKind.LINK, EntryKind.COPY):
            _settle_other(journal, entry, recipe, failed=failed)
            return
        if entry.kind == EntryKind.MADE:
            _settle_making(journal, entry, recipe, failed=failed)
            return
        if entry.moved_to:
            _settle_move(journal, entry, entry.moved_to, recipe, failed=failed)
            return
        if entry.kind == EntryKind.TRASH:
            _settle_trashing(journal, entry, recipe)
            return
        is_undo = entry.state == EntryState.UNDOING
        clear_up(entry.path, recipe.sibling, recipe.old_digest if is_undo else recipe.new_digest)
        digest = digest_of(entry.path)
        if digest == recipe.new_digest or not (failed or digest == recipe.old_digest):
            journal.mark(entry, EntryState.DONE)
        elif entry.state == EntryState.PENDING:
            journal.drop(entry)
        else:
            journal.mark(entry, EntryState.UNDONE)


def _settle_move(journal: Journal, entry: Entry, moved_to: Path, recipe: Recipe, *, failed: bool) -> None:
    """A move that `failed` has cleared up after itself: what is at its target then is someone else's."""
    is_undo = entry.state == EntryState.UNDOING
    source, target = (moved_to, entry.path) if is_undo else (entry.path, moved_to)
    if os.path.lexists(source) or os.path.lexists(target):
        with suppress(OSError):
            target.with_name(recipe.sibling.name).unlink()
    if not is_spelled_so(source, target):
        if target.exists():
            journal.mark(entry, EntryState.UNDONE if is_undo else EntryState.DONE)
        return
    if not failed and is_spelled_so(target, source):
        take_back(source, target)
    if is_undo:
        journal.mark(entry, EntryState.DONE)
    else:
        _drop(journal, entry, recipe)


def _settle_trashing(journal: Journal, entry: Entry, recipe: Recipe) -> None:
    """The system picks the place, so the entry has none until the file is found there."""
    if os.path.lexists(entry.path):
        journal.drop(entry)
    elif place := place_in_trash(entry, recipe):
        journal.mark(journal.note_place(entry, place), EntryState.DONE)
    elif entry.path.parent.exists():
        journal.mark(entry, EntryState.DONE)


def _settle_making(journal: Journal, entry: Entry, recipe: Recipe, *, failed: bool) -> None:
    """After making it `failed`, a file of that name is someone else's, whatever it holds."""
    entry.path.parent.stat()  # nothing can be told while its folder is out of reach
    recipe.sibling.unlink(missing_ok=True)
    is_there = entry.path.is_file()
    if entry.state == EntryState.UNDOING:
        journal.mark(entry, EntryState.DONE if is_there else EntryState.UNDONE)
    elif is_there and not failed and digest_of(entry.path) == recipe.new_digest:
        journal.mark(entry, EntryState.DONE)
    else:
        if is_there and not failed and not entry.path.stat().st_size:
            entry.path.unlink()  # the name had only been reserved
        journal.drop(entry)


def _drop(journal: Journal, entry: Entry, recipe: Recipe) -> None:
    """For a change that never happened. The folders that were made for it go too."""
    if entry.moved_to:
        remove_if_empty(entry.moved_to.parents[: int(recipe.delta)])
    journal.drop(entry)


def _settle_other(journal: Journal, entry: Entry, recipe: Recipe, *, failed: bool) -> None:
    """A copy, or a link that was pointed elsewhere."""
    recipe.sibling.unlink(missing_ok=True)
    if copy := entry.moved_to:
        has_happened = (
            copy.is_file()
            and digest_of(copy) == recipe.new_digest
            and not (failed and entry.state == EntryState.PENDING)
        )
        if (
            not failed
            and entry.state == EntryState.PENDING
            and copy.is_file()
            and not has_happened
            and not copy.stat().st_size
        ):
            copy.unlink()  # the name had only been reserved
    else:
        has_happened = os.fsencode(os.readlink(entry.path)) != recipe.delta  # noqa: PTH115 - its exact text
    if has_happened or entry.state == EntryState.UNDOING:
        journal.mark(entry, EntryState.DONE if has_happened else EntryState.UNDONE)
    else:
        _drop(journal, entry, recipe)


def journal_failure(path: Path, error: sqlite3.Error) -> FileError:
    return FileError(path, tr("the undo journal cannot be written: {cause}", cause=in_plain_words(error)))
