"""Dates, however they are spelled."""

import re
import unicodedata
from datetime import date

_MONTHS = (
    "jan ene gen янв", "feb fev фев", "mar mrz maa мар", "apr avr abr апр", "may mai mag mei maj мая маи",
    "jun juin giu июн", "jul juil lug июл", "aug aou ago авг", "sep set сен", "oct okt ott out окт", "nov ноя",
    "dec dez dic дек",
)  # fmt: skip
_LONGEST = 60
_YEAR = r"([12]\d{3})"
_STAMP = re.compile(r"(\d{4}-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)")
_YEAR_FIRST = re.compile(_YEAR + r"(?:[-./ 年] ?(\d\d?)(?:[-./ 月] ?(\d\d?))?|(\d\d)(\d\d))[.月日]?(?:[T ].*)?")
_YEAR_LAST = re.compile(r"(?:(\d\d?)[-./ ] ?)?(\d\d?)[-./ ] ?" + _YEAR + r"\.?(?: .*)?")


def parse_date(text: str) -> str:
    """As `1994`, `1994-05` or `1994-05-23`, perhaps with a time. Empty if the text names no year.

    Where day and month could be either way round, only the year is taken.
    """
    text = unicodedata.normalize("NFKC", text[:_LONGEST]).strip()
    if re.fullmatch(_YEAR, text) and text.isascii():
        return text
    text = text.replace("??", "00")  # as MusicBrainz writes an unknown part
    if not text.isascii():
        text = "".join(str(unicodedata.decimal(letter, letter)) for letter in text)
    if (found := _STAMP.match(text)) and parse_date(found[1]) == found[1]:
        return f"{found[1]}T{found[2]}"
    if found := _YEAR_FIRST.fullmatch(text):
        month, day = int(found[2] or found[4] or 0), int(found[3] or found[5] or 0)
        return _joined(found[1], *((day, month) if month > 12 else (month, day)))
    if found := _YEAR_LAST.fullmatch(text):
        one, two = int(found[1] or 0), int(found[2])
        is_ambiguous = bool(found[1]) and one != two and max(one, two) <= 12
        return found[3] if is_ambiguous else _joined(found[3], *(sorted((one, two)) if found[1] else (two, 0)))
    if not (found := re.search(rf"(?<!\d){_YEAR}(?!\d)", text)):
        return ""
    days = re.findall(r"(?<![\d:])\d\d?(?![\d:])", text)
    return _joined(found[1], _month_named(text), int(days[0]) if len(days) == 1 else 0)


def year_of(text: str) -> str:
    return parse_date(text)[:4]


def _month_named(text: str) -> int:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))
    words = re.findall(r"[^\W\d]{3,10}", plain)
    named = [n for n, names in enumerate(_MONTHS, 1) if any(word.startswith(tuple(names.split())) for word in words)]
    return named[0] if len(named) == 1 else 0


def _joined(year: str, month: int, day: int) -> str:
    """As far as it is a real date."""
    if not 1 <= month <= 12:
        return year
    try:
        return date(int(year), month, day).isoformat()
    except ValueError:
        return f"{year}-{month:02}"
