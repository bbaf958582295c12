"""Keeping what Earmark knows of a file with that file, when it is moved or retagged."""

import sqlite3
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from earmark import system
from earmark.model.errors import EarmarkError
from earmark.model.stamp import Stamp
from earmark.store.collection.listing import Listing
from earmark.workflows.files.reading import read_stamped
from earmark.workflows.references.storing import follow_write
from earmark.workflows.workspace import Workspace


def follow_own_write(workspace: Workspace, path: Path, old_stamp: Stamp) -> None:
    """Earmark's own write leaves the audio alone, so what was heard and learned still holds."""
    with suppress(EarmarkError, sqlite3.Error):
        _read_again(workspace, path, path, old_stamp)
        follow_write(workspace, path, old_stamp)


def follow_own_move(workspace: Workspace, source: Path, target: Path, before: Stamp | None = None) -> None:
    """For a file that Earmark has moved. What was heard still holds if it was of the file as it was `before`."""
    with suppress(EarmarkError, OSError, sqlite3.Error):
        _move_member(workspace, source, target, before)
    with suppress(EarmarkError, OSError, sqlite3.Error):
        move_what_was_said(workspace, source, target, before)


def move_what_was_said(workspace: Workspace, source: Path, target: Path, before: Stamp | None) -> None:
    """What was typed or guessed into the file, decided about it and learned from it follows it to its new path."""
    after, library = system.host.stamp(target), workspace.references
    if workspace.has_journal:
        with suppress(EarmarkError, sqlite3.Error):  # a journal that cannot be used stops only writing
            workspace.typed.move(source, target)
            workspace.origins.move(source, target)
    workspace.decisions.move(source, target)
    for reference in library.from_file(source):
        library.update(replace(reference, path=target, stamp=after if reference.stamp == before else reference.stamp))


def _move_member(workspace: Workspace, source: Path, target: Path, before: Stamp | None) -> None:
    member = workspace.members.at(workspace.folders.spelled(source), or_gone=True) if workspace.has_collection else None
    _read_again(workspace, source, target, before)
    if member:
        target = workspace.folders.spelled(target)
        workspace.files.move(Path(member.location), target)
        stamp = system.host.stamp(target) if member.stamp == before else member.stamp
        moved = member._replace(location=str(target), stamp=stamp)
        workspace.members.update(moved)
        Listing(workspace.files).link(moved)


def _read_again(workspace: Workspace, source: Path, target: Path, before: Stamp | None) -> None:
    with workspace.only_saving_time():
        known = workspace.files.stamp(source)
        workspace.files.move(source, target)
        if known and before and known.same_content(before):
            file_tags, stamp = read_stamped(target)
            workspace.files.note_read(target, stamp, file_tags, has_same_sound=True)
