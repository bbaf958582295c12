"""Measuring a file's loudness, a few seconds of it at a time."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

import av
import numpy as np

from earmark_engine.arrays import Floats
from earmark_engine.audio.decode import LOUDEST_SAMPLE, AudioError, check_length, finite, frames_of, open_container
from earmark_engine.audio.k_weighting import RUN, KWeighting
from earmark_engine.audio.loudness import LEVELS_IN_ONE_LU, SILENCE_LUFS, Loudness, pooled
from earmark_engine.audio.mp3_frames import is_free_format
from earmark_engine.audio.planes import Block, Form, blocks_of

_STEPS_IN_A_SECOND, _STEPS_IN_A_BLOCK = 10, 4  # a block of 400 ms begins every 100 ms
_STEPS_AT_ONCE = RUN  # which makes a whole number of runs at any rate
_OFFSET_DB = -0.691  # takes back what the filter adds at 1 kHz
_RATES_HZ = range(4000, 1_600_000)  # below that, the filter's shelf lies above the highest frequency
_MOST_CHANNELS = 24  # as 22.2 has
# Sound from the sides and from behind counts for more, and the subwoofer's for nothing.
_WEIGHTS = dict.fromkeys(("SL", "SR", "BL", "BR", "BC"), 1.41) | dict.fromkeys(("LFE", "LFE2"), 0.0)
_UNDECODABLE = "it is damaged, or holds no audio that FFmpeg can decode"


def loudness_of(path: Path) -> Loudness:
    """Of the sound as players decode it, and so with the gain that an Opus header states. Raises AudioError."""
    if is_free_format(path):  # of those, FFmpeg decodes stray scraps
        raise AudioError("loudness cannot be measured in a free-format MP3")
    try:
        with open_container(path) as container:
            return metered(blocks_of(frames_of(container)))
    except av.FFmpegError as error:
        raise AudioError(_UNDECODABLE) from error


def metered(blocks: Iterable[Block]) -> Loudness:
    """Where rate or channels change, a new meter takes over."""
    total = None
    for form, stretch in groupby(blocks, lambda block: block.form):
        meter = _Meter(form)
        for samples in _in_even_parts(stretch, form):
            meter.take(samples)
        total = pooled([total, meter.loudness]) if total else meter.loudness
    if total is None:
        raise AudioError(_UNDECODABLE)
    return total


class _Meter:
    def __init__(self, form: Form) -> None:
        if form.rate_hz not in _RATES_HZ or len(form.channels) > _MOST_CHANNELS:
            raise AudioError(f"loudness cannot be measured in {len(form.channels)} channel(s) at {form.rate_hz} Hz")
        self._step = _samples_in_a_step(form)
        self._weights = [_WEIGHTS.get(name, 1.0) for name in form.channels]
        self._filters = [KWeighting(form.rate_hz) for _ in form.channels]
        self._last_powers = np.zeros(0)  # of the steps with which the next block begins
        self._blocks_at = Counter[int]()
        self._peak = self._heard_s = 0.0

    @property
    def loudness(self) -> Loudness:
        return Loudness(dict(self._blocks_at), self._peak)

    def take(self, samples: Floats) -> None:
        """Takes (channels, samples). Only the last call may end in the middle of a step, or of a run."""
        peak = max(samples.max(), -samples.min())
        if not peak < LOUDEST_SAMPLE:  # NaN too
            samples = finite(samples)
            peak = np.abs(samples).max()
        self._peak = max(self._peak, float(peak))
        powers = self._powers_of(samples)
        self._count(np.concatenate([self._last_powers, powers]))
        self._heard_s += len(powers) / _STEPS_IN_A_SECOND
        check_length(self._heard_s)

    def _powers_of(self, samples: Floats) -> np.ndarray:
        """The weighted mean square of each whole step."""
        count = samples.shape[1] // self._step
        if lacking := -samples.shape[1] % RUN:
            samples = np.pad(samples, ((0, 0), (0, lacking)))
        powers = np.zeros(count)
        for channel, weight, weighting in zip(samples, self._weights, self._filters, strict=True):
            steps = weighting(channel)[: count * self._step].reshape(count, self._step)
            powers += weight * np.vecdot(steps, steps)
        return powers / self._step

    def _count(self, powers: np.ndarray) -> None:
        self._last_powers = powers[1 - _STEPS_IN_A_BLOCK :]
        if len(powers) < _STEPS_IN_A_BLOCK:
            return
        blocks = np.convolve(powers, np.ones(_STEPS_IN_A_BLOCK) / _STEPS_IN_A_BLOCK, "valid")
        lufs = _OFFSET_DB + 10 * np.log10(blocks[blocks > 0])
        self._blocks_at.update(np.rint(LEVELS_IN_ONE_LU * lufs[lufs > SILENCE_LUFS]).astype(int).tolist())


def _in_even_parts(blocks: Iterable[Block], form: Form) -> Iterator[Floats]:
    """The samples as (channels, _STEPS_AT_ONCE steps), and last the rest. Each part overwrites the one before."""
    part = np.empty((len(form.channels), _STEPS_AT_ONCE * _samples_in_a_step(form)), np.float32)
    filled = 0
    for block in blocks:
        taken, length = 0, len(block.rows[0])
        while taken < length:
            count = min(length - taken, part.shape[1] - filled)
            for row, target in zip(block.rows, part[:, filled : filled + count], strict=True):
                np.multiply(row[taken : taken + count], block.scale, out=target, dtype=np.float32)
            taken, filled = taken + count, filled + count
            if filled == part.shape[1]:
                yield part
                filled = 0
    if filled:
        yield part[:, :filled]


def _samples_in_a_step(form: Form) -> int:
    return round(form.rate_hz / _STEPS_IN_A_SECOND)
