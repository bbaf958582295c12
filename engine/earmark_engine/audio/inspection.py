"""What a file's audio really is, whatever its headers say."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from earmark_engine.arrays import Floats
from earmark_engine.audio.downmix import Downmix
from earmark_engine.audio.encoding import Encoding

_WINDOW = 2048
_FLOOR = 3e-10  # the power of 16 bits' rounding noise with dither: codecs differ below it, music does not
_SOUNDING = 1e-6
_TREBLE = slice(580, 660)  # about 13 kHz at 44.1 kHz
_CLIFF_DB, _CLIFF_WIDTH_HZ = 15, 700  # an encoder's low-pass filter; music falls off gently
_LOSSY_CUTOFFS_HZ = (10_500, 20_300)
_SLACK_S = {True: 0.01, False: 0.2}  # for lossless audio, and for codecs that pad
_HOLE_S = 1.0
_LEAST_WIDTH = 1e-3  # of the power; a codec's noise makes two equal channels differ by less
_WIDTH_STEP = 16  # samples; so few still measure it


class Condition(NamedTuple):
    lost_s: float = 0.0  # of the length that the file states
    bandwidth_hz: int = 0
    is_low_passed: bool = False  # as lossy encoders leave it
    channels: int = 0  # that differ

    @property
    def is_damaged(self) -> bool:
        return 0 < self.lost_s < _HOLE_S

    @property
    def is_cut_short(self) -> bool:
        return self.lost_s >= _HOLE_S


class Inspection(Downmix):
    """A downmix that takes note of what passes through it."""

    checks_sums = True

    def __init__(self) -> None:
        super().__init__()
        self._samples, self._channels = 0, 1
        self._side_power = self._middle_power = 0.0
        self._levels, self._spectra = np.zeros((2, _WINDOW // 2 + 1)), [0, 0]  # of dull moments, and of bright ones
        self._window = np.blackman(_WINDOW) / np.linalg.norm(np.blackman(_WINDOW))

    def __call__(self, channels: Sequence[NDArray[Any]], scale: float = 1.0) -> Floats:
        mono = super().__call__(channels, scale)
        self._samples += len(mono)
        self._channels = max(self._channels, len(channels))
        if len(channels) > 1:
            left, right = (channel[::_WIDTH_STEP].astype(np.float64) for channel in channels[:2])
            self._side_power += float(np.square(left - right).sum())
            self._middle_power += float(np.square(left + right).sum())
        if len(mono) >= _WINDOW and np.isfinite(piece := mono[:_WINDOW]).all():
            power = np.abs(np.fft.rfft(piece * self._window)) ** 2
            if power.mean() > _SOUNDING:  # decibels are averaged, so that clicks and clipping count for little
                is_bright = int(power[_TREBLE].mean() > 100 * _FLOOR)
                self._levels[is_bright] += 10 * np.log10(power + _FLOOR)
                self._spectra[is_bright] += 1
        return mono

    def condition(self, encoding: Encoding) -> Condition:
        if not encoding.rate_hz:
            return Condition()
        lost_s = encoding.stated_s - self._samples / encoding.rate_hz if encoding.is_length_exact else 0.0
        cliff_hz = self._cliff_hz(encoding.rate_hz)
        return Condition(
            lost_s if lost_s > _SLACK_S[encoding.is_lossless] else 0.0,
            cliff_hz or encoding.rate_hz // 2,
            encoding.rate_hz >= 44100 and _LOSSY_CUTOFFS_HZ[0] < cliff_hz < _LOSSY_CUTOFFS_HZ[1],
            self._channels if self._side_power > _LEAST_WIDTH * self._middle_power else 1,
        )

    def _cliff_hz(self, rate_hz: int) -> int:
        """The highest frequency above which everything is far weaker than just below it; 0 if there is none."""
        is_bright = int(self._spectra[1] > self._spectra[0] / 20)
        bin_hz, level = rate_hz / _WINDOW, self._levels[is_bright] / max(1, self._spectra[is_bright])
        width = max(2, round(_CLIFF_WIDTH_HZ / bin_hz))
        below = np.median(np.lib.stride_tricks.sliding_window_view(level, width), axis=1)
        above = np.maximum.accumulate(below[::-1])[::-1]
        drops = below[: -2 * width] - above[2 * width :]
        if not len(
            steep := np.flatnonzero((drops > _CLIFF_DB) & (above[2 * width :] < 10 * np.log10(_FLOOR) + _CLIFF_DB))
        ):
            return 0
        start = int(steep[-1])
        falling = np.flatnonzero(level[start : start + 3 * width] > above[start + 2 * width] + _CLIFF_DB / 2)
        return round((start + int(falling[-1])) * bin_hz) if len(falling) else 0
