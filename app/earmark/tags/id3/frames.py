"""Splitting an ID3v2 tag into raw frames, and joining them again."""

import re
import zlib
from functools import cache
from typing import NamedTuple

from earmark.tags.limits import check_entry_count
from earmark.tags.source import big


class FormatFlags(NamedTuple):
    grouped: int
    compressed: int
    encrypted: int
    unsynchronised: int = 0
    has_length: int = 0


FLAGS = {2: FormatFlags(0, 0, 0), 3: FormatFlags(0x20, 0x80, 0x40), 4: FormatFlags(0x40, 0x08, 0x04, 0x02, 0x01)}

VALID_ID = re.compile(rb"[A-Z0-9]{4}")
_LIKELY_ID = re.compile(rb"[A-Z][A-Z0-9]{2}[A-Z0-9 \0]")
_ITUNES_IDS = {"PCS": "PCST", "TCT": "TCAT", "TDR": "TDRL", "TDS": "TDES", "TID": "TGID", "TKW": "TKWD", "WFD": "WFED"}


class Frame(NamedTuple):
    id: str
    flags: int
    data: bytes

    @property
    def name(self) -> str:
        """The four-letter id, also for the v2.2 ids that some programs put into later tags."""
        short = self.id.rstrip("\0 ")
        return _long_ids().get(short, self.id) if len(short) == 3 else self.id

    def content(self, version: int, limit: int) -> bytes:
        """The data without the layers its flags announce, inflated to `limit` at most. Empty if unreadable."""
        flags, data = FLAGS[version], self.data
        if self.flags & flags.encrypted:
            return b""
        if self.flags & flags.unsynchronised:
            data = resynchronised(data)
        if self.flags & flags.grouped:
            data = data[1:]
        if self.flags & (flags.has_length | flags.compressed):
            data = data[4:]
        if self.flags & flags.compressed:
            try:
                return zlib.decompressobj().decompress(data, limit)
            except zlib.error:
                return b""
        return data

    def render(self, version: int) -> bytes:
        size = to_syncsafe(len(self.data)) if version == 4 else len(self.data).to_bytes(4)
        return self.id.encode("latin-1") + size + self.flags.to_bytes(2) + self.data


@cache
def _long_ids() -> dict[str, str]:
    from mutagen.id3 import Frames_2_2

    derived = {short: frame.__mro__[1].__name__ for short, frame in Frames_2_2.items()}
    return {short: name for short, name in derived.items() if len(name) == 4} | _ITUNES_IDS


def from_syncsafe(data: bytes) -> int:
    """A size with a high bit set cannot be syncsafe: its writer meant a plain number."""
    value = big(data)
    if value & 0x80808080:
        return value
    return value & 0x7F | value >> 1 & 0x3F80 | value >> 2 & 0x1FC000 | value >> 3 & 0xFE00000


def to_syncsafe(value: int) -> bytes:
    return bytes(value >> shift & 0x7F for shift in (21, 14, 7, 0))


def resynchronised(data: bytes) -> bytes:
    return data.replace(b"\xff\x00", b"\xff")


def unsynchronised(data: bytes) -> bytes:
    return re.sub(rb"\xff(?=[\x00\xe0-\xff]|\Z)", b"\xff\x00", data)


def split_frames(body: bytes, version: int) -> tuple[list[Frame], int]:
    """The frames, and the position where padding or damage begins."""
    content_end = len(body.rstrip(b"\0"))
    frames, end = _walk(body, content_end, version, sizes_to_try=1)
    if end < content_end:
        more, further = _walk(body, content_end, version, sizes_to_try=2)
        is_before_padding = not any(body[end : end + 10])
        if len(more) > len(frames) or (further >= content_end and not is_before_padding):
            return more, further
    return frames, end


def _walk(body: bytes, content_end: int, version: int, sizes_to_try: int) -> tuple[list[Frame], int]:
    id_length, header_length = (3, 6) if version == 2 else (4, 10)

    def is_boundary(position: int) -> bool:
        if position >= content_end:
            return position <= len(body)
        return _LIKELY_ID.match(body[position : position + id_length].ljust(4)) is not None

    frames: list[Frame] = []
    position = 0
    while position + header_length <= len(body) and body[position]:
        header, start = body[position : position + header_length], position + header_length
        ends = [start + size for size in _possible_sizes(header, version)[:sizes_to_try]]
        end = next(filter(is_boundary, ends), None)
        if end is None:
            end = ends[0]
            if end > len(body) or not is_boundary(position):
                break
        frames.append(Frame(header[:id_length].decode("latin-1"), big(header[8:]), body[start:end]))
        check_entry_count(len(frames))
        position = end
    return frames, position


def _possible_sizes(header: bytes, version: int) -> tuple[int, ...]:
    """Old iTunes wrote plain sizes into v2.4, and a few programs syncsafe ones into v2.3."""
    if version == 2:
        return (big(header[3:6]),)
    plain, syncsafe = big(header[4:8]), from_syncsafe(header[4:8])
    return (syncsafe, plain) if version == 4 else (plain, syncsafe)
