"""Putting files back, byte for byte."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from earmark.model.changes.edits import Entry, EntryKind, EntryState, Outcome, Result
from earmark.model.errors import EarmarkError, FileError, FileSkippedError
from earmark.model.language import sentences, tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.database import exclusively
from earmark.store.history.delta import reversal
from earmark.store.history.journal import Journal, Recipe
from earmark.tags.relocate import is_spelled_so, relink, remove_if_empty
from earmark.tags.replace import check_writable, digest_of, has_leftovers, replace_file
from earmark.tags.source import as_file_errors
from earmark.workflows.change.moving import catch_up, move_back
from earmark.workflows.change.recovery import journal_failure, settle
from earmark.workflows.change.restarting import recover
from earmark.workflows.change.trash_search import is_from_elsewhere, place_in_trash
from earmark.workflows.change.undo_order import change_in_the_way, held_together
from earmark.workflows.change.writing import link_note
from earmark.workflows.files.reading import stamp_of
from earmark.workflows.identify.following import follow_own_write
from earmark.workflows.workspace import Workspace


class _EditedElsewhereError(FileSkippedError):
    """Trying again will not help."""


def entries_of(workspace: Workspace, batch: int) -> list[Entry]:
    if not (entries := workspace.journal.entries(batch)):
        raise EarmarkError(tr("There is no batch {number} in the history.", number=batch))
    return entries


def undoable(workspace: Workspace, batch: int | None = None) -> list[Entry]:
    """What is left to undo of a batch: by default, of the latest that has anything."""
    recover(workspace)  # or a write that is still pending would be passed over for an older batch
    if batch is None and (batch := workspace.journal.last_undoable()) is None:
        return []
    return [entry for entry in entries_of(workspace, batch) if entry.state != EntryState.UNDONE]


def undo(workspace: Workspace, entries: Sequence[Entry], progress: Progress = UNWATCHED) -> Iterator[Outcome]:
    """Takes the changes back, the latest first. One that must wait for a later change stays as it is, and undoable."""
    journal = workspace.journal
    with exclusively(workspace.write_lock, progress):
        catch_up(workspace)
        # Another instance may have got there first, and the file may have been rightly written again since.
        current = [journal.entry(entry.id) or entry for entry in sorted(entries, key=lambda entry: -entry.id)]
        waiting = held_together(journal, [entry for entry in current if entry.state != EntryState.UNDONE])
        for done, entry in enumerate(current):
            progress.report(done, len(current))
            if entry.state == EntryState.UNDONE:
                yield Outcome(entry.path, Result.UNCHANGED, tr("Already undone"))
                continue
            try:
                outcome = _undo_one(workspace, entry, waiting.get(entry.id))
            except FileError as error:
                outcome = Outcome.of_error(entry.path, error)
            yield outcome
        progress.report(len(current), len(current))


def _undo_one(workspace: Workspace, entry: Entry, waits_for: Entry | None) -> Outcome:
    journal = workspace.journal
    if not (recipe := journal.recipe(entry)):
        raise FileSkippedError(entry.path, tr("it is no longer in the history"))
    if later := waits_for or change_in_the_way(journal, entry):
        cause = tr(
            "batch {number} changed {name} later, and must be undone first", number=later.batch, name=later.path.name
        )
        raise FileSkippedError(entry.path, cause)
    state = None
    try:
        if entry.takes_file_away:  # checked first, so that recovery never meets a stranger at either end
            entry = _ready_to_return(journal, entry, recipe)
        journal.mark(entry, EntryState.UNDOING)
        outcome = _reverse(workspace, entry, recipe)
        state = EntryState.UNDONE
    except sqlite3.Error as error:
        raise journal_failure(entry.path, error) from error
    except _EditedElsewhereError:
        state = EntryState.KEPT
        raise
    finally:
        if state is None:
            settle(journal, replace(entry, state=EntryState.UNDOING), recipe, failed=bool(entry.moved_to))
        elif state != EntryState.UNDONE or not has_leftovers(recipe.sibling):  # or recovery would not look for them
            with suppress(sqlite3.Error):
                journal.mark(entry, state)
    return outcome


def _ready_to_return(journal: Journal, entry: Entry, recipe: Recipe) -> Entry:
    """The entry with the place where its file now lies, if that can go back."""
    place = place_in_trash(entry, recipe) if entry.kind == EntryKind.TRASH else entry.moved_to
    if not place or (entry.kind == EntryKind.MOVE and is_from_elsewhere(entry)):
        raise _EditedElsewhereError(entry.path, tr("it is no longer in the trash"))
    if is_spelled_so(entry.path, place):
        raise _EditedElsewhereError(entry.path, tr("another file has taken its old name"))
    if not os.path.lexists(place):
        raise _EditedElsewhereError(entry.path, tr("the file has been moved or deleted since"))
    return entry if place == entry.moved_to else journal.note_place(entry, place)


def _reverse(workspace: Workspace, entry: Entry, recipe: Recipe) -> Outcome:
    if entry.kind == EntryKind.LINK:
        if not entry.path.is_symlink():
            raise _EditedElsewhereError(entry.path, tr("it is no longer a link"))
        relink(entry.path, os.fsdecode(recipe.delta), recipe.sibling)
        return Outcome(entry.path, Result.WRITTEN)
    if entry.kind == EntryKind.COPY and (copy := entry.moved_to):
        with as_file_errors(copy):
            if not (copy.is_file() and entry.path.is_file()) or digest_of(copy) != recipe.new_digest:
                raise _EditedElsewhereError(copy, tr("the copy has changed since, or it or its original is gone"))
            copy.unlink()
        remove_if_empty(copy.parents[: int(recipe.delta)])
        return Outcome(copy, Result.WRITTEN)
    if entry.kind == EntryKind.MADE:
        return _unmake(entry, recipe)
    if entry.moved_to:
        return move_back(workspace, entry, entry.moved_to, recipe)
    return _restore(workspace, entry, recipe)


def _unmake(entry: Entry, recipe: Recipe) -> Outcome:
    """Deletes a file that Earmark made, unless someone has put work into it since."""
    path = entry.path
    if not os.path.lexists(path.parent):
        raise _EditedElsewhereError(path, tr("the file has been moved or deleted since"))
    if not os.path.lexists(path):
        return Outcome(path, Result.UNCHANGED, tr("Already as it was"))
    with as_file_errors(path):
        if path.is_symlink() or digest_of(path) != recipe.new_digest:
            raise _EditedElsewhereError(path, tr("the file has been edited since, and undo would delete that edit"))
        path.unlink()
    return Outcome(path, Result.WRITTEN)


def _restore(workspace: Workspace, entry: Entry, recipe: Recipe) -> Outcome:
    path = entry.path
    try:
        stamp = stamp_of(path)
    except FileError as error:
        raise _EditedElsewhereError(path, tr("the file has been moved or deleted since")) from error
    with as_file_errors(path):
        digest = digest_of(path)
        if digest == recipe.old_digest:
            return Outcome(path, Result.UNCHANGED, tr("Already as it was"))
        if digest != recipe.new_digest:
            raise _EditedElsewhereError(path, tr("the file has been edited since, and undo would overwrite that edit"))
        try:
            splices = reversal(path, recipe.delta)
        except ValueError as error:
            raise _EditedElsewhereError(path, tr("its entry in the undo journal is damaged")) from error
    check_writable(path)
    modified_ns, note = recipe.modified_ns, link_note(path)
    if modified_ns is None and workspace.settings.keep_modification_time:
        modified_ns = stamp.modified_ns
    lost = replace_file(
        path.resolve(), recipe.sibling, splices, recipe.old_digest, modified_ns=modified_ns, check=lambda _: None
    )
    follow_own_write(workspace, path, stamp)
    return Outcome(path, Result.WRITTEN, sentences(note, lost))


def prune_history(workspace: Workspace, older_than_days: float) -> int:
    journal = workspace.journal
    with exclusively(workspace.write_lock):
        catch_up(workspace)
        return journal.prune(older_than_days)
