"""Finding files that hold the same recording."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from earmark.decide.upkeep.best_copy import Copy, Group
from earmark.decide.upkeep.duplicates import groups_among
from earmark.model.errors import FileError
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.collection.hearings import HeardFile, Lookalike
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
    with opened_heard_files(workspace) as heard:
        for found in heard_under(heard, paths, progress):
            if isinstance(found, FileError):
                yield found
            else:
                path, known = found
                files[path] = known
        find_lookalikes(heard, progress)
        compare_lookalikes(heard, files, progress)
        pairs = [pair for pair in heard.hearings.lookalikes() if pair.is_copy]

    everything = [copy_of(path, known) for path, known in files.items()]
    by_track: dict[int, list[Copy]] = defaultdict(list)
    for copy in everything:
        if track := files[copy.path].track:
            by_track[track].append(copy)
    left_alone = LeftAlone(workspace)
    recordings = [
        [_looked_into(copy, left_alone) for copy in copies]
        for copies in progress.checked(_joined(by_track, pairs))
        if len(copies) > 1
    ]
    yield from groups_among(recordings, everything)


def _looked_into(copy: Copy, left_alone: LeftAlone) -> Copy:
    """With what only matters once it has a twin: where it lies, and the person's own data in it."""
    copy = replace(copy, is_left_alone=copy.path in left_alone)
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
