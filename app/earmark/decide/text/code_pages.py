"""Recognising text in a legacy code page that was stored, or once read, as Latin-1."""

import codecs
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache

from earmark.decide.text.spelling import (
    could_be_icelandic,
    could_be_western,
    is_latin_page,
    is_plainly_western,
    is_well_spelled,
)
from earmark.model.tags import LONGEST_NAME, Tags
from earmark.model.values.windows_text import windows_bytes, with_windows_signs

# Those that taggers wrote. Given the choice, chardet also offers the code pages of DOS and old Macs.
CODE_PAGES = (
    "utf-8", "cp1256", "cp1257", "cp1250", "iso8859_2", "gb18030", "big5hkscs", "cp1251", "koi8_u", "cp1253", "cp1255",
    "cp932", "cp949", "cp874", "cp1254",
)  # fmt: skip
_CUT_LENGTH = 29  # ID3v1 cuts at 30 bytes, even inside a character
_ENOUGH_BYTES = 60  # outside ASCII; with so many, a file's neighbours have no say
_SHARED = ("artist", "album", "albumartist")
_FEWEST_CLEAR_BYTES = 5  # fewer fit several code pages equally well
_CLEAR_LEAD = 0.75  # a reading is clear if no other has this share of its score
_CLOSE = 0.5  # of the best confidence
_WESTERN = "cp1252"
_PRIORS = {_WESTERN: 1.15, "koi8_u": 0.7, "iso8859_2": 0.9}
_RARE_SIGNS_PRIOR = 0.2
_WITH_CAPITALS = frozenset({"cp1251", "koi8_u", "cp1253"})
# The older, smaller sets, which hold the everyday characters.
_CORES = {"gb18030": "gb2312", "big5hkscs": "big5", "cp932": "shift_jis", "cp949": "iso2022_kr"}
_HANZI = re.compile("[\u4e00-\u9fff]")
# Kana and Hangul take up small parts of their code pages, which other text seldom hits several times running.
_KANA, _HANGUL = re.compile("[\u3041-\u30ff]"), re.compile("[\uac00-\ud7a3]")
_KANA_GAIN, _HANGUL_GAIN, _MOST_COUNTED = 2.0, 1.15, 8  # for each such sign
_LEAST_CONFIDENCE = 0.001  # for a reading that is well spelled, though chardet passes it over
_AMONG_PLAIN_LETTERS = re.compile(rb"[A-Za-z][\x80-\xff]|[\x80-\xff][A-Za-z]")
_PLAIN, _DOUBTFUL, _GARBLED = range(3)

# Where "É®" or "ß«" happen to be valid UTF-8, they give phonetic signs and scripts that tags hardly ever use.
_UNLIKELY_FROM_UTF_8 = re.compile("[\x80-\x9f\u0180-\u019f\u01dd-\u0217\u021c-\u02bb\u0340-\u0385\u0700-\u08ff]")


def repairs_for(tags: Tags, neighbours: Callable[[], Sequence[Tags]] = tuple) -> Tags:
    """The true reading of each field that has one. `neighbours` gives the tags of the folder's files."""
    suspects = _suspects(tags)
    repaired = {value: text for value, raw in suspects.items() if (text := _as_utf_8(raw))}
    if suspects.keys() - repaired.keys() and (page := _code_page(tags, neighbours)):
        for value, raw in suspects.items():
            text = _decoded(raw, page)
            if text and value not in repaired and _gains_by(raw, text, page):
                repaired[value] = text
    return _with_readings(tags, repaired)


def read_as(tags: Tags, code_page: str) -> Tags:
    """The fields that read differently in a code page that a person has picked."""
    readings = {value: text for value, raw in _suspects(tags).items() if (text := _decoded(raw, code_page))}
    return _with_readings(tags, readings)


def is_garbled_form(garbled: str, text: str) -> bool:
    """Whether the one is the other's bytes in some code page, read as Latin-1."""
    if garbled.isascii() or text.isascii() or garbled == text:
        return False
    return any(_decoded(raw, page) == text for raw in _suspects({"": [garbled]}).values() for page in CODE_PAGES)


def _with_readings(tags: Tags, readings: dict[str, str]) -> Tags:
    read = {name: [readings.get(value, value) for value in values] for name, values in tags.items()}
    return {name: values for name, values in read.items() if values != tags[name]}


def _suspects(tags: Tags) -> dict[str, bytes]:
    suspects = {}
    for value in (value for values in tags.values() for value in values):
        if not value.isascii() and len(value) <= LONGEST_NAME:
            with suppress(UnicodeEncodeError):
                suspects[value] = windows_bytes(value)
    return suspects


def _as_western(raw: bytes) -> str:
    return with_windows_signs(raw.decode("latin-1"))


@lru_cache(4096)
def _oddity(raw: bytes) -> int:
    text = _as_western(raw)
    return _PLAIN if is_plainly_western(text) else _DOUBTFUL if could_be_western(text) else _GARBLED


def _legacy(files: Iterable[Tags]) -> frozenset[bytes]:
    return frozenset(raw for tags in files for raw in _suspects(tags).values() if not _as_utf_8(raw))


def _gains_by(raw: bytes, text: str, page: str) -> bool:
    """Text that passes for Western follows the rest of its file only if that gives proper words."""
    is_latin_word = _AMONG_PLAIN_LETTERS.search(raw) and not is_latin_page(page)
    return _oddity(raw) == _GARBLED or (is_well_spelled(text, page) and not is_latin_word)


