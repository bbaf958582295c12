"""Learning the well-tagged files among those being scanned, from the same decoding."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from earmark.decide.merge.quality import Appraisal, Tier
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.reference import Reference
from earmark.model.verdict import Examination
from earmark.workflows.files.discover import discover
from earmark.workflows.files.reading import tags_beside
from earmark.workflows.references.learning import INDEXED_EVERY, sorted_out, taken_in
from earmark.workflows.workers.pool import Call, in_workers
from earmark.workflows.workers.studying import described
from earmark.workflows.workers.tasks import study_and_hear
from earmark.workflows.workspace import Workspace
from earmark_engine.search.results import Match, Stretch

_SAMPLED = 300


def has_much_to_teach(paths: list[Path], progress: Progress) -> bool:
    """Whether a sample of the files holds a well-tagged one."""
    files, _ = discover(paths, progress)
    for path in files[:: 1 + len(files) // _SAMPLED] if len(files) > 1 else ():
        progress.check()
        if _tier(path):
            return True
    return False


def teach_first(
    workspace: Workspace,
    named: list[Path],
    files: list[Path],
    progress: Progress,
    on_heard: Callable[[Path, Examination], object],
) -> set[Path]:
    """The best-tagged go first, so that the others are compared with them. Gives the files that are now cached."""
    waves: dict[Tier, list[Call]] = defaultdict(list)
    for path, outcome in sorted_out(workspace, named, files, progress):
        if not outcome and not _is_copy_of_known(workspace, path) and (tier := _tier(path)):
            waves[tier].append((path, (workspace.home,)))
    heard: set[Path] = set()
    try:
        for tier in sorted(waves, reverse=True):
            workspace.indexer.update(progress)
            with closing(in_workers(study_and_hear, waves[tier], workspace.settings.worker_count, progress)) as results:
                for path, found in results:
                    _, stored = taken_in(workspace, path, found if isinstance(found, FileError) else found[0])
                    if stored and not isinstance(found, FileError):
                        on_heard(path, _remembered(workspace, path, found[1], stored))
                        heard.add(path)
                    progress.report(len(heard), len(files))
                    if len(heard) % (INDEXED_EVERY // 4) == 0:
                        workspace.indexer.update(progress)
    finally:
        workspace.indexer.update()
    return heard


def _tier(path: Path) -> Tier:
    """POOR for a file that is not worth learning."""
    with suppress(FileError):
        tags, guessed = (reference := described(path)[0]).tags, reference.guessed
        sheet = Appraisal(
            tags, lambda: tags_beside(path), guesses={n: tags[n] for n in guessed if n in tags}, is_vetted=True
        )
        if sheet.is_worth_learning:
            return sheet.tier if reference.start_s is None else Tier.ALBUM
    return Tier.POOR


def _is_copy_of_known(workspace: Workspace, path: Path) -> bool:
    """An identical copy is stored only once, and need not be heard again for that."""
    with suppress(FileError):
        if (earlier := workspace.cache.get(path)) and earlier.stamp == (now := described(path)[0]).stamp:
            twins = (
                workspace.references.get(each.track) for each in earlier.recognition.matches if not each.bit_error_rate
            )
            return any(twin and twin.tags == now.tags and twin.path and twin.path.exists() for twin in twins)
    return False


def _remembered(
    workspace: Workspace, path: Path, examination: Examination, stored: dict[int, Reference]
) -> Examination:
    """A file is its own reference without being compared; and those that it matches, match it."""
    recognition = examination.recognition
    own = [_itself(track, reference, recognition.duration_s) for track, reference in stored.items()]
    others = [
        replace(match, tied=match.tied and match.intact and match.same_speed)
        for match in recognition.matches
        if match.track not in stored
    ]
    examination = replace(examination, recognition=replace(recognition, matches=own + others))
    workspace.cache.put(path, examination)
    for match in others if len(own) == 1 else ():
        reference = workspace.references.get(match.track)
        if match.tied and reference and reference.path and (theirs := workspace.cache.get(reference.path)):
            matches = [each for each in theirs.recognition.matches if each.track != own[0].track]
            if theirs.stamp == reference.stamp and reference.start_s is None:
                both = replace(theirs.recognition, matches=[*matches, match.mirrored(own[0].track)])
                workspace.cache.put(reference.path, replace(theirs, recognition=both))
    return examination


def _itself(track: int, reference: Reference, duration_s: float) -> Match:
    start_s, length_s = reference.start_s or 0.0, reference.duration_s
    stretch = Stretch(start_s, start_s + length_s, 0.0, length_s)
    return Match(track, duration_s, length_s, -start_s, 0.0, [stretch], coverage=length_s / duration_s, tied=True)
