"""The one way to move a file: through the journal, with what Earmark knows of it, and with all that points at it."""

import os
import sqlite3
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import takewhile
from pathlib import Path

from earmark import system
from earmark.model.changes.edits import Entry, EntryKind, EntryState, Move, Outcome, Result
from earmark.model.errors import FileError, FileSkippedError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.database import exclusively
from earmark.store.history.journal import OpenBatch, Recipe, Unmended
from earmark.tags.relocate import TAKEN, duplicate, is_spelled_so, relocate, remove_if_empty
from earmark.tags.replace import digest_of, sibling_of
from earmark.tags.source import as_file_errors
from earmark.wording.reasons import in_words
from earmark.workflows.change.pointers import mend_pointers
from earmark.workflows.change.recovery import journal_failure, settle, settle_unfinished
from earmark.workflows.files.reading import stamp_of
from earmark.workflows.identify.following import follow_own_move
from earmark.workflows.workspace import Workspace


def move_files(
    workspace: Workspace,
    plan: Sequence[Move],
    batch: OpenBatch,
    roots: Iterable[Path],
    progress: Progress = UNWATCHED,
    *,
    copies: bool = False,
) -> Generator[Outcome, None, None]:
    """Carries out the plan. There is an outcome for each move, and then for each playlist and link that followed."""
    moved: set[Path] = set()
    with moving(workspace, roots, progress) as mended:
        for done, move in enumerate(plan):
            progress.report(done, len(plan))
            try:
                if not move.target or move.obstacle:
                    raise FileSkippedError(move.path, in_words(move.obstacle))
                if not moved.issuperset(move.follows):
                    raise FileSkippedError(move.path, tr("its music did not move"))
                move_one(workspace, move, batch, EntryKind.COPY if copies else EntryKind.MOVE)
            except FileError as error:
                yield Outcome.of_error(move.path, error)
                continue
            moved.add(move.path)
            if copies:
                yield Outcome(move.path, Result.COPIED)
            else:
                yield Outcome(move.path, Result.MOVED, move=(move.path, move.target))
    yield from mended
    progress.report(len(plan), len(plan))


@contextmanager
def moving(workspace: Workspace, roots: Iterable[Path], progress: Progress) -> Iterator[list[Outcome]]:
    """Holds the write lock while files are moved or trashed. What became of their pointers is in the list afterwards.

    However it ends, playlists and links under the `roots` follow, and emptied folders below those go. After a kill,
    that happens at the next start.
    """
    journal, mended = workspace.journal, list[Outcome]()
    with exclusively(workspace.write_lock, progress):
        catch_up(workspace)
        run = None
        with suppress(sqlite3.Error):  # then no move can be journalled either, and each says why
            run = journal.begin_moves([root for root in roots if os.path.isdir(root)])  # noqa: PTH112 - never raises
        try:
            yield mended
        finally:
            with suppress(sqlite3.Error):
                settle_unfinished(journal)
                mended += _finish(workspace, run) if run else []


def catch_up(workspace: Workspace) -> None:
    """Finishes what a program that was killed left half done. Needs the write lock."""
    settle_unfinished(workspace.journal)
    for run in workspace.journal.unmended():
        _finish(workspace, run)


def move_one(workspace: Workspace, move: Move, batch: OpenBatch, kind: EntryKind, stand_in: Path | None = None) -> None:
    """Moves, copies or sets aside one file, within `moving`. Raises FileError if it stays."""
    journal, target = workspace.journal, move.target
    assert target
    if move.stamp and not stamp_of(move.path).same_content(move.stamp):
        raise FileSkippedError(move.path, tr("the file has changed since it was read"))
    if is_spelled_so(target, move.path):
        raise FileSkippedError(move.path, TAKEN.format(target=target))
    new_folders = list(takewhile(lambda folder: not os.path.lexists(folder), target.parents))
    recipe = Recipe(sibling_of(target), "", "", b"%d" % len(new_folders))
    if kind != EntryKind.MOVE:
        with as_file_errors(move.path):
            recipe = recipe._replace(old_digest=kind, new_digest=digest_of(move.path))
    try:
        entry = journal.begin(batch, move.path, recipe, {}, target, stand_in)
    except sqlite3.Error as error:
        raise journal_failure(move.path, error) from error
    try:
        if kind == EntryKind.COPY:
            with as_file_errors(move.path):
                target.parent.mkdir(parents=True, exist_ok=True)
            duplicate(move.path, target, recipe.sibling)
        else:
            _carry(workspace, move.path, target, recipe.sibling.name)
    except FileError:
        settle(journal, entry, recipe, failed=True)
        raise
    with suppress(sqlite3.Error):
        journal.mark(entry, EntryState.DONE)


def move_back(workspace: Workspace, entry: Entry, moved_to: Path, recipe: Recipe) -> Outcome:
    """Edits made since come along, so nothing is lost by this."""
    _carry(workspace, moved_to, entry.path, recipe.sibling.name)
    with suppress(OSError):
        if record := system.host.trash_record(moved_to):
            record.unlink()
    remove_if_empty(moved_to.parents[: int(recipe.delta)])
    return Outcome(entry.path, Result.WRITTEN, move=(moved_to, entry.path))


def _finish(workspace: Workspace, run: Unmended) -> list[Outcome]:
    entries, tops = workspace.journal.since(run.after_entry), set(run.roots)
    moves = [entry for entry in entries if entry.kind == EntryKind.MOVE]
    if moves and moves[-1].moved_to and not os.path.lexists(moves[-1].path):  # a kill may have come between the two
        follow_own_move(workspace, moves[-1].path, moves[-1].moved_to)
    for folder in sorted({entry.path.parent for entry in moves}, reverse=True):
        if not tops.isdisjoint(folder.parents):
            remove_if_empty(takewhile(lambda each: each not in tops, (folder, *folder.parents)))
    outcomes = mend_pointers(workspace, entries, run.roots)
    workspace.journal.end_moves(run)
    return outcomes


def _carry(workspace: Workspace, source: Path, target: Path, draft_name: str) -> None:
    before = stamp_of(source)
    with as_file_errors(source):
        target.parent.mkdir(parents=True, exist_ok=True)
    relocate(source, target, target.with_name(draft_name))
    follow_own_move(workspace, source, target, before)
