"""Following one reference through a long recording, an excerpt at a time."""

import numpy as np

from earmark_engine.arrays import Floats
from earmark_engine.fingerprint.bands import SUBSAMPLING, levels_of, quiet_level
from earmark_engine.fingerprint.bits import SILENT, Fingerprint, differences, pack
from earmark_engine.fingerprint.schemes import BITS, Scheme
from earmark_engine.search.alignment import RELATED_ERROR_RATE
from earmark_engine.search.recording import Excerpt
from earmark_engine.search.sighting import Sighting

_SHIFTS = np.arange(-8, 9)  # words
_LOCKED_ERROR_RATE = 0.35  # under this, the excerpt's best shift corrects the course
_QUIET_GAIN = 0.001  # a quiet passage that both sides share carries a play on, and proves nothing
_LOUDNESS_DOUBT_DB = 12
_MOST_LOST = 12.0  # error rate × frames: after a longer bad patch, a play has to be found anew


class Play:
    """One playing of a reference. `start` and `end` are frames of the recording."""

    def __init__(self, sighting: Sighting, reference: Fingerprint, scheme: Scheme) -> None:
        self.track, self.reference, self._scheme = sighting.track, reference, scheme
        self._levels, self._quiet = reference.frame_levels, quiet_level(reference.levels)
        self.start = self.end = sighting.frames.start
        self.reference_start = self.reference_end = 0.0
        self.gain = 0.0  # how much of the recording it explains, and how well
        self.recent_error_rate = 0.5
        self._errors: list[float] = [0.0, 0.0]  # their sum and count
        self._advance: list[float] = [0.0, 0.0]  # words of the reference and of the recording, while locked
        self.take_course(sighting)

    @property
    def error_rate(self) -> float:
        return self._errors[0] / self._errors[1] if self._errors[1] else 0.5

    @property
    def speed(self) -> float:
        return self._advance[0] / self._advance[1] if self._advance[1] else self._speed

    def take_course(self, sighting: Sighting) -> None:
        self._word, self._reference_word = sighting.word, sighting.reference_word
        self._speed, self.pitch = sighting.speed, sighting.pitch
        self._lost = 0.0

    def reference_frame(self, frame: float) -> float:
        return (self._reference_word + (frame * SUBSAMPLING - self._word) * self._speed) / SUBSAMPLING

    def reach_back(self, excerpts: list[Excerpt]) -> None:
        """Finds where it began, in the excerpt that it was sighted in, which is the last, or before."""
        gains = np.concatenate([self._compared(excerpt)[0] for excerpt in excerpts])
        totals = np.concatenate([[0], gains[::-1].cumsum()])
        self.start = excerpts[-1].frame + len(excerpts[-1].power) - int(totals.argmax())
        self.gain += float(gains[self.start - excerpts[0].frame : excerpts[-1].frame - excerpts[0].frame].sum())
        self.end = max(self.start, excerpts[-1].frame)
        self.reference_start = self.reference_frame(self.start)

    def follow(self, excerpt: Excerpt) -> None:
        gains, errors, shift = self._compared(excerpt)
        first = max(0, self.start - excerpt.frame)
        totals = gains[first:].cumsum() - self._lost
        self.recent_error_rate = float(errors.mean()) if len(errors) else self.recent_error_rate
        if len(totals) and totals.max() > 0 and self._lost < _MOST_LOST:
            self.end = max(self.end, excerpt.frame + first + int(totals.argmax()) + 1)
            self.reference_end = self.reference_frame(self.end)
            self.gain += float(totals.max())
            self._lost = float(totals.max() - totals[-1])
        else:
            self._lost -= min(0.0, float(gains[first:].sum()))
        if len(errors) and self.recent_error_rate < _LOCKED_ERROR_RATE:
            self._errors = [self._errors[0] + float(errors.sum()), self._errors[1] + len(errors)]
            self._steer(excerpt, shift)

    def _steer(self, excerpt: Excerpt, shift: int) -> None:
        middle = (excerpt.frame + len(excerpt.power) / 2) * SUBSAMPLING
        if (elapsed := middle - self._word) > len(excerpt.power):
            moved = (elapsed - shift) * self._speed
            self._advance = [self._advance[0] + moved, self._advance[1] + elapsed]
            self._word, self._reference_word = middle, self._reference_word + moved
            self._speed = (self._speed + moved / elapsed) / 2

    def _compared(self, excerpt: Excerpt) -> tuple[Floats, Floats, int]:
        """Each frame's gain, the error rates of those loud enough to judge, and the shift that fits best."""
        words = pack(differences(excerpt.power, self._scheme, self.pitch) > 0)
        exact = self.reference_frame(excerpt.frame) + self._speed * np.arange(len(excerpt.power))
        frames = exact.round().astype(int)
        theirs = self.reference.words.take(frames, mode="clip")
        places = ((np.arange(len(frames)) + (frames - exact) / self._speed) * SUBSAMPLING).round().astype(int)
        inside = (frames >= 0) & (frames < len(self.reference.words))
        wrong = np.bitwise_count(words.take(places + _SHIFTS[:, None], mode="clip") ^ theirs) / BITS
        best = int((wrong * inside).sum(axis=1).argmin())
        errors = np.where(inside & (theirs != SILENT), wrong[best], 0.5)
        is_quiet = (self._levels.take(frames, mode="clip") < self._quiet) & inside
        is_quiet &= levels_of(excerpt.power) < self._quiet + _LOUDNESS_DOUBT_DB
        return np.where(is_quiet, _QUIET_GAIN, RELATED_ERROR_RATE - errors), errors[~is_quiet], int(_SHIFTS[best])
