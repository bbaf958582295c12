"""Reading bytes in a legacy code page, and ranking the code pages by how likely their readings are."""

import codecs
import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache

from earmark.decide.text.spelling import (
    WESTERN,
    could_be_icelandic,
    could_be_western,
    is_latin_page,
    is_plainly_western,
    is_well_spelled,
)
from earmark.model.values.windows_text import with_windows_signs

# Those that taggers wrote. Given the choice, chardet also offers the code pages of DOS and old Macs.
LEGACY_PAGES = (
    "cp1256", "cp1257", "cp1250", "iso8859_2", "gb18030", "big5hkscs", "cp1251", "koi8_u", "cp1253", "cp1255", "cp932",
    "cp949", "cp874", "cp1254",
)  # fmt: skip
_LATIN_PAGES = tuple(page for page in LEGACY_PAGES if is_latin_page(page))
_CYRILLIC_AND_GREEK_PAGES = frozenset({"cp1251", "koi8_u", "cp1253"})
_JAPANESE = "cp932"
_KOREAN = "cp949"
# For each East Asian page, the older and smaller set that holds its everyday characters.
_EVERYDAY_SETS = {"gb18030": "gb2312", "big5hkscs": "big5", _JAPANESE: "shift_jis", _KOREAN: "iso2022_kr"}

_CUT_BYTES = (29, 30)  # ID3v1 cuts at 30 bytes, even inside a character
_BYTE_ORDER_MARK = "\ufeff"
_LAST_ASCII_BYTE = 0x7F

_LEAST_PROPER_SHARE = 0.5  # of the bytes outside ASCII; a page must make proper words of more than this
_LEAST_CONFIDENCE = 0.001  # for a reading that is well spelled, though chardet passes it over

# Priors are factors on chardet's confidence, for how often tags are written so. Other pages have 1.
_PRIORS = {WESTERN: 1.15, "koi8_u": 0.7, "iso8859_2": 0.9}
_RARE_SIGNS_PRIOR = 0.2  # for an East Asian reading with characters that are not in everyday use
# Kana and Hangul take up small parts of their code pages, which other text seldom hits several times running.
_KANA_GAIN = 2.0  # a factor for each such sign
_HANGUL_GAIN = 1.15
_MOST_SIGNS_COUNTED = 8  # so that the gain does not grow without end
_KANA = re.compile("[\u3041-\u30ff]")
_HANGUL = re.compile("[\uac00-\ud7a3]")
_HANZI = re.compile("[\u4e00-\u9fff]")

Ranking = dict[str, float]  # the score of each code page, best first


class Look(Enum):
    """How bytes look when they are read as Western text."""

    PLAIN = auto()  # as one Western language is spelled
    DOUBTFUL = auto()  # possible, but unusual
    GARBLED = auto()


@lru_cache(4096)  # the files of a folder ask about each other's values
def look_of(raw: bytes) -> Look:
    text = _as_western(raw)
    if is_plainly_western(text):
        return Look.PLAIN
    return Look.DOUBTFUL if could_be_western(text) else Look.GARBLED


def decoded(raw: bytes, code_page: str) -> str | None:
    """The bytes read in the code page; None if they are not valid in it, or give only ASCII."""
    may_end_in_half_a_character = len(raw) in _CUT_BYTES
    decoder = codecs.getincrementaldecoder(code_page)()
    try:
        text = decoder.decode(raw, final=not may_end_in_half_a_character)
    except UnicodeDecodeError:
        return None
    return None if text.isascii() else text.lstrip(_BYTE_ORDER_MARK)


def bytes_outside_ascii(raws: Iterable[bytes]) -> int:
    """How many there are. Only they tell one code page from another."""
    return sum(byte > _LAST_ASCII_BYTE for raw in raws for byte in raw)


