"""What worker processes do with a file."""

from functools import lru_cache
from pathlib import Path

from earmark.model.errors import FileSkippedError
from earmark.model.language import tr
from earmark.model.reference import Reference
from earmark.model.tags import Tags, first, teachable
from earmark.model.verdict import Examination
from earmark.workflows.reading import read_stamped
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.bands import FRAME_S, SILENCE_LEVEL
from earmark_engine.fingerprint.bits import Fingerprint, fingerprint_of
from earmark_engine.fingerprint.schemes import Scheme
from earmark_engine.search.identify import identify
from earmark_engine.search.probes import still_stands
from earmark_engine.search.recording import spectra_of
from earmark_engine.search.results import SHORTEST_S


@lru_cache(1)
def workspace_at(home: Path) -> Workspace:
    """A worker keeps its library open from one file to the next."""
    return Workspace(home)


def examine(path: Path, home: Path, thorough: bool, earlier: Examination | None) -> Examination:
    """`earlier` is an examination of the same file, against an older state of the library."""
    file_tags, stamp = read_stamped(path)
    catalogue = workspace_at(home).catalogue
    with catalogue.snapshot():
        if earlier and not thorough and earlier.stamp == stamp and still_stands(earlier.recognition, catalogue):
            recognition = earlier.recognition
        else:
            recognition = identify(path, catalogue, thorough=thorough)
    return Examination(stamp, file_tags, recognition, catalogue.generation)


def study(path: Path, scheme: Scheme, tags: Tags | None = None) -> tuple[Reference, Fingerprint]:
    """A file as a reference, under its own tags unless others are given."""
    file_tags, stamp = read_stamped(path)
    tags = teachable(tags or file_tags.tags | file_tags.repairs)
    if "title" not in tags:
        title = first(file_tags.tags, "title").strip()
        cause = tr("its title, “{title}”, is a placeholder", title=title) if title else tr("it has no title")
        raise FileSkippedError(path, cause)
    fingerprint = fingerprint_file(path, scheme)
    if (fingerprint.frame_levels >= SILENCE_LEVEL).sum() * FRAME_S < SHORTEST_S:
        raise FileSkippedError(path, tr("it is silent or too short to recognise"))
    return Reference(0, tags, fingerprint.duration_s, path, stamp, file_tags.has_cover), fingerprint


def fingerprint_file(path: Path, scheme: Scheme) -> Fingerprint:
    return fingerprint_of(spectra_of(path), scheme)
