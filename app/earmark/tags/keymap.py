"""Translating between fields and one format's keys."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from earmark.model.fields import FRAME_TOO, NUMBER_PAIRS, TABLE, fields_with
from earmark.model.tags import Tags, first

# A format's key, in lower case, to its values.
Stored = dict[str, list[str]]


class Entry(NamedTuple):
    """One item of a tag, exactly as stored. `key` is in lower case."""

    key: str
    raw: bytes


def _squashed(key: str) -> str:
    return _SEPARATORS.sub("", key.lower())


# Where a format lets programs make keys up, how those start. Any that spells a field's name is a second key for it.
_FREE_FORM = {"id3": "txxx:", "mp4": ":", "vorbis": "", "ape": "", "asf": ""}
_SEPARATORS = re.compile("[ _-]")
_FIELDS_BY_NAME = {_squashed(key): field.name for field in TABLE for key in (field.name, *field.keys.vorbis.split("|"))}
del _FIELDS_BY_NAME["movement"]  # under that key, Picard stores the movement's number
_FRAMES_TOO = fields_with(FRAME_TOO)


class KeyMap:
    """One column of the field table."""

    def __init__(self, column: str) -> None:
        spelled = {field.name: keys.split("|") for field in TABLE if (keys := getattr(field.keys, column))}
        self.spelling = {key.lower(): key for keys in spelled.values() for key in keys}
        self._keys = {name: [key.lower() for key in keys] for name, keys in spelled.items()}
        self._frames_too = {key for name in _FRAMES_TOO for key in self._keys.get(name, ())}
        self._free_form = _FREE_FORM.get(column)
        self._joined_totals = {total for number, total in NUMBER_PAIRS if spelled.get(total) == spelled.get(number)}
        for total in self._joined_totals:
            self._keys[total] = []

    def knows(self, key: str) -> bool:
        return key in self.spelling or self._second_key_for(key) is not None

    def is_only_a_field(self, key: str) -> bool:
        """Whether it is left out where the frames that are no fields are listed."""
        return self.knows(key) and key not in self._frames_too and self._second_key_for(key) not in _FRAMES_TOO

    def spelled(self, key: str) -> str:
        return self.spelling.get(key) or key.upper()

    def fields(self, stored: Stored) -> Tags:
        tags = {name: values for name, keys in self._keys_in(stored).items() if (values := _lookup(keys, stored))}
        for number, total in NUMBER_PAIRS:
            count, _, joined_total = first(tags, number).partition("/")
            totals = (joined_total, first(tags, total))
            out_of = next(filter(None, totals if total in self._joined_totals else totals[::-1]), "")
            for name, text in ((number, count), (total, out_of)):
                tags.pop(name, None)
                if text.strip():
                    tags[name] = [text.strip()]
        return tags

    def updates(self, stored: Stored, values: Tags, current: Tags) -> Stored:
        """The keys to rewrite so that the tag says `values`. `current` is what the whole file says now."""
        values, keys = dict(values), self._keys_in(stored)
        for number, total in NUMBER_PAIRS:
            own_count, slash, own_total = "".join(_lookup(keys.get(number, []), stored)[:1]).partition("/")
            if (number in values or total in values) and (slash or total in self._joined_totals):
                count = first(values, number) if number in values else own_count or first(current, number)
                out_of = first(values, total) if total in values else own_total
                text = f"{count}/{out_of}" if out_of else count
                values[number] = [text] if text else []
        return {
            key: new
            for name, new in values.items()
            for key in keys.get(name, ())
            if key in stored or key in self._keys[name][:1]
        }

    def _keys_in(self, stored: Stored) -> dict[str, list[str]]:
        """Each field's keys: the table's, then any second ones that this tag has."""
        keys = self._keys
        for key in stored:
            if key not in self.spelling and (name := self._second_key_for(key)):
                keys = keys | {name: [*keys[name], key]}
        return keys

    def _second_key_for(self, key: str) -> str | None:
        if self._free_form is None or not key.startswith(self._free_form):
            return None
        return _FIELDS_BY_NAME.get(_squashed(key[len(self._free_form) :]))


def _lookup(keys: list[str], stored: Stored) -> list[str]:
    for key in keys:
        if key in stored and (values := [value for value in stored[key] if value.strip()]):
            return values
    return []


def gathered(items: Iterable[tuple[str, list[str]]]) -> Stored:
    """Repeated items add up, but one that only repeats an earlier item says nothing new."""
    stored: Stored = {}
    seen = set()
    for key, values in items:
        if (item := (key, *values)) not in seen:
            seen.add(item)
            stored.setdefault(key, []).extend(values)
    return stored


def replaced(entries: Sequence[Entry], replacements: Mapping[str, Sequence[bytes]]) -> list[Entry]:
    """Each key's new entries take the place of its first old one, or go last. All others keep their order."""
    pending = {key: [Entry(key, raw) for raw in raws] for key, raws in replacements.items()}
    result = []
    for entry in entries:
        result += pending.pop(entry.key, []) if entry.key in replacements else [entry]
    return result + [entry for new in pending.values() for entry in new]


def decoded(data: bytes) -> str:
    """Text that should be UTF-8. Where it is not, Latin-1 keeps every byte for the legacy code page repair."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def without(entries: Sequence[Entry], removed: frozenset[bytes]) -> list[Entry]:
    return [entry for entry in entries if entry.raw not in removed]
