"""When two spellings are one artist's, and which of them is the best."""

import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from earmark.decide.text.capitals import SMALL_WORDS, is_abbreviation, is_careless_phrase, is_one_case, loses_capitals
from earmark.decide.text.names import PLAIN_LETTERS, accents_in
from earmark.model.artists import Authority, Credit
from earmark.model.reasons import Why
from earmark.model.tags import LONGEST_NAME, folded

_ARTICLE = re.compile(r"^the (?=.)|, the$")
_NOT_OF_A_KEY = re.compile(r"(?<!\w)!|!(?!\w)|[^\w$!]|_")  # "P!nk" and "Ke$ha" use signs as letters
# Only on these does a mark leave the letter what it was. A Japanese or Indian one makes another, and so does "й".
_ACCENT = re.compile(r"(?<=[a-zα-ωе])[\u0300-\u036f]+")
_MEANT_CAPITALS = re.compile(r"\b(?:Mc|O['’])[A-Z][a-z]|\b(?:DJ|MC) ")
_INITIALS = re.compile(r"(?:\w\. ?){2,}\w?")
_LIGATURES = re.compile("[œæßðþ]")  # they stand for two letters, and are more than an accent
_CLEAR_MAJORITY = 2  # times as many files
_SHARE_WITH_THE = 0.25  # of the files; with fewer, the "The" is a stray's mistake
_YEARS_APART = 15  # with other genres too, two spellings are likely two artists
_CACHED_NAMES = 8192


class Respelling(NamedTuple):
    spelling: str
    doubt: Why | None  # why a person must look


@dataclass(slots=True)
class _Use:
    """How one spelling is used."""

    authority: Authority = Authority.GUESS
    files: int = 0  # of that authority or any other but a guess
    guesses: int = 0
    ids: set[str] = field(default_factory=set)
    genres: set[str] = field(default_factory=set)
    years: set[int] = field(default_factory=set)


class _Merits(NamedTuple):
    """Sorts the best spelling last."""

    authority: Authority
    is_in_order: bool  # not "Lanterns, The"
    is_not_careless: bool
    has_accents: bool
    has_meant_capitals: bool
    has_usual_article: bool
    keeps_small_words: bool  # "System of a Down" has not been through a tool that gives each word a capital
    files: int
    guesses: int
    has_mixed_case: bool
    length: int  # the fuller punctuation
    spelling: str


@lru_cache(_CACHED_NAMES)
def artist_key(name: str) -> str:
    """What one artist's spellings share: all but case, accents, punctuation, spacing, "The", and "&" for "and"."""
    text = " ".join(name[:LONGEST_NAME].casefold().split())
    text = text.removeprefix("the ").removesuffix(", the").replace(" & ", " and ")
    if not text.isascii():
        text = _ACCENT.sub("", unicodedata.normalize("NFKD", text.translate(PLAIN_LETTERS)))
        marks_kept = (each for each in text if unicodedata.category(each)[0] in "LMN" or each in "$!")
        return "".join(marks_kept).strip("!") or text
    return (_NOT_OF_A_KEY.sub("", text) or text) if "!" in text or "$" in text else folded([text])


def respellings(credits: Counter[Credit]) -> dict[str, Respelling]:
    """For each spelling of one key that should give way, the best. That may not be the commonest."""
    if len({credit.spelling for credit in credits}) < 2:
        return {}
    uses = _uses_in(credits)
    total = sum(use.files for use in uses.values())
    with_article = sum(use.files for name, use in uses.items() if _ARTICLE.search(name.casefold()))
    wants_article = with_article >= _SHARE_WITH_THE * total
    best = max(uses, key=lambda name: _merits_of(name, uses[name], wants_article=wants_article))
    has_several_ids = len({each for use in uses.values() for each in use.ids}) > 1
    return {
        name: Respelling(best, Why.PERHAPS_TWO_ARTISTS if has_several_ids else _doubt(name, use, best, uses[best]))
        for name, use in uses.items()
        if name != best
    }


def _uses_in(credits: Counter[Credit]) -> dict[str, _Use]:
    uses: dict[str, _Use] = defaultdict(_Use)
    for credit, count in credits.items():
        use = uses[credit.spelling]
        use.authority = max(use.authority, credit.authority)
        if credit.authority == Authority.GUESS:
            use.guesses += count
        else:
            use.files += count
        use.ids.update(filter(None, [credit.artist_id]))
        use.genres.update(re.findall(r"\w+", credit.genre.casefold()))
        use.years.update(filter(None, [credit.year]))
    return uses


def _merits_of(name: str, use: _Use, *, wants_article: bool) -> _Merits:
    return _Merits(
        authority=use.authority,
        is_in_order=not name.casefold().endswith(", the"),
        is_not_careless=not _is_careless(name),
        has_accents=accents_in(name) > 0,
        has_meant_capitals=_has_letters_apart(name) or bool(_MEANT_CAPITALS.search(name)),
        has_usual_article=name.casefold().startswith("the ") == wants_article,
        keeps_small_words=not any(word.istitle() and word.lower() in SMALL_WORDS for word in name.split()[1:-1]),
        files=use.files,
        guesses=use.guesses,
        has_mixed_case=is_abbreviation(name) or not is_one_case(name),
        length=len(name),
        spelling=name,
    )


def _has_letters_apart(name: str) -> bool:
    """Whether it is capitals that nobody reads as a word, as "AC/DC" and "MGMT" are."""
    return is_abbreviation(name) and (bool(re.search(r"[A-Z][./][A-Z]", name)) or not re.search("[AEIOUY]", name))


def _is_careless(name: str) -> bool:
    has_odd_spaces = name != " ".join(name.split()) or "_" in name
    is_shouted = name.isupper() and " " in name and not is_abbreviation(name)
    return has_odd_spaces or is_shouted or is_careless_phrase(name)


def _doubt(name: str, use: _Use, best: str, best_use: _Use) -> Why | None:
    """Why the name should not become the best spelling unseen; None if nothing speaks against it."""
    if use.authority == Authority.GUESS:
        return None
    if _seem_two_artists(name, use, best, best_use):
        return Why.PERHAPS_TWO_ARTISTS
    if best_use.authority > use.authority:
        return None
    has_other_letters = {*_LIGATURES.findall(name.lower())} != {*_LIGATURES.findall(best.lower())}
    if has_other_letters or accents_in(best) < accents_in(name):
        return Why.NO_SPELLING_IS_BEST
    is_flattened = is_one_case(best) and not is_one_case(name) and not _has_letters_apart(best)
    is_in_question = is_flattened or loses_capitals(name, best)
    # Only a clear majority tells a style, such as "deadmau5" or "ABBA", from a slip.
    is_clear = best_use.files >= _CLEAR_MAJORITY * use.files and not _has_letters_apart(name)
    is_settled = best.casefold() == name.casefold() and (is_clear or is_abbreviation(best))
    return Why.NO_SPELLING_IS_BEST if is_in_question and not is_settled else None


def _seem_two_artists(name: str, use: _Use, other: str, other_use: _Use) -> bool:
    """Whether one is initials and the other a word, as "M.I.A." and "Mia" are; or they are worlds and years apart."""
    if any(_INITIALS.fullmatch(one) and two.isalpha() and two.istitle() for one, two in ((name, other), (other, name))):
        return True
    if not (use.genres and other_use.genres and use.years and other_use.years):
        return False
    gap = max(min(use.years) - max(other_use.years), min(other_use.years) - max(use.years))
    return use.genres.isdisjoint(other_use.genres) and gap >= _YEARS_APART
