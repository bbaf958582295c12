"""Learning the well-tagged files among those being listened to, from the same decoding."""

from collections import defaultdict
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from earmark.decide.merge.quality import Appraisal, Tier
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.reference import Reference
from earmark.model.verdict import Examination
from earmark.workflows.files.reading import tags_beside
from earmark.workflows.identify.examining import remember, remembered
from earmark.workflows.identify.knowledge import StoredKnowledge
from earmark.workflows.references.learning import sorted_out, taken_in
from earmark.workflows.workers.pool import Call, in_workers
from earmark.workflows.workers.studying import described
from earmark.workflows.workers.tasks import study_and_hear
from earmark.workflows.workspace import Workspace
from earmark_engine.search.results import Match, Stretch

INDEXED_EVERY = 50  # files; a copy that is heard before its twin is indexed must be compared again


def teach_first(workspace: Workspace, named: list[Path], files: list[Path], progress: Progress) -> frozenset[Path]:
    """Learns the well-tagged ones among the files, and gives those that were examined along the way.

    The best-tagged go first, so that the others are compared with them.
    """
    by_tier: dict[Tier, list[Call]] = defaultdict(list)
    knowledge = StoredKnowledge(workspace)
    for path, outcome in sorted_out(workspace, named, files, progress):
        is_new = outcome is None and not is_copy_of_known(workspace, path)
        tier = tier_as_teacher(knowledge, path) if is_new else Tier.POOR
        if tier != Tier.POOR and not _has_only_borrowed_tags(workspace, knowledge, path):
            by_tier[tier].append((path, (workspace.home,)))
    examined: set[Path] = set()
    try:
        for tier in sorted(by_tier, reverse=True):
            _teach(workspace, by_tier[tier], examined, len(files), progress)
    finally:
        workspace.indexer.update()
    return frozenset(examined)


def tier_as_teacher(knowledge: StoredKnowledge, path: Path) -> Tier:
    """How good the tags are that the file would teach; POOR if they are not worth learning, or it is no song."""
    try:
        reference = described(path)[0]
    except FileError:
        return Tier.POOR
    tags = reference.tags
    repairs = {name: tags[name] for name in reference.guessed if name in tags}
    guessed = knowledge.guessed(path, tags)
    tier = Appraisal(tags, lambda: tags_beside(path), repairs=repairs, guessed=guessed, is_vetted=True).tier_as_teacher
    if tier == Tier.POOR or knowledge.is_no_song(path, tags):
        return Tier.POOR
    is_album_image = reference.start_s is not None
    return Tier.ALBUM if is_album_image else tier


def is_known_by_ear(workspace: Workspace, examination: Examination | None) -> bool:
    """Whether the file is a faithful copy of a well-tagged reference."""
    matches = examination.recognition.matches if examination else []
    references = [workspace.references.get(match.track) for match in matches if match.intact and match.same_speed]
    return any(each and Appraisal.of_reference(each.tags).tier_as_teacher != Tier.POOR for each in references)


def _has_only_borrowed_tags(workspace: Workspace, knowledge: StoredKnowledge, path: Path) -> bool:
    """Whether the ear gave it its name, from a reference that is still there. Learning it would only start anew."""
    earlier = remembered(workspace, path)
    if not earlier or not is_known_by_ear(workspace, earlier) or workspace.references.from_file(path):
        return False
    return knowledge.guesses.is_named_by_the_ear(path, earlier.file_tags.tags)


def is_copy_of_known(workspace: Workspace, path: Path) -> bool:
    """Whether an identical file is in the library. That is stored only once, so this one need not be heard for it."""
    earlier = remembered(workspace, path)
    if not earlier:
        return False
    with suppress(FileError):
        now = described(path)[0]
        exact_matches = [match for match in earlier.recognition.matches if not match.bit_error_rate]
        for twin in filter(None, (workspace.references.get(match.track) for match in exact_matches)):
            if earlier.stamp == now.stamp and twin.tags == now.tags and twin.path and twin.path.exists():
                return True
    return False


def note_own_references(
    workspace: Workspace, path: Path, examination: Examination, learned: dict[int, Reference]
) -> None:
    """Remembers the examination of a file that has just been learned.

    It is its own reference without being compared; and the files of the references that it matches, match it.
    """
    recognition = examination.recognition
    own = [_match_with_itself(track, reference, recognition.duration_s) for track, reference in learned.items()]
    others = [
        replace(match, tied=match.tied and match.intact and match.same_speed)
        for match in recognition.matches
        if match.track not in learned
    ]
    remember(workspace, path, replace(examination, recognition=replace(recognition, matches=own + others)))
    is_one_song = len(own) == 1
    for match in others:
        if is_one_song and match.tied:
            _note_mirrored(workspace, match, own[0].track)


def _teach(workspace: Workspace, calls: list[Call], examined: set[Path], total: int, progress: Progress) -> None:
    workspace.indexer.update(progress)
    with closing(in_workers(study_and_hear, calls, workspace.settings.worker_count, progress)) as results:
        for path, found in results:
            if isinstance(found, FileError):
                taken_in(workspace, path, found)
            else:
                lessons, examination = found
                _, learned = taken_in(workspace, path, lessons)
                if learned:
                    note_own_references(workspace, path, examination, learned)
                    examined.add(path)
            progress.report(len(examined), total)
            if len(examined) % INDEXED_EVERY == 0:
                workspace.indexer.update(progress)


def _note_mirrored(workspace: Workspace, match: Match, new_track: int) -> None:
    """Adds the new reference to the matches of the file that the matched reference was learned from."""
    reference = workspace.references.get(match.track)
    if not reference or not reference.path or reference.start_s is not None:
        return
    examination = remembered(workspace, reference.path)
    if examination and examination.stamp == reference.stamp:
        matches = [each for each in examination.recognition.matches if each.track != new_track]
        recognition = replace(examination.recognition, matches=[*matches, match.mirrored(new_track)])
        remember(workspace, reference.path, replace(examination, recognition=recognition))


def _match_with_itself(track: int, reference: Reference, duration_s: float) -> Match:
    start_s, length_s = reference.start_s or 0.0, reference.duration_s
    return Match(
        track=track,
        duration_s=duration_s,
        reference_duration_s=length_s,
        offset_s=-start_s,
        bit_error_rate=0.0,
        stretches=[Stretch(start_s, start_s + length_s, 0.0, length_s)],
        coverage=length_s / duration_s,
        tied=True,
    )
