"""Finding files that hold the same recording."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from earmark.decide.upkeep.best_copy import Copy, Group
from earmark.decide.upkeep.duplicates import groups_among
from earmark.model.errors import FileError
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.collection.hearings import HeardFile, Lookalike, lookalikes_in
from earmark.tags.keepsakes import read_keepsakes
from earmark.workflows.files.discover import is_in_bin
from earmark.workflows.identify.hearing import opened_heard_files
from earmark.workflows.identify.left_alone import LeftAlone
from earmark.workflows.identify.lookalikes import compare_lookalikes, find_lookalikes
from earmark.workflows.upkeep.copies import copy_of, heard_under
from earmark.workflows.workspace import Workspace
from earmark_engine.search.results import EDGE_TOLERANCE_S


def find_duplicates(
    workspace: Workspace, paths: Iterable[Path], progress: Progress = UNWATCHED
) -> Iterator[Group | FileError]:
    """The files that could not be heard, and then the groups of copies."""
    files: dict[Path, HeardFile] = {}
    yield from _hear_and_compare(workspace, paths, files, progress)
    yield from groups_of(workspace, files, progress)


def hear_and_compare(workspace: Workspace, paths: Iterable[Path], progress: Progress) -> list[FileError]:
    """Stores all that `groups_of` needs to know of these files. Gives those that could not be heard."""
    return list(_hear_and_compare(workspace, paths, {}, progress))


def groups_of(workspace: Workspace, files: Mapping[Path, HeardFile], progress: Progress) -> list[Group]:
    """The groups of copies among files that have been heard and compared. Nothing is decoded."""
    pairs = [pair for pair in lookalikes_in(workspace.files.db) if pair.is_copy]
    everything = [copy_of(path, known) for path, known in progress.checked(files.items())]
    by_track: dict[int, list[Copy]] = defaultdict(list)
    for copy in everything:
        if track := files[copy.path].track:
            by_track[track].append(copy)
    left_alone = LeftAlone(workspace)
    kept = {member.location for member in workspace.members.copies_kept()} if workspace.has_collection else set()
    recordings = [
        [_looked_into(copy, left_alone, kept) for copy in progress.checked(copies)]
        for copies in _joined(by_track, pairs)
        if len(copies) > 1
    ]
    return groups_among(progress.checked(recordings), everything)


def _hear_and_compare(
    workspace: Workspace, paths: Iterable[Path], files: dict[Path, HeardFile], progress: Progress
) -> Iterator[FileError]:
    """It puts what it hears into `files`."""
    with opened_heard_files(workspace) as heard:
        for found in heard_under(heard, paths, progress):
            if isinstance(found, FileError):
                yield found
            else:
                path, known = found
                files[path] = known
        find_lookalikes(heard, progress)
        compare_lookalikes(heard, files, progress)


def _looked_into(copy: Copy, left_alone: LeftAlone, kept: Container[str]) -> Copy:
    """With what only matters once it has a twin: where it lies, what the person said of it, and their own data."""
    copy = replace(copy, is_left_alone=copy.path in left_alone, is_kept=str(copy.path) in kept)
    with suppress(FileError):
        main_tag, keepsakes = read_keepsakes(copy.path)
        return replace(copy, is_in_bin=is_in_bin(copy.path), main_tag=main_tag, keepsakes=keepsakes)
    return copy


def _joined(by_track: dict[int, list[Copy]], pairs: Iterable[Lookalike]) -> list[list[Copy]]:
    """The copies of each recording.

    An incomplete copy fits both a song and its clean edit. It joins one group, and never makes them one.
    """
    group_of = {track: [track] for track in by_track}
    placed = set()
    for track, other, _ in pairs:
        if track not in by_track or other not in by_track:
            continue
        is_partial = by_track[track][0].audible_s < by_track[other][0].audible_s - EDGE_TOLERANCE_S
        smaller, larger = sorted((group_of[track], group_of[other]), key=len)
        if smaller is not larger and not (is_partial and track in placed):
            larger += smaller
            group_of.update(dict.fromkeys(smaller, larger))
        if is_partial:
            placed.add(track)
    groups = {id(tracks): tracks for tracks in group_of.values()}
    return [[copy for track in tracks for copy in by_track[track]] for tracks in groups.values()]
