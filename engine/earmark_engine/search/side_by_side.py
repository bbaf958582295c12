"""A recording and its reference at the same spot, for the eye and the ear."""

from typing import NamedTuple

import numpy as np

from earmark_engine.arrays import Words
from earmark_engine.fingerprint.bands import FRAME_S, SUBSAMPLING, time_of
from earmark_engine.fingerprint.bits import SILENT, Fingerprint, Trace
from earmark_engine.search.results import Match, Stretch

_SHIFTS = range(-40, 41)  # words; a stretch's times are only as exact as a probe's


class SideBySide(NamedTuple):
    """One word of each for every frame of the recording."""

    ours: Words
    theirs: Words


def reference_time(match: Match, time_s: float) -> float:
    """Outside the matching stretches, the nearest is carried on."""
    stretch = min(match.stretches, key=lambda stretch: max(stretch.start_s - time_s, time_s - stretch.end_s))
    return stretch.reference_start_s + (time_s - stretch.start_s) * match.speed


def recording_time(match: Match, time_s: float) -> float:
    stretch = min(match.stretches, key=lambda each: max(each.reference_start_s - time_s, time_s - each.reference_end_s))
    return stretch.start_s + (time_s - stretch.reference_start_s) / match.speed


def side_by_side(trace: Trace, reference: Fingerprint, match: Match) -> SideBySide:
    count = len(trace.levels)
    starts = [0, *(min(count, round(_frame(stretch.start_s))) for stretch in match.stretches[1:]), count]
    pieces = [
        _along(stretch, range(start, end), match.speed, trace, reference)
        for stretch, start, end in zip(match.stretches, starts, starts[1:], strict=False)
    ]
    return SideBySide(*np.concatenate(pieces, axis=1))


def unaligned(ours: Fingerprint, theirs: Fingerprint) -> SideBySide:
    count = min(len(ours.words), len(theirs.words))
    return SideBySide(ours.words[:count], theirs.words[:count])


def _frame(time_s: float) -> float:
    return (time_s - time_of(0)) / FRAME_S


def _along(stretch: Stretch, frames: range, speed: float, trace: Trace, reference: Fingerprint) -> Words:
    start, their_start = _frame(stretch.start_s), _frame(stretch.reference_start_s)
    their_frames = (their_start + (np.array(frames) - start) * speed).round().astype(int)
    inside = (their_frames >= 0) & (their_frames < len(reference.words))
    theirs = np.where(inside, reference.words.take(their_frames, mode="clip"), SILENT).astype(np.uint32)
    places = ((start + (their_frames - their_start) / speed) * SUBSAMPLING).round().astype(int)
    compared, known = places[inside], theirs[inside]
    shift = min(
        _SHIFTS, key=lambda shift: np.bitwise_count(trace.words.take(compared + shift, mode="clip") ^ known).sum()
    )
    return np.stack([trace.words.take(places + shift, mode="clip"), theirs])
