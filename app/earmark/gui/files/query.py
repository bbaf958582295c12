"""The search box's language: words, `artist:ida`, `missing:cover` and `bitrate<192`."""

import operator
import re
from collections.abc import Callable
from typing import NamedTuple

from earmark.decide.text.placeholders import is_placeholder
from earmark.gui.files.columns import FROM_HEADERS, MEASURES, format_of
from earmark.gui.files.lines import Row
from earmark.model.changes.edits import COVER
from earmark.model.tags import FIELDS, first

_TERM = re.compile(r'(?:([a-z_]+)(:|<=|>=|<|>|=))?(?:"([^"]*)"?|(\S+))')
_NUMBER = re.compile(r"(?:(\d{1,4}):)?(\d{1,12}(?:\.\d+)?)(k|m|g)?[a-z/]*")
_COMPARISONS = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
    ":": operator.eq,
}
_NICKNAMES = {"year": "date", "track": "tracknumber", "disc": "discnumber"}
_MOST_TERMS = 20

Test = Callable[[Row], bool]


class Query(NamedTuple):
    words: tuple[str, ...] = ()
    tests: tuple[Test, ...] = ()
    needs_headers: bool = False

    def __bool__(self) -> bool:
        return bool(self.words or self.tests)


def parse_query(text: str) -> Query:
    """What is not understood is searched for as it stands."""
    words, tests, needs_headers = [], [], False
    for term in list(_TERM.finditer(text.casefold()))[:_MOST_TERMS]:
        name, value = _NICKNAMES.get(term[1], term[1]), term[3] or term[4] or ""
        if name and (test := _test(name, term[2], value)):
            tests.append(test)
            needs_headers |= name in FROM_HEADERS
        else:
            words.append(term[0] if name else value)
    return Query(tuple(words), tuple(tests), needs_headers)


def _test(name: str, sign: str, value: str) -> Test | None:
    if name in ("missing", "has"):
        field, wanted = _NICKNAMES.get(value, value), name == "has"
        if field == COVER:
            return lambda row: row.verdict.file_tags.has_cover == wanted
        return (lambda row: is_placeholder(first(row.verdict.tags, field)) != wanted) if field in FIELDS else None
    if name == "format":
        return lambda row: value in format_of(row).lower() or row.path.lower().endswith(f".{value}")
    if name in FIELDS and sign == ":":
        return lambda row: value in " ".join([*row.shown.get(name, ()), *row.verdict.tags.get(name, ())]).casefold()
    if not (number := _NUMBER.fullmatch(value)) or not (name in MEASURES or name in FIELDS):
        return None
    scale = 1 if name == "bitrate" else 1000 ** " kmg".index(number[3] or " ")
    limit, measure = (60 * int(number[1] or 0) + float(number[2])) * scale, MEASURES.get(name) or _leading_number(name)
    return lambda row: bool(found := measure(row)) and _COMPARISONS[sign](round(found), limit)


def _leading_number(name: str) -> Callable[[Row], float]:
    return lambda row: float(found[0]) if (found := re.match(r"[0-9]{1,9}", first(row.shown, name))) else 0