@lru_cache(1024)  # the files of a folder ask for the same rankings
def ranking_of(raws: frozenset[bytes]) -> Ranking:
    """The code pages that make mostly proper words of these values, best first. Western wins a tie.

    A score is the share that is proper words, times the page's prior, times chardet's confidence.
    At least one of the values must not look plainly Western.
    """
    unusual = sorted(raw for raw in raws if look_of(raw) is not Look.PLAIN)
    shares = _proper_shares(unusual)
    # Between the Latin pages, text that looks Western is evidence too.
    are_all_latin = all(is_latin_page(page) for page in shares)
    sample = sorted(raws) if are_all_latin else unusual
    confidences = _confidences(b"\n".join(sample), list(shares))
    confidences |= _confidences_for_capitals(b" ".join(unusual), list(shares))

    scores = {}
    for page, share in shares.items():
        scores[page] = share * _prior(unusual, page) * confidences.get(page, _LEAST_CONFIDENCE)
    if could_be_icelandic(_as_western(b" ".join(raws))):  # chardet takes a lone "Týr" for Turkish
        scores[WESTERN] = max(scores.values(), default=0)
    best_first = sorted(scores, key=lambda page: (-scores[page], page != WESTERN))
    return {page: scores[page] for page in best_first}


def gives_rare_signs(raws: Iterable[bytes], page: str) -> bool:
    """Whether the page is East Asian, and its reading has characters that are not in everyday use."""
    return page in _EVERYDAY_SETS and _has_rare_signs(_read_together(raws, page), page)


def _as_western(raw: bytes) -> str:
    return with_windows_signs(raw.decode("latin-1"))


def _proper_shares(raws: list[bytes]) -> dict[str, float]:
    """For each code page that is in question, the share of the bytes outside ASCII that it makes proper words of.

    Unless a value is garbled, only the Latin pages are in question, and the text may be Western after all.
    """
    is_garbled = any(look_of(raw) is Look.GARBLED for raw in raws)
    pages = LEGACY_PAGES if is_garbled else _LATIN_PAGES
    total = bytes_outside_ascii(raws)
    shares = {}
    for page in pages:
        proper = [raw for raw in raws if _is_proper(raw, page)]
        share = bytes_outside_ascii(proper) / total
        if share > _LEAST_PROPER_SHARE:
            shares[page] = share
    if not is_garbled:
        shares[WESTERN] = 1
    return shares


def _is_proper(raw: bytes, page: str) -> bool:
    text = decoded(raw, page)
    return text is not None and is_well_spelled(text, page)


def _confidences(data: bytes, pages: list[str]) -> dict[str, float]:
    """chardet's confidence in each of the pages in which it recognises a language."""
    if not pages:
        return {}
    import chardet  # here, as most files never need it

    guesses = chardet.detect_all(
        data,
        ignore_threshold=True,
        include_encodings=pages,
        compat_names=False,
        no_match_encoding=pages[0],
        empty_input_encoding=pages[0],
    )
    confidences = {}
    for guess in guesses:
        if guess["language"]:
            page = (guess["encoding"] or "").replace("-", "_")
            confidences[page] = guess["confidence"]
    return confidences


def _confidences_for_capitals(data: bytes, pages: list[str]) -> dict[str, float]:
    """A fairer confidence for each page whose reading is all capitals. chardet has learned from small letters."""
    confidences = {}
    for page in _CYRILLIC_AND_GREEK_PAGES.intersection(pages):
        text = data.decode(page, "ignore")
        if text.isupper():
            in_title_case = text.title().encode(page, "ignore")
            confidences[page] = _confidences(in_title_case, pages).get(page, 0)
    return confidences


def _prior(raws: Iterable[bytes], page: str) -> float:
    """How likely such a reading is in a tag, apart from what chardet makes of it."""
    if page not in _EVERYDAY_SETS:
        return _PRIORS.get(page, 1)
    text = _read_together(raws, page)
    if _has_rare_signs(text, page):
        return _RARE_SIGNS_PRIOR
    kana_count = len(_KANA.findall(text)) if page == _JAPANESE else 0
    hangul_count = len(_HANGUL.findall(text))
    kana_gain = _KANA_GAIN ** min(kana_count, _MOST_SIGNS_COUNTED)
    hangul_gain = _HANGUL_GAIN ** min(hangul_count, _MOST_SIGNS_COUNTED)
    return kana_gain * hangul_gain


def _read_together(raws: Iterable[bytes], page: str) -> str:
    return " ".join(decoded(raw, page) or "" for raw in raws)


def _has_rare_signs(text: str, page: str) -> bool:
    everyday_set = _EVERYDAY_SETS[page]
    everyday_part = text.encode(everyday_set, "ignore").decode(everyday_set)
    if everyday_part != text:
        return True
    return page == _KOREAN and bool(_HANZI.search(text))  # its set has them, but Korean names seldom do
