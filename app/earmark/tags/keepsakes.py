"""What a person has put into a file besides fields: ratings, play counts, timed lyrics and DJ data."""

import re
from pathlib import Path

from earmark.model.changes.edits import Keepsake
from earmark.tags.layout import layout_of
from earmark.tags.source import opened

_KINDS = {
    "rating": re.compile(r"POPM.*|(TXXX:)?(FMPS_)?RATING.*|rate|wm/shareduserrating", re.IGNORECASE),
    "plays": re.compile(r"PCNT|(TXXX:)?(FMPS_)?PLAY_?COUNT(ER)?.*", re.IGNORECASE),
    "data": re.compile(r"GEOB|SYLT|CHAP|CTOC|----|.*(serato|traktor|mixedinkey|cuepoints|beatgrid).*", re.IGNORECASE),
}
_STARS = (1, 64, 128, 196, 255)  # as Windows writes them


def read_keepsakes(path: Path) -> tuple[str, tuple[Keepsake, ...]]:
    """With the name of the file's main tag."""
    with opened(path) as source:
        tags = layout_of(source).tags
        found = [
            Keepsake(kind, tag.name, item.key, item.value, item.portable)
            for tag in tags
            for item in tag.items()
            for kind, pattern in _KINDS.items()
            if pattern.fullmatch(item.key)
        ]
        return tags[0].name if tags else "", tuple(found)


def translated(keepsake: Keepsake, tag: str) -> tuple[bytes, ...]:
    """As entries for that kind of tag; none if it has no place for it."""
    if keepsake.tag == tag:
        return (keepsake.raw,) if keepsake.raw else ()
    if (keepsake.tag, tag) == ("ID3v2", "Vorbis") and keepsake.raw[:4] in (b"POPM", b"PCNT"):
        data = keepsake.raw[4:].partition(b"\0")[2] if keepsake.kind == "rating" else b"\0" + keepsake.raw[4:]
        stars = 1 + sum(data[0] >= limit for limit in (32, 96, 160, 224)) if data and data[0] else 0
        plays = int.from_bytes(data[1:9])
        return (*[b"RATING=%d" % (20 * stars)] * bool(stars), *[b"FMPS_PLAYCOUNT=%d" % plays] * bool(plays))
    if (keepsake.tag, tag) == ("Vorbis", "ID3v2") and re.fullmatch(r"\d{1,9}(\.\d+)?", keepsake.value):
        number = float(keepsake.value)
        if keepsake.kind == "plays":
            return (b"PCNT" + int(number).to_bytes(4),)
        stars = round(number * 5 if "FMPS" in keepsake.key or number < 1 else number if number <= 5 else number / 20)
        if keepsake.kind == "rating" and 1 <= stars <= 5:
            return (b"POPMWindows Media Player 9 Series\0" + bytes([_STARS[stars - 1]]),)
    return ()
