"""The straight lines along which a recording follows a reference: one for each piece of an edit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from earmark_engine.arrays import Floats, Words
from earmark_engine.fingerprint.bands import SUBSAMPLING
from earmark_engine.fingerprint.bits import SILENT
from earmark_engine.search.results import SAME_SPEED
from earmark_engine.search.sighting import Sighting

_MOST_LINES = 10
_MOST_PAIRS = 3000
_FEWEST_PAIRS = 4
_WIDTH = 8  # words: pairs this close to a line lie on it
_SPEED_DOUBT = 0.012  # of a speed measured on one excerpt
_FEWEST_WORDS = 1500  # in a shorter recording, the excerpt's own speed cannot be bettered
_LEAST_DRIFT = 2.5  # words over the whole recording; rounding to whole words explains less
_WORDS_PER_PASS = 1 << 16


@dataclass(frozen=True, slots=True)
class Line:
    """reference word = offset + speed × recording word"""

    offset: float
    speed: float


def find_lines(words: Words, reference: Words, sightings: Sequence[Sighting]) -> list[Line]:
    """Best supported first. The first sighting must be the surest."""
    ours, theirs = _equal_words(words, reference)
    speed = sightings[0].speed
    if len(ours) >= 3 * _FEWEST_PAIRS and len(words) >= _FEWEST_WORDS:
        speed = _fitted_speed(ours, theirs, speed)
    elif abs(speed - 1) * len(words) < _LEAST_DRIFT and abs(sightings[0].pitch - 1) <= SAME_SPEED:
        speed = 1.0
    offsets = np.sort(theirs - speed * ours)
    found: list[float] = []
    while len(offsets) and len(found) < _MOST_LINES:
        low, high = _densest(offsets, _WIDTH)
        if high - low < _FEWEST_PAIRS:
            break
        found.append(float(np.median(offsets[low:high])))
        offsets = offsets[np.abs(offsets - found[-1]) > _WIDTH]
    for sighting in sightings:
        offset = sighting.reference_word - speed * sighting.word
        if all(abs(offset - other) > _WIDTH / 2 for other in found):
            found.append(offset)
    return [Line(offset, speed) for offset in found]


def _equal_words(words: Words, reference: Words) -> tuple[Floats, Floats]:
    """Positions, in words, of equal pairs. A word that the reference repeats gives its first and last place."""
    order = np.argsort(reference, kind="stable")
    keys = reference[order]
    pairs = []
    for start in range(0, len(words), _WORDS_PER_PASS):
        piece = words[start : start + _WORDS_PER_PASS]
        places = np.searchsorted(keys, piece)
        rows = np.flatnonzero((keys.take(places, mode="clip") == piece) & (piece != SILENT))
        rows = rows[:: 1 + len(rows) // _MOST_PAIRS]
        first, last = places[rows], np.searchsorted(keys, piece[rows], "right") - 1
        pairs += [(start + rows, order[first]), (start + rows[last > first], order[last[last > first]])]
    ours, theirs = np.concatenate(pairs, axis=1).astype(float)
    step = 1 + len(ours) // _MOST_PAIRS
    return ours[::step], theirs[::step] * SUBSAMPLING


def _densest(ordered: Floats, width: float) -> tuple[int, int]:
    ends = np.searchsorted(ordered, ordered + width, "right")
    low = int((ends - np.arange(len(ordered))).argmax())
    return low, int(ends[low])


def _fitted_speed(ours: Floats, theirs: Floats, guess: float) -> float:
    """The slope that puts most pairs on one line: a coarse vote, then least squares."""
    span = max(1.0, float(np.ptp(theirs)))

    def on_line(speed: float, width: float) -> Floats:
        offsets = theirs - speed * ours
        order = np.argsort(offsets)
        return np.stack([ours, theirs])[:, order[slice(*_densest(offsets[order], width))]]

    unchanged = on_line(1.0, _WIDTH).shape[1]
    speed = 1.0
    if unchanged < 0.7 * len(ours):
        speeds = guess + np.linspace(-_SPEED_DOUBT, _SPEED_DOUBT, 49)
        width = max(_WIDTH, span * (speeds[1] - speeds[0]))
        speed = float(max(speeds, key=lambda speed: on_line(speed, width).shape[1]))
        for narrowing in (width, _WIDTH):
            x, y = on_line(speed, narrowing)
            if x.std() > _FEWEST_WORDS / 8:
                speed = float(np.cov(x, y)[0, 1] / x.var(ddof=1))
    return 1.0 if unchanged >= 0.9 * on_line(speed, _WIDTH).shape[1] else speed
