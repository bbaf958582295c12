"""APE tags: the main tag of Monkey's Audio, WavPack and Musepack, and a second one in many MP3s."""

import re
import struct
from collections.abc import Iterator
from functools import partial

from earmark.model.changes.splice import Splice
from earmark.model.tags import Cover, Tags
from earmark.tags.keymap import Entry, KeyMap, decoded, gathered, replaced, without
from earmark.tags.limits import check_entry_count, check_tag_size
from earmark.tags.source import Source, little
from earmark.tags.tag import FRONT_COVER, Edit, Item, Picture, Tag, as_text, cover_from

MAGIC = b"APETAGEX"
_KEYS = KeyMap("ape")
_FRAME = struct.Struct("<8sIIII8x")  # header and footer: magic, version, size without the header, items, flags
_HAS_HEADER, _IS_HEADER = 1 << 31, 1 << 29
_BINARY = 2
_COVER_KEY = "Cover Art (Front)"
_ITEM_KEY = re.compile(rb"[^\0-\x1f]{1,255}\0")


class ApeTag(Tag):
    name = "APE"

    def __init__(self, offset: int, length: int = 0, body: bytes = b"", *, has_header: bool = True) -> None:
        self.offset, self.length, self._has_header = offset, length, has_header
        self.span = offset, length
        self._entries: list[Entry] = []
        position = 0  # the stated number of items is often wrong, so it is ignored
        while key := _ITEM_KEY.match(body, position + 8):
            end = key.end() + little(body[position : position + 4])
            if end > len(body):
                break
            self._entries.append(Entry(key[0][:-1].decode("latin-1").lower(), body[position:end]))
            check_entry_count(len(self._entries))
            position = end
        self._leftover = body[position:]
        self._stored = gathered(
            (entry.key, [] if entry.raw[4] & _BINARY else decoded(_value(entry)).split("\0"))
            for entry in self._entries
            if _KEYS.knows(entry.key)
        )

    def fields(self) -> Tags:
        return _KEYS.fields(self._stored)

    def pictures(self) -> Iterator[Picture]:
        return (Picture(FRONT_COVER, partial(_cover, each)) for each in self._entries if each.key == _COVER_KEY.lower())

    def items(self) -> Iterator[Item]:
        for entry in self._entries:
            key, kind = (
                entry.raw[8:][: len(entry.key)].decode("latin-1"),
                FRONT_COVER if entry.key == _COVER_KEY.lower() else None,
            )
            yield Item(key, as_text(_value(entry)), entry.raw, _KEYS.is_only_a_field(entry.key), kind)

    def is_empty(self) -> bool:
        return not self._entries

    def plan(self, edit: Edit) -> list[Splice]:
        replacements = {
            key: [_item(_KEYS.spelled(key), "\0".join(values).encode())] if values else []
            for key, values in _KEYS.updates(self._stored, edit.values, edit.current).items()
        }
        if edit.cover:
            name = b"cover.png" if edit.cover.mime == "image/png" else b"cover.jpg"
            replacements[_COVER_KEY.lower()] = [_item(_COVER_KEY, name + b"\0" + edit.cover.data, _BINARY)]
        entries = replaced(without(self._entries, edit.removed), replacements)
        if entries == self._entries:
            return []
        body = b"".join(entry.raw for entry in entries) + self._leftover
        check_tag_size(len(body))
        # Version 2 even where the tag was version 1, which has the same layout but no Unicode.
        frame = partial(_FRAME.pack, MAGIC, 2000, len(body) + _FRAME.size, len(entries))
        tag = frame(_HAS_HEADER | _IS_HEADER) + body + frame(_HAS_HEADER) if self._has_header else body + frame(0)
        return [Splice(self.offset, self.length, tag)]


def ape_ending_at(source: Source, floor: int, end: int) -> ApeTag | None:
    footer_start = end - _FRAME.size
    if footer_start < floor or not (footer := source.read(footer_start, _FRAME.size)).startswith(MAGIC):
        return None
    start = end - little(footer[12:16])
    if not floor <= start <= footer_start:
        return None
    if start < footer_start and source.read(start, len(MAGIC)) == MAGIC:  # the size wrongly counts the header
        start = min(start + _FRAME.size, footer_start)
    has_header = start - _FRAME.size >= floor and source.read(start - _FRAME.size, len(MAGIC)) == MAGIC
    offset, body = start - _FRAME.size * has_header, source.read(start, footer_start - start)
    tag = ApeTag(offset, end - offset, body, has_header=has_header)
    # With neither header nor items to confirm it, the size may be wrong and reach into the audio.
    return None if body and not has_header and tag.is_empty() else tag


def ape_starting_at(source: Source, offset: int) -> ApeTag | None:
    end = offset + _FRAME.size + little(source.read(offset + 12, 4))
    return ape_ending_at(source, offset, end) if end <= source.size else None


def _value(entry: Entry) -> bytes:
    return entry.raw[entry.raw.index(b"\0", 8) + 1 :]


def _cover(entry: Entry) -> Cover:
    value = _value(entry)
    has_file_name = not value.startswith((b"\xff\xd8\xff", b"\x89PNG"))
    return cover_from(value.partition(b"\0")[2] if has_file_name else value)


def _item(key: str, value: bytes, flags: int = 0) -> bytes:
    return struct.pack("<II", len(value), flags) + key.encode() + b"\0" + value
