"""Fitting an album's files to a release's tracks, whether that comes from the library or from a catalogue."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import fuzz, process

from earmark.decide.text.names import name_key, parts_of
from earmark.model.albums import AlbumFile, Fit, Release, Track
from earmark.model.tags import Tags, first, number_in

SAME_TITLE = 80  # of 100

# What each kind of agreement is worth. A pair must gain more than nothing.
_HEARD, _HEARD_OTHER, _NUMBER, _PLACE = 12.0, -12.0, 1.5, 0.8
_SECONDS_OFF, _LENGTH_GAINS = (0, 2, 5.5, 12, 60), (3.0, 2.4, 0.6, -2.2, -4.0)
_LIKENESS, _TITLE_GAINS = (45, SAME_TITLE, 100), (-1.5, 2.5, 3.5)


def fit(files: Sequence[AlbumFile], release: Release) -> Fit:
    """The best assignment. Files are in the order of their names, and tracks in theirs."""
    from scipy.optimize import linear_sum_assignment  # a third of a second, which most scans need not pay

    gains = _gains(files, release.tracks).clip(0)
    rows, columns = linear_sum_assignment(gains, maximize=True)
    pairs = {int(row): int(column) for row, column in zip(rows, columns, strict=True) if gains[row, column] > 0}
    return Fit(release, pairs)


def offsets_for(count: int, tracks: Sequence[Track]) -> list[int]:
    """Where so many files in a row could lie: on the whole release, or on one disc."""
    discs = [first(track.tags, "discnumber") for track in tracks]
    return [0] if count == len(tracks) else [discs.index(disc) for disc, n in Counter(discs).items() if n == count]


def title_likeness(ours: Sequence[Tags], theirs: Sequence[Tags]) -> NDArray[np.float64]:
    """From 0 to 100 for each pair; NaN where either has no title."""
    one, two = ([first(tags, "title") for tags in side] for side in (ours, theirs))
    whole, main, last = (
        process.cdist(*([name_key(part(title)) for title in side] for side in (one, two)), scorer=fuzz.ratio)
        for part in (str, lambda title: parts_of(title).main, lambda title: title.rpartition(" - ")[2])
    )
    known = np.outer([bool(title) for title in one], [bool(title) for title in two])
    return np.where(known, np.maximum(whole, 0.9 * np.maximum(main, last)), np.nan)


def _gains(files: Sequence[AlbumFile], tracks: Sequence[Track]) -> NDArray[np.float64]:
    ours, theirs = [file.tags for file in files], [track.tags for track in tracks]
    our_s, their_s = np.array([each.duration_s for each in files])[:, None], np.array([t.duration_s for t in tracks])
    gains: NDArray[np.float64] = np.interp(abs(our_s - their_s), _SECONDS_OFF, _LENGTH_GAINS) * (our_s * their_s > 0)
    gains += np.nan_to_num(np.interp(title_likeness(ours, theirs), _LIKENESS, _TITLE_GAINS))
    (numbers, their_numbers), (discs, their_discs) = (
        (np.array([number_in(tags, name) for tags in ours])[:, None], np.array([number_in(t, name) for t in theirs]))
        for name in ("tracknumber", "discnumber")
    )
    gains += _NUMBER * (
        (numbers > 0) & (numbers == their_numbers) & ((discs == their_discs) | (discs * their_discs == 0))
    )
    for offset in offsets_for(len(files), tracks):
        gains += _PLACE * np.eye(len(files), len(tracks), offset)
    columns = {track.recording: column for column, track in enumerate(tracks)}
    for row, file in enumerate(files):
        if own := [columns[recording] for recording in file.heard if recording in columns]:
            gains[row] += _HEARD_OTHER
            gains[row, own] += _HEARD - _HEARD_OTHER
    return gains
