"""Telling a slip of the finger from another word."""

import re
import unicodedata

from rapidfuzz.distance import OSA

_WORD = re.compile(r"[^\W_]+")
_ARTICLES = (["the"], ["a"], ["an"])
_LONG_WORD = 8  # letters; two slips in a shorter word make another one, as "Her" and "Tear" are
_SHORT_WORD = 3  # letters; any other letter in one of these makes another word, or another initial


def differ_in_a_word(one: str, two: str) -> bool:
    """Whether two names that are close have another word or initial, and not merely a typo in one."""
    words, other_words = _words_of(one), _words_of(two)
    # One may lack its "The", or have its slip in just that word.
    return _differ(words, other_words) and _differ(_without_article(words), _without_article(other_words))


def _differ(words: list[str], other_words: list[str]) -> bool:
    words, other_words = _without_shared_ends(words, other_words)
    if not words or not other_words:
        extra = words or other_words
        return bool(extra) and extra not in _ARTICLES
    if len(words) != len(other_words):  # a space may have slipped too
        return not _is_typo("".join(words), "".join(other_words))
    return not all(map(_is_typo, words, other_words))


def _words_of(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.casefold().replace(" & ", " and "))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter) and letter not in "'’")
    return _WORD.findall(plain)


def _without_article(words: list[str]) -> list[str]:
    return words[1:] if words[:1] == ["the"] else words


def _without_shared_ends(one: list[str], two: list[str]) -> tuple[list[str], list[str]]:
    while one and two and one[0] == two[0]:
        one, two = one[1:], two[1:]
    while one and two and one[-1] == two[-1]:
        one, two = one[:-1], two[:-1]
    return one, two


def _is_typo(one: str, two: str) -> bool:
    if one == two:
        return True
    if one == one.upper():  # in scripts without capitals, such as Chinese, one sign can be a whole word
        return False
    slips, length = OSA.distance(one, two), max(len(one), len(two))
    if slips > 1:
        return slips == 2 and length >= _LONG_WORD and one[0] == two[0]
    is_letter_replaced = len(one) == len(two) and sorted(one) != sorted(two)
    if is_letter_replaced:  # at either end, it makes "Fear" of "Tear", and "Anne" of "Anna"
        return length > _SHORT_WORD and one[0] == two[0] and one[-1] == two[-1]
    are_letters_swapped = len(one) == len(two)
    return not are_letters_swapped or length >= _SHORT_WORD  # "JC" and "CJ" are two people
