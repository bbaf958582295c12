"""From a rough hit to the pitch, speed and position at which an excerpt fits its reference."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from earmark_engine.arrays import Floats, Indices, Words
from earmark_engine.fingerprint.bands import FASTEST, SLOWEST, SUBSAMPLING
from earmark_engine.fingerprint.bits import SILENT, against_noise, differences, pack
from earmark_engine.fingerprint.cleaning import Cleaned
from earmark_engine.fingerprint.schemes import BITS, Scheme
from earmark_engine.search.significance import signs, standard_score

_SHIFTS = np.array([0, *(sign * words for words in range(1, 7) for sign in (1, -1))])
_SPEED_CHANGES = np.array([0, *(sign * step * 0.004 for step in range(1, 16) for sign in (1, -1))])
_PITCH_STEPS = (0.005, 0.0025)
# What a change of speed or pitch must add to the agreement before it is believed: a share of it, and a number of
# standard deviations. Both are for an error rate of 0.3, and shrink with it.
_CLEARLY_BETTER = (0.05, 1.2)


class Course(NamedTuple):
    """The middle of the excerpt lies at the reference's word `anchor`."""

    pitch: float
    speed: float
    anchor: float


class Fit(NamedTuple):
    course: Course
    places: Floats  # in the excerpt, in words, of each of `ours` and `theirs`
    ours: Words
    theirs: Words
    error_rate: float
    score: float

    @property
    def agreement(self) -> float:
        """0 for strangers, 1 for equal bits."""
        return 1 - 2 * self.error_rate


def values_of(heard: Cleaned, scheme: Scheme, pitch: float) -> Floats:
    """(words, bits): the sign is the bit, and the size its reliability."""
    values = differences(heard.power, scheme, pitch)
    return values if heard.noise is None else against_noise(values, heard.noise, scheme, pitch)


class Refiner:
    """For one excerpt."""

    def __init__(self, heard: Cleaned, scheme: Scheme) -> None:
        self.middle, self._is_soft = len(heard.power) * SUBSAMPLING / 2, heard.noise is not None
        self._values_at = values_at = cache(partial(values_of, heard, scheme))
        self._words_at = cache(lambda pitch: pack(values_at(pitch) > 0))

    def timed(self, reference: Words, rough: Course, pivot: float) -> Fit:
        """At the best speed and position near a course that is right at the excerpt's word `pivot`."""
        speeds = rough.speed * (1 + _SPEED_CHANGES)
        anchors = rough.anchor + (self.middle - pivot) * (speeds - rough.speed)
        return self._fit(reference, self._best(reference, rough, rough.pitch, speeds, anchors, _SHIFTS)[1])

    def tuned(self, reference: Words, start: Course) -> Fit:
        """Climbs to the nearest best pitch, and then gives up whatever change explains too little."""

        def at(pitch: float, near: Course) -> tuple[int, Course]:
            speeds = near.speed + _SPEED_CHANGES[:3]
            return self._best(reference, start, pitch, speeds, np.full(3, near.anchor), _SHIFTS[:3])

        errors, best = at(start.pitch, start)
        for step in _PITCH_STEPS:
            for direction in (step, -step):
                while SLOWEST <= (tried := round(best.pitch + direction, 4)) <= FASTEST:
                    if (rival := at(tried, best))[0] >= errors:
                        break
                    errors, best = rival
        return self._simplest(reference, self._fit(reference, best))

    def _simplest(self, reference: Words, free: Fit) -> Fit:
        """Under noise, some small change always fits a little better than none."""
        pitch, speed, anchor = free.course
        if (pitch, speed) == (1, 1):
            return free
        share, deviations = _CLEARLY_BETTER
        enough = free.agreement * (1 - (share + deviations / max(free.score, 1)) * free.error_rate / 0.3)
        for simpler in (((1.0, 1.0),), ((pitch, pitch),), ((1.0, speed), (pitch, 1.0))):
            courses = [
                self._best(reference, free.course, each, np.array([pace]), np.array([anchor]), _SHIFTS)
                for each, pace in simpler
            ]
            if (fit := self._fit(reference, min(courses)[1])).agreement >= enough:
                return fit
        return free

    def _frames(self, reference: Words, course: Course) -> range:
        reach = (self.middle - SUBSAMPLING) * course.speed
        low, high = (round((course.anchor + side * reach) / SUBSAMPLING) for side in (-1, 1))
        return range(low := min(max(0, low), len(reference) - 1), max(low + 1, min(len(reference), high)))

    def _best(
        self, reference: Words, near: Course, pitch: float, speeds: Floats, anchors: Floats, shifts: Floats | Indices
    ) -> tuple[int, Course]:
        """Wrong bits, over the frames that `near` covers. Each speed has its anchor, which is tried at each shift."""
        frames = self._frames(reference, near)
        anchors = anchors[:, None] + shifts
        places = self.middle + (SUBSAMPLING * np.array(frames) - anchors[..., None]) / speeds[:, None, None]
        ours = self._words_at(pitch).take(places.round().astype(int), mode="clip")
        errors = np.bitwise_count(ours ^ reference[frames.start : frames.stop]).sum(axis=2)
        row, column = np.unravel_index(errors.argmin(), errors.shape)
        return int(errors[row, column]), Course(pitch, float(speeds[row]), float(anchors[row, column]))

    def _fit(self, reference: Words, course: Course) -> Fit:
        frames = self._frames(reference, course)
        places = self.middle + (SUBSAMPLING * np.array(frames) - course.anchor) / course.speed
        ours = self._words_at(course.pitch).take(rows := places.round().astype(int), mode="clip")
        theirs = reference[frames.start : frames.stop]
        heard = (ours != SILENT) & (theirs != SILENT)
        error_rate = float(np.bitwise_count(ours ^ theirs)[heard].mean() / BITS) if heard.any() else 0.5
        soft = self._values_at(course.pitch).take(rows, axis=0, mode="clip") if self._is_soft else signs(ours)
        return Fit(course, places, ours, theirs, error_rate, standard_score(soft, signs(theirs)))
