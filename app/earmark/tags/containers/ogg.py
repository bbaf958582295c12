"""Ogg Vorbis, Opus, FLAC and Speex. Of several streams, the first audio stream holds the tags."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from earmark.model.changes.splice import Splice
from earmark.tags.containers import flac
from earmark.tags.containers.ogg_pages import FIRST, FULL_SEGMENT, Page, lacing_for, laid_out, pages_from, renumbered
from earmark.tags.limits import MAX_ENTRIES, TagError, check_tag_size
from earmark.tags.source import Source
from earmark.tags.tag import Container, Edit
from earmark.tags.vorbis_comment import CommentTag, VorbisComment

# How a codec's first packet starts, and how its comment packet does. None stands for a FLAC block header.
_CODECS = {b"\x01vorbis": b"\x03vorbis", b"OpusHead": b"OpusTags", b"Speex   ": b"", b"\x7fFLAC": None, b"fLaC": None}
_MAX_HEADER_PACKETS = 16


class _Packet(NamedTuple):
    pages: list[Page]
    first_segment: int  # in the first of them
    data: bytes


class _CommentPacket(CommentTag):
    def __init__(self, source: Source, packet: _Packet, prefix: bytes | None) -> None:
        self._source, self._packet, self._prefix = source, packet, prefix
        self._comment = VorbisComment(packet.data[4 if prefix is None else len(prefix) :])

    def plan(self, edit: Edit) -> list[Splice]:
        if not self._comment.is_readable:
            raise TagError("the Ogg file's tag is too damaged to change safely")
        old, comment = self._packet, self._comment.edited(edit)
        packet = flac.block_bytes(old.data[0], comment) if self._prefix is None else self._prefix + comment
        if packet == old.data:
            return []
        # Other packets may share the first and the last page.
        lacing = b"".join(page.lacing for page in old.pages)
        body = b"".join(self._source.read(page.body_offset, sum(page.lacing)) for page in old.pages)
        start = sum(lacing[: old.first_segment])
        after = old.first_segment + len(lacing_for(len(old.data)))
        lacing = lacing[: old.first_segment] + lacing_for(len(packet)) + lacing[after:]
        pages = laid_out(old.pages, lacing, body[:start] + packet + body[start + len(old.data) :])
        return self._splices(pages)

    def _splices(self, pages: list[bytes]) -> list[Splice]:
        """Page by page, because the pages of other streams may lie between them."""
        *earlier, last = old = self._packet.pages
        splices = [
            Splice(page.offset, page.end - page.offset, b"".join(pages[index : index + 1]))
            for index, page in enumerate(earlier)
        ]
        splices.append(Splice(last.offset, last.end - last.offset, b"".join(pages[len(earlier) :])))
        if len(pages) != len(old):
            splices += renumbered(self._source, last, len(pages) - len(old))
        return splices


def read(source: Source, start: int) -> Container:
    pages = islice(pages_from(source, start), MAX_ENTRIES)
    has_streams = False
    for page in pages:
        if not page.flags & FIRST:
            break
        has_streams = True
        head = source.read(page.body_offset, 8)
        for magic, prefix in _CODECS.items():
            if head.startswith(magic):
                stream = chain([page], (each for each in pages if each.serial == page.serial))
                packet = _comment_packet(source, stream, prefix)
                return Container([_CommentPacket(source, packet, prefix)], packet.pages[-1].end)
    if not has_streams:
        raise TagError("the start of the Ogg stream is missing")
    return Container([], source.size)


def _comment_packet(source: Source, pages: Iterator[Page], prefix: bytes | None) -> _Packet:
    for packet in islice(_packets(source, pages), 1, _MAX_HEADER_PACKETS):
        if prefix is None and packet.data and packet.data[0] & ~flac.LAST == flac.COMMENT:
            return packet
        if prefix is not None and packet.data.startswith(prefix):
            return packet
    raise TagError("the Ogg file's header is damaged or cut short")


def _packets(source: Source, pages: Iterator[Page]) -> Iterator[_Packet]:
    spanned: list[Page] = []
    data = bytearray()
    first_segment = 0
    for page in pages:
        if page.end > source.size:
            return
        body, position = source.read(page.body_offset, sum(page.lacing)), 0
        if spanned:
            spanned.append(page)
        for index, size in enumerate(page.lacing):
            if not spanned:
                spanned, first_segment = [page], index
            data += body[position : position + size]
            position += size
            if size < FULL_SEGMENT:
                yield _Packet(spanned, first_segment, bytes(data))
                spanned, data = [], bytearray()
        check_tag_size(len(data))
