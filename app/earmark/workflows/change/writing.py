"""Writing confirmed tags: journal first, then a sibling file, which is checked and put in the original's place."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from earmark.model.changes.edits import FileEdit, Outcome, Result
from earmark.model.errors import EarmarkError, FileError, FileSkippedError
from earmark.model.language import sentences, tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.tags import Cover
from earmark.store.database import exclusively
from earmark.store.history.journal import OpenBatch
from earmark.tags.planning import plan_write, verify_written
from earmark.tags.reading import read_tags
from earmark.tags.replace import replace_file
from earmark.wording.reasons import in_words
from earmark.workflows.change.journalling import journalled, recipe_for
from earmark.workflows.change.recovery import journal_failure, settle_unfinished
from earmark.workflows.change.small_files import save_sidecar
from earmark.workflows.files.reading import stamp_of
from earmark.workflows.files.sidecars import cover_of
from earmark.workflows.identify.following import follow_own_write
from earmark.workflows.references.guesses import note_origins
from earmark.workflows.references.storing import note_library_edits
from earmark.workflows.workspace import Workspace


def has_other_links(path: Path) -> bool:
    with suppress(OSError):
        return path.stat().st_nlink > 1
    return False


def link_note(path: Path) -> str:
    """What to say once the file has been replaced; to be asked before."""
    return tr("Its hard link is broken: the file's other name keeps the old tags") if has_other_links(path) else ""


def write(
    workspace: Workspace, edits: Sequence[FileEdit], batch: OpenBatch, progress: Progress = UNWATCHED
) -> Iterator[Outcome]:
    journal = workspace.journal  # if it cannot be opened, nothing is written
    with exclusively(workspace.write_lock, progress):
        settle_unfinished(journal)
        yield from write_each(workspace, edits, batch, progress)


def write_each(
    workspace: Workspace, edits: Sequence[FileEdit], batch: OpenBatch, progress: Progress = UNWATCHED
) -> Iterator[Outcome]:
    """For a caller that holds the write lock."""
    written: dict[Path, Path] = {}
    for done, edit in enumerate(edits):
        progress.report(done, len(edits))
        if edit.sidecar:
            yield save_sidecar(workspace, edit, edit.sidecar, batch)
            continue
        target = Path(os.path.realpath(edit.path))  # a link stays a link
        if target in written:
            follow_own_write(workspace, edit.path, edit.stamp)
            yield Outcome(edit.path, Result.UNCHANGED, tr("Already written, as {path}", path=written[target]))
            continue
        try:
            outcome = _write_one(workspace, edit, target, batch)
            written[target] = edit.path
            _remember_typing(workspace, edit)
        except FileError as error:
            outcome = Outcome.of_error(edit.path, error)
        yield outcome
    progress.report(len(edits), len(edits))


def _write_one(workspace: Workspace, edit: FileEdit, target: Path, batch: OpenBatch) -> Outcome:
    """From a confirmed edit to the disk: plan the bytes, journal the way back, replace the file."""
    _check_unchanged(edit)
    try:
        note_origins(workspace, edit)
    except sqlite3.Error as error:
        raise journal_failure(target, error) from error
    cover = _cover(edit) if workspace.settings.covers or edit.is_cover_asked_for else None
    if not (
        splices := plan_write(target, edit.values, cover, workspace.settings.id3_version, edit.removals, edit.added)
    ):
        return Outcome(edit.path, Result.UNCHANGED, sentences(*map(in_words, edit.notes)) or tr("Nothing to change"))
    recipe, note = recipe_for(target, splices), link_note(target)
    note_library_edits(workspace, edit.path)
    _check_unchanged(edit)
    with journalled(workspace.journal, batch, target, recipe, edit.record, edit.sources):
        lost = replace_file(
            target,
            recipe.sibling,
            splices,
            recipe.new_digest,
            modified_ns=recipe.modified_ns if workspace.settings.keep_modification_time else None,
            check=lambda sibling: verify_written(sibling, edit.values, cover),
        )
    for path in {edit.path, target}:
        follow_own_write(workspace, path, edit.stamp)
    return Outcome(edit.path, Result.WRITTEN, sentences(*map(in_words, edit.notes), note, lost))


def _remember_typing(workspace: Workspace, edit: FileEdit) -> None:
    with suppress(EarmarkError, sqlite3.Error):
        if edit.typed:
            workspace.note_typed(edit.path, read_tags(edit.path).tags, edit.typed)


def _check_unchanged(edit: FileEdit) -> None:
    """Many taggers keep a file's size and time, and not every disk has another sign of a change."""
    if not stamp_of(edit.path).same_content(edit.stamp) or read_tags(edit.path).tags != edit.seen:
        raise FileSkippedError(edit.path, tr("the file has changed since it was scanned"))


def _cover(edit: FileEdit) -> Cover | None:
    """A reference's file may be gone by now; the tags are still worth writing."""
    cover = cover_of(edit.cover) if isinstance(edit.cover, Path) else edit.cover
    return cover if cover and cover.mime in ("image/jpeg", "image/png") else None