def _code_page(tags: Tags, neighbours: Callable[[], Sequence[Tags]]) -> str | None:
    """The file's own text decides if it is clear. If not, its album has a say, and then the rest of its folder."""
    own = _legacy([tags])
    if max(map(_oddity, own)) == _PLAIN:
        return None
    ranking = _ranking(own)
    if not _is_clear(own, ranking):
        everyday = {page: score for page, score in ranking.items() if _prior(own, page) > _RARE_SIGNS_PRIOR}
        ranking = _with_neighbours(tags, everyday if _best(ranking) in everyday else ranking, neighbours())
    return None if _best(ranking) == _WESTERN else _best(ranking)


def _best(ranking: dict[str, float]) -> str:
    return next(iter(ranking), _WESTERN)


def _is_clear(own: frozenset[bytes], ranking: dict[str, float]) -> bool:
    """Whether the best reading needs no second opinion. Between the Latin pages, a few letters are seldom enough."""
    if _weight(own) >= _ENOUGH_BYTES:
        return True
    best = _best(ranking)
    if is_latin_page(best):
        return False
    rival_score = max((score for page, score in ranking.items() if page != best), default=0)
    return _weight(own) >= _FEWEST_CLEAR_BYTES and rival_score < _CLEAR_LEAD * ranking[best]


def _with_neighbours(tags: Tags, ranking: dict[str, float], folder: Sequence[Tags]) -> dict[str, float]:
    """The same code pages, ranked with the help of the folder's files."""
    own = _legacy([tags])
    album = [each for each in folder if any(name in tags and each.get(name) == tags[name] for name in _SHARED)]
    with_album = {page: score for page, score in _ranking(own | _legacy(album)).items() if page in ranking} or ranking
    usual = _best(_ranking(own | _legacy(folder)))
    if usual not in with_album or _WESTERN in with_album:
        return with_album
    is_close = with_album[usual] >= _CLOSE * max(with_album.values())
    return {usual: with_album[usual]} if is_close else with_album


def _weight(raws: Iterable[bytes]) -> int:
    return sum(byte > 0x7F for raw in raws for byte in raw)


@lru_cache(1024)
def _ranking(raws: frozenset[bytes]) -> dict[str, float]:
    """chardet's confidence in each code page that gives mostly proper words, best first."""
    odd = sorted(raw for raw in raws if _oddity(raw) == _GARBLED)
    pages = list(CODE_PAGES)[1:] if odd else [*filter(is_latin_page, CODE_PAGES)]
    judged = sorted(raw for raw in raws if _oddity(raw) != _PLAIN)
    shares = {page: _weight(raw for raw in judged if _is_proper(raw, page)) / _weight(judged) for page in pages}
    shares = {page: share for page, share in shares.items() if share > 0.5} | ({} if odd else {_WESTERN: 1})
    is_latin = all(map(is_latin_page, shares))
    found = _confidences(b"\n".join(sorted(raws) if is_latin else judged), list(shares)) if shares else {}
    for page in shares.keys() & _WITH_CAPITALS:  # chardet has learned from text in small letters
        if (text := b" ".join(judged).decode(page, "ignore")).isupper():
            found[page] = _confidences(text.title().encode(page, "ignore"), list(shares)).get(page, 0)
    scores = {page: share * _prior(judged, page) * found.get(page, _LEAST_CONFIDENCE) for page, share in shares.items()}
    if could_be_icelandic(_as_western(b" ".join(raws))):  # chardet takes a lone "Týr" for Turkish
        scores[_WESTERN] = max(scores.values(), default=0)
    return dict(sorted(scores.items(), key=lambda item: (-item[1], item[0] != _WESTERN)))


def _prior(raws: Iterable[bytes], page: str) -> float:
    """How likely such a reading is in a tag, apart from what chardet makes of it."""
    if page not in _CORES:
        return _PRIORS.get(page, 1)
    text = " ".join(_decoded(raw, page) or "" for raw in raws)
    is_everyday = text.encode(_CORES[page], "ignore").decode(_CORES[page]) == text
    if not is_everyday or (page == "cp949" and _HANZI.search(text)):
        return _RARE_SIGNS_PRIOR
    kana = len(_KANA.findall(text)) if page == "cp932" else 0
    hangul = len(_HANGUL.findall(text))
    return float(_KANA_GAIN ** min(kana, _MOST_COUNTED) * _HANGUL_GAIN ** min(hangul, _MOST_COUNTED))


def _is_proper(raw: bytes, page: str) -> bool:
    return (text := _decoded(raw, page)) is not None and is_well_spelled(text, page)


def _confidences(data: bytes, pages: list[str]) -> dict[str, float]:
    import chardet

    found = chardet.detect_all(
        data,
        True,
        include_encodings=pages,
        compat_names=False,
        no_match_encoding=pages[0],
        empty_input_encoding=pages[0],
    )
    return {(each["encoding"] or "").replace("-", "_"): each["confidence"] for each in found if each["language"]}


def _decoded(raw: bytes, code_page: str) -> str | None:
    try:
        text = codecs.getincrementaldecoder(code_page)().decode(raw, final=len(raw) not in (_CUT_LENGTH, 30))
    except UnicodeDecodeError:
        return None
    return None if text.isascii() else text.lstrip("\ufeff")


def _as_utf_8(raw: bytes) -> str | None:
    text = _decoded(raw, "utf-8")
    return text if text and not _UNLIKELY_FROM_UTF_8.search(text) else None
