"""ID3v1 and 1.1, with the "TAG+" block that lengthens their fields."""

import re
import unicodedata

from earmark.model.changes.splice import Splice
from earmark.model.tags import Tags, first
from earmark.model.values.dates import year_of
from earmark.model.values.genres import genre_named, genre_number
from earmark.tags.source import Source
from earmark.tags.tag import Edit, Tag

TAG_BYTES, _EXTENSION_BYTES = 128, 227
# A field's place in the tag, and the place of its continuation in the extension.
_TEXTS = {
    "title": (slice(3, 33), slice(4, 64)),
    "artist": (slice(33, 63), slice(64, 124)),
    "album": (slice(63, 93), slice(124, 184)),
}
_YEAR, _GENRE_TEXT = slice(93, 97), slice(185, 215)
_TRACK_MARK, _TRACK, _GENRE = 125, 126, 127
_CONTROL_BYTE = re.compile(rb"[\x01-\x08\x0e-\x1f]")


class Id3v1Tag(Tag):
    always_updated = True
    name = "ID3v1"

    def __init__(self, offset: int, tag: bytes, extension: bytes) -> None:
        self.offset, self._tag, self._extension = offset, tag, extension
        self.span = offset, len(tag) + len(extension)

    def fields(self) -> Tags:
        tag, extension = self._tag, self._extension
        texts = {name: _text(tag[place] + extension[more]) for name, (place, more) in _TEXTS.items()}
        texts["date"] = year if (year := _text(tag[_YEAR])).strip("0") else ""
        texts["tracknumber"] = str(tag[_TRACK]) if tag[_TRACK] and not tag[_TRACK_MARK] else ""
        # Genre 0 is Blues, but in an otherwise blank tag it is only more blank.
        genre = genre_named(tag[_GENRE]) if tag[_GENRE] or any(texts.values()) else []
        texts["genre"] = _text(extension[_GENRE_TEXT]) or "".join(genre)
        return {name: [text] for name, text in texts.items() if text}

    def plan(self, edit: Edit) -> list[Splice]:
        tag, extension, values = bytearray(self._tag), bytearray(self._extension.ljust(_EXTENSION_BYTES)), edit.values
        for name in _TEXTS.keys() & values.keys():
            (place, more), text = _TEXTS[name], transliterated(values[name]).ljust(90, b"\0")
            tag[place], extension[more] = text[:30], text[30:90]
        if "date" in values:
            tag[_YEAR] = year_of(first(values, "date")).encode() or bytes(4)
        # Without the mark, the last two bytes belong to the comment, unless they only pad it.
        if "tracknumber" in values and (not tag[_TRACK_MARK] or tag[_TRACK_MARK:_GENRE] == b"  "):
            track = first(values, "tracknumber").lstrip("0")
            tag[_TRACK_MARK] = 0
            tag[_TRACK] = int(track) if len(track) <= 3 and track.isdecimal() and int(track) < 256 else 0
        if "genre" in values:
            tag[_GENRE] = genre_number(values["genre"])
            extension[_GENRE_TEXT] = transliterated(values["genre"])[:30].ljust(30, b"\0")
        old, new = self._extension + self._tag, bytes(extension[: len(self._extension)] + tag)
        return [] if new == old else [Splice(self.offset, len(old), new)]


def id3v1_ending_at(source: Source, floor: int, end: int) -> Id3v1Tag | None:
    start = end - TAG_BYTES
    if start < floor or not (tag := source.read(start, TAG_BYTES)).startswith(b"TAG"):
        return None
    # Audio spells "TAG" here once in 16 million files, but then goes on with bytes that are no text.
    if sum(len(_CONTROL_BYTE.findall(tag[place].partition(b"\0")[0])) for place, _ in _TEXTS.values()) > 3:
        return None
    if start - _EXTENSION_BYTES >= floor and source.read(start - _EXTENSION_BYTES, 4) == b"TAG+":
        return Id3v1Tag(start - _EXTENSION_BYTES, tag, source.read(start - _EXTENSION_BYTES, _EXTENSION_BYTES))
    return Id3v1Tag(start, tag, b"")


def transliterated(values: list[str]) -> bytes:
    """Latin-1, with other scripts spelled in Latin letters."""
    from anyascii import anyascii

    text = unicodedata.normalize("NFC", "; ".join(values))
    return "".join(letter if letter <= "\xff" else anyascii(letter) for letter in text).encode("latin-1")


def _text(data: bytes) -> str:
    return data.partition(b"\0")[0].strip().decode("latin-1")
