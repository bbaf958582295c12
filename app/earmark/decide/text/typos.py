"""Telling a slip of the finger from another word."""

import re
import unicodedata

from rapidfuzz.distance import OSA

_WORD = re.compile(r"[^\W_]+")
_ARTICLES = ("the", "a", "an")
_MOST_SLIPS = 2  # in one word; a slip is a letter added, lost or replaced, or two letters swapped
_LONG_WORD = 8  # letters; two slips in a shorter word make another one, as "Her" and "Tear" are
_SHORT_WORD = 3  # letters; any other letter in one of these makes another word, or another initial


def differ_in_a_word(one: str, two: str) -> bool:
    """Whether two names that are close have another word or initial, and not merely a typo in one."""
    words = _words_of(one)
    other_words = _words_of(two)
    # One may lack its "The", or have its slip in just that word.
    return _differ(words, other_words) and _differ(_without_the(words), _without_the(other_words))


def _differ(words: list[str], other_words: list[str]) -> bool:
    """Whether more parts them than typos, or an article that only one has."""
    words, other_words = _without_shared_ends(words, other_words)
    if not words and not other_words:
        return False
    if not words or not other_words:
        extra_words = words or other_words
        is_only_an_article = len(extra_words) == 1 and extra_words[0] in _ARTICLES
        return not is_only_an_article
    if len(words) != len(other_words):  # a space may have slipped too
        return not _is_same_word("".join(words), "".join(other_words))
    return not all(map(_is_same_word, words, other_words))


def _words_of(text: str) -> list[str]:
    """Its words, without case, accents or apostrophes."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace(" & ", " and "))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter) and letter not in "'’")
    return _WORD.findall(plain)


def _without_the(words: list[str]) -> list[str]:
    return words[1:] if words[:1] == ["the"] else words


def _without_shared_ends(words: list[str], other_words: list[str]) -> tuple[list[str], list[str]]:
    """Both lists, without the words that both begin or end with."""
    while words and other_words and words[0] == other_words[0]:
        words, other_words = words[1:], other_words[1:]
    while words and other_words and words[-1] == other_words[-1]:
        words, other_words = words[:-1], other_words[:-1]
    return words, other_words


def _is_same_word(word: str, other: str) -> bool:
    """Whether two words in small letters are equal, or one is a typo for the other."""
    if word == other:
        return True
    if word == word.upper():  # in scripts without capitals, such as Chinese, one sign can be a whole word
        return False
    slips = OSA.distance(word, other)
    length = max(len(word), len(other))
    begin_alike = word[0] == other[0]
    if slips > 1:
        return slips <= _MOST_SLIPS and length >= _LONG_WORD and begin_alike
    if len(word) != len(other):  # a letter was added or lost
        return True
    are_letters_swapped = sorted(word) == sorted(other)
    if are_letters_swapped:
        return length >= _SHORT_WORD  # "JC" and "CJ" are two people
    # A letter was replaced. At either end, that makes "Fear" of "Tear", and "Anne" of "Anna".
    return length > _SHORT_WORD and begin_alike and word[-1] == other[-1]
