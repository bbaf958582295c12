"""Trashing all but one copy of each group of duplicates."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from earmark.decide.upkeep.best_copy import Copy, Group, has_more_sound
from earmark.decide.upkeep.duplicates import inheritance
from earmark.model.changes.edits import Keepsake, Outcome, Result
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.history.journal import OpenBatch
from earmark.tags.keepsakes import translated
from earmark.tags.source import as_file_errors
from earmark.workflows.change.moving import moving
from earmark.workflows.change.trashing import Trash
from earmark.workflows.change.writing import write_each
from earmark.workflows.files.reading import read_stamped, stamp_of
from earmark.workflows.workspace import Workspace


def refreshed(group: Group, written: set[Path]) -> Group:
    """After our own writes, which leave the audio alone."""
    copies = []
    for copy in group.copies:
        if copy.path in written:
            with suppress(FileError):
                file_tags, stamp = read_stamped(copy.path)
                copy = replace(copy, file_tags=file_tags, stamp=stamp)
        copies.append(copy)
    return replace(group, copies=tuple(copies), keep=copies[group.copies.index(group.keep)])


def trash_others(
    workspace: Workspace,
    groups: Sequence[Group],
    batch: OpenBatch,
    roots: Iterable[Path] = (),
    progress: Progress = UNWATCHED,
) -> Iterator[Outcome]:
    """Playlists and links under the `roots` that named a copy then name the keeper."""
    trash = Trash(workspace, (copy.path for group in groups for copy in group.copies), batch)
    with moving(workspace, roots, progress) as mended:
        for done, group in enumerate(groups):
            progress.report(done, len(groups))
            yield from _trash_one(workspace, group, trash, batch)
    yield from mended
    progress.report(len(groups), len(groups))


def _trash_one(workspace: Workspace, group: Group, trash: Trash, batch: OpenBatch) -> Iterator[Outcome]:
    """A copy goes only while it and the keeper are as they were heard, and once the keeper has all that it had."""
    keep, going, added = group.keep, [], list[bytes]()
    held = {_sort_of(each) for each in keep.keepsakes}
    for copy in group.others:
        lacking = [each for each in copy.keepsakes if _sort_of(each) not in held]
        taken = {each.key for each in keep.keepsakes}  # two sets of cue points cannot be merged
        entries = [() if each.key in taken else translated(each, keep.main_tag) for each in lacking]
        if copy.is_left_alone:
            yield Outcome(copy.path, Result.SKIPPED, tr("You asked to leave it alone"))
        elif not _is_unchanged(keep):
            yield Outcome(copy.path, Result.SKIPPED, tr("The copy to keep has changed or gone"))
        elif not _is_unchanged(copy):
            yield Outcome(copy.path, Result.SKIPPED, tr("The file has changed since it was compared"))
        elif has_more_sound(copy, keep):
            yield Outcome(copy.path, Result.SKIPPED, tr("It has sound that the copy to keep lacks"))
        elif not all(entries):
            key = lacking[entries.index(())].key
            yield Outcome(
                copy.path,
                Result.SKIPPED,
                tr("It holds your own data ({key}), which the better copy cannot take", key=key),
            )
        else:
            going.append(copy)
            added += [entry for each in entries for entry in each]
            held |= set(map(_sort_of, lacking))
    edit = replace(inheritance(group, going), added=tuple(added))
    if edit.parts and keep.is_left_alone:
        reason = tr("It holds data that the better copy lacks, and you asked to leave that one alone")
        yield from (Outcome(copy.path, Result.SKIPPED, reason) for copy in going)
        return
    written = list(write_each(workspace, [edit], batch)) if edit.parts else []
    if written and written[0].failed:
        reason = tr("The better copy could not take its data. {why}", why=written[0].reason)
        yield from (Outcome(copy.path, Result.SKIPPED, reason) for copy in going)
        return
    yield from (Outcome(keep.path, Result.UPDATED, tr("It took over what only its copies held")) for _ in written)
    for copy in going:
        try:
            with as_file_errors(copy.path):
                outcome = trash.put(copy.path, keep.path)
        except FileError as error:
            outcome = Outcome.of_error(copy.path, error)
        yield outcome


def _sort_of(keepsake: Keepsake) -> tuple[str, str, bytes]:
    """The keeper's own rating stands. DJ data is the same only if every byte is."""
    return (keepsake.kind, keepsake.key, keepsake.raw) if keepsake.kind == "data" else (keepsake.kind, "", b"")


def _is_unchanged(copy: Copy) -> bool:
    with suppress(FileError):
        return stamp_of(copy.path) == copy.stamp
    return False
