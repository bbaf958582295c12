"""Lyrics3, whose second version can hold a longer title, artist and album than ID3v1."""

import re

from earmark.model.changes.splice import Splice
from earmark.model.tags import Tags
from earmark.tags.id3.v1 import transliterated
from earmark.tags.keymap import Entry, KeyMap, gathered, replaced
from earmark.tags.limits import TagError
from earmark.tags.source import Source
from earmark.tags.tag import Edit, Tag

_KEYS = KeyMap("lyrics3")
_BEGIN = b"LYRICSBEGIN"
_FIELD_HEADER = re.compile(rb"([A-Z]{3})(\d{5})")
_V1_MAX_BYTES, _V2_FOOTER_BYTES, _MAX_TEXT_BYTES = 5120, 15, 250


class Lyrics3Tag(Tag):
    name = "Lyrics3"

    def __init__(self, offset: int, body: bytes, end: int) -> None:
        self.offset, self._length = self.span = offset, end - offset
        self._entries = []
        position = len(_BEGIN)
        while (match := _FIELD_HEADER.match(body, position)) and (end := match.end() + int(match[2])) <= len(body):
            self._entries.append(Entry(match[1].decode().lower(), body[position:end]))
            position = end
        self._leftover = body[position:]
        self._stored = gathered((key, [raw[8:].decode("latin-1").strip("\0 ")]) for key, raw in self._entries)

    def fields(self) -> Tags:
        return _KEYS.fields(self._stored)

    def plan(self, edit: Edit) -> list[Splice]:
        replacements = {}
        for key, values in _KEYS.updates(self._stored, edit.values, edit.current).items():
            if key in self._stored:
                # The format keeps byte 255 free so that it cannot be mistaken for audio.
                text = transliterated(values)[:_MAX_TEXT_BYTES].replace(b"\xff", b"y")
                replacements[key] = [b"%s%05d%s" % (key.upper().encode(), len(text), text)] if text else []
        if not replacements:
            return []
        body = _BEGIN + b"".join(entry.raw for entry in replaced(self._entries, replacements)) + self._leftover
        if len(body) > 999_999:
            raise TagError("the Lyrics3 tag has no room for the new text")
        return [Splice(self.offset, self._length, b"%s%06dLYRICS200" % (body, len(body)))]


def lyrics3_ending_at(source: Source, floor: int, end: int) -> Lyrics3Tag | None:
    footer = source.read(end - _V2_FOOTER_BYTES, _V2_FOOTER_BYTES)
    if footer.endswith(b"LYRICS200") and footer[:6].isdigit():
        start = end - _V2_FOOTER_BYTES - int(footer[:6])
        if start >= floor and (body := source.read(start, int(footer[:6]))).startswith(_BEGIN):
            return Lyrics3Tag(start, body, end)
    elif footer.endswith(b"LYRICSEND"):
        start = max(floor, end - _V1_MAX_BYTES)
        if (found := source.read(start, end - start).rfind(_BEGIN)) >= 0:
            return Lyrics3Tag(start + found, _BEGIN, end)  # the first version has no fields
    return None
