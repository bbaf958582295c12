"""WAV and RF64: an ID3 chunk as the main tag, and the older INFO list kept in step with it."""

import unicodedata
from collections.abc import Iterator
from contextlib import suppress

from earmark import system
from earmark.model.changes.splice import Splice
from earmark.model.tags import Tags
from earmark.tags.containers.chunks import ByteOrder, Chunk, Form, chunk_bytes, chunks_in
from earmark.tags.keymap import Entry, KeyMap, decoded, gathered, replaced, without
from earmark.tags.limits import check_tag_size
from earmark.tags.source import Source, little
from earmark.tags.tag import Container, Edit, Item, Tag

_KEYS = KeyMap("riff")


class _InfoList(Tag):
    always_updated = True  # it is the only tag that many programs read
    name = "INFO"

    def __init__(self, source: Source, form: Form, chunk: Chunk | None) -> None:
        """Without a chunk, the place for one."""
        self._form, self._chunk, self.is_wanted = form, chunk, chunk is None
        start, end = (chunk.start + 4, chunk.start + chunk.size) if chunk else (0, 0)
        items = [item for item in chunks_in(source, start, end, form.order) if item.end <= end]
        self._entries = [
            Entry(item.id.decode().lower(), chunk_bytes(form.order, item.id, source.read(item.start, item.size)))
            for item in items
        ]
        items_end = items[-1].end if items else start
        self._leftover = source.read(items_end, end - items_end)
        self._stored = gathered((key, [decoded(raw[8:].partition(b"\0")[0])]) for key, raw in self._entries)

    def fields(self) -> Tags:
        return _KEYS.fields(self._stored)

    def items(self) -> Iterator[Item]:
        return (
            Item(key.upper(), decoded(raw[8:].partition(b"\0")[0]), raw, _KEYS.knows(key)) for key, raw in self._entries
        )

    def plan(self, edit: Edit) -> list[Splice]:
        order = self._form.order
        replacements = {
            key: [chunk_bytes(order, key.upper().encode(), _encoded("; ".join(values)) + b"\0")] if values else []
            for key, values in _KEYS.updates(self._stored, edit.values, edit.current).items()
        }
        entries = replaced(without(self._entries, edit.removed), replacements)
        if entries == self._entries:
            return []
        data = chunk_bytes(order, b"LIST", b"INFO" + b"".join(entry.raw for entry in entries) + self._leftover)
        if chunk := self._chunk:
            return [Splice(chunk.offset, chunk.end - chunk.offset, data)]
        return [Splice(self._form.new_place, 0, data)]


def _encoded(text: str) -> bytes:
    """Windows reads the list in its ANSI code page. What that cannot spell stays whole for the others, as UTF-8."""
    with suppress(UnicodeEncodeError, LookupError):
        return unicodedata.normalize("NFC", text).encode(system.host.ansi_code_page)
    return text.encode()


def read(source: Source, start: int) -> Container:
    head = source.read(start, 36)
    has_long_sizes = head[:4] in (b"RF64", b"BW64") and head[12:16] == b"ds64"
    order: ByteOrder = "big" if head.startswith(b"RIFX") else "little"
    form = Form(source, start, order, b"data", little(head[28:36]) if has_long_sizes else 0)
    lists: list[Chunk | None] = [
        each for each in form.chunks if each.id == b"LIST" and source.read(each.start, min(each.size, 4)) == b"INFO"
    ]
    check_tag_size(sum(chunk.size for chunk in lists if chunk))
    tags = form.id3_tags(b"id3 ") + [_InfoList(source, form, chunk) for chunk in lists or [None]]
    size_field = (start + 20, 8) if has_long_sizes else (start + 4, 4)
    return Container(tags, form.end, lambda splices: form.resized(splices, *size_field))
