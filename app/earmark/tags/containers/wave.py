"""WAV and RF64: an ID3 chunk as the main tag, and the older INFO list kept in step with it."""

from earmark.model.splice import Splice
from earmark.model.tags import Tags
from earmark.tags.containers.chunks import ByteOrder, Chunk, Form, chunk_bytes, chunks_in
from earmark.tags.keymap import Entry, KeyMap, decoded, gathered, replaced
from earmark.tags.limits import check_tag_size
from earmark.tags.source import Source, little
from earmark.tags.tag import Container, Edit, Tag

_KEYS = KeyMap("riff")


class _InfoList(Tag):
    always_updated = True  # it is the only tag that many programs read

    def __init__(self, source: Source, chunk: Chunk, order: ByteOrder) -> None:
        self._chunk, self._order = chunk, order
        end = chunk.start + chunk.size
        items = [item for item in chunks_in(source, chunk.start + 4, end, order) if item.end <= end]
        self._entries = [
            Entry(item.id.decode().lower(), chunk_bytes(order, item.id, source.read(item.start, item.size)))
            for item in items
        ]
        items_end = items[-1].end if items else chunk.start + 4
        self._leftover = source.read(items_end, end - items_end)
        self._stored = gathered((key, [decoded(raw[8:].partition(b"\0")[0])]) for key, raw in self._entries)

    def fields(self) -> Tags:
        return _KEYS.fields(self._stored)

    def plan(self, edit: Edit) -> list[Splice]:
        replacements = {
            key: [chunk_bytes(self._order, key.upper().encode(), "; ".join(values).encode() + b"\0")] if values else []
            for key, values in _KEYS.updates(self._stored, edit.values, edit.current).items()
        }
        entries = replaced(self._entries, replacements)
        if entries == self._entries:
            return []
        body = b"INFO" + b"".join(entry.raw for entry in entries) + self._leftover
        chunk = self._chunk
        return [Splice(chunk.offset, chunk.end - chunk.offset, chunk_bytes(self._order, b"LIST", body))]


def read(source: Source, start: int) -> Container:
    head = source.read(start, 36)
    has_long_sizes = head[:4] in (b"RF64", b"BW64") and head[12:16] == b"ds64"
    order: ByteOrder = "big" if head.startswith(b"RIFX") else "little"
    form = Form(source, start, order, b"data", little(head[28:36]) if has_long_sizes else 0)
    lists = [
        each for each in form.chunks if each.id == b"LIST" and source.read(each.start, min(each.size, 4)) == b"INFO"
    ]
    check_tag_size(sum(chunk.size for chunk in lists))
    tags = form.id3_tags(b"id3 ") + [_InfoList(source, chunk, order) for chunk in lists]
    size_field = (start + 20, 8) if has_long_sizes else (start + 4, 4)
    return Container(tags, form.end, lambda splices: form.resized(splices, *size_field))
