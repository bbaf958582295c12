"""How surprising a text is in the languages of a code page, in estimated bits. The cheapest reading wins."""

import re
from collections.abc import Callable
from functools import partial

from earmark.tags.common_characters import HANGUL, KANJI, SIMPLIFIED_HANZI, TRADITIONAL_HANZI

_ASCII_BITS = 5
_IMPOSSIBLE_BITS = 30
_CASE_SLIP_BITS = 7  # a capital straight after a small letter

_WESTERN_PUNCTUATION = "‘’“”–—…«»¡¿°´©®™·ºª\xa0"
_NORDIC_VOWELS = "äåæöøüÄÅÆÖØÜ"  # these do come three in a row
_CYRILLIC_BITS = {
    letter: bits
    for letters, bits in {"оеаин": 3.5, "тсрвлк": 4.5, "мдпуяыьбзгі": 5.5, "чйхжшюц": 7, "щэфёїєъ": 8.5}.items()
    for letter in letters
}
_CYRILLIC_PUNCTUATION = "«»–—…№’“”„\xa0"
_UNPRONOUNCEABLE = re.compile(r"\b[ьъы]|[аеиоуыэюяьъй][ьъы]|[бвгджзклмнпрстфхцчшщ]й|[аеиоуыэюя]{3}|[б-джзк-нп-тф-щ]{5}")
_MISSHAPEN_WORD = re.compile(r"[А-ЯЁ]{2}[а-яё]|[А-яЁё][«»№„][А-яЁё]")
# For an everyday character that is not a common one. The common syllables make up nearly all of Korean.
_EVERYDAY_BITS = {"gbk": 13, "cp950": 13.5, "cp932": 13.5, "cp949": 16}
_SPACE_BETWEEN_WIDE = re.compile(r"(?<=[^\0-\x7f]) (?=[^\0-\x7f])")
_WIDE_PUNCTUATION = "\u3000、。，．・·：！？（）「」『』《》【】～〜—…“”☆★♪＆－々"


def western_cost(raw: bytes) -> float:
    """Accented letters come singly or in pairs, among plain ones."""
    text = raw.decode("cp1252", "replace")
    cost, run = 0.0, 0
    for before, letter, after in zip(" " + text, text, text[1:] + " ", strict=False):
        run = 0 if letter.isascii() else run + 1
        if not run:
            cost += _ASCII_BITS
        elif letter == "\ufffd":
            cost += _IMPOSSIBLE_BITS
        elif letter == before:
            cost += 4
        elif "À" <= letter <= "ž" and letter.isalpha():
            among_plain = _is_plain_letter(before) or _is_plain_letter(after)
            cost += (
                min(3 + 3 * run, 6 if letter in _NORDIC_VOWELS else 11)
                + (-2 if among_plain else 1)
                + _case_slip(before, letter)
            )
        else:
            cost += (7 if letter in _WESTERN_PUNCTUATION else 11) + 2 * (run > 1)
    return cost


def _cyrillic_cost(text: str) -> float:
    cost = 6.0 * len(_UNPRONOUNCEABLE.findall(text.lower())) + _CASE_SLIP_BITS * len(_MISSHAPEN_WORD.findall(text))
    for before, letter in zip(" " + text, text, strict=False):
        if letter.isascii():
            cost += _ASCII_BITS
        elif letter.isalpha():
            cost += _CYRILLIC_BITS.get(letter.lower(), 12) + _case_slip(before, letter)
            cost += 0.5 * (before.isupper() and letter.isupper())
        else:
            cost += 7 if letter in _CYRILLIC_PUNCTUATION else 16
        if before.isalpha() and letter.isalpha() and before.isascii() != letter.isascii():
            cost += 12
    return cost + 4 * any(map(_is_plain_letter, text))


def _east_asian_cost(code_page: str, common: str, everyday: range, lowest_trail: int, text: str) -> float:
    """Each of these code pages keeps its everyday characters in one range."""
    cost = 0.0
    for before, letter in zip(" " + text, text, strict=False):
        if letter.isascii():
            cost += _ASCII_BITS
        elif "ぁ" <= letter <= "ー":
            cost += 7 if code_page == "cp932" else 15
        elif letter in common or letter in _WIDE_PUNCTUATION:
            cost += 9
        elif "！" <= letter <= "～":
            cost += 12
        elif "ｦ" <= letter <= "ﾟ":
            cost += 11  # half-width kana take only one byte
        else:
            code = int.from_bytes(letter.encode(code_page, "replace"))
            cost += _EVERYDAY_BITS[code_page] if code in everyday and code & 0xFF >= lowest_trail else 22
        if before.isascii() != letter.isascii() and (_is_plain_letter(before) or _is_plain_letter(letter)):
            cost += 7
    # Korean puts spaces between its words; Chinese and Japanese seldom do.
    return cost + (0 if code_page == "cp949" else 4 * len(_SPACE_BETWEEN_WIDE.findall(text)))


def _is_plain_letter(letter: str) -> bool:
    return letter.isascii() and letter.isalpha()


def _case_slip(before: str, letter: str) -> int:
    return _CASE_SLIP_BITS if before.islower() and letter.isupper() else 0


CODE_PAGES: dict[str, Callable[[str], float]] = {
    "cp1251": _cyrillic_cost,
    "gbk": partial(_east_asian_cost, "gbk", SIMPLIFIED_HANZI, range(0xB0A1, 0xD7FA), 0xA1),
    "cp950": partial(_east_asian_cost, "cp950", TRADITIONAL_HANZI, range(0xA440, 0xC67F), 0x40),
    "cp932": partial(_east_asian_cost, "cp932", KANJI, range(0x889F, 0x9873), 0x40),
    "cp949": partial(_east_asian_cost, "cp949", HANGUL, range(0xB0A1, 0xC8FF), 0xA1),
}


def cost_in(code_page: str, text: str) -> float:
    return CODE_PAGES[code_page](text)
