"""Finishing what a program that was killed left half done."""

import sqlite3
from contextlib import suppress

from filelock import FileLock, Timeout

from earmark.model.errors import EarmarkError
from earmark.workflows.workspace import Workspace


def recover(workspace: Workspace) -> None:
    """For the start of the program. Unfinished entries of a program that is still writing are its own business."""
    # A journal that cannot be used stops writing, which says why; it need not stop reading too.
    with suppress(Timeout, EarmarkError, OSError, sqlite3.Error):
        if workspace.has_journal and (workspace.journal.unfinished() or workspace.journal.unmended()):
            from earmark.workflows.change.moving import catch_up  # every start pays for what is imported above

            with FileLock(workspace.write_lock, blocking=False):
                catch_up(workspace)
