"""Fitting an album's files to a release's tracks, whether that comes from the library or from a catalogue.

Each array here has a row for each file and a column for each track.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import fuzz, process

from earmark.decide.text.names import name_key, parts_of
from earmark.model.albums import AlbumFile, Fit, Release, Track
from earmark.model.tags import Tags, first, number_in

SAME_TITLE = 80  # likeness, of 100; it allows for a typo
_PART_OF_A_TITLE = 0.9  # a part's likeness counts for this share, so that a title that agrees as a whole wins

# What each kind of agreement between a file and a track gains, in points.
_HEARD_GAIN = 12.0  # more than all the others together
_HEARD_AS_ANOTHER_GAIN = -12.0  # and so no other agreement makes up for it
_NUMBER_GAIN = 1.5
_ORDER_GAIN = 0.8  # the least, since files can be in any order
# Between the values that are listed, the gain follows a straight line. Beyond them it stays level.
_GAIN_BY_SECONDS_OFF: dict[float, float] = {0: 3.0, 2: 2.4, 5.5: 0.6, 12: -2.2, 60: -4.0}
_GAIN_BY_TITLE_LIKENESS: dict[float, float] = {45: -1.5, SAME_TITLE: 2.5, 100: 3.5}


def fit(files: Sequence[AlbumFile], release: Release) -> Fit:
    """The pairing of files with tracks that gains most. A file that gains nothing on any free track gets none.

    The order of the files counts, so they should be in the order of their names or numbers.
    """
    from scipy.optimize import linear_sum_assignment  # a third of a second, which most scans need not pay

    gains = _gains(files, release.tracks).clip(min=0)
    rows, columns = linear_sum_assignment(gains, maximize=True)
    pairs = {int(row): int(column) for row, column in zip(rows, columns, strict=True) if gains[row, column] > 0}
    return Fit(release, pairs)


def offsets_for(file_count: int, tracks: Sequence[Track]) -> list[int]:
    """The indexes of the tracks where so many files could start, to fill the whole release or else one disc."""
    if file_count == len(tracks):
        return [0]
    discs = [first(track.tags, "discnumber") for track in tracks]
    return [discs.index(disc) for disc, track_count in Counter(discs).items() if track_count == file_count]


def title_likeness(file_tags: Sequence[Tags], track_tags: Sequence[Tags]) -> NDArray[np.float64]:
    """How alike each file's title is to each track's, from 0 to 100; NaN where either has none.

    Titles are also compared without their notes, and without an artist that stands before a dash.
    """
    file_titles = [first(tags, "title") for tags in file_tags]
    track_titles = [first(tags, "title") for tags in track_tags]

    def likeness_of(part: Callable[[str], str]) -> NDArray[np.float64]:
        file_keys = [name_key(part(title)) for title in file_titles]
        track_keys = [name_key(part(title)) for title in track_titles]
        return process.cdist(file_keys, track_keys, scorer=fuzz.ratio)

    whole = likeness_of(lambda title: title)
    without_notes = likeness_of(lambda title: parts_of(title).main)
    after_last_dash = likeness_of(lambda title: title.rpartition(" - ")[2])
    best = np.maximum(whole, _PART_OF_A_TITLE * np.maximum(without_notes, after_last_dash))
    both_have_titles = np.outer([bool(title) for title in file_titles], [bool(title) for title in track_titles])
    return np.where(both_have_titles, best, np.nan)


def _gains(files: Sequence[AlbumFile], tracks: Sequence[Track]) -> NDArray[np.float64]:
    """The points for laying each file on each track."""
    gains = _length_gains(files, tracks)
    gains += _title_gains(files, tracks)
    gains[_numbers_agree(files, tracks)] += _NUMBER_GAIN
    for offset in offsets_for(len(files), tracks):
        gains += _ORDER_GAIN * np.eye(len(files), len(tracks), offset)
    column_of = {track.recording: column for column, track in enumerate(tracks)}
    for row, file in enumerate(files):
        heard_columns = [column_of[recording] for recording in file.heard if recording in column_of]
        if heard_columns:
            gains[row] += _HEARD_AS_ANOTHER_GAIN
            gains[row, heard_columns] += _HEARD_GAIN - _HEARD_AS_ANOTHER_GAIN
    return gains


def _length_gains(files: Sequence[AlbumFile], tracks: Sequence[Track]) -> NDArray[np.float64]:
    """The points for the lengths; none where either is unknown."""
    file_s = np.array([file.duration_s for file in files])[:, np.newaxis]
    track_s = np.array([track.duration_s for track in tracks])
    gains = _interpolated(abs(file_s - track_s), _GAIN_BY_SECONDS_OFF)
    return np.where((file_s > 0) & (track_s > 0), gains, 0.0)


def _title_gains(files: Sequence[AlbumFile], tracks: Sequence[Track]) -> NDArray[np.float64]:
    """The points for the titles; none where either is missing."""
    likeness = title_likeness([file.tags for file in files], [track.tags for track in tracks])
    return np.nan_to_num(_interpolated(likeness, _GAIN_BY_TITLE_LIKENESS))


def _numbers_agree(files: Sequence[AlbumFile], tracks: Sequence[Track]) -> NDArray[np.bool_]:
    """Where a file has a track's number, and the two do not name different discs."""
    file_numbers = np.array([number_in(file.tags, "tracknumber") for file in files])[:, np.newaxis]
    file_discs = np.array([number_in(file.tags, "discnumber") for file in files])[:, np.newaxis]
    track_numbers = np.array([number_in(track.tags, "tracknumber") for track in tracks])
    track_discs = np.array([number_in(track.tags, "discnumber") for track in tracks])
    same_number: NDArray[np.bool_] = (file_numbers > 0) & (file_numbers == track_numbers)
    could_be_same_disc: NDArray[np.bool_] = (file_discs == track_discs) | (file_discs == 0) | (track_discs == 0)
    return same_number & could_be_same_disc


def _interpolated(values: NDArray[np.float64], gain_by_value: Mapping[float, float]) -> NDArray[np.float64]:
    return np.interp(values, list(gain_by_value), list(gain_by_value.values()))
