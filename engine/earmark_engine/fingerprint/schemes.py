"""The filters that turn band energies into the differences whose signs are the bits."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from earmark_engine.arrays import Floats
from earmark_engine.fingerprint.bands import BANDS, SUBSAMPLING, band_matrix

BITS = 32
_LANCZOS_LOBES = 3
_RASTA_POLE = 0.94
_RASTA_TAPS = 96  # by then the response is under 0.3% of its peak


@dataclass(frozen=True, slots=True)
class Scheme:
    """F1 to F3 and T1 to T3 are the filters of Park, Kim and Yang; F1 with T1 is Haitsma and Kalker's."""

    frequency: str
    temporal: str
    tail_factor: float  # how much further than a normal distribution's the best scores of strangers reach
    same_error_rate: float  # above this share of wrong reliable bits, a match is only similar

    @property
    def name(self) -> str:
        return f"{self.frequency}-{self.temporal}"


# The thresholds are those that tests/benchmarks/papers.py prints.
SCHEMES = {
    scheme.name: scheme
    for scheme in (
        Scheme("f1", "t1", 1.4, 0.039),
        Scheme("f1", "t2", 1.4, 0.04),
        Scheme("f1", "t3", 1.4, 0.031),
        Scheme("f1", "wide", 1.4, 0.04),
        Scheme("f2", "t1", 1.4, 0.035),
        Scheme("f2", "t2", 1.41, 0.035),
        Scheme("f2", "t3", 1.55, 0.03),
        Scheme("f2", "wide", 1.4, 0.035),
        Scheme("f3", "t1", 1.4, 0.036),
        Scheme("f3", "t2", 1.4, 0.036),
        Scheme("f3", "t3", 1.4, 0.03),
        Scheme("f3", "wide", 1.4, 0.035),
    )
}
DEFAULT_SCHEME = SCHEMES["f2-wide"]


@lru_cache(128)
def frequency_matrix(frequency: str, speed: float) -> Floats:
    """(bins, bits): banding and the frequency filter in one step."""
    distance = np.arange(BITS)[None, :] + 1 - np.arange(BANDS)[:, None]  # from a band up to a bit's upper band
    if frequency == "f1":
        response = (distance == 1) * 1.0 - (distance == 0)
    elif frequency == "f2":  # (1 - z⁻¹) / (1 - z⁻¹/3), which is the paper's filter at η = 0.5
        response = np.where(distance > 0, 2 * 3.0 ** -np.abs(distance), 0) - (distance == 0)
    else:  # z - z⁻¹, with nothing below the lowest band
        response = (distance == 2) * 1.0 - (distance == 0)
    matrix: Floats = (band_matrix(speed) @ response).astype(np.float32)
    return matrix


@cache
def temporal_kernel(temporal: str) -> tuple[Floats, int]:
    """Interpolation and the temporal filter in one step: (words of a frame, frames), and frames looked back."""
    taps = _taps(temporal)
    back = -min(taps) // SUBSAMPLING + _LANCZOS_LOBES
    frames = np.arange(-back, (max(taps) + SUBSAMPLING - 1) // SUBSAMPLING + _LANCZOS_LOBES + 1)
    kernel = np.zeros((SUBSAMPLING, len(frames)))
    for lag, gain in taps.items():
        distance = (np.arange(SUBSAMPLING)[:, None] + lag) / SUBSAMPLING - frames
        weights = np.sinc(distance) * np.sinc(distance / _LANCZOS_LOBES) * (np.abs(distance) < _LANCZOS_LOBES)
        kernel += gain * weights / weights.sum(axis=1, keepdims=True)
    return kernel.astype(np.float32), back


def _taps(temporal: str) -> dict[int, float]:
    """Gain by distance in words; the past is negative."""
    if temporal == "t1":
        return {0: 1, -1: -1}
    if temporal == "wide":
        return {0: 1, -SUBSAMPLING: -1}
    if temporal == "t2":
        return {2: 2, 1: 1, -1: -1, -2: -2}
    response = np.convolve([0.2, 0.1, 0, -0.1, -0.2], _RASTA_POLE ** np.arange(_RASTA_TAPS))
    return {4 - delay: float(gain) for delay, gain in enumerate(response)}
