"""The person as a source: what they type, and whether a field can take it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from earmark.model.fields import FIELD_NAMED, NUMBER_PAIRS, SEVERAL, Kind
from earmark.model.reasons import Reason, Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Tags, first
from earmark.model.values.dates import parse_date

_POSITION = re.compile(r"\d{1,5}( ?/ ?\d{1,5})?|[A-Z]{1,2}\d{0,2}", re.ASCII)  # "3", "3/12", or a side, as in "B2"
_COUNT = re.compile(r"[0-9]{1,5}")
_NUMBER = re.compile(r"[0-9]{1,3}(\.[0-9]+)?")
_ISO_DATE = re.compile(r"\d{4}(-\d\d){1,2}")


class _Check(NamedTuple):
    passes: Callable[[str], object]
    otherwise: Why


def suggestions_for(values: Tags) -> list[Suggestion]:
    """What the person typed, as suggestions. A number such as "3/12" also gives its total."""
    values = dict(values)
    for number, total in NUMBER_PAIRS:
        position, slash, count = first(values, number).partition("/")
        if slash:
            values[number], values[total] = [position.strip()], [count.strip()]
    return [Suggestion(name, each, Source.TYPED, because(Why.TYPED)) for name, each in values.items()]


def typed_values(name: str, text: str) -> list[str]:
    """The values in what was typed. Semicolons part those of a field that can have several; a title keeps its own."""
    parts = text.split(";") if SEVERAL in FIELD_NAMED[name].traits else [text]
    return [part.strip() for part in parts if part.strip()]


def objection(name: str, text: str) -> Reason | None:
    """Why the text is no value for the field; None if it is one."""
    check, text = _CHECKS.get(FIELD_NAMED[name].kind), text.strip()
    if not check or not text or check.passes(text):
        return None
    return because(check.otherwise)


def _is_a_date(text: str) -> bool:
    """A day that does not exist, such as 1994-02-30, would be stored as its month."""
    date = parse_date(text)
    return date == text if _ISO_DATE.fullmatch(text) else bool(date)


_CHECKS = {
    Kind.POSITION: _Check(_POSITION.fullmatch, Why.TYPE_A_POSITION),
    Kind.COUNT: _Check(_COUNT.fullmatch, Why.TYPE_A_WHOLE_NUMBER),
    Kind.NUMBER: _Check(_NUMBER.fullmatch, Why.TYPE_A_NUMBER),
    Kind.DATE: _Check(_is_a_date, Why.TYPE_A_DATE),
    Kind.YEAR: _Check(_is_a_date, Why.TYPE_A_DATE),
    Kind.FLAG: _Check(lambda text: text in ("0", "1"), Why.TYPE_ONE_OR_ZERO),
}
