"""Reading tags from a path by a pattern that the person gave."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from earmark.decide.text.patterns import Level, parse_pattern
from earmark.decide.text.placeholders import real_tags
from earmark.model.errors import RefusedError
from earmark.model.fields import FIELDS, NUMBER_FIELDS
from earmark.model.plain_text import readable
from earmark.model.reasons import Why, because
from earmark.model.tags import Tags

_IGNORED = "*"  # "{*}" in a pattern stands for text that is not wanted

_CACHED_PATTERNS = 16  # those that a person tries while typing one


def tags_by_pattern(path: Path, pattern: str) -> Tags:
    """The real tags that the end of the path spells out; empty if the pattern does not fit it.

    Raises RefusedError for a pattern that cannot be used.
    """
    parts = [unicodedata.normalize("NFC", part) for part in (*path.parent.parts, path.stem)]
    texts = _texts_by_field(parts, _compiled(pattern)) or {}
    return real_tags({name: [_as_value(name, text)] for name, text in texts.items()})


def _texts_by_field(parts: Sequence[str], levels: Sequence[re.Pattern[str]]) -> dict[str, str] | None:
    """What each field stands for in the last parts of a path; None unless every level fits its part."""
    if len(parts) < len(levels):
        return None
    texts = {}
    for level, part in zip(levels, parts[-len(levels) :], strict=True):
        found = level.fullmatch(part)
        if not found:
            return None
        texts.update(found.groupdict())
    return texts


def _as_value(name: str, text: str) -> str:
    if name in NUMBER_FIELDS:
        return str(int(text))
    return readable(text).strip()


@lru_cache(_CACHED_PATTERNS)
def _compiled(pattern: str) -> list[re.Pattern[str]]:
    """A regular expression for each of the pattern's folders, and for its file."""
    return [_compiled_level(level) for level in parse_pattern(pattern, (*FIELDS, _IGNORED))]


def _compiled_level(level: Level) -> re.Pattern[str]:
    """The regular expression for one name, with a named group for each field.

    Each text field ends at the first place where what follows fits, since trying every place could take forever.
    So each begins a run that reaches to the next text field, and each run is an atomic group, "(?>...)".
    """
    wanted_fields = [field for field in level.fields if field != _IGNORED]
    if len(wanted_fields) != len(set(wanted_fields)):
        raise RefusedError(because(Why.FIELD_REPEATED))
    runs = [re.escape(level.opening)]
    for field, text_after in level.slots:
        group = "?:" if field == _IGNORED else f"?P<{field}>"
        if field in NUMBER_FIELDS:
            runs[-1] += f"({group}[0-9]{{1,3}})"
        elif field.endswith("date"):
            runs[-1] += f"({group}[0-9]{{4}})"
        else:
            runs.append(f"({group}.+?)")
        runs[-1] += re.escape(text_after)
    runs[-1] += r"\Z"
    return re.compile("".join(f"(?>{run})" for run in runs), re.DOTALL)
