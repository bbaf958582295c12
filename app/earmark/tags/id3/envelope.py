"""What surrounds the frames of an ID3v2 tag: header, extended header, padding and footer."""

import re
from typing import NamedTuple

from earmark.tags.id3.frames import FLAGS, VALID_ID, Frame, from_syncsafe, resynchronised, split_frames, to_syncsafe
from earmark.tags.limits import MAX_JUNK_BYTES, check_tag_size
from earmark.tags.source import Source, big

HEADER = re.compile(rb"ID3[\x02-\x04][\x00-\x09].[\x00-\x7f]{4}", re.DOTALL)
HEADER_BYTES = 10
UNSYNCHRONISED, _EXTENDED, _FOOTER = 0x80, 0x40, 0x10
_PADDING_BYTES = 1024  # lets other programs edit the tag without moving the audio


class Envelope(NamedTuple):
    """Bytes inside the tag that are neither frames nor padding are `leftover`: damaged frames, or even audio."""

    frames: list[Frame]
    version: int = 4
    length: int = 0  # in the file
    flags: int = 0
    padding: int = 0
    leftover: bytes = b""
    is_cut_off: bool = False
    is_readable: bool = True

    def render(self) -> bytes:
        """The extended header is dropped, as its checksum and restrictions would no longer hold."""
        frames = b"".join(frame.render(self.version) for frame in self.frames)
        flags = self.flags & (UNSYNCHRONISED | _FOOTER) if self.version == 4 else 0
        spare = self.length - HEADER_BYTES - len(frames)
        padding = self.padding if self.leftover or flags & _FOOTER else spare if spare >= 0 else _PADDING_BYTES
        size = len(frames) + padding + len(self.leftover)
        check_tag_size(size)
        header = bytes([self.version, 0, flags]) + to_syncsafe(size)
        footer = b"3DI" + header if flags & _FOOTER else b""
        return b"".join((b"ID3", header, frames, bytes(padding), self.leftover, footer))


def starts_tag(data: bytes) -> bool:
    return len(data) >= HEADER_BYTES and data.startswith(b"ID3") and data[3] < 0x20


def read_envelope(source: Source, offset: int, limit: int) -> Envelope:
    """The tag at `offset`, of which nothing lies beyond `limit`."""
    header = source.read(offset, HEADER_BYTES)
    version, flags, size = header[3], header[5], from_syncsafe(header[6:])
    start, room = offset + HEADER_BYTES, limit - offset - HEADER_BYTES
    is_cut_off, size = size > room, min(size, room)
    if version not in FLAGS or (version == 2 and flags & _EXTENDED):  # in v2.2 that flag means an undefined compression
        return Envelope([], length=HEADER_BYTES + size, is_cut_off=is_cut_off, is_readable=False)
    if flags & _FOOTER and (size + HEADER_BYTES > room or source.read(start + size, 3) != b"3DI"):
        flags &= ~_FOOTER
    frames, tail = _frames_and_tail(source.read(start, size), version, flags)
    if VALID_ID.match(tail) and not flags and size < room:
        # The stated size may be too small. It is, if the frames go on and lead up to the audio.
        longer = source.read(start, min(room, size + MAX_JUNK_BYTES))
        more, end = split_frames(longer, version)
        if end > size and longer[end:].lstrip(b"\0").startswith(b"\xff"):
            frames, tail, size = more, b"", end
    leftover = tail.lstrip(b"\0") if tail.count(0) < len(tail) else b""
    length = size + HEADER_BYTES * (2 if flags & _FOOTER else 1)
    return Envelope(frames, version, length, flags, len(tail) - len(leftover), leftover, is_cut_off)


def _frames_and_tail(body: bytes, version: int, flags: int) -> tuple[list[Frame], bytes]:
    if flags & UNSYNCHRONISED and version < 4:
        body = resynchronised(body)
    if flags & _EXTENDED and not VALID_ID.match(body):  # some programs set the flag and write no such header
        body = body[from_syncsafe(body[:4]) if version == 4 else 4 + big(body[:4]) :]
    frames, end = split_frames(body, version)
    return frames, body[end:]
