"""Finding out which of the heard files hold the same recording."""

from collections import Counter
from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from earmark.model.collection import Hearing
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.store.collection.hearings import HeardFile
from earmark.store.database import transaction
from earmark.workflows.identify.hearing import HeardFiles
from earmark.workflows.workers.hearing import blocks_in
from earmark.workflows.workers.pool import Call, in_workers
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME
from earmark_engine.search.identify import recognise
from earmark_engine.search.recording import Recording
from earmark_engine.search.results import EDGE_TOLERANCE_S, Match
from earmark_engine.search.tactics import PLAIN

_WORTH_COMPARING = 0.22  # bit error rate; a louder master stays under it, and pieces that share chords seldom do
_CLIPPED_END_S = 4.0  # a copy that lacks no more than this at its end is incomplete, not an edit
_CLIPPED_SHARE = 1 / 30  # and no more than this of a short song
_MOST_GLITCHES = 3  # in a damaged copy; with more, it may be another edit
_SEARCHED_AT_ONCE = 200  # tracks; the store is locked only to note what was found


def find_lookalikes(heard: HeardFiles, progress: Progress) -> None:
    """Notes, for each newly heard track, the others that are like it. Nothing is decoded."""
    hearings, catalogue = heard.hearings, heard.fingerprints.catalogue
    while unsearched := hearings.unsearched(_SEARCHED_AT_ONCE):
        heard.fingerprints.indexer.update(progress)
        found = {}
        with catalogue.snapshot():
            for track, packed in progress.checked(unsearched):
                blocks = blocks_in(packed)
                hits = [hit for of_block in catalogue.search(blocks, PLAIN.effort) for hit in of_block]
                votes = Counter(hit.track for hit in hits if hit.error_rate < _WORTH_COMPARING)
                found[track] = [other for other, count in votes.items() if other != track and 2 * count >= len(blocks)]
        with transaction(hearings.db):
            for track, others in found.items():
                hearings.note_lookalikes(track, others)


def compare_lookalikes(heard: HeardFiles, files: Mapping[Path, HeardFile], progress: Progress) -> None:
    """Compares, second by second, those of the files that are alike and have not been compared yet."""
    path_of = {known.track: path for path, known in files.items() if known.track}
    pairs = [pair for pair in heard.hearings.lookalikes() if pair.track in path_of and pair.other in path_of]
    paths = dict.fromkeys(path_of[pair.track] for pair in pairs if pair.is_copy is None)
    calls: list[Call] = [(path, (heard.fingerprints.home,)) for path in paths]
    if calls:
        heard.fingerprints.indexer.update(progress)
    with closing(in_workers(compare_with_all, calls, heard.workspace.settings.worker_count, progress)) as results:
        for done, (path, matches) in enumerate(results, 1):
            if not isinstance(matches, FileError):
                known = files[path]
                copy_of = [match.track for match in matches if _is_copy(match, known.hearing)]
                heard.hearings.note_compared(known.track, copy_of)
            progress.report(done, len(calls))


def compare_with_all(path: Path, home: Path) -> list[Match]:
    """A task for a worker. It keeps nothing open, so that Windows lets its segments be merged."""
    with Workspace(home) as fingerprints, fingerprints.catalogue.snapshot():
        return recognise(Recording.of_file(path, DEFAULT_SCHEME), fingerprints.catalogue).matches


def _is_copy(match: Match, hearing: Hearing) -> bool:
    """Whether the file is that recording, if glitches and a download that broke off are overlooked."""
    if hearing.condition.is_damaged and len(match.cuts) + len(match.differences) <= _MOST_GLITCHES:
        match = replace(match, cuts=[], differences=[])
    broke_off = abs(hearing.encoding.stated_s - match.reference_duration_s) < EDGE_TOLERANCE_S
    is_clipped = match.missing_end_s <= min(_CLIPPED_END_S, _CLIPPED_SHARE * match.reference_duration_s)
    if broke_off or is_clipped:
        match = replace(match, missing_end_s=0.0, reference_coverage=1.0)
    return match.intact and match.same_speed
