"""Changing the case of names."""

import re
import unicodedata
from collections.abc import Callable

from earmark.decide.text.capitals import SMALL_WORDS, has_inner_capital, is_one_case

_TOO_LONG_FOR_A_NAME = 1000  # characters

_ACCENTS = "\u0300-\u036f\u0483-\u0489\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff"  # stored apart from their letters
_LETTERS = rf"[^\W_](?:[^\W_]|[{_ACCENTS}])*"  # a run of letters and digits
_WORD = re.compile(rf"{_LETTERS}(?:['’]{_LETTERS})*")  # "don't" is one word
_FIRST_LETTER = re.compile(rf".[{_ACCENTS}]*")
_ENDS_IN_A_WORD = re.compile(rf"(?:[^\W_]|[{_ACCENTS}])\Z")

_ROMAN_NUMERAL = re.compile(r"(?=.)x{0,3}(ix|iv|v?i{0,3})", re.IGNORECASE)  # up to 39, as "mix" and "di" are words
_LIKE_NUMERALS = ("Vi", "Xi")  # words, where they begin a name
_ALWAYS_SMALL = ("feat", "ft")  # even after a bracket
_PREFIXED = re.compile(r"[odl]['’][^\W\d_]{4,}(?:['’]s)?", re.IGNORECASE)  # as in "O'Brien" and "L'Amour"
_PREFIX_LENGTH = len("O'")

# What stands around an "A" that is a letter, and not the article.
_BEFORE_A_KEY = re.compile(r"\b(?:in|key of)\Z", re.IGNORECASE)
_AFTER_A_KEY = re.compile(
    r"(?:(?:flat|sharp) )?(?:major|minor|maj|min|dur|moll)\b"  # "in A Flat Major"
    r"|(?:flat|sharp)(?! [^\W\d_])"  # "in A Flat", but not "in a Flat Field"
    r"|(?:for|op|no|bwv|kv?)\b",  # "in A for Piano", "in A Op. 92"
    re.IGNORECASE,
)
_BEFORE_A_LABEL = re.compile(r"\b(?:side|plan|part|vitamin|type|class|series|disc)\Z", re.IGNORECASE)


def title_case(text: str, small: frozenset[str] = SMALL_WORDS) -> str:
    """Gives each word a capital, but for `small` ones inside. In mixed case, "McCoy" and "DJ" are taken to be meant."""
    if len(text) >= _TOO_LONG_FOR_A_NAME:
        return text
    return _WORD.sub(lambda found: _word_in_title_case(found, small), text)


def sentence_case(text: str) -> str:
    """Gives the first word a capital, and makes all that follows small."""
    first_word = _WORD.search(text)
    if not first_word:
        return text
    start = first_word.start()
    return text[:start] + _capitalised(text[start:])


def _word_in_title_case(found: re.Match[str], small_words: frozenset[str]) -> str:
    """The word that was found, in the case that its place in the whole text calls for."""
    text = found.string
    word = found[0]
    if not text.isupper() and has_inner_capital(word):
        return word

    before = text[: found.start()].rstrip()
    after = text[found.end() :].lstrip()
    is_like_a_numeral = not before and word in _LIKE_NUMERALS
    if _ROMAN_NUMERAL.fullmatch(word) and not is_like_a_numeral:
        return word.upper()

    lowered = word.lower()
    if lowered == "a" and _is_the_letter_a(found, before, after):
        return "A"
    if lowered in small_words and (lowered in _ALWAYS_SMALL or _is_inside_a_phrase(before, after)):
        return lowered

    is_prefixed_name = _PREFIXED.fullmatch(word) and lowered[_PREFIX_LENGTH:] != "clock"
    if is_prefixed_name and is_one_case(text):
        return word[:_PREFIX_LENGTH].upper() + _capitalised(word[_PREFIX_LENGTH:])
    return _capitalised(word)


def _is_inside_a_phrase(before: str, after: str) -> bool:
    """Whether there are words on both sides, and no bracket or colon between. A full stop may follow, as in "vs."."""
    next_sign = after[:1]
    return bool(_ENDS_IN_A_WORD.search(before)) and (next_sign.isalnum() or next_sign == ".")


def _is_the_letter_a(found: re.Match[str], before: str, after: str) -> bool:
    """Whether it is a key or a label, as in "in A Minor" and "Side A Medley", and not the article."""
    if _BEFORE_A_KEY.search(before) and _AFTER_A_KEY.match(after):
        return True
    is_capital_meant = found[0] == "A" and not found.string.isupper()
    return is_capital_meant and bool(_BEFORE_A_LABEL.search(before) or _AFTER_A_KEY.match(after))


def _capitalised(text: str) -> str:
    """The text with a capital first and small letters after it."""
    found = _FIRST_LETTER.match(text)
    assert found
    first_letter = found[0]
    # Lowered as a whole, since the form of a Greek sigma depends on the letter before it.
    rest = _lower(text)[len(_lower(first_letter)) :]
    return first_letter.title() + rest


def _lower(text: str) -> str:
    """The text in small letters. Python alone would give the Turkish "İ" a second dot."""
    return text.replace("İ", "i").replace(unicodedata.normalize("NFD", "İ"), "i").lower()


STYLES: dict[str, Callable[[str], str]] = {
    "title": title_case,
    "words": lambda text: title_case(text, small=frozenset()),
    "sentence": sentence_case,
    "lower": _lower,
    "upper": str.upper,
}
