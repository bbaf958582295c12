"""Clearing up after a write that was killed."""

import hashlib
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from earmark.library.journal import Journal
from earmark.model.edits import EntryState
from earmark.model.errors import FileError
from earmark.tags.source import open_regular
from earmark.workflows.workspace import Workspace


def recover(workspace: Workspace) -> None:
    """For the start of the program. Unfinished entries of a program that is still writing are its own business."""
    if (workspace.home / "journal.db").exists() and workspace.journal.unfinished():
        with suppress(Timeout), FileLock(workspace.write_lock, blocking=False):
            settle_unfinished(workspace.journal)


def settle_unfinished(journal: Journal) -> None:
    """Removes leftovers, and learns from each file whether its change happened. Needs the write lock."""
    for entry in journal.unfinished():
        recipe = journal.recipe(entry)
        assert recipe
        with suppress(OSError, FileError):  # perhaps on a drive that is not plugged in: try again next time
            recipe.sibling.unlink(missing_ok=True)
            if digest_of(entry.path) != recipe.old_digest:
                journal.mark(entry, EntryState.DONE)
            elif entry.state == EntryState.PENDING:
                journal.drop(entry)
            else:
                journal.mark(entry, EntryState.UNDONE)


def digest_of(path: Path) -> str:
    digest = hashlib.sha256()
    with open_regular(path) as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
