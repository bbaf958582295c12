"""Fitting an album's files to a release's tracks, whether that comes from the library or from a catalogue.

Each array here has a row for each file and a column for each track.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import fuzz, process

from earmark.decide.text.names import name_key, parts_of
from earmark.model.albums import AlbumFile, Fit, Release, Track
from earmark.model.tags import Tags, first, number_in

SAME_TITLE = 80  # likeness, of 100; it allows for a typo
NEAR_S = 6.5  # between the lengths of a file and its track, as when the gap between two tracks is counted differently
SAME_SONG_S = 12  # with more between their lengths, even a file of the right title or sound may be another edit
_PART_OF_A_TITLE = 0.9  # a part's likeness counts for this share, so that a title that agrees as a whole wins

# What each kind of agreement between a file and a track gains, in points.
_HEARD_GAIN = 20.0  # more than all the others together
_HEARD_AS_ANOTHER_GAIN = -20.0  # and so no other agreement makes up for it
_NUMBER_GAIN = 1.5
_ORDER_GAIN = 0.8  # the least, since files can be in any order
# Rips are a few seconds off, so a slightly closer length must not win over what the file says of itself.
_OWN_TITLE_GAIN = 6.0  # for the one track whose title is most like the file's
_OWN_PLACE_GAIN = 2.0  # for the track at a file's place, if the file has no title
# Between the values that are listed, the gain follows a straight line. Beyond them it stays level.
_GAIN_BY_SECONDS_OFF: dict[float, float] = {0: 3.0, 2: 2.4, 5.5: 0.6, 12: -2.2, 60: -4.0}
_GAIN_BY_TITLE_LIKENESS: dict[float, float] = {45: -1.5, SAME_TITLE: 2.5, 100: 3.5}
# Files stay on fewer discs, or off a video, unless that costs more than this for each. Layers are a second apart.
_SCATTERING_GAIN, _VIDEO_GAIN = 0.6, 2.0
_COMPACT_DISC = re.compile(r"\bCD\b")


def fit(files: Sequence[AlbumFile], release: Release) -> Fit:
    """The pairing of files with tracks that gains most. A file that gains nothing on any free track gets none.

    The order of the files counts, so they should be in the order of their names or numbers.
    """
    tracks = release.tracks
    gains = _gains(files, tracks).clip(min=0)
    anywhere = _best_pairs(gains, list(range(len(tracks))))
    if len({_disc_of(track) for track in tracks}) == 1:
        return Fit(release, anywhere)

    # A release may hold one album several times: on a CD and a DVD, or in the layers of an SACD.
    is_on_video = any(tracks[column].is_video for column in anywhere.values())
    least = _total(gains, anywhere) - len(anywhere) * (_VIDEO_GAIN if is_on_video else _SCATTERING_GAIN)
    parts = [columns for columns in _parts_of(tracks) if len(columns) >= len(anywhere)]
    options = [_best_pairs(gains, columns) for columns in parts]
    as_good = [pairs for pairs in options if len(pairs) >= len(anywhere) and _total(gains, pairs) >= least]
    return Fit(release, min([*as_good, anywhere], key=lambda pairs: _oddness(pairs, gains, tracks)))


def offsets_for(file_count: int, tracks: Sequence[Track]) -> list[int]:
    """The indexes of the tracks where so many files could start, to fill the whole release or else one disc."""
    discs = [_disc_of(track) for track in tracks if not track.is_hidden]
    if file_count in (len(tracks), len(discs)):
        return [0]
    return [discs.index(disc) for disc, track_count in Counter(discs).items() if track_count == file_count]


def _best_pairs(gains: NDArray[np.float64], columns: list[int]) -> dict[int, int]:
    """The pairing with only these tracks."""
    from scipy.optimize import linear_sum_assignment  # a third of a second, which most scans need not pay

    rows, places = linear_sum_assignment(gains[:, columns], maximize=True)
    pairs = ((int(row), columns[place]) for row, place in zip(rows, places, strict=True))
    return {row: column for row, column in pairs if gains[row, column] > 0}


def _total(gains: NDArray[np.float64], pairs: dict[int, int]) -> float:
    return float(sum(gains[row, column] for row, column in pairs.items()))


def _parts_of(tracks: Sequence[Track]) -> list[list[int]]:
    """The indexes of each disc's tracks, and of each format's."""
    parts: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, track in enumerate(tracks):
        for name in ("discnumber", "media"):
            parts[name, first(track.tags, name)].append(index)
    return list(parts.values())


class _Oddness(NamedTuple):
    """Sorts first the pairing that is most like a rip."""

    videos: int
    discs: int
    is_no_compact_disc: bool
    minus_gain: float


def _oddness(pairs: dict[int, int], gains: NDArray[np.float64], tracks: Sequence[Track]) -> _Oddness:
    paired = [tracks[column] for column in pairs.values()]
    return _Oddness(
        videos=sum(track.is_video for track in paired),
        discs=len(set(map(_disc_of, paired))),
        is_no_compact_disc=not all(_COMPACT_DISC.search(first(track.tags, "media")) for track in paired),
        minus_gain=-_total(gains, pairs),
    )


def _disc_of(track: Track) -> str:
    return first(track.tags, "discnumber")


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


def own_titles(likeness: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Where a track has the file's title, and no other track's is more like it."""
    known = np.nan_to_num(likeness)
    is_own: NDArray[np.bool_] = (known >= SAME_TITLE) & (known == known.max(axis=1, keepdims=True, initial=0))
    return is_own


def _gains(files: Sequence[AlbumFile], tracks: Sequence[Track]) -> NDArray[np.float64]:
    """The points for laying each file on each track."""
    off_s = _seconds_off(files, tracks)
    likeness = title_likeness([file.tags for file in files], [track.tags for track in tracks])
    gains = np.nan_to_num(_interpolated(off_s, _GAIN_BY_SECONDS_OFF))
    gains += np.nan_to_num(_interpolated(likeness, _GAIN_BY_TITLE_LIKENESS))
    gains[own_titles(likeness) & ~(off_s > SAME_SONG_S)] += _OWN_TITLE_GAIN

    has_its_number = _numbers_agree(files, tracks)
    is_in_order = np.zeros_like(has_its_number)
    for offset in offsets_for(len(files), tracks):
        is_in_order |= np.eye(len(files), len(tracks), offset, dtype=bool)
    gains += _NUMBER_GAIN * has_its_number + _ORDER_GAIN * is_in_order
    gains[has_its_number & np.isnan(likeness) & (off_s <= NEAR_S)] += _OWN_PLACE_GAIN

    column_of = {track.recording: column for column, track in enumerate(tracks)}
    for row, file in enumerate(files):
        heard_columns = [column_of[recording] for recording in file.heard if recording in column_of]
        if heard_columns:
            gains[row] += _HEARD_AS_ANOTHER_GAIN
            gains[row, heard_columns] += _HEARD_GAIN - _HEARD_AS_ANOTHER_GAIN
    return gains


def _seconds_off(files: Sequence[AlbumFile], tracks: Sequence[Track]) -> NDArray[np.float64]:
    """Between the lengths; NaN where either is unknown."""
    file_s = np.array([file.duration_s for file in files])[:, np.newaxis]
    track_s = np.array([track.duration_s for track in tracks])
    return np.where((file_s > 0) & (track_s > 0), abs(file_s - track_s), np.nan)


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
