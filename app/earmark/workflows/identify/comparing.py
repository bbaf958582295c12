"""Comparing two files, by any of the three methods."""

from pathlib import Path
from typing import NamedTuple

from earmark.decide.sources.matches import story
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.workflows.files.reading import read_stamped
from earmark.workflows.workers.pool import in_worker
from earmark_engine.audio.decode import AudioError
from earmark_engine.search.side_by_side import SideBySide

METHOD_NAMES = {
    "philips": tr("Fingerprint bits"),
    "flatness": tr("Spectral flatness"),
    "features": tr("Feature vectors"),
}


class Comparison(NamedTuple):
    method: str
    same: bool
    distance: float
    is_reversed: bool
    reason: str
    pictures: SideBySide | None


def compare(first: Path, second: Path, method: str, progress: Progress = UNWATCHED, speed: float = 1.0) -> Comparison:
    """`speed` is how much faster the second is known to be; only flatness needs telling."""
    return in_worker(compared, first, second, method, speed, progress=progress)


def compared(first: Path, second: Path, method: str, speed: float) -> Comparison:
    """A task for a worker, which alone pays for loading SciPy."""
    from earmark_engine.methods.comparison import METHODS, by_flatness

    analyses = []
    for path in (first, second):
        read_stamped(path)  # says what is wrong with something that is not audio
        try:
            analyses.append(METHODS[method].analyse(path))
        except AudioError as error:
            raise FileError(path, str(error)) from error
    found = by_flatness(analyses[0], analyses[1], speed) if method == "flatness" else METHODS[method].compare(*analyses)
    reason = tr("The same recording") if found.same else tr("Different recordings")
    if not found.same and method != "philips":
        reason = tr("Different recordings, or another speed, which this method cannot follow")
    if found.match or found.is_reversed:
        reason = story(found.match) if found.match else tr("The same recording, backwards")
    return Comparison(method, found.same, found.distance, found.is_reversed, reason, found.pictures)
