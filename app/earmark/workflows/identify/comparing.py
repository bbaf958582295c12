"""Comparing two files, by any of the three methods."""

from pathlib import Path
from typing import NamedTuple

from earmark.decide.sources.matches import description_of
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.wording.reasons import in_words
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
    """Whether two files hold one recording. `speed` is how much faster the second is; only flatness needs telling."""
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
    one, other = analyses
    found = by_flatness(one, other, speed) if method == "flatness" else METHODS[method].compare(one, other)

    if found.match:
        reason = in_words(description_of(found.match))
    elif found.is_reversed:
        reason = tr("The same recording, backwards")
    elif found.same:
        reason = tr("The same recording")
    elif method == "philips":
        reason = tr("Different recordings")
    else:
        reason = tr("Different recordings, or another speed, which this method cannot follow")
    return Comparison(method, found.same, found.distance, found.is_reversed, reason, found.pictures)
