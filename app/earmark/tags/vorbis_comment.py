"""Vorbis comments, the tag of FLAC and of every codec in Ogg."""

import base64
import binascii
from collections.abc import Iterator
from functools import partial

from earmark.model.tags import Cover, Tags
from earmark.tags.flac_picture import cover_block, cover_in_block
from earmark.tags.keymap import Entry, KeyMap, Stored, decoded, replaced, without
from earmark.tags.limits import check_entry_count, check_tag_size
from earmark.tags.source import big, little
from earmark.tags.tag import FRONT_COVER, Edit, Item, Picture, Tag, as_text, cover_from

_KEYS = KeyMap("vorbis")
_PICTURE, _OLD_PICTURE, _OLD_PICTURE_MIME = "metadata_block_picture", "coverart", "coverartmime"
_VENDOR = b"Earmark"


class VorbisComment:
    def __init__(self, data: bytes = b"") -> None:
        position = 4 + little(data[:4])
        self.is_readable = position + 4 <= len(data) or not any(data)
        self._vendor = data[4:position] if data else _VENDOR
        count, position = little(data[position : position + 4]), position + 4
        self.entries: list[Entry] = []
        while len(self.entries) < count and (end := position + 4 + little(data[position : position + 4])) <= len(data):
            raw = data[position + 4 : end]
            self.entries.append(Entry(raw[:256].partition(b"=")[0].decode("latin-1").lower(), raw))
            check_entry_count(len(self.entries))
            position = end
        self._tail = data[position:]  # the framing bit, padding, or data that Opus lets programs keep here
        self._stored: Stored = {}
        for entry in self.entries:
            if _KEYS.knows(entry.key):
                self._stored.setdefault(entry.key, []).append(decoded(_value(entry)).rstrip("\0"))

    def fields(self) -> Tags:
        return _KEYS.fields(self._stored)

    def pictures(self) -> Iterator[Picture]:
        for entry in sorted(self.entries, key=lambda entry: entry.key != _PICTURE):
            if (kind := _picture_kind(entry)) is not None:
                yield Picture(kind, partial(_cover, entry))

    def edited(self, edit: Edit) -> bytes:
        replacements = {
            key: [f"{_KEYS.spelled(key)}={value}".encode() for value in values]
            for key, values in _KEYS.updates(self._stored, edit.values, edit.current).items()
        }
        entries = replaced(without(self.entries, edit.removed), replacements) + [Entry("", raw) for raw in edit.added]
        if edit.cover:
            entries = _with_cover(entries, edit.cover)
        parts = [_counted(self._vendor), len(entries).to_bytes(4, "little"), *(_counted(each.raw) for each in entries)]
        check_tag_size(sum(map(len, parts)))
        return b"".join(parts) + self._tail


def _with_cover(entries: list[Entry], cover: Cover) -> list[Entry]:
    entries = [entry for entry in entries if entry.key not in (_OLD_PICTURE, _OLD_PICTURE_MIME)]
    index = next((i for i, entry in enumerate(entries) if _picture_kind(entry) == FRONT_COVER), len(entries))
    entries[index : index + 1] = [Entry(_PICTURE, b"METADATA_BLOCK_PICTURE=" + base64.b64encode(cover_block(cover)))]
    return entries


def _picture_kind(entry: Entry) -> int | None:
    if entry.key == _PICTURE and (head := _from_base64(entry.raw[len(_PICTURE) + 1 :][:8])):
        return big(head[:4])
    return FRONT_COVER if entry.key == _OLD_PICTURE else None


def _cover(entry: Entry) -> Cover:
    data = _from_base64(_value(entry))
    return cover_in_block(data) if entry.key == _PICTURE else cover_from(data)


def _from_base64(text: bytes) -> bytes:
    try:
        return base64.b64decode(text + b"==")
    except binascii.Error:
        return b""


def _value(entry: Entry) -> bytes:
    return entry.raw[len(entry.key) + 1 :]


def _counted(data: bytes) -> bytes:
    return len(data).to_bytes(4, "little") + data


class CommentTag(Tag):
    """A Vorbis comment in its container, which alone knows how to write it back."""

    _comment: VorbisComment
    name = "Vorbis"

    def fields(self) -> Tags:
        return self._comment.fields()

    def pictures(self) -> Iterator[Picture]:
        return self._comment.pictures()

    def items(self) -> Iterator[Item]:
        for entry in self._comment.entries:
            yield Item(
                entry.key.upper(),
                as_text(_value(entry)),
                entry.raw,
                _KEYS.is_only_a_field(entry.key),
                _picture_kind(entry),
                entry.raw,
            )

    def is_empty(self) -> bool:
        return not self._comment.entries
