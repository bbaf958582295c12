"""What worker processes do with a file."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from earmark.decide.sources.ear import is_title_in_question
from earmark.model.reference import Reference
from earmark.model.tags import FileTags
from earmark.model.verdict import Examination, Served
from earmark.workflows.files.reading import read_stamped
from earmark.workflows.libraries import Libraries, Server
from earmark.workflows.workers.studying import Lesson, described, lessons_in
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.bands import sounding_seconds
from earmark_engine.search.identify import compare_whole, identify, recognise
from earmark_engine.search.probes import found_by, probe, probes_of, still_stands
from earmark_engine.search.recording import Recording
from earmark_engine.search.results import Recognition


@lru_cache(1)
def workspace_at(home: Path) -> Workspace:
    """A worker keeps its library open from one file to the next."""
    return Workspace(home)


@lru_cache(1)
def libraries_at(home: Path, server: Server | None) -> Libraries:
    return Libraries(workspace_at(home), server)


def examine(
    path: Path, home: Path, thorough: bool, earlier: Examination | None, server: Server | None = None
) -> Examination:
    """`earlier` is an examination of the same file, against an older state of the library."""
    file_tags, stamp = read_stamped(path)
    libraries = libraries_at(home, server)
    trouble = libraries.trouble
    with libraries.snapshot():
        if earlier and not thorough and earlier.stamp == stamp and still_stands(earlier.recognition, libraries):
            recognition = earlier.recognition
        else:
            recognition = identify(path, libraries, thorough=thorough)
        if needs_whole_file(file_tags, recognition, libraries.reference):
            recognition = compare_whole(path, libraries)
        served = served_among(recognition, libraries)
    if libraries.trouble != trouble:  # half an answer from the server could mislead
        return examine(path, home, thorough, None, server)
    return Examination(stamp, file_tags, recognition, libraries.generation, served, trouble)


def examine_by_probes(path: Path, home: Path, server: Server | None, tests_strangers: bool) -> Examination | None:
    """None if probes do not suffice."""
    file_tags, stamp = read_stamped(path)
    libraries = libraries_at(home, server)
    with libraries.snapshot():
        recognition = probe(path, libraries, tests_strangers=tests_strangers)
        if not recognition or needs_whole_file(file_tags, recognition, libraries.reference):
            return None
        served = served_among(recognition, libraries)
    return None if libraries.trouble else Examination(stamp, file_tags, recognition, libraries.generation, served)


def served_among(recognition: Recognition, libraries: Libraries) -> dict[int, Served]:
    """The server's references among the matches."""
    references = [libraries.reference(match.track) for match in recognition.matches if match.track < 0]
    return {each.id: Served(each.tags, each.origin, each.flag, each.guessed) for each in references if each}


def needs_whole_file(
    file_tags: FileTags, recognition: Recognition, reference_of: Callable[[int], Reference | None]
) -> bool:
    """Probes can miss the second of silence that makes a clean edit."""
    references = (reference_of(match.track) for match in recognition.matches if match.probed)
    return any(is_title_in_question(file_tags, each.tags) for each in references if each)


def study_and_hear(path: Path, home: Path) -> tuple[list[Lesson], Examination]:
    """One decoding serves both to learn a file and to compare it with what has been learned so far."""
    (file_tags, stamp), references, catalogue = read_stamped(path), described(path), workspace_at(home).catalogue
    with catalogue.snapshot():
        recording = Recording.of_file(path, catalogue.scheme)
        fingerprint, probes = recording.fingerprint(), probes_of(recording, catalogue.scheme)
        recognition = Recognition(fingerprint.duration_s, sounding_seconds(recording.levels), [])
        if catalogue.frames and (not probes or found_by(probes, catalogue)):
            recognition = recognise(recording, catalogue)
    examination = Examination(stamp, file_tags, replace(recognition, probes=probes), "")
    return lessons_in(path, references, fingerprint), examination
