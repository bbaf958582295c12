"""Finding the tags that programs stack in front of and behind any kind of audio file."""

from earmark.tags import apev2
from earmark.tags.containers import mpeg
from earmark.tags.id3.envelope import HEADER, HEADER_BYTES, read_envelope, starts_tag
from earmark.tags.id3.frames import from_syncsafe
from earmark.tags.id3.lyrics3 import Lyrics3Tag, lyrics3_ending_at
from earmark.tags.id3.v1 import Id3v1Tag, id3v1_ending_at
from earmark.tags.id3.v2 import Id3v2Tag
from earmark.tags.limits import MAX_JUNK_BYTES, MAX_STACKED_TAGS, TagError
from earmark.tags.signatures import HEAD_BYTES, container_of, describe_other_content
from earmark.tags.source import Source
from earmark.tags.tag import Tag

_TRUST = (Id3v2Tag, apev2.ApeTag, Lyrics3Tag, Id3v1Tag)
_FOOTERLESS_SEARCH_BYTES = 8192
_TOO_MANY = f"the file has more than {MAX_STACKED_TAGS} tags in a row"


def leading_tags(source: Source) -> tuple[list[Tag], int]:
    """The tags before the audio, and where the audio starts."""
    tags: list[Tag] = []
    position = 0
    for _ in range(2 * MAX_STACKED_TAGS):  # junk may precede each
        head = source.read(position, HEAD_BYTES)
        if starts_tag(head):
            envelope = read_envelope(source, position, source.size)
            if envelope.is_readable:
                tags.append(Id3v2Tag(envelope, position, envelope.length))
            position += envelope.length
        elif head.startswith(apev2.MAGIC) and (ape := apev2.ape_starting_at(source, position)):
            tags.append(ape)
            position = ape.offset + ape.length
        elif container_of(head) or (not position and describe_other_content(head)):
            return tags, position
        elif junk := _junk_length(source, position):
            position += junk
        else:
            return tags, position
    raise TagError(_TOO_MANY)


def _junk_length(source: Source, position: int) -> int:
    """How far it is to the next tag or the audio; 0 if neither turns up."""
    for length in (MAX_JUNK_BYTES // 128, MAX_JUNK_BYTES):
        window = source.read(position, length)
        zeros = len(window) - len(window.lstrip(b"\0"))
        if container_of(window[zeros : zeros + HEAD_BYTES]):
            return zeros
        audio = mpeg.first_frame(window)
        if tag := HEADER.search(window, 0, len(window) if audio is None else audio):
            return tag.start()
        if audio is not None:
            return audio
    return 0


def trailing_tags(source: Source, floor: int) -> tuple[list[Tag], int]:
    """The tags behind the audio, outermost first, and where the audio ends."""
    tags: list[Tag] = []
    end = source.size
    while tag := (
        apev2.ape_ending_at(source, floor, end)
        or lyrics3_ending_at(source, floor, end)
        or _id3v2_ending_at(source, floor, end)
        or id3v1_ending_at(source, floor, end)
    ):
        tags.append(tag)
        end = tag.offset
        if len(tags) > MAX_STACKED_TAGS:
            raise TagError(_TOO_MANY)
    return tags, end


def _id3v2_ending_at(source: Source, floor: int, end: int) -> Id3v2Tag | None:
    tail_start = max(floor, end - _FOOTERLESS_SEARCH_BYTES)
    tail = source.read(tail_start, end - tail_start)
    if len(tail) >= HEADER_BYTES and tail[-HEADER_BYTES:].startswith(b"3DI"):
        starts = [end - from_syncsafe(tail[-4:]) - 2 * HEADER_BYTES]
    else:
        headers = HEADER.finditer(tail)
        starts = [tail_start + each.start() for each in headers if each.end() + from_syncsafe(each[0][6:]) == len(tail)]
    for start in starts:
        if start >= floor and HEADER.match(source.read(start, HEADER_BYTES)):
            envelope = read_envelope(source, start, end)
            if envelope.is_readable and start + envelope.length == end:
                return Id3v2Tag(envelope, start, envelope.length)
    return None


def by_trust(tags: list[Tag]) -> list[Tag]:
    """The kinds that hold the fullest text come first."""
    return sorted(tags, key=lambda tag: _TRUST.index(type(tag)))
