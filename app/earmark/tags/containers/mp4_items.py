"""The items of an iTunes tag."""

from collections.abc import Iterator
from io import BytesIO

from mutagen.mp4 import MP4Cover, MP4Tags

from earmark.model.tags import Cover
from earmark.model.values.genres import genre_named
from earmark.tags.containers.mp4_atoms import atom_bytes, atoms_in
from earmark.tags.keymap import Entry, decoded
from earmark.tags.limits import TagError
from earmark.tags.source import Source, big

COVER, GENRE, NUMBERED_GENRE = "covr", "©gen", "gnre"
_WHOLE_NUMBERS = ("tmpo", "©mvi", "©mvc")
_ITUNES = b"com.apple.iTunes"
_IMPLICIT, _UTF_8, _UTF_16, _INTEGER = 0, 1, 2, 21


def item_entry(raw: bytes) -> Entry:
    key = raw[4:8].decode("latin-1")
    if key == "----":
        parts = {name: content[4:] for name, content in _parts(raw)}
        if parts.get(b"mean", b"").lower() == _ITUNES.lower():
            key = ":" + decoded(parts.get(b"name", b""))
    return Entry(key.lower(), raw)


def payloads(item: Entry) -> Iterator[tuple[int, bytes]]:
    """Each value's type and bytes."""
    return ((big(content[1:4]), content[8:]) for name, content in _parts(item.raw) if name == b"data")


def values_of(item: Entry) -> list[str]:
    return [text for kind, data in payloads(item) for text in _texts(item.key, kind, data)]


def item_bytes(key: str, values: list[str]) -> bytes:
    if key in ("trkn", "disk"):
        number, _, total = values[0].partition("/")
        return _encoded(key, [(_count(number), _count(total))])
    if key == "cpil":
        if values not in (["0"], ["1"]):
            raise TagError("in an MP4 file, Compilation must be 1 or 0")
        return _encoded(key, values == ["1"])
    if key in _WHOLE_NUMBERS:
        return _encoded(key, [_count(value) for value in values])
    if key.startswith(":"):
        return _encoded(f"----:{_ITUNES.decode()}{key}", [value.encode() for value in values])
    return _encoded(key, values)


def cover_item(cover: Cover, old: list[Entry]) -> bytes:
    """MP4 pictures have no types: the first is the front cover, and the others stay."""
    others = [picture for item in old for picture in pictures_in(item)][1:]
    kind = MP4Cover.FORMAT_PNG if cover.mime == "image/png" else MP4Cover.FORMAT_JPEG
    return atom_bytes(b"covr", _encoded(COVER, [MP4Cover(cover.data, kind)])[8:] + b"".join(others))


def pictures_in(item: Entry) -> list[bytes]:
    """The atom of each; none unless it is a cover item."""
    parts = _parts(item.raw) if item.key == COVER else []
    return [atom_bytes(name, content) for name, content in parts if name == b"data"]


def without_pictures(items: list[Entry], removed: frozenset[bytes]) -> list[Entry]:
    """A cover item that loses its last picture goes too."""
    kept = []
    for item in items:
        pictures = pictures_in(item) if removed else []
        left = [picture for picture in pictures if picture not in removed]
        if left == pictures:
            kept.append(item)
        elif left:
            kept.append(Entry(COVER, atom_bytes(b"covr", b"".join(left))))
    return kept


def _parts(raw: bytes) -> list[tuple[bytes, bytes]]:
    atoms = atoms_in(Source(BytesIO(raw), len(raw)), 16 if big(raw[:4]) == 1 else 8, len(raw))
    return [(atom.name, raw[atom.start : atom.end]) for atom in atoms]


def _texts(key: str, kind: int, data: bytes) -> list[str]:
    if kind == _UTF_16:
        return [data.decode("utf-16-be", "replace")]
    if kind != _UTF_8 and key in ("trkn", "disk"):
        number, total = big(data[2:4]), big(data[4:6])
        return [f"{number or ''}/{total or ''}"]
    if kind != _UTF_8 and key == NUMBERED_GENRE:
        return genre_named(big(data[:2]) - 1)
    if kind == _INTEGER or (kind == _IMPLICIT and key in ("cpil", *_WHOLE_NUMBERS)):
        return [str(big(data[:8]))]
    return [decoded(data).rstrip("\0")]


def _count(text: str) -> int:
    digits = text.strip().lstrip("0") or "0"
    if not (digits.isascii() and digits.isdecimal() and len(digits) <= 5 and int(digits) <= 0xFFFF):
        raise TagError(f"an MP4 file takes only whole numbers up to 65535 in this field, not {text!r}")
    return int(digits)


def _encoded(key: str, value: object) -> bytes:
    """mutagen writes only whole files, so it is given one with nothing but an empty item list."""
    empty = atom_bytes(b"moov", atom_bytes(b"udta", atom_bytes(b"meta", bytes(4) + atom_bytes(b"ilst", b""))))
    tags, file = MP4Tags(), BytesIO(empty)
    tags[key] = value
    tags.save(file, padding=lambda _: 0)
    item = file.getvalue()[len(empty) :]
    return item[: big(item[:4])]
