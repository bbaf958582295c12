"""Translating between fields and one format's keys."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from earmark.model.tags import Tags, first
from earmark.tags.fields import NUMBER_PAIRS, TABLE

# A format's key, in lower case, to its values.
Stored = dict[str, list[str]]


class Entry(NamedTuple):
    """One item of a tag, exactly as stored. `key` is in lower case."""

    key: str
    raw: bytes


class KeyMap:
    """One column of the field table."""

    def __init__(self, column: str) -> None:
        spelled = {field.name: keys.split("|") for field in TABLE if (keys := getattr(field, column))}
        self.spelling = {key.lower(): key for keys in spelled.values() for key in keys}
        self._keys = {name: [key.lower() for key in keys] for name, keys in spelled.items()}
        self._joined_totals = {total for number, total in NUMBER_PAIRS if spelled.get(total) == spelled.get(number)}
        for total in self._joined_totals:
            self._keys.pop(total, None)

    def fields(self, stored: Stored) -> Tags:
        tags = {name: values for name in self._keys if (values := self._lookup(name, stored))}
        for number, total in NUMBER_PAIRS:
            count, _, joined_total = first(tags, number).partition("/")
            for name, text in ((number, count), (total, first(tags, total) or joined_total)):
                tags.pop(name, None)
                if text.strip():
                    tags[name] = [text.strip()]
        return tags

    def updates(self, stored: Stored, values: Tags, current: Tags) -> Stored:
        """The keys to rewrite so that the tag says `values`. `current` is what the whole file says now."""
        values = dict(values)
        for number, total in NUMBER_PAIRS:
            own_count, slash, own_total = "".join(self._lookup(number, stored)[:1]).partition("/")
            if (number in values or total in values) and (slash or total in self._joined_totals):
                count = first(values, number) if number in values else own_count or first(current, number)
                out_of = first(values, total) if total in values else own_total
                text = f"{count}/{out_of}" if out_of else count
                values[number] = [text] if text else []
        return {
            key: new
            for name, new in values.items()
            for rank, key in enumerate(self._keys.get(name, ()))
            if rank == 0 or key in stored
        }

    def _lookup(self, name: str, stored: Stored) -> list[str]:
        for key in self._keys.get(name, ()):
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
