"""Patterns such as `{artist}/{album}/{tracknumber} {title}`."""

import re
from collections.abc import Collection

from earmark.model.errors import EarmarkError
from earmark.model.language import tr

_LONGEST = 500


def parse_pattern(pattern: str, names: Collection[str]) -> list[list[str]]:
    """For each folder and the file: fixed text and field names by turns, starting and ending with text."""
    if len(pattern) > _LONGEST:
        raise EarmarkError(tr("A pattern may be at most {count} characters long.", count=_LONGEST))
    levels = [re.split(r"\{([^{}]*)\}", level) for level in re.split(r"[/\\]", pattern)]
    for pieces in levels:
        if any(brace in text for text in pieces[::2] for brace in "{}"):
            raise EarmarkError(tr("The pattern has a brace without its partner."))
        if unknown := [name for name in pieces[1::2] if name not in names]:
            raise EarmarkError(tr("There is no field called “{name}”.", name=unknown[0]))
        if len(pieces) == 1 and not pieces[0].strip(". "):
            raise EarmarkError(tr("Each part of the pattern, between slashes, needs a name or a field."))
    if all(len(pieces) == 1 for pieces in levels):
        raise EarmarkError(tr("The pattern needs a field, such as {{title}}."))
    return levels
