"""Dates: one timestamp in ID3v2.4, but year, day and time in three frames in v2.3."""

import re

from earmark.model.values.dates import parse_date
from earmark.tags.keymap import Stored

# A v2.4 frame and the older ones that it replaces, the year first.
OLDER_KEYS = {"tdrc": ("tyer", "tdat", "time"), "tdor": ("tory",)}
# What the v2.3 frames cannot say, such as a month without a day. A v2.4 frame there would be a second date to readers.
_COMPANIONS = {"tdrc": "txxx:fulldate", "tdor": "txxx:fulloriginaldate"}
KEYS = frozenset(OLDER_KEYS).union(*OLDER_KEYS.values(), _COMPANIONS.values())

_TIMESTAMP = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d):(\d\d).*)?)?)?", re.ASCII)
_DAY_AND_MONTH = re.compile(r"(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])", re.ASCII)
_HOUR_AND_MINUTE = re.compile(r"([01]\d|2[0-3])([0-5]\d)", re.ASCII)


def with_timestamps(stored: Stored, version: int) -> Stored:
    """`stored` with its dates under the v2.4 keys. Where both kinds disagree, the tag's own version is believed."""
    result = dict(stored)
    for key, older_keys in OLDER_KEYS.items():
        older, newer = _joined(*(stored.get(each, []) for each in older_keys)), stored.get(key)
        if older and not (newer and (version == 4 or newer[0][:4] == older[0][:4])):
            full = stored.get(_COMPANIONS[key], [])
            result[key] = full if full and _joined(*_split(full)[: len(older_keys)]) == older else older
    return result


def for_version(updates: Stored, version: int) -> Stored:
    """`updates` with its dates in the frames of `version`, and the other version's frames removed."""
    result = dict(updates)
    for key in [key for key in OLDER_KEYS if key in updates]:
        older_keys, dates = OLDER_KEYS[key], updates[key]
        parts = _split(dates if version == 3 else [])[: len(older_keys)]
        result.update(zip(older_keys, parts, strict=True))
        result[_COMPANIONS[key]] = dates if version == 3 and _joined(*parts) != dates else []
        if version == 3:
            result[key] = []
    return result


def _joined(years: list[str], days: list[str] | None = None, times: list[str] | None = None) -> list[str]:
    if len(years) != 1 or len(years[0]) != 4 or not days or not (day := _DAY_AND_MONTH.fullmatch(days[0])):
        return years
    time = _HOUR_AND_MINUTE.fullmatch(times[0]) if times else None
    return [f"{years[0]}-{day[2]}-{day[1]}" + (f"T{time[1]}:{time[2]}" if time else "")]


def _split(dates: list[str]) -> list[list[str]]:
    if not dates or not (match := _TIMESTAMP.fullmatch(parse_date(dates[0]))):
        return [dates[:1], [], []]
    year, month, day, hour, minute = match.groups()
    return [[year], [day + month] if day else [], [hour + minute] if hour else []]
