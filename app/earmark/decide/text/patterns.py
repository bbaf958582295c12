"""Patterns such as `{artist}/{album}/{tracknumber} {title}`."""

import re
from collections.abc import Collection

from earmark.model.errors import RefusedError
from earmark.model.reasons import Why, because

_LONGEST = 500


def parse_pattern(pattern: str, names: Collection[str]) -> list[list[str]]:
    """For each folder and the file: fixed text and field names by turns, starting and ending with text."""
    if len(pattern) > _LONGEST:
        raise RefusedError(because(Why.PATTERN_TOO_LONG, count=_LONGEST))
    levels = [re.split(r"\{([^{}]*)\}", level) for level in re.split(r"[/\\]", pattern)]
    for pieces in levels:
        if any(brace in text for text in pieces[::2] for brace in "{}"):
            raise RefusedError(because(Why.UNPAIRED_BRACE))
        if unknown := [name for name in pieces[1::2] if name not in names]:
            raise RefusedError(because(Why.NO_SUCH_FIELD, name=unknown[0]))
        if len(pieces) == 1 and not pieces[0].strip(". "):
            raise RefusedError(because(Why.EMPTY_PATTERN_PART))
    if all(len(pieces) == 1 for pieces in levels):
        raise RefusedError(because(Why.PATTERN_WITHOUT_FIELD))
    return levels
