"""Finding files that hold the same recording, through a lookup table of their own."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from earmark.decide.upkeep.best_copy import Copy, Group
from earmark.decide.upkeep.duplicates import groups_among
from earmark.model.errors import FileError
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.database import transaction
from earmark.tags.keepsakes import read_keepsakes
from earmark.workflows.files.discover import absolute, discover, is_in_bin
from earmark.workflows.upkeep.hearing import Ears, blocks_in, heard, opened_ears
from earmark.workflows.workers.pool import Call, in_workers
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME
from earmark_engine.search.identify import recognise
from earmark_engine.search.recording import Recording
from earmark_engine.search.results import EDGE_TOLERANCE_S, Match
from earmark_engine.search.tactics import PLAIN

_WORTH_COMPARING = 0.22  # bit error rate; a louder master stays under it, and pieces that share chords seldom do
_CLIPPED_END_S = 4.0  # a copy that lacks no more than this at its end is incomplete, not an edit


def find_duplicates(
    workspace: Workspace, paths: Iterable[Path], progress: Progress = UNWATCHED
) -> Iterator[Group | FileError]:
    files, errors = discover(roots := [absolute(path) for path in paths], progress)
    yield from errors
    workers, copies = workspace.settings.worker_count, dict[int, list[Copy]]()
    everything: list[Copy] = []
    with opened_ears(workspace, progress) as ears:
        for found in heard(ears, one_name_each(files), roots, workers, progress):
            if isinstance(found, FileError):
                yield found
                continue
            track, copy = found
            everything.append(copy)
            if track:
                copies.setdefault(track, []).append(copy)
        _find_lookalikes(ears, progress)
        _compare(ears, copies, workers, progress)
        pairs = [pair[:2] for pair in ears.files.lookalikes() if pair[2] and copies.keys() >= {*pair[:2]}]
    recordings = ([*map(_looked_into, each)] for each in progress.checked(_joined(copies, pairs)) if len(each) > 1)
    yield from groups_among(recordings, everything)


def _find_lookalikes(ears: Ears, progress: Progress) -> None:
    ears.store.indexer.update(progress)
    with ears.store.catalogue.snapshot(), transaction(ears.files.db):
        for track, packed in progress.checked(ears.files.unsearched()):
            answers = ears.store.catalogue.search(blocks := blocks_in(packed), PLAIN.effort)
            votes = Counter(hit.track for hits in answers for hit in hits if hit.error_rate < _WORTH_COMPARING)
            ears.files.note_lookalikes(
                track, [each for each, n in votes.items() if each != track and 2 * n >= len(blocks)]
            )


def _compare(ears: Ears, copies: dict[int, list[Copy]], workers: int, progress: Progress) -> None:
    open_pairs = (pair for pair in ears.files.lookalikes() if pair[2] is None and copies.keys() >= {*pair[:2]})
    tracks = {copies[track][0].path: track for track, *_ in open_pairs}
    calls: list[Call] = [(path, (ears.store.home,)) for path in tracks]
    with closing(in_workers(compare_with_all, calls, workers, progress)) as results:
        for done, (path, matches) in enumerate(results, 1):
            if not isinstance(matches, FileError):
                track = tracks[path]
                with transaction(ears.files.db):
                    ears.files.note_compared(track, [m.track for m in matches if _is_duplicate(m, copies[track][0])])
            progress.report(done, len(calls))


def _looked_into(copy: Copy) -> Copy:
    with suppress(FileError):
        main_tag, keepsakes = read_keepsakes(copy.path)
        return replace(copy, is_in_bin=is_in_bin(copy.path), main_tag=main_tag, keepsakes=keepsakes)
    return copy


def compare_with_all(path: Path, home: Path) -> list[Match]:
    """A task for a worker. It keeps nothing open, so that Windows lets its segments be merged."""
    with Workspace(home) as scratch, scratch.catalogue.snapshot():
        return recognise(Recording.of_file(path, DEFAULT_SCHEME), scratch.catalogue).matches


def one_name_each(files: list[Path]) -> list[Path]:
    """A link and its target are one file: trashing either as a duplicate would gain nothing, or lose both."""
    by_identity: dict[object, Path] = {}
    for path in sorted(files, key=os.path.islink):
        identity: object = path
        with suppress(OSError):
            status = path.stat()
            identity = (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)
        by_identity.setdefault(identity, path)
    return list(by_identity.values())


def _is_duplicate(match: Match, copy: Copy) -> bool:
    broke_off = abs(copy.encoding.stated_s - match.reference_duration_s) < EDGE_TOLERANCE_S
    if copy.condition.is_damaged and len(match.cuts) + len(match.differences) < 4:
        match = replace(match, cuts=[], differences=[])
    if broke_off or match.missing_end_s <= min(_CLIPPED_END_S, match.reference_duration_s / 30):
        match = replace(match, missing_end_s=0.0, reference_coverage=1.0)
    return match.intact and match.same_speed


def _joined(copies: dict[int, list[Copy]], pairs: Iterable[tuple[int, int]]) -> list[list[Copy]]:
    """An incomplete copy fits both a song and its clean edit. It joins one group, and never makes them one."""
    from scipy.cluster.hierarchy import DisjointSet  # or the window and every worker would load SciPy

    sets = DisjointSet(copies)
    placed = set()
    for track, other in pairs:
        is_partial = copies[track][0].audible_s < copies[other][0].audible_s - EDGE_TOLERANCE_S
        if not (is_partial and track in placed):
            sets.merge(track, other)
        if is_partial:
            placed.add(track)
    return [[copy for track in tracks for copy in copies[track]] for tracks in sets.subsets()]
