"""Ogg pages: walking, laying out and renumbering them."""

import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from earmark.model.changes.splice import Splice
from earmark.tags.source import Source

CONTINUED, FIRST, FINAL = 1, 2, 4
FULL_SEGMENT = 255  # a shorter segment ends its packet
_HEADER = struct.Struct("<5sBqIIIB")
_MAGIC = b"OggS\0"
_MAX_SEGMENTS = 255
_SEQUENCE_OFFSET = 18
_SEARCH_BYTES = 1 << 16
_REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class Page(NamedTuple):
    offset: int
    flags: int
    granule: int
    serial: int
    sequence: int
    checksum: int
    lacing: bytes

    @property
    def body_offset(self) -> int:
        return self.offset + _HEADER.size + len(self.lacing)

    @property
    def end(self) -> int:
        return self.body_offset + sum(self.lacing)


def pages_from(source: Source, position: int) -> Iterator[Page]:
    """Skips any junk between pages. The last page may reach beyond the end of a truncated file."""
    while len(header := source.read(position, _HEADER.size + _MAX_SEGMENTS)) >= _HEADER.size:
        magic, flags, granule, serial, sequence, checksum, count = _HEADER.unpack_from(header)
        if magic == _MAGIC:
            page = Page(position, flags, granule, serial, sequence, checksum, header[_HEADER.size :][:count])
            yield page
            position = page.end
        elif (found := header.find(_MAGIC)) > 0 or (found := source.read(position, _SEARCH_BYTES).find(_MAGIC)) > 0:
            position += found
        else:
            position += _SEARCH_BYTES - len(_MAGIC)


def lacing_for(size: int) -> bytes:
    return bytes([FULL_SEGMENT]) * (size // FULL_SEGMENT) + bytes([size % FULL_SEGMENT])


def laid_out(old: list[Page], lacing: bytes, body: bytes) -> list[bytes]:
    """Header pages to stand in for `old`: as many, if the segments allow, so that no later page needs a new number."""
    count = min(max(len(old), -(-len(lacing) // _MAX_SEGMENTS)), len(lacing))
    pages = []
    position = 0
    for index in range(count):
        start, end = len(lacing) * index // count, len(lacing) * (index + 1) // count
        segments = lacing[start:end]
        flags = CONTINUED * (lacing[start - 1] == FULL_SEGMENT) if index else old[0].flags & ~FINAL
        granule = 0 if min(segments) < FULL_SEGMENT else -1
        if index == count - 1:
            flags, granule = flags | old[-1].flags & FINAL, old[-1].granule
        sequence = (old[0].sequence + index) % 2**32
        page = _HEADER.pack(_MAGIC, flags, granule, old[0].serial, sequence, 0, len(segments))
        page += segments + body[position : position + sum(segments)]
        pages.append(page[:22] + _checksum(page).to_bytes(4, "little") + page[26:])
        position += sum(segments)
    return pages


def renumbered(source: Source, last: Page, shift: int) -> Iterator[Splice]:
    """New numbers for the pages of the stream that follow `last`."""
    for page in pages_from(source, last.end):
        if page.serial != last.serial:
            continue
        if page.flags & FIRST:  # a chained stream that reuses the serial number
            return
        sequence = (page.sequence + shift) % 2**32
        # The checksum is linear, so it follows from the changed bits alone, and a damaged page stays detectable.
        difference = (sequence ^ page.sequence).to_bytes(4, "little")
        checksum = page.checksum ^ _checksum(difference.ljust(page.end - page.offset - _SEQUENCE_OFFSET, b"\0"))
        yield Splice(page.offset + _SEQUENCE_OFFSET, 8, struct.pack("<II", sequence, checksum))


def _checksum(data: bytes) -> int:
    """Ogg's CRC is zlib's with the bits in the opposite order and no inversions."""
    mirrored = zlib.crc32(data.translate(_REVERSED_BITS), 0xFFFFFFFF) ^ 0xFFFFFFFF
    return int.from_bytes(mirrored.to_bytes(4, "little").translate(_REVERSED_BITS))
