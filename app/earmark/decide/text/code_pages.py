"""Recognising text in a legacy code page that was stored, or once read, as Latin-1."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from earmark.decide.text.readings import (
    LEGACY_PAGES,
    Look,
    Ranking,
    bytes_outside_ascii,
    decoded,
    gives_rare_signs,
    look_of,
    ranking_of,
)
from earmark.decide.text.spelling import WESTERN, is_latin_page, is_well_spelled
from earmark.model.tags import LONGEST_NAME, Tags
from earmark.model.values.windows_text import windows_bytes

CODE_PAGES = ("utf-8", *LEGACY_PAGES)

_ENOUGH_BYTES = 60  # outside ASCII; with so many, a file's neighbours have no say
_FEWEST_CLEAR_BYTES = 5  # outside ASCII; fewer fit several code pages equally well
_CLEAR_LEAD = 0.75  # a reading is clear if no other has this share of its score
_CLOSE_TO_THE_BEST = 0.5  # the folder's usual code page is taken if it has this share of the best score
_FIELDS_OF_AN_ALBUM = ("artist", "album", "albumartist")  # files that share one were likely tagged together

_AMONG_PLAIN_LETTERS = re.compile(rb"[A-Za-z][\x80-\xff]|[\x80-\xff][A-Za-z]")
# Where "É®" or "ß«" happen to be valid UTF-8, they give phonetic signs and scripts that tags hardly ever use.
_UNLIKELY_FROM_UTF_8 = re.compile("[\x80-\x9f\u0180-\u019f\u01dd-\u0217\u021c-\u02bb\u0340-\u0385\u0700-\u08ff]")


def repairs_for(tags: Tags, neighbours: Callable[[], Sequence[Tags]] = tuple) -> Tags:
    """The true reading of each field that has one. `neighbours` gives the tags of the folder's files.

    UTF-8 is recognised value by value. All the other values are read in one code page.
    """
    readings = {}
    legacy = {}
    for value, raw in _suspects(tags).items():
        text = _as_utf_8(raw)
        if text:
            readings[value] = text
        else:
            legacy[value] = raw

    page = _code_page(frozenset(legacy.values()), tags, neighbours) if legacy else WESTERN
    if page != WESTERN:
        for value, raw in legacy.items():
            text = decoded(raw, page)
            if text and _is_better_reading(raw, text, page):
                readings[value] = text
    return _changed_fields(tags, readings)


def read_as(tags: Tags, code_page: str) -> Tags:
    """The fields that read differently in a code page that a person has picked."""
    readings = {}
    for value, raw in _suspects(tags).items():
        text = decoded(raw, code_page)
        if text:
            readings[value] = text
    return _changed_fields(tags, readings)


def is_garbled_form(garbled: str, text: str) -> bool:
    """Whether `garbled` is the bytes of `text` in some code page, read as Latin-1."""
    if garbled.isascii() or text.isascii() or garbled == text:
        return False
    raw = _latin_1_bytes(garbled)
    return raw is not None and any(decoded(raw, page) == text for page in CODE_PAGES)


def _changed_fields(tags: Tags, readings: dict[str, str]) -> Tags:
    """The fields that change when each value in `readings` is replaced by its reading."""
    changed = {}
    for name, values in tags.items():
        new_values = [readings.get(value, value) for value in values]
        if new_values != values:
            changed[name] = new_values
    return changed


def _suspects(tags: Tags) -> dict[str, bytes]:
    """The values that may have been misread as Latin-1, each with the bytes that it came from."""
    suspects = {}
    for values in tags.values():
        for value in values:
            raw = None if value.isascii() else _latin_1_bytes(value)
            if raw is not None:
                suspects[value] = raw
    return suspects


def _latin_1_bytes(value: str) -> bytes | None:
    """None if the value has signs that Latin-1 lacks, or is too long for a name."""
    if len(value) <= LONGEST_NAME:
        with suppress(UnicodeEncodeError):
            return windows_bytes(value)
    return None


def _as_utf_8(raw: bytes) -> str | None:
    """The bytes read as UTF-8; None if they are not valid, or seem valid only by chance."""
    text = decoded(raw, "utf-8")
    return text if text and not _UNLIKELY_FROM_UTF_8.search(text) else None


def _legacy_bytes(files: Iterable[Tags]) -> frozenset[bytes]:
    """The bytes of the files' suspect values, but for those that are UTF-8."""
    return frozenset(raw for tags in files for raw in _suspects(tags).values() if not _as_utf_8(raw))


def _is_better_reading(raw: bytes, text: str, page: str) -> bool:
    """Whether a value should be read in its file's code page. One that passes for Western must give proper words."""
    if look_of(raw) is Look.GARBLED:
        return True
    breaks_a_latin_word = not is_latin_page(page) and _AMONG_PLAIN_LETTERS.search(raw)
    return is_well_spelled(text, page) and not breaks_a_latin_word


def _code_page(raws: frozenset[bytes], tags: Tags, neighbours: Callable[[], Sequence[Tags]]) -> str:
    """The code page of a file's legacy values, `raws`; WESTERN if they are right as they are.

    The file's own text decides if it is clear. If not, its album has a say, and then the rest of its folder.
    """
    if all(look_of(raw) is Look.PLAIN for raw in raws):
        return WESTERN
    ranking = ranking_of(raws)
    if _is_clear(raws, ranking):
        return _best(ranking)
    # Neighbours cannot talk a file out of everyday characters and into rare ones.
    everyday = {page: score for page, score in ranking.items() if not gives_rare_signs(raws, page)}
    if _best(ranking) in everyday:
        ranking = everyday
    return _best_in_folder(raws, tags, ranking, neighbours())


def _best(ranking: Ranking) -> str:
    return next(iter(ranking), WESTERN)


def _is_clear(raws: frozenset[bytes], ranking: Ranking) -> bool:
    """Whether the best reading needs no second opinion. Between the Latin pages, a few letters are seldom enough."""
    byte_count = bytes_outside_ascii(raws)
    if byte_count >= _ENOUGH_BYTES:
        return True
    best = _best(ranking)
    if is_latin_page(best) or byte_count < _FEWEST_CLEAR_BYTES:
        return False
    second_score = max((score for page, score in ranking.items() if page != best), default=0)
    return second_score < _CLEAR_LEAD * ranking[best]


def _best_in_folder(raws: frozenset[bytes], tags: Tags, own_ranking: Ranking, folder: Sequence[Tags]) -> str:
    """Which of the pages in a file's own ranking its album favours, unless the folder's usual one is nearly as good."""
    album = [other for other in folder if _share_a_name(tags, other)]
    album_ranking = ranking_of(raws | _legacy_bytes(album))
    ranking = {page: score for page, score in album_ranking.items() if page in own_ranking} or own_ranking
    if WESTERN in ranking:  # unrelated files are no reason to change text that may be right
        return _best(ranking)
    usual = _best(ranking_of(raws | _legacy_bytes(folder)))
    is_close = usual in ranking and ranking[usual] >= _CLOSE_TO_THE_BEST * max(ranking.values())
    return usual if is_close else _best(ranking)


def _share_a_name(tags: Tags, other_tags: Tags) -> bool:
    return any(name in tags and other_tags.get(name) == tags[name] for name in _FIELDS_OF_AN_ALBUM)
