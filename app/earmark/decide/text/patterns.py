"""Patterns such as `{artist}/{album}/{tracknumber} {title}`."""

import re
from collections.abc import Collection
from typing import NamedTuple

from earmark.model.errors import RefusedError
from earmark.model.reasons import Why, because

_LONGEST_PATTERN = 500  # characters; far more than any path needs
_SLASH = re.compile(r"[/\\]")
_FIELD = re.compile(r"\{([^{}]*)\}")  # "{title}"


class Slot(NamedTuple):
    """A field in a pattern, and the fixed text that follows it."""

    field: str
    text_after: str


class Level(NamedTuple):
    """The part of a pattern that names one folder, or the file."""

    opening: str  # the fixed text before the first field
    slots: tuple[Slot, ...]

    @property
    def fields(self) -> list[str]:
        return [slot.field for slot in self.slots]


def parse_pattern(pattern: str, names: Collection[str]) -> list[Level]:
    """The pattern's folders, and last its file. Raises RefusedError for a bad one, or a field not in `names`."""
    if len(pattern) > _LONGEST_PATTERN:
        raise RefusedError(because(Why.PATTERN_TOO_LONG, count=_LONGEST_PATTERN))
    levels = [_parse_level(part, names) for part in _SLASH.split(pattern)]
    if not any(level.slots for level in levels):
        raise RefusedError(because(Why.PATTERN_WITHOUT_FIELD))
    return levels


def _parse_level(part: str, names: Collection[str]) -> Level:
    pieces = _FIELD.split(part)  # fixed text and fields by turns, starting and ending with text
    texts = pieces[::2]
    fields = pieces[1::2]
    if any("{" in text or "}" in text for text in texts):
        raise RefusedError(because(Why.UNPAIRED_BRACE))
    for field in fields:
        if field not in names:
            raise RefusedError(because(Why.NO_SUCH_FIELD, name=field))
    if not fields and not part.strip(". "):  # "." and ".." name no folder either
        raise RefusedError(because(Why.EMPTY_PATTERN_PART))
    opening, *texts_after = texts
    return Level(opening, tuple(map(Slot, fields, texts_after)))
