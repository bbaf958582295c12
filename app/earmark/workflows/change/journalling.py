"""Putting the way back into the journal before a file's contents change."""

import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from earmark.model.changes.edits import EntryState
from earmark.model.changes.splice import Splice
from earmark.model.errors import FileError
from earmark.model.tags import Change
from earmark.store.history.delta import make_delta
from earmark.store.history.journal import Journal, OpenBatch, Recipe
from earmark.tags.replace import check_writable, digests, has_leftovers, sibling_of
from earmark.tags.source import as_file_errors
from earmark.workflows.change.recovery import journal_failure, settle


def recipe_for(target: Path, splices: list[Splice]) -> Recipe:
    check_writable(target)
    with as_file_errors(target):
        delta = make_delta(target, splices)
        return Recipe(sibling_of(target), *digests(target, splices), delta, target.stat().st_mtime_ns)


@contextmanager
def journalled(
    journal: Journal,
    batch: OpenBatch,
    target: Path,
    recipe: Recipe,
    changes: dict[str, Change],
    sources: Mapping[str, str],
) -> Iterator[None]:
    """The block makes the change. If it raises FileError, what it left is cleared up."""
    try:
        entry = journal.begin(batch, target, recipe, changes, sources=sources)
    except sqlite3.Error as error:
        raise journal_failure(target, error) from error
    try:
        yield
    except FileError:
        settle(journal, entry, recipe, failed=True)
        raise
    with suppress(sqlite3.Error):  # an entry that stays pending is settled later
        if not has_leftovers(recipe.sibling):
            journal.mark(entry, EntryState.DONE)
