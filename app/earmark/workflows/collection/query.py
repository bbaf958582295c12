"""The language of a search: words, `artist:ida`, `missing:cover` and `bitrate<192`."""

import operator
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from earmark import system
from earmark.decide.text.placeholders import is_placeholder
from earmark.model.changes.draft import NO_DRAFT
from earmark.model.changes.edits import COVER
from earmark.model.fields import FIELDS
from earmark.model.tags import first
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.entries import Entry
from earmark_engine.audio.encoding import Encoding, encoding_of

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
_SCALES = {None: 1, "k": 10**3, "m": 10**6, "g": 10**9}
_MOST_TERMS = 20

Test = Callable[[Entry], bool]


class Query(NamedTuple):
    words: tuple[str, ...] = ()
    tests: tuple[Test, ...] = ()
    needs_headers: bool = False

    def __bool__(self) -> bool:
        return bool(self.words or self.tests)

    def finds(self, entry: Entry) -> bool:
        return all(word in entry.words for word in self.words) and all(test(entry) for test in self.tests)


def format_of(entry: Entry) -> str:
    return entry.encoding.codec.upper() if entry.encoding else ""


def encoding_at_hand(entry: Entry) -> Encoding:
    """What its headers say; nothing, for a file that is out of reach or would have to be fetched."""
    is_readable = entry.is_at_hand and entry.path.is_file() and not system.host.is_only_online(entry.path)
    return encoding_of(entry.path) if is_readable else Encoding()


def _bit_rate(entry: Entry) -> float:
    """In kbit/s: as its headers state it, or else as its size gives it."""
    if not entry.encoding:
        return 0
    duration_s = entry.verdict.duration_s
    by_size = 8 * entry.verdict.stamp.size / duration_s if duration_s else 0
    return round((entry.encoding.bit_rate or by_size) / 1000)


MEASURES: dict[str, Callable[[Entry], float]] = {
    "length": lambda entry: entry.verdict.duration_s,
    "bitrate": _bit_rate,
    "samplerate": lambda entry: entry.encoding.rate_hz if entry.encoding else 0,
    "size": lambda entry: entry.verdict.stamp.size,
}
FROM_HEADERS = frozenset({"format", "bitrate", "samplerate"})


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


def found_by(collection: Collection, terms: Sequence[str]) -> list[Entry]:
    """The collection's files that all the terms find, in the order of their paths."""
    query, drafts = parse_query(" ".join(map(_quoted, terms))), collection.drafts()
    files = sorted(collection.files(), key=lambda file: file.location)
    entries = [Entry(file, drafts.get(file.id, NO_DRAFT)) for file in files]
    for entry in entries if query.needs_headers else ():
        entry.encoding = encoding_at_hand(entry)
    return [entry for entry in entries if query.finds(entry)]


def _quoted(term: str) -> str:
    """A shell has taken the quotes out of `artist:"ida marsh"`. Several terms in one argument stay several."""
    name, colon, value = term.partition(":")
    is_one_value = colon and name.isalpha() and " " in value and not re.search(r'[":<>=]', value)
    return f'{name}:"{value}"' if is_one_value else term


def _test(name: str, sign: str, value: str) -> Test | None:
    """The test for a term such as `artist:ida`; None if there is no such term."""
    if name in ("missing", "has"):
        return _test_of_presence(_NICKNAMES.get(value, value), is_wanted=name == "has")
    if name == "format":
        return lambda entry: value in format_of(entry).lower() or entry.file.location.lower().endswith(f".{value}")
    if name in FIELDS and sign == ":":
        return lambda entry: value in _text_of(entry, name)
    number = _NUMBER.fullmatch(value)
    if not number or not (name in MEASURES or name in FIELDS):
        return None
    minutes, amount, prefix = number.groups()
    scale = 1 if name == "bitrate" else _SCALES[prefix]  # a bit rate is in kbit/s, with or without its "k"
    limit = (60 * int(minutes or 0) + float(amount)) * scale
    measure = MEASURES.get(name) or _leading_number(name)
    return lambda entry: bool(measure(entry)) and _COMPARISONS[sign](round(measure(entry)), limit)


def _test_of_presence(field: str, *, is_wanted: bool) -> Test | None:
    if field == COVER:
        return lambda entry: entry.verdict.file_tags.has_cover == is_wanted
    if field in FIELDS:
        return lambda entry: is_placeholder(first(entry.verdict.tags, field)) != is_wanted
    return None


def _text_of(entry: Entry, field: str) -> str:
    """The field's values now and as they are shown."""
    return " ".join([*entry.shown.get(field, ()), *entry.verdict.tags.get(field, ())]).casefold()


def _leading_number(name: str) -> Callable[[Entry], float]:
    return lambda entry: float(found[0]) if (found := re.match(r"[0-9]{1,9}", first(entry.shown, name))) else 0
