"""What the services' replies have in common."""

from collections.abc import Sequence
from typing import Annotated, Protocol

import msgspec

from earmark.model.tags import Tags

# Identifiers go into addresses, so nothing else may pass for one.
Mbid = Annotated[str, msgspec.Meta(pattern=r"\A[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\Z")]
Count = Annotated[int, msgspec.Meta(ge=0, le=9999)]  # of tracks or discs, or a place among them
Milliseconds = Annotated[float, msgspec.Meta(ge=0, le=1e9)]  # eleven days; no track is longer
VARIOUS_ARTISTS = "89ad4ac3-39f7-470e-963a-56509c546377"
_LONGEST_VALUE = 2000


class ReplyStore(Protocol):
    def get(self, key: str) -> bytes | None: ...

    def put(self, key: str, data: bytes, *, is_miss: bool) -> None: ...


class Credit(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def joinphrase(self) -> str | None: ...


def credited(credits: Sequence[Credit]) -> str:
    return "".join(credit.name + (credit.joinphrase or "") for credit in credits)


def as_value(text: str | None) -> str:
    """A server's text as a tag can hold it."""
    return (text or "").replace("\0", "")[:_LONGEST_VALUE]


def tags_from(**values: str | int | list[str] | list[str | None] | None) -> Tags:
    """Without the unknown ones."""
    tags = {}
    for name, value in values.items():
        given = [each for each in (value if isinstance(value, list) else [value]) if each is not None]
        texts = [as_value(str(each)) for each in given]
        if texts := [text for text in texts if text.strip()]:
            tags[name] = list(dict.fromkeys(texts))
    return tags
