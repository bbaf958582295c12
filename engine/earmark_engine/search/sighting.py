"""Finding one excerpt among the references, at whatever speed and under whatever noise."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from earmark_engine.arrays import Floats, Words
from earmark_engine.fingerprint.bands import SUBSAMPLING
from earmark_engine.fingerprint.bits import SILENT, differences, pack, weakest
from earmark_engine.fingerprint.schemes import BITS, Scheme
from earmark_engine.fingerprint.tones import emphasise_tones
from earmark_engine.index.lookup import Block, Effort, Hit
from earmark_engine.search.catalogue import Catalogue
from earmark_engine.search.recording import Excerpt
from earmark_engine.search.significance import required_score, standard_score

_REFINED_PER_EXCERPT = 12
_WORTH_REFINING = 6.5  # a rough standard score, from a fixed spread
_SHIFTS = np.arange(-6, 7)  # words
_SPEED_CHANGES = np.array([0, *(sign * step * 0.004 for step in range(1, 13) for sign in (1, -1))])
_PITCH_STEPS = (0.005, 0.0025)
_PITCH_LIMIT = 0.09


@dataclass(frozen=True, slots=True)
class Tactic:
    """One way to look: which pre-scalings to try, as (pitch, speed), and how hard."""

    scalings: tuple[tuple[float, float], ...]
    weak_bits: int
    effort: Effort
    tones: bool = False
    frames: int | None = None  # of each excerpt, that are looked up


_UNCHANGED = ((1.0, 1.0),)
_SPEEDS = tuple((1 + percent / 100,) * 2 for step in range(1, 9) for percent in (step, -step))
_TEMPOS = ((1.0, 1.04), (1.0, 0.96))
PLAIN = Tactic(_UNCHANGED, 1, Effort(8_000))
WEAK_BITS = Tactic(_UNCHANGED, 8, Effort(200_000, key_errors=1))
SPEEDS = Tactic(_SPEEDS + _TEMPOS, 4, Effort(30_000, key_errors=1))
UNDER_VOICES = Tactic(_UNCHANGED, 8, Effort(600_000, key_errors=3), tones=True)
# A whole file is seldom noisy, and in a large library most of an unknown file's cost is in these.
QUICK_SPEEDS = Tactic(_SPEEDS + _TEMPOS, 2, Effort(6_000), frames=100)
QUICK_UNDER_VOICES = replace(UNDER_VOICES, effort=Effort(120_000, key_errors=3))


@dataclass(frozen=True, slots=True)
class Sighting:
    """An excerpt found in a reference: query word `word` lies at reference word `reference_word`."""

    track: int
    frames: range  # of the recording
    word: float
    reference_word: float
    speed: float  # seconds of reference for each second of the recording
    pitch: float
    error_rate: float
    score: float


def sight(excerpts: Sequence[Excerpt], tactic: Tactic, catalogue: Catalogue) -> list[Sighting]:
    """Every reference in which one of the excerpts is found beyond chance."""
    if tactic.tones:
        excerpts = [replace(excerpt, power=emphasise_tones(excerpt.power)) for excerpt in excerpts]
    blocks = [
        block_of(excerpt.power[: tactic.frames], catalogue.scheme, tactic.weak_bits, pitch, speed)
        for excerpt in excerpts
        for pitch, speed in tactic.scalings
    ]
    answers = iter(zip(blocks, catalogue.search(blocks, tactic.effort), strict=True))
    found: list[Sighting] = []
    for excerpt in excerpts:
        best: dict[int, tuple[Hit, float, float]] = {}
        for (pitch, speed), (block, hits) in zip(tactic.scalings, answers, strict=False):
            spread = 1.4 / max(1, np.count_nonzero(block.words) * BITS / SUBSAMPLING) ** 0.5
            for hit in hits:
                promising = (1 - 2 * hit.error_rate) / spread > _WORTH_REFINING
                if promising and (hit.track not in best or hit.error_rate < best[hit.track][0].error_rate):
                    best[hit.track] = hit, pitch, speed
        for hit, pitch, speed in sorted(best.values(), key=lambda entry: entry[0].error_rate)[:_REFINED_PER_EXCERPT]:
            sighting = _refined(excerpt, hit, pitch, speed, catalogue)
            if sighting.score >= required_score(catalogue.scheme, catalogue.frames, sighting.error_rate):
                found.append(sighting)
    return found


def block_of(power: Floats, scheme: Scheme, weak_bits: int, pitch: float = 1.0, speed: float = 1.0) -> Block:
    """Stretches the excerpt to the reference's time scale."""
    values = differences(power, scheme, pitch)
    values = values[np.arange(0, len(values) - 0.5, 1 / speed).round().astype(int)]
    return Block(pack(values > 0), weakest(np.abs(values), weak_bits))


def _refined(excerpt: Excerpt, hit: Hit, pitch: float, speed: float, catalogue: Catalogue) -> Sighting:
    """Climbs from a hit to the nearest best pitch, speed and position."""
    middle = len(excerpt.power) * SUBSAMPLING / 2
    anchor = hit.position + middle * speed
    reference = catalogue.fingerprint(hit.track).words
    low, high = (round((anchor + side * (middle - SUBSAMPLING) * speed) / SUBSAMPLING) for side in (-1, 1))
    frames = np.arange(max(0, low), max(1, min(len(reference), high)))
    theirs = reference.take(frames, mode="clip")

    @cache
    def words_at(pitch: float) -> Words:
        return pack(differences(excerpt.power, catalogue.scheme, pitch) > 0)

    def aligned(pitch: float, speeds: Floats, anchors: Floats) -> Words:
        places = middle + (SUBSAMPLING * frames - anchors[:, None]) / speeds[:, None, None]
        return words_at(pitch).take(places.round().astype(int), mode="clip")

    def fit(pitch: float, speeds: Floats, anchors: Floats) -> tuple[int, float, float, float]:
        errors = np.bitwise_count(aligned(pitch, speeds, anchors) ^ theirs).sum(axis=2)
        row, column = np.unravel_index(errors.argmin(), errors.shape)
        return int(errors[row, column]), pitch, float(speeds[row]), float(anchors[column])

    best = fit(pitch, speed + _SPEED_CHANGES, anchor + _SHIFTS)
    for step in _PITCH_STEPS:
        for direction in (step, -step):
            while abs((tried := round(best[1] + direction, 4)) - 1) <= _PITCH_LIMIT:
                if (rival := fit(tried, best[2] + _SPEED_CHANGES[:3], best[3] + _SHIFTS[5:8]))[0] >= best[0]:
                    break
                best = rival
    _, pitch, speed, anchor = best
    ours = aligned(pitch, np.array([speed]), np.array([anchor]))[0, 0]
    heard = (ours != SILENT) & (theirs != SILENT)
    return Sighting(
        track=hit.track,
        frames=range(excerpt.frame, excerpt.frame + len(excerpt.power)),
        word=excerpt.frame * SUBSAMPLING + middle,
        reference_word=anchor,
        speed=speed,
        pitch=pitch,
        error_rate=float(np.bitwise_count(ours ^ theirs)[heard].mean() / BITS) if heard.any() else 0.5,
        score=standard_score(ours, theirs),
    )
