"""A recording against one reference, frame by frame along its whole length."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from earmark_engine.arrays import Flags, Floats, Indices
from earmark_engine.fingerprint.bands import SUBSAMPLING, quiet_level
from earmark_engine.fingerprint.bits import FIRM_BITS, SILENT, Fingerprint, Trace
from earmark_engine.fingerprint.schemes import BITS
from earmark_engine.search.lines import Line
from earmark_engine.search.runs import moving_mean, runs
from earmark_engine.search.sighting import Sighting

RELATED_ERROR_RATE = 0.40  # between unrelated audio's 0.5 and a backing track's 0.3
_PENALTY = 1.5  # error rate × frames that must be gained to start a stretch, or lost to end one
_FURTHER_PIECE = 8.0  # error rate × frames: about a second of clean match
_TAKEOVER = 0.06  # how much better a later line must fit: repetitive music fits several
_CLEAN_FIRM_ERRORS, _LOOSE_FIRM_ERRORS = 0.03, 0.12
_DRIFTS = np.array([0, *(sign * words for words in range(1, 9) for sign in (1, -1))])
_DRIFT_FRAMES = 64
_DRIFT_COST = 0.1  # bits a frame, for each word away from the line


@dataclass(frozen=True, slots=True)
class Alignment:
    """Arrays over the recording's frames from `first` on."""

    first: int
    lines: list[Line]
    line_of: Indices  # -1 where nothing matches
    errors: Floats  # share of wrong bits; 0.5 where nothing matches
    firm_errors: Floats
    hushed: Flags  # both sides are too quiet to judge

    @property
    def gain(self) -> float:
        """How much of the recording the reference explains, and how well."""
        return float((0.5 - self.errors)[~self.hushed].sum())

    def pieces(self) -> list[tuple[int, int, Line]]:
        """(first frame, end frame, line) of each matching stretch."""
        edges = np.flatnonzero(np.diff(self.line_of, prepend=-2, append=-2)).tolist()
        return [
            (self.first + start, self.first + end, self.lines[self.line_of[start]])
            for start, end in pairwise(edges)
            if self.line_of[start] >= 0
        ]


def align(trace: Trace, reference: Fingerprint, lines: list[Line], sightings: Sequence[Sighting]) -> Alignment:
    extents = [_extent(line, trace, reference) for line in lines]
    first = min(extent.start for extent in extents)
    count = max(extent.stop for extent in extents) - first
    line_of = np.full(count, -1, np.int8)
    errors, firm_errors = np.full((2, count), 0.5, np.float32)
    hushed = np.zeros(count, bool)
    quiet = quiet_level(trace.levels)
    for number, (line, extent) in enumerate(zip(lines, extents, strict=True)):
        if not extent:
            continue
        ours = slice(extent.start - first, extent.stop - first)
        new_errors, new_firm, new_hushed = _along(line, extent, trace, reference, quiet)
        to_beat = np.where(line_of[ours] < 0, RELATED_ERROR_RATE, errors[ours] - _TAKEOVER)
        gains = np.where(new_hushed | hushed[ours], 0, to_beat - new_errors)
        if (line_of >= 0).any():  # a chord dying away fits in many places, so a further piece must be loud and long
            gains[trace.levels[extent.start : extent.stop] < quiet] = 0
            found = [run for run in runs(gains, _PENALTY) if gains[slice(*run)].sum() > _FURTHER_PIECE]
        else:
            found = runs(gains, _PENALTY)
        if number == len(lines) - 1 and not found and (line_of < 0).all():
            # Under loud noise no stretch stands out by itself, though the excerpt as a whole was recognised.
            frames = sightings[0].frames
            found = [(max(0, frames.start - extent.start), max(1, frames.stop - extent.start))]
        for start, end in found:
            taken = slice(start, end)
            line_of[ours][taken], hushed[ours][taken] = number, new_hushed[taken]
            errors[ours][taken], firm_errors[ours][taken] = new_errors[taken], new_firm[taken]
    alignment = Alignment(first, lines, line_of, errors, firm_errors, hushed)
    _drop_echoes(alignment)
    return alignment


def _drop_echoes(alignment: Alignment) -> None:
    """Beside a clean match, a loose one elsewhere in the reference is only the tune coming round again."""
    spans = [(slice(start - alignment.first, end - alignment.first), line) for start, end, line in alignment.pieces()]
    if len(spans) < 2:
        return
    longest, main = max(spans, key=lambda pair: pair[0].stop - pair[0].start)
    if alignment.firm_errors[longest].mean() < _CLEAN_FIRM_ERRORS:
        for span, line in spans:
            judged = alignment.firm_errors[span][~alignment.hushed[span]]
            if line != main and len(judged) and judged.mean() > _LOOSE_FIRM_ERRORS:
                alignment.line_of[span], alignment.errors[span], alignment.hushed[span] = -1, 0.5, False


def _extent(line: Line, trace: Trace, reference: Fingerprint) -> range:
    """The recording's frames that the line puts inside the reference."""
    low, high = ((frame - line.offset / SUBSAMPLING) / line.speed for frame in (0, len(reference.words)))
    frames = len(trace.levels)
    return range(min(frames, max(0, int(np.ceil(low)))), max(0, min(frames, int(high))))


def _along(line: Line, extent: range, trace: Trace, reference: Fingerprint, quiet: int) -> tuple[Floats, Floats, Flags]:
    """Errors along a line, following the small drifts of tape and of time stretching."""
    frames = (line.offset / SUBSAMPLING + line.speed * np.arange(extent.start, extent.stop)).round().astype(int)
    theirs = reference.words.take(frames, mode="clip")
    places = ((SUBSAMPLING * frames - line.offset) / line.speed).round().astype(int)
    costs = [
        moving_mean(np.bitwise_count(trace.words.take(places + drift, mode="clip") ^ theirs) * 1.0, _DRIFT_FRAMES)
        + _DRIFT_COST * abs(drift)
        for drift in _DRIFTS
    ]
    places += _DRIFTS[np.argmin(costs, axis=0)]
    ours = trace.words.take(places, mode="clip")
    heard = (ours != SILENT) & (theirs != SILENT)
    errors = np.where(heard, np.bitwise_count(ours ^ theirs) / BITS, 0.5)
    firm = np.where(heard, np.bitwise_count((ours ^ theirs) & trace.firm.take(places, mode="clip")) / FIRM_BITS, 0.5)
    their_quiet = (reference.frame_levels.take(frames, mode="clip") < quiet_level(reference.levels)) | (
        theirs == SILENT
    )
    return errors, firm, their_quiet & (trace.levels[extent.start : extent.stop] < quiet)
