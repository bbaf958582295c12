"""What every kind of tag, and every container, offers to reading and planning."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

from earmark.model.changes.splice import Splice
from earmark.model.language import size
from earmark.model.tags import Cover, Tags

OTHER_PICTURE, FRONT_COVER = 0, 3


class Picture(NamedTuple):
    kind: int  # as numbered by ID3, FLAC and ASF
    load: Callable[[], Cover]


class Edit(NamedTuple):
    values: Tags
    current: Tags  # what all the file's tags together say now
    cover: Cover | None = None
    id3_version: int | None = None
    removed: frozenset[bytes] = frozenset()  # the `raw` of items
    added: tuple[bytes, ...] = ()  # the `portable` of items


class Item(NamedTuple):
    """One frame, comment, atom or attribute."""

    key: str
    value: str
    raw: bytes  # tells it from every other
    is_field: bool = False
    picture_kind: int | None = None
    portable: bytes = b""  # as another tag of its kind could take it in
    first_picture: bytes = b""  # of an item that holds several; it stands for that one among an edit's `removed`


class Tag(ABC):
    """One tag in a file, or the place where a missing one would go."""

    # Whether changes reach it as a secondary tag even while it holds none of our fields.
    always_updated = False
    is_wanted = False  # the file lacks this secondary tag, and should get one
    format = ""
    name = ""
    span = (0, 0)  # offset and length, of a tag that stands outside its container

    @abstractmethod
    def fields(self) -> Tags: ...

    @abstractmethod
    def plan(self, edit: Edit) -> list[Splice]: ...

    def pictures(self) -> Iterator[Picture]:
        return iter(())

    def items(self) -> Iterator[Item]:
        return iter(())

    def is_empty(self) -> bool:
        """Whether it holds nothing at all, not even entries that are not ours."""
        return not self.fields()


class Container(NamedTuple):
    tags: list[Tag]  # the main one first
    end: int  # tags appended to the file cannot start before this
    # Given the splices of those tags, adds the ones that keep the container's sizes and offsets true.
    complete: Callable[[list[Splice]], list[Splice]] = list


def growth(splices: list[Splice]) -> int:
    return sum(len(splice.data) - splice.length for splice in splices)


def cover_from(data: bytes, stated_mime: str = "") -> Cover:
    """The bytes are believed before the stated type, which is often wrong or missing."""
    if data.startswith(b"\x89PNG"):
        return Cover(data, "image/png")
    return Cover(data, "image/jpeg" if data.startswith(b"\xff\xd8") or "/" not in stated_mime else stated_mime)


def as_text(data: bytes) -> str:
    """For showing data that may or may not be text."""
    text = data[:2000].decode(errors="replace").replace("\0", " ").strip()
    is_text = len(data) < 2000 and "\ufffd" not in text and " ".join(text.split()).isprintable()
    return text if is_text else size(len(data))
