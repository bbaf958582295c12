"""Whether a name's capitals are meant, as in "AC/DC" and "McCoy", or are carelessness."""

import re

SMALL_WORDS = frozenset(
    {"a", "an", "and", "as", "at", "but", "by", "for", "in", "nor", "of", "on", "or", "the", "to", "vs", "feat", "ft"}
)

_LETTERS = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]{3,})?")  # "O'Neil" is one word, but the "T" of "Don'T" stands alone
_ORDINARY_WORD = re.compile(r"[(\[\"']?[^\W\d_]{3,}(?:['’][^\W\d_]+)?[)\]\"',.!?:]*")
_NO_VOWEL = re.compile(r"[b-df-hj-np-tv-xz]+", re.IGNORECASE)
_LONGEST_ABBREVIATION = 4  # letters, as in "ABBA"; a longer word that can be spoken is more often shouted


def is_one_case(text: str) -> bool:
    return text.isupper() or text.islower()


def is_abbreviation(text: str) -> bool:
    """Whether it is all capitals in the way of "ABBA", "KMFDM" and "R.E.M."."""
    words = _LETTERS.findall(text)
    is_short = sum(map(len, words)) <= _LONGEST_ABBREVIATION
    return text.isupper() and (is_short or all(len(word) == 1 or _NO_VOWEL.fullmatch(word) for word in words))


def is_careless_phrase(text: str) -> bool:
    """Whether it is several ordinary words in one case. A single word is often styled so, as "deadmau5" is."""
    ordinary = [word for word in text.split() if _ORDINARY_WORD.fullmatch(word) and not _NO_VOWEL.fullmatch(word)]
    return is_one_case(text) and len(ordinary) > 1


def mends_case(before: str, after: str) -> bool:
    """Whether the case alone shows that the second spelling is the better."""
    # "Girl In Red" has been through a tool that capitalises each word, so it says nothing against "girl in red".
    is_by_a_tool = any(word.istitle() and word.lower() in SMALL_WORDS for word in after.split()[1:-1])
    return is_careless_phrase(before) and not is_one_case(after) and not (before.islower() and is_by_a_tool)


def loses_capitals(before: str, after: str) -> bool:
    """Whether the second spelling makes small letters of capitals that look meant."""
    if before.isupper() and not is_abbreviation(before):
        return False
    if before.isupper() and before.casefold() == after.casefold():
        return before != after
    meant = {word for word in _LETTERS.findall(before) if word[1:] != word[1:].lower()}
    words = _LETTERS.findall(after)
    folded_words = {word.casefold() for word in words}
    return any(word.casefold() in folded_words and word not in words for word in meant)
