"""Which of several copies gets a place that they all want."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from earmark.decide.albums.grouping import album_folder
from earmark_engine.audio.encoding import Encoding

_WHOLE_SHARE = 0.95  # of the bytes that its headers call for; with fewer, a download has broken off
_SAME_LENGTH_S = 1.5  # codecs and masters move the length by less


class Claim(NamedTuple):
    path: Path
    target: Path
    size: int
    encoding: Encoding  # empty if nothing else wants its target


class _Quality(NamedTuple):
    """Sorts the worse first."""

    is_whole: bool
    is_lossless: bool
    kbits: float


def in_order_of_right(claims: Sequence[Claim]) -> list[Claim]:
    """The album with the most files first, so that no stray splits it; then the better album, then the better file."""
    longest_s: dict[Path, float] = defaultdict(float)
    albums: dict[tuple[Path, Path], list[Claim]] = defaultdict(list)
    for claim in claims:
        longest_s[claim.target] = max(longest_s[claim.target], claim.encoding.stated_s)
        albums[album_folder(claim.path.parent), claim.target.parent].append(claim)
    quality = {claim.path: _quality(claim, longest_s[claim.target]) for claim in claims}

    def album_right(album: list[Claim]) -> tuple[float, ...]:
        contested = [quality[claim.path] for claim in album if claim.encoding.codec]
        return len({claim.target for claim in album}), *map(mean, zip(*contested, strict=True))

    def file_right(claim: Claim) -> tuple[_Quality, int]:
        return quality[claim.path], -len(claim.path.name)  # "02" before "02 (1)"

    best_first = sorted(albums.values(), key=album_right, reverse=True)
    return [claim for album in best_first for claim in sorted(album, key=file_right, reverse=True)]


def _quality(claim: Claim, longest_s: float) -> _Quality:
    encoding = claim.encoding
    has_its_bytes = 8 * claim.size >= _WHOLE_SHARE * encoding.bit_rate * encoding.stated_s
    is_whole = has_its_bytes and encoding.stated_s >= longest_s - _SAME_LENGTH_S
    if encoding.is_lossless:
        return _Quality(is_whole, True, encoding.rate_hz * encoding.bits * encoding.channels / 1000)
    bits_a_second = encoding.bit_rate or (encoding.stated_s and 8 * claim.size / encoding.stated_s)
    return _Quality(is_whole, False, bits_a_second / 1000)
