"""Samples to power spectra, and spectra to Haitsma and Kalker's 33 bands."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from earmark_engine.arrays import Floats, Levels

RATE_HZ = 5512.5
WINDOW = 2048  # 0.37 s
HOP = 64  # 11.6 ms: one *word* (32-bit sub-fingerprint) of a query
SUBSAMPLING = 4
# One *frame*: the step between spectra, and between the words of a reference. Energy under so long a window
# changes slowly enough for the three words in between to be interpolated.
STRIDE = HOP * SUBSAMPLING
WORD_S = HOP / RATE_HZ
FRAME_S = STRIDE / RATE_HZ
WINDOW_S = WINDOW / RATE_HZ

BANDS = 33
EDGES_HZ = np.geomspace(300, 2000, BANDS + 1)
SILENCE_LEVEL = 38  # levels count decibels up from -120 dB full scale

_QUIET_DB = 30
_BIN_HZ = RATE_HZ / WINDOW
_BINS = range(int(300 * 0.9 / _BIN_HZ), int(2000 * 1.1 / _BIN_HZ))  # room for speed changes
_HANN = np.hanning(WINDOW).astype(np.float32)
_FRAMES_PER_FFT = 64  # stays in the processor's cache


def spectrogram(samples: Floats) -> Floats:
    """Power as (frames, bins), over the bins that the bands can reach."""
    count = max(0, (len(samples) - WINDOW) // STRIDE + 1)
    power = np.empty((count, len(_BINS)), np.float32)
    for start in range(0, count, _FRAMES_PER_FFT):
        piece = samples[start * STRIDE : (start + _FRAMES_PER_FFT - 1) * STRIDE + WINDOW]
        # Without a norm, NumPy computes a float32 transform in double precision, at half the speed.
        spectra = np.fft.rfft(sliding_window_view(piece, WINDOW)[::STRIDE] * _HANN, norm="forward")
        used = spectra[:, _BINS.start : _BINS.stop]
        power[start : start + _FRAMES_PER_FFT] = used.real**2 + used.imag**2
    return power


def spectrogram_chunks(blocks: Iterable[Floats], frames: int) -> Iterator[Floats]:
    """The spectrogram of a stream, `frames` at a time; the last chunk may be shorter."""
    needed = (frames - 1) * STRIDE + WINDOW
    pending: Floats = np.zeros(0, np.float32)
    for block in blocks:
        pending = np.concatenate([pending, block])
        while len(pending) >= needed:
            yield spectrogram(pending[:needed])
            pending = pending[frames * STRIDE :]
    if len(pending) >= WINDOW:
        yield spectrogram(pending)


@lru_cache(128)
def band_matrix(speed: float = 1.0) -> Floats:
    """(bins, bands): each bin's share in each band. Scaling the edges undoes the pitch of a speed change."""
    edges = EDGES_HZ * speed / _BIN_HZ
    bins = np.array(_BINS)[:, None]
    shares: Floats = np.minimum(bins + 0.5, edges[1:]) - np.maximum(bins - 0.5, edges[:-1])
    return shares.clip(0, 1).astype(np.float32)


def levels_of(power: Floats) -> Levels:
    """Each frame's loudness within the bands."""
    mean_square = power.sum(axis=1) * (2 / 0.375)  # both halves of the spectrum; the Hann window's loss
    levels: Levels = (10 * np.log10(mean_square + 1e-12) + 120).clip(0, 255).astype(np.uint8)
    return levels


def quiet_level(levels: Levels) -> int:
    """The level under which a recording is fading or pausing, and its bits mean little."""
    sounding = np.sort(levels[levels >= SILENCE_LEVEL])
    loud = int(sounding[len(sounding) * 9 // 10]) if len(sounding) else 0
    return max(SILENCE_LEVEL, loud - _QUIET_DB)


def sounding_seconds(levels: Levels) -> float:
    return float(np.count_nonzero(levels >= SILENCE_LEVEL) * FRAME_S)


def duration_of(frames: int) -> float:
    return (frames - 0.5) * FRAME_S + WINDOW_S if frames else 0.0


def time_of(frame: float) -> float:
    """The middle of a frame, in seconds."""
    return frame * FRAME_S + WINDOW_S / 2
