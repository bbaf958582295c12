"""What a file can teach: its own tags, or the tracks of its cue sheet."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from earmark.decide.text.code_pages import repairs_for
from earmark.decide.text.placeholders import real_tags
from earmark.model.errors import FileSkippedError
from earmark.model.language import tr
from earmark.model.reference import Reference
from earmark.model.tags import Tags, first, shareable, without_blanks
from earmark.workflows.files.reading import read_stamped, tags_beside
from earmark.workflows.files.sidecars import cover_beside, cue_tracks
from earmark_engine.fingerprint.bands import sounding_seconds
from earmark_engine.fingerprint.bits import Fingerprint, fingerprint_of
from earmark_engine.fingerprint.schemes import Scheme
from earmark_engine.search.recording import spectra_of
from earmark_engine.search.results import SHORTEST_S


class Lesson(NamedTuple):
    reference: Reference
    fingerprint: Fingerprint


def described(path: Path, tags: Tags | None = None) -> list[Reference]:
    """Without listening, so a length is known only where a cue sheet gives it. `tags` replace the file's own."""
    file_tags, stamp = read_stamped(path)
    whole = Reference(0, {}, 0.0, path, stamp, file_tags.has_cover or bool(cover_beside(path)))
    if tags:
        return [replace(whole, tags=shareable(without_blanks(tags)))]
    own = real_tags(shareable(file_tags.tags | file_tags.repairs), lambda: tags_beside(path))
    tracks = cue_tracks(path)
    if len(tracks) > 1 or "title" not in own:
        parts, all_tags = [], [track.tags for track in tracks]
        for track, following in zip(tracks, [*tracks[1:], None], strict=False):
            repairs = repairs_for(track.tags, lambda: all_tags)
            part = replace(whole, tags=real_tags(track.tags | repairs, lambda: all_tags), guessed=tuple(repairs))
            length_s = following.start_s - track.start_s if following else 0.0
            if "title" in part.tags and (length_s or not following):
                parts.append(replace(part, duration_s=length_s, start_s=track.start_s) if tracks[1:] else part)
        if parts:
            return parts
    if "title" not in own:
        title = first(file_tags.tags, "title").strip()
        cause = tr("its title, “{title}”, is a placeholder", title=title) if title else tr("it has no title")
        raise FileSkippedError(path, cause)
    return [replace(whole, tags=own, guessed=tuple(shareable(file_tags.repairs)))]


def study(path: Path, scheme: Scheme, tags: Tags | None = None) -> list[Lesson]:
    """A task for a worker."""
    references = described(path, tags)
    return lessons_in(path, references, fingerprint_file(path, scheme))


def lessons_in(path: Path, references: list[Reference], whole: Fingerprint) -> list[Lesson]:
    parts = [(reference, part_for(reference, whole)) for reference in references]
    lessons = [
        Lesson(replace(reference, duration_s=part.duration_s), part)
        for reference, part in parts
        if sounding_seconds(part.frame_levels) >= SHORTEST_S
    ]
    if not lessons:
        raise FileSkippedError(path, tr("it is silent or too short to recognise"))
    return lessons


def part_for(reference: Reference, whole: Fingerprint) -> Fingerprint:
    return (
        whole if reference.start_s is None else whole.part(reference.start_s, reference.duration_s or whole.duration_s)
    )


def fingerprint_file(path: Path, scheme: Scheme) -> Fingerprint:
    """A task for a worker."""
    return fingerprint_of(spectra_of(path), scheme)
