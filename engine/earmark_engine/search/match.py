"""What an alignment means, in seconds: coverage, missing and added parts, and whether the sound is the same."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from earmark_engine.arrays import Flags, Floats
from earmark_engine.fingerprint.bands import FRAME_S, SUBSAMPLING, WORD_S, duration_of, quiet_level, time_of
from earmark_engine.fingerprint.bits import Fingerprint, Trace
from earmark_engine.fingerprint.schemes import Scheme
from earmark_engine.search.alignment import Alignment
from earmark_engine.search.runs import moving_mean, runs

EDGE_TOLERANCE_S = 1.5  # of audible sound that either side may have to itself at each end
_SAME_SPEED = 0.004  # two transfers of one tape differ by about this much
_JUMP_S = 0.3  # less than this between two stretches is drift, not a cut
_JUDGED_FRAMES = 43  # 2 s
_LOCAL_FIRM_ERRORS = 0.27  # over this for about half a second, a spot differs
_LOCAL_PENALTY = 2.0
_WORST_TENTH_FACTOR = 2.8


class Stretch(NamedTuple):
    start_s: float
    end_s: float
    reference_start_s: float
    reference_end_s: float


@dataclass(frozen=True, slots=True)
class Match:
    """How a file relates to one reference. Lengths count audible sound only."""

    track: int
    duration_s: float
    reference_duration_s: float
    offset_s: float  # the reference's time at the file's start
    bit_error_rate: float
    stretches: list[Stretch]
    speed: float = 1.0
    pitch: float = 1.0
    drift_s: float = 0.0  # how far the timing wanders from a steady speed
    coverage: float = 1.0
    reference_coverage: float = 1.0
    extra_start_s: float = 0.0
    extra_end_s: float = 0.0
    missing_start_s: float = 0.0
    missing_end_s: float = 0.0
    differences: list[tuple[float, float]] = field(default_factory=list)  # inside the matching part
    cuts: list[tuple[float, float]] = field(default_factory=list)  # file time, and reference seconds skipped
    same_sound: bool = True  # no other mix or backing track, and not buried in noise
    tied: bool = False  # fits about as well as the best match, or is the best
    probed: bool = False  # judged from probes alone

    @property
    def intact(self) -> bool:
        """The same recording from start to end, at any speed."""
        edges = max(self.extra_start_s, self.extra_end_s, self.missing_start_s, self.missing_end_s)
        covered = min(self.coverage, self.reference_coverage) > 0.85
        return self.same_sound and covered and edges <= EDGE_TOLERANCE_S and not self.differences and not self.cuts

    @property
    def same_speed(self) -> bool:
        return max(abs(self.speed - 1), abs(self.pitch - 1)) <= _SAME_SPEED


def describe(
    track: int, alignment: Alignment, pitch: float, trace: Trace, reference: Fingerprint, scheme: Scheme
) -> Match:
    pieces = alignment.pieces()
    audible = trace.levels >= quiet_level(trace.levels)
    their_audible = reference.frame_levels >= quiet_level(reference.levels)
    covered, their_covered = np.zeros_like(audible), np.zeros_like(their_audible)
    stretches, their_frames = [], []
    for start, end, line in pieces:
        low, high = (max(0, round(line.offset / SUBSAMPLING + line.speed * frame)) for frame in (start, end))
        covered[start:end] = their_covered[low:high] = True
        their_frames += [low, high]
        stretches.append(Stretch(time_of(start), time_of(end), time_of(low), time_of(high)))
    judged = (alignment.line_of >= 0) & ~alignment.hushed
    main = max(pieces, key=lambda piece: piece[1] - piece[0])[2]
    match = Match(
        track=track,
        duration_s=duration_of(len(audible)),
        reference_duration_s=reference.duration_s,
        offset_s=pieces[0][2].offset * WORD_S,
        bit_error_rate=float(alignment.errors[judged].mean()) if judged.any() else 0.5,
        stretches=stretches,
        speed=main.speed,
        pitch=pitch,
        coverage=_share(covered, audible),
        reference_coverage=_share(their_covered, their_audible),
        extra_start_s=_seconds(audible[: pieces[0][0]]),
        extra_end_s=_seconds(audible[pieces[-1][1] :]),
        missing_start_s=_seconds(their_audible[: min(their_frames)]),
        missing_end_s=_seconds(their_audible[max(their_frames) :]),
        same_sound=judged.any().item() and _same_sound(alignment.firm_errors[judged], scheme),
    )
    return _with_breaks(match, alignment, judged)


def _seconds(frames: Flags) -> float:
    return np.count_nonzero(frames) * FRAME_S


def _share(covered: Flags, audible: Flags) -> float:
    return np.count_nonzero(covered & audible) / max(1, np.count_nonzero(audible))


def _same_sound(firm_errors: Floats, scheme: Scheme) -> bool:
    """A codec or a louder master leaves firm bits alone; an instrument more or less does not."""
    typical, worst_tenth = np.quantile(moving_mean(firm_errors, _JUDGED_FRAMES), [0.5, 0.9])
    return bool(typical <= scheme.same_error_rate and worst_tenth <= _WORST_TENTH_FACTOR * scheme.same_error_rate)


def _with_breaks(match: Match, alignment: Alignment, judged: Flags) -> Match:
    """Adds what interrupts the match: gaps and jumps between stretches, and short spots within them."""
    differences, cuts, wander = [], [], [0.0]
    for before, after in pairwise(match.stretches):
        gap = after.start_s - before.end_s
        skipped = after.reference_start_s - before.reference_end_s - gap * match.speed
        if abs(skipped) > _JUMP_S:
            cuts.append((before.end_s, skipped))
            continue
        wander.append(wander[-1] + skipped)
        if gap > _JUMP_S:
            differences.append((before.end_s, after.start_s))
    if match.same_sound:
        excess = np.where(judged, alignment.firm_errors, 0) - _LOCAL_FIRM_ERRORS
        spots = runs(excess, _LOCAL_PENALTY) if excess.max() > 0 else []
        differences += [(time_of(alignment.first + start), time_of(alignment.first + end)) for start, end in spots]
    return replace(match, differences=sorted(differences), cuts=cuts, drift_s=max(wander) - min(wander))
