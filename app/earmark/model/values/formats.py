"""What each kind of tag cannot hold."""

import re

from earmark.model.fields import DATE_FIELDS, NUMBER_FIELDS
from earmark.model.plain_text import joined
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import Change, same_values
from earmark.model.values.dates import parse_date
from earmark.model.values.genres import spelled_out

ID3, MP4 = "id3", "mp4"
_LARGEST_MP4_NUMBER = 0xFFFF


def holdable(changes: dict[str, Change], tag_format: str) -> tuple[dict[str, Change], tuple[Reason, ...]]:
    """The changes that can be written, with dates as they will be stored; and a note on each of the others."""
    kept, notes = {}, []
    for name, change in changes.items():
        new = [parse_date(value) or value for value in change.new] if name in DATE_FIELDS else change.new
        if why := _obstacle(name, new, tag_format):
            notes.append(because(Why.LEFT_OUT, because(why), field=name, value=joined(new)))
        elif new != change.old and not (tag_format == MP4 and not change.old and reads_as(name, new, [])):  # track 0
            kept[name] = Change(change.old, new)
    return kept, tuple(notes)


def _obstacle(name: str, values: list[str], tag_format: str) -> Why | None:
    if (
        tag_format == MP4
        and (name in NUMBER_FIELDS or name == "bpm")
        and not all(map(_fits_mp4, "/".join(values).split("/")))
    ):
        return Why.MP4_NEEDS_WHOLE_NUMBER
    if tag_format == MP4 and name == "compilation" and values not in ([], ["0"], ["1"]):
        return Why.MP4_NEEDS_ONE_OR_ZERO
    if tag_format == ID3 and name in DATE_FIELDS and not all(map(parse_date, values)):
        return Why.ID3_NEEDS_REAL_DATE
    if tag_format == ID3 and name in ("musicbrainz_trackid", "lyrics") and len(values) > 1:
        return Why.ID3_HOLDS_ONE
    return None


def _fits_mp4(text: str) -> bool:
    digits = text.strip().lstrip("0") or "0"
    return digits.isascii() and digits.isdecimal() and len(digits) <= 5 and int(digits) <= _LARGEST_MP4_NUMBER


JOINED_IDS = re.compile(r"[0-9a-f-]{36}(/[0-9a-f-]{36})+")


def separate_ids(name: str, values: list[str]) -> list[str]:
    """Picard joins several values with a slash in ID3v2.3. Only between ids is that unambiguous."""
    if name.startswith("musicbrainz_") and len(values) == 1 and JOINED_IDS.fullmatch(values[0]):
        return values[0].split("/")
    return values


def reads_as(name: str, written: list[str], found: list[str]) -> bool:
    """Whether writing the one can give the other: in ID3, for instance, the genre "17" reads as "Rock"."""
    return any(same_values(name, found, each) for each in _equivalents(name, written))


def _equivalents(name: str, values: list[str]) -> list[list[str]]:
    """The readings that formats give to `values`."""
    readings = [values, separate_ids(name, values)]
    if name == "bpm":
        readings.append([value.strip().lstrip("0") or "0" for value in values])
    if name == "genre":
        readings.append(spelled_out(values))
    if name in NUMBER_FIELDS and not "".join(values).strip("0 "):
        readings.append([])  # in MP4, zero means none
    return readings
