"""The thesis's two phases: candidate positions from the lookup table, then their bit error rates."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from earmark_engine.arrays import Floats, Indices, Words
from earmark_engine.fingerprint.bands import SUBSAMPLING
from earmark_engine.fingerprint.bits import SILENT
from earmark_engine.fingerprint.schemes import BITS
from earmark_engine.index.segment import KEY_BITS, Segment, SegmentError

MOST_HITS = 12
_MOST_TOGGLES = 8  # in a bucket's number; weak bits elsewhere in the key are simply ignored
_VERIFIED = 48  # candidates that are compared in full
_CROWD = 8000  # more candidates from one segment are sieved on their own, while the processor's cache holds them
_WORST_ERROR_RATE = 0.46
# Before that, candidates are thinned by the words at these distances, in frames, keeping the given share.
_SIEVES = (((0, -3, 3), 1 / 6), ((-11, -7, -5, 5, 7, 11), 1 / 8), ((*range(-37, -12, 2), *range(13, 38, 2)), 0))


@dataclass(frozen=True, slots=True)
class Block:
    """A few seconds to search for: a word every 11.6 ms, and for each a mask of its unreliable bits."""

    words: Words
    weak: Words


@dataclass(frozen=True, slots=True)
class Effort:
    entries: int  # the most that are read from one segment; the rarest keys come first
    key_errors: int = 0  # wrong reliable bits allowed outside the bucket's number
    neighbours: bool = False  # also look up every key at Hamming distance 1, as Park, Kim and Yang do


@dataclass(frozen=True, slots=True)
class Hit:
    track: int
    position: int  # where the block starts in the track, in words; negative when it starts before the track
    error_rate: float


class Table:
    """Segments, in order, with the words that they point into."""

    def __init__(self, words: Words, segments: Sequence[Segment], removed: frozenset[int] = frozenset()) -> None:
        self.words, self.segments, self._removed = words, segments, removed
        none = np.zeros(0, np.int64)
        self._tracks = np.concatenate([none, *(segment.tracks for segment in segments)])
        self._starts = np.concatenate([none, *(segment.starts for segment in segments)])

    def search(self, blocks: Sequence[Block], effort: Effort) -> list[list[Hit]]:
        """For each block, the best position in each of the tracks that are most like it."""
        return [self._search_one(block, effort) if self.segments else [] for block in blocks]

    def _search_one(self, block: Block, effort: Effort) -> list[Hit]:
        keys = {bits: keys_of(block, effort, bits) for bits in {each.bucket_bits for each in self.segments}}
        found = (candidates(segment, keys[segment.bucket_bits], effort) for segment in self.segments)
        thinned = [_sieved(self.words, block.words, *each) if len(each[0]) > _CROWD else each for each in found]
        rows, positions = np.concatenate(thinned, axis=1)
        if not len(rows):
            return []
        rows, positions = _sieved(self.words, block.words, rows, positions)
        rates = _error_rates(self.words, block.words, rows, positions)
        kept = rates.argsort(kind="stable")[: np.count_nonzero(rates < _WORST_ERROR_RATE)]
        slots = np.searchsorted(self._starts, positions[kept], "right") - 1
        offsets = SUBSAMPLING * (positions[kept] - self._starts[slots]) - rows[kept]
        best: dict[int, Hit] = {}
        for track, offset, rate in zip(
            self._tracks[slots].tolist(), offsets.tolist(), rates[kept].tolist(), strict=True
        ):
            if len(best) < MOST_HITS and track not in best and track not in self._removed:
                best[track] = Hit(track, offset, rate)
        return list(best.values())


class _Keys(NamedTuple):
    """What to look for in any segment of one size, a row for each bucket."""

    buckets: Words
    rows: Indices  # the word of the block
    expected: Words  # the key's remaining bits sit at the top of an entry
    compared: Words
    allowed: NDArray[np.uint8] | None  # wrong bits, where that differs from bucket to bucket


def keys_of(block: Block, effort: Effort, bucket_bits: int) -> _Keys:
    shift, allowed = np.uint32(BITS - bucket_bits), None
    rows: Indices = np.flatnonzero(block.words != SILENT)
    buckets, rows = _toggled(block.words[rows] >> shift, block.weak[rows] >> shift, rows)
    if effort.neighbours:
        flips = np.uint32(1) << np.arange(bucket_bits, dtype=np.uint32)
        allowed = np.repeat(np.array([effort.key_errors + 1, *[effort.key_errors] * len(flips)], np.uint8), len(rows))
        buckets = np.concatenate([buckets, (buckets ^ flips[:, None]).ravel()])
        rows = np.tile(rows, len(flips) + 1)
    position_mask = np.uint32((1 << BITS - KEY_BITS + bucket_bits) - 1)
    expected, compared = block.words << np.uint32(bucket_bits), ~(block.weak << np.uint32(bucket_bits) | position_mask)
    return _Keys(buckets, rows, expected.take(rows), compared.take(rows), allowed)


def candidates(segment: Segment, keys: _Keys, effort: Effort) -> tuple[Indices, Indices]:
    """Pairs of a word of the block and a position among all words whose keys agree. Damage raises SegmentError."""
    firsts = segment.directory.take(keys.buckets).astype(np.int64)
    sizes = segment.directory[1:].take(keys.buckets) - firsts
    if sizes.min(initial=0) < 0 or (firsts + sizes).max(initial=0) > len(segment.entries):
        raise SegmentError(segment.path)
    if sizes.sum() > effort.entries:
        load = np.bincount(np.minimum(sizes, 4096), sizes).cumsum()
        sizes[sizes >= np.searchsorted(load, effort.entries, "right")] = 0
    owners = np.arange(len(sizes)).repeat(sizes)
    entries = segment.entries.take(np.arange(len(owners)) + (firsts - sizes.cumsum() + sizes).take(owners))
    errors = np.bitwise_count((entries ^ keys.expected.take(owners)) & keys.compared.take(owners))
    kept = np.flatnonzero(errors <= (effort.key_errors if keys.allowed is None else keys.allowed.take(owners)))
    positions = (entries[kept] & np.uint32((1 << segment.position_bits) - 1)).astype(np.int64)
    if positions.max(initial=-1) >= segment.end - segment.start:
        raise SegmentError(segment.path)
    return keys.rows.take(owners.take(kept)), positions + segment.start


def _toggled(buckets: Words, weak: Words, rows: Indices) -> tuple[Words, Indices]:
    """Each bucket number under every setting of its weak bits."""
    for _ in range(_MOST_TOGGLES):
        if not len(active := np.flatnonzero(weak)):
            break
        lowest = weak & -weak
        weak = weak ^ lowest
        buckets = np.concatenate([buckets, (buckets ^ lowest)[active]])
        weak, rows = np.concatenate([weak, weak[active]]), np.concatenate([rows, rows[active]])
    return buckets, rows


def _sieved(stored: Words, words: Words, rows: Indices, positions: Indices) -> tuple[Indices, Indices]:
    errors = np.zeros(len(rows), np.uint16)
    for distances, share in _SIEVES:
        if len(rows) <= _VERIFIED:
            break
        # Near the block's edge, a sieve slides inwards.
        reach = min(max(distances), len(words) // (2 * SUBSAMPLING) - 1)
        frames = rows // SUBSAMPLING
        slide = np.minimum(np.maximum(frames, reach), len(words) // SUBSAMPLING - 1 - reach) - frames
        offsets = np.array(distances)[:, None] + slide
        ours = words.take(rows + SUBSAMPLING * offsets, mode="clip")
        errors += np.bitwise_count(ours ^ stored.take(positions + offsets, mode="clip")).sum(0, np.uint16)
        if not share:  # a true match is found at many of its words, and must not crowd out the others
            order = np.argsort(errors, kind="stable")
            _, unique = np.unique((SUBSAMPLING * positions - rows)[order], return_index=True)
            kept = order[np.sort(unique)[:_VERIFIED]]
        elif (count := max(16 * _VERIFIED, int(share * len(rows)))) < len(rows):
            kept = np.argpartition(errors, count)[:count]
        else:
            continue
        rows, positions, errors = rows[kept], positions[kept], errors[kept]
    return rows, positions


def _error_rates(stored: Words, words: Words, rows: Indices, positions: Indices) -> Floats:
    frames = len(words) // SUBSAMPLING
    ours = words[: frames * SUBSAMPLING].reshape(frames, SUBSAMPLING).T[rows % SUBSAMPLING]
    theirs = stored.take((positions - rows // SUBSAMPLING)[:, None] + np.arange(frames), mode="clip")
    heard = ours != SILENT
    rates: Floats = (np.bitwise_count(ours ^ theirs) * heard).sum(axis=1) / (BITS * np.maximum(heard.sum(axis=1), 1))
    return rates
