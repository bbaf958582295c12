"""Tags, and changes to them."""

import unicodedata
from dataclasses import dataclass, field

from earmark.model.fields import DATE_FIELDS, MEASURED_FIELDS, NUMBER_FIELDS, PERSONAL_FIELDS
from earmark.model.plain_text import joined
from earmark.model.values.dates import parse_date

# Field name to values. A missing field has no key; in a request to write, an empty list removes the field.
Tags = dict[str, list[str]]

LONGEST_NAME = 500  # characters; a longer value is not a name
_ASCII_SIGNS = bytes(code for code in range(128) if not chr(code).isalnum())


@dataclass(frozen=True, slots=True)
class Change:
    old: list[str]
    new: list[str]


@dataclass(frozen=True, slots=True)
class Cover:
    """A front cover: JPEG or PNG."""

    data: bytes
    mime: str


@dataclass(frozen=True, slots=True)
class FileTags:
    """What a file says of itself. `repairs` holds the true reading of fields stored in a legacy code page."""

    tags: Tags
    repairs: Tags = field(default_factory=dict)
    has_cover: bool = False
    format: str = ""  # of the main tag, if that limits what it can hold


def first(tags: Tags, name: str) -> str:
    return tags[name][0] if tags.get(name) else ""


def name_of(tags: Tags) -> str:
    """Title and artist, on one line."""
    return " – ".join(joined(tags[name]) for name in ("title", "artist") if tags.get(name))


def is_compilation(tags: Tags) -> bool:
    return first(tags, "compilation") == "1" or is_various(first(tags, "albumartist"))


def is_various(artist: str) -> bool:
    return artist[:1] in ("v", "V") and folded([artist]) in ("variousartists", "various", "va")


def folded(values: list[str]) -> str:
    """The values without case, accents, spaces or punctuation, for asking whether two names mean the same."""
    text = unicodedata.normalize("NFKD", " ".join(values)).casefold()
    if text.isascii():  # the same, in half the time
        return text.encode().translate(None, _ASCII_SIGNS).decode() or text
    return "".join(filter(str.isalnum, text)) or text


def same_values(name: str, old: list[str], new: list[str]) -> bool:
    """Unicode normal form, outer spaces, leading zeros and the spelling of a date make no difference."""
    return old == new or [_canonical(name, value) for value in old] == [_canonical(name, value) for value in new]


def _canonical(name: str, value: str) -> str:
    value = unicodedata.normalize("NFC", value).strip()
    if name in DATE_FIELDS:
        return parse_date(value) or value
    return value.lstrip("0") if name in NUMBER_FIELDS else value


def changes_between(current: Tags, wanted: Tags) -> dict[str, Change]:
    """What must change for `current` to agree with `wanted`. Fields that `wanted` lacks stay as they are."""
    return {
        name: Change(old, new)
        for name, new in wanted.items()
        if not same_values(name, old := current.get(name, []), new)
    }


def exact_changes(current: Tags, typed: Tags) -> dict[str, Change]:
    """For what a person typed, where even a leading zero is meant."""
    return {name: Change(old, new) for name, new in typed.items() if (old := current.get(name, [])) != new}


def after_changes(tags: Tags, changes: dict[str, Change]) -> Tags:
    merged = tags | {name: change.new for name, change in changes.items()}
    return {name: values for name, values in merged.items() if values}


def number_in(tags: Tags, name: str) -> int:
    """0 for none, and for one such as "B2"."""
    text = first(tags, name).strip()
    return int(text) if text.isdecimal() and len(text) < 9 else 0


def without_blanks(tags: Tags) -> Tags:
    kept = {name: [value for value in values if value.strip()] for name, values in tags.items()}
    return {name: values[:1] if name in NUMBER_FIELDS else values for name, values in kept.items() if values}


def shareable(tags: Tags) -> Tags:
    return {name: values for name, values in tags.items() if name not in PERSONAL_FIELDS}


def unmeasured(tags: Tags) -> Tags:
    """The tags without those, such as loudness, that hold for only the file in which they were measured."""
    return {name: values for name, values in tags.items() if name not in MEASURED_FIELDS}
