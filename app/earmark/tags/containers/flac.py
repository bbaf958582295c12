"""FLAC: a chain of metadata blocks before the audio."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from earmark.model.changes.splice import Splice
from earmark.model.language import size
from earmark.model.tags import Cover
from earmark.tags.flac_picture import cover_block, cover_in_block
from earmark.tags.limits import TagError, check_entry_count, check_tag_size
from earmark.tags.source import Source, big
from earmark.tags.tag import FRONT_COVER, Container, Edit, Item, Picture
from earmark.tags.vorbis_comment import CommentTag, VorbisComment

COMMENT, LAST = 4, 0x80
_PADDING, _PICTURE = 1, 6
_AUDIO_SYNC = 0xFF


class _Block(NamedTuple):
    offset: int
    marker: int  # the kind, and whether it is the last
    size: int

    @property
    def kind(self) -> int:
        return self.marker & ~LAST

    @property
    def end(self) -> int:
        return self.offset + 4 + self.size

    @property
    def identity(self) -> bytes:
        return b"block at %d" % self.offset

    def removal(self) -> Splice:
        """Some block must still say that it is the last."""
        return Splice(self.offset, 4 + self.size, block_bytes(_PADDING | LAST, b"") if self.marker & LAST else b"")

    def replaced_by(self, data: bytes) -> Splice:
        return Splice(self.offset, 4 + self.size, block_bytes(self.marker, data))


class _CommentBlock(CommentTag):
    def __init__(self, source: Source, block: _Block | None) -> None:
        self._block = block
        self._comment = VorbisComment(source.read(block.offset + 4, block.size) if block else b"")

    def plan(self, edit: Edit) -> list[Splice]:
        if not self._comment.is_readable:
            raise TagError("the FLAC file's tag is too damaged to change safely")
        return [self._block.replaced_by(self._comment.edited(edit))] if self._block else []


class _MainTag(_CommentBlock):
    """The first comment block, together with the picture blocks."""

    def __init__(self, source: Source, blocks: list[_Block]) -> None:
        super().__init__(source, next((block for block in blocks if block.kind == COMMENT), None))
        self._source, self._blocks = source, blocks
        self._pictures = [(big(source.read(each.offset + 4, 4)), each) for each in blocks if each.kind == _PICTURE]

    def pictures(self) -> Iterator[Picture]:
        yield from (Picture(kind, partial(self._load, block)) for kind, block in self._pictures)
        yield from super().pictures()

    def items(self) -> Iterator[Item]:
        yield from super().items()
        for kind, block in self._pictures:
            yield Item("PICTURE", size(block.size), block.identity, picture_kind=kind)

    def plan(self, edit: Edit) -> list[Splice]:
        if not self._blocks or self._blocks[-1].end > self._source.size:
            raise TagError("the FLAC file ends in the middle of its header")
        has_own_cover = any(picture.kind == FRONT_COVER for picture in super().pictures())
        splices = super().plan(edit if has_own_cover else edit._replace(cover=None))
        splices += [block.removal() for _, block in self._pictures if block.identity in edit.removed]
        kept = [(kind, block) for kind, block in self._pictures if block.identity not in edit.removed]
        added = []
        if not self._block and (edit.added or any(edit.values.values())):
            added.append((COMMENT, self._comment.edited(edit._replace(cover=None))))
        if edit.cover and (front := next((block for kind, block in kept if kind == FRONT_COVER), None)):
            splices.append(front.replaced_by(cover_block(edit.cover)))
        elif edit.cover:
            added.append((_PICTURE, cover_block(edit.cover)))
        return splices + self._insertion(added) if added else splices

    def _insertion(self, added: list[tuple[int, bytes]]) -> list[Splice]:
        """New blocks go before the last one, which so stays last, unless that is the stream information."""
        last = self._blocks[-1]
        if len(self._blocks) > 1:
            return [Splice(last.offset, 0, b"".join(block_bytes(*block) for block in added))]
        data = b"".join(block_bytes(*block) for block in [*added, (_PADDING | LAST, bytes(1024))])
        return [Splice(last.offset, 1, bytes([last.kind])), Splice(last.end, 0, data)]

    def _load(self, block: _Block) -> Cover:
        return cover_in_block(self._source.read(block.offset + 4, block.size))


def read(source: Source, start: int) -> Container:
    blocks: list[_Block] = []
    position = start + 4
    while len(header := source.read(position, 4)) == 4 and header[0] != _AUDIO_SYNC:
        blocks.append(_Block(position, header[0], big(header[1:])))
        check_entry_count(len(blocks))
        position = blocks[-1].end
        if header[0] & LAST:
            break
    comments = [block for block in blocks if block.kind == COMMENT]
    check_tag_size(sum(block.size for block in comments))
    return Container([_MainTag(source, blocks), *(_CommentBlock(source, block) for block in comments[1:])], position)


def block_bytes(marker: int, data: bytes) -> bytes:
    if len(data) >= 1 << 24:
        raise TagError("FLAC cannot hold a tag or cover of 16 MiB or more")
    return bytes([marker]) + len(data).to_bytes(3) + data
