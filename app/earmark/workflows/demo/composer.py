"""Short pieces of music, composed from a seed: melody, chords, bass and drums."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from earmark_engine.arrays import Floats

RATE_HZ = 22050
_SCALES = ((0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 10), (0, 2, 3, 5, 7, 9, 10), (0, 2, 4, 5, 7, 9, 10))
_PROGRESSIONS = ((0, 4, 5, 3), (0, 5, 3, 4), (0, 3, 0, 4), (5, 3, 0, 4), (0, 2, 3, 4), (0, 6, 5, 4), (0, 3, 1, 4))
_RHYTHMS = ((2, 2, 2, 2), (3, 1, 2, 2), (2, 1, 1, 4), (1, 1, 2, 1, 1, 2), (3, 3, 2), (4, 2, 2), (2, 2, 1, 1, 2))


@dataclass(frozen=True, slots=True)
class _Voice:
    harmonics: tuple[float, ...]
    decay_per_s: float
    attack_s: float


@lru_cache(256)
def _note(voice: _Voice, pitch: float, seconds: float) -> Floats:
    time = np.arange(int((seconds + 0.12) * RATE_HZ), dtype=np.float32) / RATE_HZ
    angle = np.float32(2 * np.pi * 440 * 2 ** ((pitch - 69) / 12)) * time
    wave = sum(gain * np.sin(number * angle) for number, gain in enumerate(voice.harmonics, 1))
    envelope = np.minimum(time / voice.attack_s, 1) * np.exp(-voice.decay_per_s * time)
    note: Floats = wave * envelope * ((seconds + 0.12 - time) / 0.12).clip(0, 1)
    return note


def _voice(random: np.random.Generator, harmonics: int, decay_per_s: float, attack_s: float) -> _Voice:
    gains = random.uniform(0.4, 1, harmonics) / np.arange(1, harmonics + 1) ** random.uniform(0.9, 1.4)
    return _Voice(tuple(gains.tolist()), decay_per_s * float(random.uniform(0.6, 1.6)), attack_s)


def compose(seed: int, seconds: float, *, melody: bool = True) -> Floats:
    """Mono samples at RATE_HZ. Without `melody`, the backing track of the same piece."""
    random = np.random.default_rng(seed)
    eighth_s = 30 / float(random.uniform(84, 138))
    key = int(random.integers(55, 66)) + float(random.uniform(-0.3, 0.3))
    scale = _SCALES[random.integers(len(_SCALES))]
    lead, keys, bass = _voice(random, 5, 2, 0.015), _voice(random, 4, 5, 0.004), _voice(random, 6, 3, 0.008)
    figure = random.choice([0, 2, 4, 7], 8)
    hiss = random.standard_normal(RATE_HZ // 8) * np.exp(-np.arange(RATE_HZ // 8) / (0.025 * RATE_HZ))
    samples = np.zeros(int(seconds * RATE_HZ), np.float32)

    def add(sound: Floats, eighth: int, gain: float) -> None:
        part = samples[int(eighth * eighth_s * RATE_HZ) :][: len(sound)]
        part += gain * random.uniform(0.7, 1) * sound[: len(part)]

    def play(voice: _Voice, degree: int, eighth: int, length: int, gain: float) -> None:
        add(_note(voice, key + 12 * (degree // 7) + scale[degree % 7], length * eighth_s), eighth, gain)

    degree, chords = 9, _PROGRESSIONS[0]
    for bar in range(int(seconds / (8 * eighth_s)) + 1):
        if bar % 4 == 0:
            chords = _PROGRESSIONS[random.integers(len(_PROGRESSIONS))]
            figure[random.integers(8, size=4)] = random.choice([0, 2, 4, 7], 4)
        root, eighth = chords[bar % 4], 8 * bar
        for step in range(8):
            play(keys, root + int(figure[step]), eighth + step, 2, 0.10)
            add(hiss if step % 4 == 2 else np.diff(hiss[:900]), eighth + step, 0.07 if step % 4 == 2 else 0.012)
        for step in (0, 3, 4, 6):
            play(bass, root - 14 + 4 * (step == 6), eighth + step, 2, 0.16)
        for length in _RHYTHMS[random.integers(len(_RHYTHMS))]:
            degree = int(np.clip(degree + random.choice([-2, -1, -1, 1, 1, 2]), 5, 14))
            if eighth % 4 == 0:  # strong beats take a note of the chord
                degree += {1: -1, 3: 1, 5: -1, 6: 1}.get((degree - root) % 7, 0)
            play(lead, degree, eighth, length, 0.17 * melody)
            eighth += length
    samples[-RATE_HZ:] *= np.linspace(1, 0, len(samples[-RATE_HZ:]))
    return samples.clip(-1, 1)
