"""DSF: a header that points to an ID3v2 tag behind the audio."""

import struct

from earmark.model.changes.splice import Splice
from earmark.tags.id3.envelope import HEADER_BYTES, read_envelope, starts_tag
from earmark.tags.id3.v2 import Id3v2Tag, new_tag
from earmark.tags.limits import TagError
from earmark.tags.source import Source, little
from earmark.tags.tag import Container, growth

_SIZE_AND_POINTER = struct.Struct("<QQ")
_FORMAT_CHUNK = 28


def read(source: Source, start: int) -> Container:
    offset = start + little(source.read(start + 20, 8))
    audio_chunk = start + _FORMAT_CHUNK + little(source.read(start + _FORMAT_CHUNK + 4, 8))
    audio_end = audio_chunk + little(source.read(audio_chunk + 4, 8))
    tag = new_tag(source.size)
    if offset > start and starts_tag(source.read(offset, HEADER_BYTES)):
        envelope = read_envelope(source, offset, source.size)
        if envelope.is_readable:
            tag = Id3v2Tag(envelope, offset, envelope.length)

    def complete(splices: list[Splice]) -> list[Splice]:
        if audio_end > tag.offset:
            raise TagError("the DSF file is cut short, so a tag at its end would be played as audio")
        header = _SIZE_AND_POINTER.pack(source.size - start + growth(splices), tag.offset - start)
        return [*splices, Splice(start + 12, len(header), header)]

    return Container([tag], source.size, complete)
