"""Which of several copies gets a destination that they all want."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from earmark.decide.albums.grouping import album_folder
from earmark_engine.audio.encoding import Encoding

_WHOLE_SHARE = 0.95  # of the bytes that its headers call for; with fewer, a download has broken off
_SAME_LENGTH_S = 1.5  # codecs and masters move the length by less


class Claim(NamedTuple):
    """A file, and the destination that it wants."""

    path: Path
    target: Path
    size: int  # bytes
    encoding: Encoding  # empty if nothing else wants its target


class _Move(NamedTuple):
    """What the claims of one copy of an album have in common."""

    from_folder: Path
    to_folder: Path


class _Quality(NamedTuple):
    """Of one file. Sorts the worse first."""

    is_whole: bool
    is_lossless: bool
    kbits: float


class _AlbumRight(NamedTuple):
    """Sorts the album with less right first. The means are of its contested files, and lowest if it has none."""

    destinations: int
    whole_share: float = -1
    lossless_share: float = -1
    mean_kbits: float = -1


def in_order_of_right(claims: Sequence[Claim]) -> list[Claim]:
    """The claims, so that the first for each destination should get it.

    The album with the most files comes first, so that no stray splits it; then the better album, then the better file.
    """
    longest_s: dict[Path, float] = defaultdict(float)
    albums: dict[_Move, list[Claim]] = defaultdict(list)
    for claim in claims:
        longest_s[claim.target] = max(longest_s[claim.target], claim.encoding.stated_s)
        move = _Move(from_folder=album_folder(claim.path.parent), to_folder=claim.target.parent)
        albums[move].append(claim)
    qualities = {claim.path: _quality(claim, longest_s[claim.target]) for claim in claims}

    ordered = []
    for album in sorted(albums.values(), key=lambda album: _album_right(album, qualities), reverse=True):
        shortest_name_first = sorted(album, key=lambda claim: len(claim.path.name))  # "02" before "02 (1)"
        ordered += sorted(shortest_name_first, key=lambda claim: qualities[claim.path], reverse=True)
    return ordered


def _album_right(album: Sequence[Claim], qualities: Mapping[Path, _Quality]) -> _AlbumRight:
    destinations = len({claim.target for claim in album})
    contested = [qualities[claim.path] for claim in album if claim.encoding.codec]
    if not contested:
        return _AlbumRight(destinations)
    return _AlbumRight(
        destinations=destinations,
        whole_share=mean(quality.is_whole for quality in contested),
        lossless_share=mean(quality.is_lossless for quality in contested),
        mean_kbits=mean(quality.kbits for quality in contested),
    )


def _quality(claim: Claim, longest_s: float) -> _Quality:
    """The file's quality by its headers. `longest_s` is the longest of the files that want its destination."""
    encoding = claim.encoding
    has_its_bytes = 8 * claim.size >= _WHOLE_SHARE * encoding.bit_rate * encoding.stated_s
    has_its_length = encoding.stated_s >= longest_s - _SAME_LENGTH_S
    return _Quality(
        is_whole=has_its_bytes and has_its_length,
        is_lossless=encoding.is_lossless,
        kbits=_bit_rate(claim) / 1000,
    )


def _bit_rate(claim: Claim) -> float:
    """In bits a second; for a lossless file, once it is unpacked. It is 0 if nothing tells."""
    encoding = claim.encoding
    if encoding.is_lossless:
        return encoding.rate_hz * encoding.bits * encoding.channels
    if encoding.bit_rate:
        return encoding.bit_rate
    return 8 * claim.size / encoding.stated_s if encoding.stated_s else 0
