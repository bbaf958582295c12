"""AIFF and AIFC: an ID3 chunk as the main tag, and the name and author chunks kept in step with it."""

from earmark.model.changes.splice import Splice
from earmark.model.tags import Tags
from earmark.tags.containers.chunks import Chunk, Form, chunk_bytes
from earmark.tags.keymap import KeyMap, decoded
from earmark.tags.limits import check_tag_size
from earmark.tags.source import Source
from earmark.tags.tag import Container, Edit, Tag

_KEYS = KeyMap("aiff")


class _TextChunk(Tag):
    def __init__(self, source: Source, chunk: Chunk) -> None:
        self._chunk, self._key = chunk, chunk.id.decode().lower()
        self._stored = {self._key: [decoded(source.read(chunk.start, chunk.size).partition(b"\0")[0])]}

    def fields(self) -> Tags:
        return _KEYS.fields(self._stored)

    def plan(self, edit: Edit) -> list[Splice]:
        values, chunk = _KEYS.updates(self._stored, edit.values, edit.current).get(self._key), self._chunk
        if values is None:
            return []
        data = chunk_bytes("big", chunk.id, "; ".join(values).encode()) if values else b""
        return [Splice(chunk.offset, chunk.end - chunk.offset, data)]


def read(source: Source, start: int) -> Container:
    form = Form(source, start, "big", b"SSND")
    texts = [chunk for chunk in form.chunks if chunk.id.decode() in _KEYS.spelling.values()]
    check_tag_size(sum(chunk.size for chunk in texts))
    tags = form.id3_tags(b"ID3 ") + [_TextChunk(source, chunk) for chunk in texts]
    return Container(tags, form.end, lambda splices: form.resized(splices, start + 4, 4))
