"""The K-weighting filter of ITU-R BS.1770, as products of matrices.

A recursive filter waits for each sample before it can begin the next. Here the samples are cut into short runs. What a
run makes of its own samples is one product, for all runs at once, and what the filter remembers of earlier runs is
another. The result is the same, and comes sooner.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from earmark_engine.arrays import Floats

RUN = 32  # samples; longer runs cost more for each sample, and shorter ones more for the memory between them
_ORDER = 4  # numbers that the filter remembers: two for each of its stages
_FORGOTTEN = 1e-9  # of a remembered number; less than float32 can show

# The standard gives coefficients for 48 kHz only. These are the analogue filters behind them, as libebur128 has them.
_SHELF_HZ, _SHELF_Q, _SHELF_DB, _SHELF_MIDDLE = 1681.974450955533, 0.7071752369554196, 3.999843853973347, 0.49966677
_HIGH_PASS_HZ, _HIGH_PASS_Q = 38.13547087602444, 0.5003270373238773

_Doubles = NDArray[np.float64]


class _Biquad(NamedTuple):
    b0: float
    b1: float
    b2: float
    a1: float
    a2: float


class _Matrices(NamedTuple):
    samples_to_output: Floats  # (RUN, RUN)
    samples_to_memory: Floats  # (RUN, _ORDER)
    memory_to_output: Floats  # (_ORDER, RUN)
    fadings: list[_Doubles]  # (_ORDER, _ORDER): what is left of the memory after 1, 2, 4, … runs


class KWeighting:
    """For one channel, whose samples it is given in their order."""

    def __init__(self, rate_hz: int) -> None:
        self._matrices = _matrices_for(rate_hz)
        self._memory = np.zeros(_ORDER)

    def __call__(self, samples: Floats) -> Floats:
        """The filtered samples. Their number must be a multiple of RUN."""
        matrices, runs = self._matrices, samples.reshape(-1, RUN)
        memory = np.empty((len(runs) + 1, _ORDER))  # before each run, and after the last
        memory[0] = self._memory
        memory[1:] = runs @ matrices.samples_to_memory
        for doublings, fading in enumerate(matrices.fadings):  # each round reaches twice as far back
            memory[2**doublings :] += memory[: -(2**doublings)] @ fading
        self._memory = memory[-1].copy()
        output: Floats = runs @ matrices.samples_to_output
        output += memory[:-1].astype(np.float32) @ matrices.memory_to_output
        return output.ravel()


@lru_cache(4)
def _matrices_for(rate_hz: int) -> _Matrices:
    """Found by filtering one run for each row: a single 1 among its samples, or among the numbers remembered."""
    units = np.eye(RUN + _ORDER)
    signal, memory = units[:, :RUN].copy(), units[:, RUN:].copy()
    _filter(_shelf(rate_hz), signal, memory[:, :2])
    _filter(_high_pass(rate_hz), signal, memory[:, 2:])
    fadings = [memory[RUN:]]
    while np.abs(next_fading := fadings[-1] @ fadings[-1]).max() > _FORGOTTEN:
        fadings.append(next_fading)
    return _Matrices(
        samples_to_output=signal[:RUN].astype(np.float32),
        samples_to_memory=memory[:RUN].astype(np.float32),
        memory_to_output=signal[RUN:].astype(np.float32),
        fadings=fadings,
    )


def _filter(stage: _Biquad, signal: _Doubles, memory: _Doubles) -> None:
    """Filters each row in place, sample by sample, in the transposed direct form II."""
    for column in signal.T:
        output = stage.b0 * column + memory[:, 0]
        memory[:, 0] = stage.b1 * column - stage.a1 * output + memory[:, 1]
        memory[:, 1] = stage.b2 * column - stage.a2 * output
        column[:] = output


def _shelf(rate_hz: int) -> _Biquad:
    """Raises the treble by 4 dB, as a listener's head does."""
    k, high = math.tan(math.pi * _SHELF_HZ / rate_hz), 10 ** (_SHELF_DB / 20)
    middle, a0 = high**_SHELF_MIDDLE * k / _SHELF_Q, 1 + k / _SHELF_Q + k * k
    return _Biquad(
        b0=(high + middle + k * k) / a0,
        b1=2 * (k * k - high) / a0,
        b2=(high - middle + k * k) / a0,
        a1=2 * (k * k - 1) / a0,
        a2=(1 - k / _SHELF_Q + k * k) / a0,
    )


def _high_pass(rate_hz: int) -> _Biquad:
    k = math.tan(math.pi * _HIGH_PASS_HZ / rate_hz)
    a0 = 1 + k / _HIGH_PASS_Q + k * k
    return _Biquad(b0=1, b1=-2, b2=1, a1=2 * (k * k - 1) / a0, a2=(1 - k / _HIGH_PASS_Q + k * k) / a0)
