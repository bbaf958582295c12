"""Changing the case of names."""

import re
import unicodedata
from collections.abc import Callable

from earmark.decide.text.capitals import SMALL_WORDS, is_one_case

_LONGEST = 1000  # a longer text is not a name
_ACCENTS = "\u0300-\u036f\u0483-\u0489\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff"  # stored apart from their letters
_LETTERS = rf"[^\W_](?:[^\W_]|[{_ACCENTS}])*"
_WORD = re.compile(rf"{_LETTERS}(?:['’]{_LETTERS})*")
_FIRST_LETTER = re.compile(rf".[{_ACCENTS}]*")
_WORD_END = re.compile(rf"(?:[^\W_]|[{_ACCENTS}])\Z")
_ROMAN = re.compile(r"(?=.)x{0,3}(ix|iv|v?i{0,3})", re.IGNORECASE)
_LIKE_NUMERALS = ("Vi", "Xi")  # words, where they begin a name
_PREFIXED = re.compile(r"[odl]['’][^\W\d_]{4,}(?:['’]s)?", re.IGNORECASE)  # as in "O'Brien" and "L'Amour"
_BEFORE_A_KEY = re.compile(r"\b(?:in|key of)\Z", re.IGNORECASE)
_AFTER_A_KEY = re.compile(
    r"(?:(?:flat|sharp) )?(?:major|minor|maj|min|dur|moll)\b|(?:flat|sharp)(?! [^\W\d_])|(?:for|op|no|bwv|kv?)\b",
    re.IGNORECASE,
)
_BEFORE_A_LABEL = re.compile(r"\b(?:side|plan|part|vitamin|type|class|series|disc)\Z", re.IGNORECASE)


def title_case(text: str, small: frozenset[str] = SMALL_WORDS) -> str:
    """Gives each word a capital, but for `small` ones inside. In mixed case, "McCoy" and "DJ" are taken to be meant."""
    if len(text) >= _LONGEST:
        return text
    return _WORD.sub(lambda word: _cased(word, small), text)


def sentence_case(text: str) -> str:
    first_word = _WORD.search(text)
    start = first_word.start() if first_word else 0
    return text[:start] + _capitalised(text[start:]) if first_word else text


def _cased(found: re.Match[str], small: frozenset[str]) -> str:
    text, word = found.string, found[0]
    before, after = text[: found.start()].rstrip(), text[found.end() :].lstrip()
    if not text.isupper() and word[1:] != word[1:].lower():
        return word
    if _ROMAN.fullmatch(word) and (before or word not in _LIKE_NUMERALS):
        return word.upper()
    if word.lower() == "a" and _is_the_letter_a(found, before, after):
        return "A"
    is_inner = bool(_WORD_END.search(before)) and (after[:1].isalnum() or after[:1] == ".")
    if word.lower() in small and (is_inner or word.lower() in ("feat", "ft")):
        return word.lower()
    if _PREFIXED.fullmatch(word) and is_one_case(text) and word.lower()[2:] != "clock":
        return word[:2].upper() + _capitalised(word[2:])
    return _capitalised(word)


def _is_the_letter_a(found: re.Match[str], before: str, after: str) -> bool:
    """Whether it is a key or a label, as in "in A Minor" and "Side A Medley", and not the article."""
    is_key = bool(_BEFORE_A_KEY.search(before) and _AFTER_A_KEY.match(after))
    is_capital_meant = found[0] == "A" and not found.string.isupper()
    return is_key or (is_capital_meant and bool(_BEFORE_A_LABEL.search(before) or _AFTER_A_KEY.match(after)))


def _capitalised(word: str) -> str:
    first_letter = _FIRST_LETTER.match(word)
    assert first_letter
    return first_letter[0].title() + _lower(word)[len(_lower(first_letter[0])) :]


def _lower(text: str) -> str:
    """Python would give the Turkish "İ" a second dot."""
    return text.replace("İ", "i").replace(unicodedata.normalize("NFD", "İ"), "i").lower()


STYLES: dict[str, Callable[[str], str]] = {
    "title": title_case,
    "words": lambda text: title_case(text, frozenset()),
    "sentence": sentence_case,
    "lower": _lower,
    "upper": str.upper,
}
