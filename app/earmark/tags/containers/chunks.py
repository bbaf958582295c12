"""The chunk structure that WAV and AIFF share, and the ID3 chunk that both use for tags."""

import re
from functools import partial
from typing import Literal, NamedTuple

from earmark.model.changes.splice import Splice
from earmark.tags.id3.envelope import HEADER_BYTES, Envelope, read_envelope, starts_tag
from earmark.tags.id3.v1 import TAG_BYTES
from earmark.tags.id3.v2 import Id3v2Tag, new_tag
from earmark.tags.limits import TagError, check_entry_count, check_tag_size
from earmark.tags.source import Source
from earmark.tags.tag import Tag, growth

ByteOrder = Literal["little", "big"]
UNKNOWN_SIZE = 0xFFFFFFFF
_CHUNK_ID = re.compile(rb"[!-~][ -~]{3}")


class Chunk(NamedTuple):
    id: bytes
    offset: int
    size: int
    padding: int

    @property
    def start(self) -> int:
        return self.offset + 8

    @property
    def end(self) -> int:
        return self.start + self.size + self.padding


def chunk_bytes(order: ByteOrder, chunk_id: bytes, data: bytes) -> bytes:
    return chunk_id + len(data).to_bytes(4, order) + data + bytes(len(data) % 2)


def chunks_in(source: Source, position: int, end: int, order: ByteOrder, long_size: int = 0) -> list[Chunk]:
    """As far as they make sense; the last may reach beyond `end`. `long_size` is the size of RF64's audio."""
    chunks: list[Chunk] = []
    while position + 8 <= end and _CHUNK_ID.match(header := source.read(position, 8)):
        if header.startswith(b"APETAGEX") or (header.startswith(b"TAG") and end - position == TAG_BYTES):
            break
        size = int.from_bytes(header[4:], order)
        size = long_size if long_size and header[:4] == b"data" else size
        after = position + 8 + size
        # An odd size should be followed by a byte of padding, but some programs leave it out.
        padded = size % 2 and after < end and not _is_unpadded_chunk(source, after, end, order)
        chunks.append(Chunk(header[:4], position, size, int(padded)))
        check_entry_count(len(chunks))
        position = chunks[-1].end
    return chunks


def _is_unpadded_chunk(source: Source, position: int, end: int, order: ByteOrder) -> bool:
    header = source.read(position, 8)
    fits = position + 8 + int.from_bytes(header[4:], order) <= end
    return bool(_CHUNK_ID.match(header)) and (fits or header.startswith((b"data", b"SSND", b"TAG")))


class Form:
    """The outermost chunk. Its stated size is often wrong, so the chunks inside are followed to the end of the file."""

    def __init__(self, source: Source, start: int, order: ByteOrder, audio_id: bytes, long_size: int = 0) -> None:
        self.order, self._source, self._start, self._is_rf64 = order, source, start, bool(long_size)
        found = chunks_in(source, start + 12, source.size, order, long_size)
        self.chunks = [chunk for chunk in found if chunk.end <= source.size]
        self._audio = next((chunk for chunk in found if chunk.id == audio_id), None)
        self._cut = found[len(self.chunks) :]
        self.end = self.chunks[-1].end if self.chunks else start + 12
        if self._cut and self._audio in self._cut:
            self.end = self._cut[0].start

    @property
    def new_place(self) -> int:
        """Last, as simple readers expect the audio early; but before it if not every reader would get that far."""
        obstacles = [chunk for chunk in self.chunks[:-1] if chunk.size % 2 != chunk.padding]
        if self._audio and (obstacles or self._is_rf64 or self.end != self._source.size or not self._audio.size):
            return min(chunk.offset for chunk in [*obstacles, self._audio])
        return self.end

    def id3_tags(self, new_id: bytes) -> list[Tag]:
        """Those the file has, or else the place for one."""
        chunks = [chunk for chunk in self.chunks + self._cut if chunk.id.lower() in (b"id3 ", b"id32")]
        check_tag_size(sum(min(chunk.end, self._source.size) - chunk.start for chunk in chunks))
        tags: list[Tag] = [tag for chunk in chunks if (tag := self._id3_tag(chunk))]
        return tags or [new_tag(self.new_place, partial(chunk_bytes, self.order, new_id))]

    def resized(self, splices: list[Splice], size_offset: int, width: int) -> list[Splice]:
        """`splices`, and one for the form's own size field."""
        if not self._audio:
            raise TagError("the file is damaged: its audio cannot be found")
        is_last_rewritten = any(splice.length and splice.offset + splice.length == self.end for splice in splices)
        if (self.end - self._start) % 2 and not is_last_rewritten and any(s.offset == self.end for s in splices):
            splices = [Splice(self.end, 0, b"\0"), *splices]  # the last chunk lacked its padding
        size = int.from_bytes(self._source.read(size_offset, width), self.order)
        true_size = self.end - self._start - 8
        if self._audio not in self._cut and (self.end == self._source.size or size < true_size) and self._audio.size:
            size = true_size
        elif size in (0, UNKNOWN_SIZE):  # written as a stream
            return splices
        size = max(0, size + growth(splices))
        if size >= 1 << 8 * width:
            raise TagError("the tag would take the file beyond the 4 GiB that its format allows")
        return [*splices, Splice(size_offset, width, size.to_bytes(width, self.order))]

    def _id3_tag(self, chunk: Chunk) -> Id3v2Tag | None:
        wrap, end = partial(chunk_bytes, self.order, chunk.id), min(chunk.start + chunk.size, self._source.size)
        head, length = self._source.read(chunk.start, min(chunk.size, HEADER_BYTES)), chunk.end - chunk.offset
        if not starts_tag(head):
            is_blank = chunk in self.chunks and not any(self._source.read(chunk.start, chunk.size))
            return Id3v2Tag(Envelope([]), chunk.offset, length, wrap) if is_blank else None
        envelope = read_envelope(self._source, chunk.start, end)
        rest = self._source.read(chunk.start + envelope.length, end - chunk.start - envelope.length)
        # Here the chunk's size counts, and a tag that claims more is merely wrong.
        envelope = envelope._replace(is_cut_off=chunk.start + chunk.size > self._source.size)
        length = min(chunk.end, self._source.size) - chunk.offset
        return Id3v2Tag(envelope, chunk.offset, length, lambda tag: wrap(tag + rest)) if envelope.is_readable else None
