"""Keeping playlists, cue sheets and links pointing at music that moves or is replaced."""

# Unlike those of pathlib, the tests of os.path never raise, and the mending must not end half way.
# ruff: noqa: PTH113, PTH114

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from earmark import system
from earmark.decide.albums.grouping import album_folder
from earmark.decide.text.code_pages import CODE_PAGES
from earmark.model.changes.edits import Entry, EntryKind, EntryState, Outcome, Result
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.store.history.journal import OpenBatch, Recipe, with_real_folders
from earmark.tags import playlists
from earmark.tags.relocate import relink
from earmark.tags.replace import sibling_of
from earmark.tags.source import as_file_errors, open_regular
from earmark.workflows.change.recovery import journal_failure, settle
from earmark.workflows.change.small_files import replace_contents
from earmark.workflows.change.whereabouts import Whereabouts
from earmark.workflows.files.discover import is_folder, is_left_out
from earmark.workflows.workspace import Workspace

_LEVELS_ABOVE = 2  # of an album's folder, that are looked into even if not named: the artist's, and the music folder


def mend_pointers(workspace: Workspace, entries: Sequence[Entry], roots: Sequence[Path]) -> list[Outcome]:
    """Makes them follow the moves among the entries, in the same batch. Needs the write lock.

    Says what it changed, and what it could not. Where files were copied, only the copies change.
    """
    moves = [entry for entry in entries if entry.takes_file_away or entry.kind == EntryKind.COPY]
    moved = {entry.path: new for entry in moves if (new := entry.stand_in or entry.moved_to)}
    if not moved:
        return []
    whereabouts, batch, kind = Whereabouts(moved), OpenBatch("", moves[0].batch), moves[0].kind
    found = [] if kind == EntryKind.COPY else list(_pointers_near(roots, {old.parent for old in moved}))
    # Those that were mended before a kill must not be mended twice: 1 may have become 2, and 2 become 3.
    mended = {entry.path for entry in entries if entry.id > moves[-1].id}
    links = {
        with_real_folders(path): new for path in found if os.path.islink(path) and (new := whereabouts.of_link(path))
    }
    outcomes = []
    for now, was in _lists_among(found, moved).items():
        # A cue sheet's times are those of its own file, which another copy need not share.
        if now.resolve() not in mended and not (kind == EntryKind.TRASH and now.suffix.lower() == ".cue"):
            try:
                if _rewrite(workspace, was, now, whereabouts, batch):
                    outcomes.append(Outcome(now, Result.UPDATED, tr("It names the music in its new place")))
            except FileError as error:
                outcomes.append(Outcome.of_error(now, error))
    for link in sorted(links.keys() - mended):
        try:
            _relink(workspace, link, links[link], batch)
            outcomes.append(Outcome(link, Result.UPDATED, tr("It leads to the music in its new place")))
        except FileError as error:
            outcomes.append(Outcome.of_error(link, error))
    return outcomes


def _pointers_near(roots: Sequence[Path], folders: set[Path]) -> Iterator[Path]:
    """The lists and links anywhere under the roots, and those in or just above the folders that files have left."""
    above = {each for top in map(album_folder, folders) for each in (top, *top.parents[:_LEVELS_ABOVE])}
    visited: set[str] = set()
    inside, linked, nearby = list(roots), list[Path](), sorted(folders | above)
    while inside or linked or nearby:
        is_under_a_root = bool(inside or linked)
        folder = (inside or linked or nearby).pop()  # so that a folder goes by its real name where it has one
        if (real := os.path.realpath(folder)) in visited:
            continue
        visited.add(real)
        with suppress(OSError), os.scandir(folder) as listing:
            for entry in listing:
                if entry.is_symlink() or entry.name.lower().endswith(playlists.SUFFIXES):
                    yield folder / entry.name
                if is_under_a_root and is_folder(entry) and not is_left_out(entry):
                    (linked if entry.is_symlink() else inside).append(folder / entry.name)


def _lists_among(found: list[Path], moved: dict[Path, Path]) -> dict[Path, Path]:
    """Each list once, with where it lay before. One that is a link is read from where it really lies."""
    pairs = [(new, old) for old, new in moved.items() if old.suffix.lower() in playlists.SUFFIXES]
    for path in sorted(found):
        place = Path(os.path.realpath(path)) if os.path.islink(path) else path
        if place.suffix.lower() in playlists.SUFFIXES and os.path.isfile(place):
            pairs.append((place, place))
    by_real_path: dict[Path, tuple[Path, Path]] = {}
    for now, was in pairs:
        by_real_path.setdefault(now.resolve(), (now, was))
    return dict(by_real_path.values())


def _rewrite(workspace: Workspace, was: Path, now: Path, whereabouts: Whereabouts, batch: OpenBatch) -> bool:
    with as_file_errors(now), open_regular(now) as file:
        if len(data := file.read(playlists.MOST_BYTES + 1)) > playlists.MOST_BYTES:
            raise FileError(now, tr("it is too large for a playlist, and was left as it is"))
    renaming = partial(whereabouts.of_entry, was=was, now=now)
    new = playlists.rewritten(data, was.suffix.lower(), renaming, [system.host.ansi_code_page, "cp1252", *CODE_PAGES])
    if new != data:
        replace_contents(workspace, now.resolve(), len(data), new, batch)
    return new != data


def _relink(workspace: Workspace, link: Path, target: Path, batch: OpenBatch) -> None:
    journal = workspace.journal
    with as_file_errors(link):
        old = os.readlink(link)  # noqa: PTH115 - its exact text
        new = (
            str(target)
            if Path(old).is_absolute()
            else os.path.relpath(os.path.realpath(target), os.path.realpath(link.parent))
        )
    recipe = Recipe(sibling_of(link), EntryKind.LINK, "", os.fsencode(old))
    try:
        entry = journal.begin(batch, link, recipe, {})
        try:
            relink(link, new, recipe.sibling)
        except FileError:
            settle(journal, entry, recipe, failed=True)
            raise
        journal.mark(entry, EntryState.DONE)
    except sqlite3.Error as error:
        raise journal_failure(link, error) from error
