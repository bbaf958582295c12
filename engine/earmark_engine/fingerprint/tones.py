"""Lifting music out from under voices, before the bits are taken."""

import numpy as np

from earmark_engine.arrays import Floats

_NEIGHBOURHOOD_BINS = 15  # 40 Hz
_STEADY_FRAMES = 25  # 1.2 s
_OVERSUBTRACTION = 3
_FLOOR = 0.02


def emphasise_tones(power: Floats) -> Floats:
    """A held note is a narrow line in so long a window, while a voice glides and smears.

    So subtract each bin's surroundings, and favour the bins that stand above theirs for a second or so.
    """
    log_power = np.log(power + 1e-20)
    surroundings = _moving_mean(log_power.T, _NEIGHBOURHOOD_BINS).T
    steadiness = _moving_mean(log_power - surroundings, _STEADY_FRAMES)
    peaks = np.maximum(power - _OVERSUBTRACTION * np.exp(surroundings), _FLOOR * power)
    emphasised: Floats = (peaks * np.exp(steadiness)).astype(np.float32)
    return emphasised


def _moving_mean(values: Floats, width: int) -> Floats:
    sums = np.pad(values, ((width // 2 + 1, width // 2), (0, 0)), "symmetric").cumsum(axis=0)
    means: Floats = (sums[width:] - sums[:-width]) / width
    return means
