"""Whether a name's capitals are meant, as in "AC/DC" and "McCoy", or are carelessness."""

import re

# English words that have no capital inside a title.
SMALL_WORDS = frozenset(
    {"a", "an", "and", "as", "at", "but", "by", "for", "in", "nor", "of", "on", "or", "the", "to", "vs", "feat", "ft"}
)

_LETTER = r"[^\W\d_]"
_WORD = re.compile(rf"{_LETTER}+(?:['’]{_LETTER}{{3,}})?")  # "O'Neil" is one word, but the "T" of "Don'T" stands alone
# Three letters or more, with the punctuation that a sentence may put around them: "(don't)", but not "mp3" or "a.k.a."
_ORDINARY_WORD = re.compile(rf"[(\[\"']?{_LETTER}{{3,}}(?:['’]{_LETTER}+)?[)\]\"',.!?:]*")
_NO_VOWEL = re.compile(r"[b-df-hj-np-tv-xz]+", re.IGNORECASE)
_LONGEST_ABBREVIATION = 4  # letters, as in "ABBA"; a longer word that can be spoken is more often shouted


def is_one_case(text: str) -> bool:
    return text.isupper() or text.islower()


def is_abbreviation(text: str) -> bool:
    """Whether it is all capitals in the way of "ABBA", "KMFDM" and "R.E.M."."""
    if not text.isupper():
        return False
    words = _WORD.findall(text)
    letter_count = sum(len(word) for word in words)
    if letter_count <= _LONGEST_ABBREVIATION:
        return True
    return all(len(word) == 1 or _NO_VOWEL.fullmatch(word) for word in words)


def is_careless_phrase(text: str) -> bool:
    """Whether it is several ordinary words in one case. A single word is often styled so, as "deadmau5" is."""
    ordinary = [word for word in text.split() if _ORDINARY_WORD.fullmatch(word) and not _NO_VOWEL.fullmatch(word)]
    return is_one_case(text) and len(ordinary) > 1


def mends_case(before: str, after: str) -> bool:
    """Whether the case alone shows that the second spelling is the better."""
    if not is_careless_phrase(before) or is_one_case(after):
        return False
    # "Girl In Red" has been through a tool that capitalises each word, so it says nothing against "girl in red".
    inner_words = after.split()[1:-1]
    is_by_a_tool = any(word.istitle() and word.lower() in SMALL_WORDS for word in inner_words)
    return not (before.islower() and is_by_a_tool)


def loses_capitals(before: str, after: str) -> bool:
    """Whether the second spelling makes small letters of capitals that look meant."""
    if before.isupper():
        if not is_abbreviation(before):  # it is only shouted
            return False
        if before.casefold() == after.casefold():
            return before != after
    meant_words = {word for word in _WORD.findall(before) if has_inner_capital(word)}
    new_words = _WORD.findall(after)
    new_words_in_any_case = {word.casefold() for word in new_words}
    return any(word.casefold() in new_words_in_any_case and word not in new_words for word in meant_words)


def has_inner_capital(word: str) -> bool:
    """Whether a letter after the first is a capital, as in "McCoy" and "DJ"."""
    return word[1:] != word[1:].lower()
