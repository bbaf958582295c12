"""Whether two names mean the same song, artist or album."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from earmark.decide.text.code_pages import is_garbled_form
from earmark.decide.text.typos import differ_in_a_word
from earmark.model.tags import LONGEST_NAME, Tags, first, folded

_NOTE = re.compile(r" ?[(\[]([^()\[\]]*)[)\]]| [-–—] (.*)")
_GUESTS = re.compile(r" ?[(\[](?:feat|ft|featuring|with)\b[^)\]]*[)\]]| (?:feat\b|ft\b|featuring\b)[^(\[]*", re.I)
_JOINED = re.compile(r" (?:&|and|with|vs\.?|x|\+) |, | ?[/;] ?", re.IGNORECASE)
_INVERTED = re.compile(r"(.+), (the|an?|die|der|das|les?|la|los|las|el|il)", re.IGNORECASE)
_SAME_TAKE = re.compile(r".*\bre-?master.*|(album|lp|original) (version|mix)|explicit|bonus( track)?|stereo", re.I)
_EDITION = re.compile(r".*\b(edition|deluxe|expanded|reissue|anniversary|bonus|version)\b.*|(cd|dis[ck]) ?\d+.*", re.I)
_DISC = re.compile(r"[ ,]+(?:cd|dis[ck]) ?\d+$", re.IGNORECASE)
_DISC_NOTE = re.compile(r" ?[(\[](?:cd|dis[ck]) ?\d+[^)\]]*[)\]]|(?: [-–—]|,)? (?:cd|dis[ck]) ?\d+(?: ?[-:].*)?$", re.I)
_VERSION = re.compile(
    r"\b(clean|censored|radio|live|edit(ed)?|(re)?mix|rmx|version|acoustic|unplugged|instrumental|karaoke|demo|mono"
    r"|single|extended|dub|a ?capp?ella|session|take|alternat\w+|reprise|cover|sped up|slowed|en vivo|ao vivo)\b",
    re.IGNORECASE,
)
_BARE_VERSION = re.compile(r" (clean|live|acoustic|instrumental|remix|demo|(radio|clean|single) (edit|version))$", re.I)
_COUNT = re.compile(r"\d+|\b(?:[ivx]{1,4}|one|two|three|four|five|[a-g](?= (?:major|minor))|major|minor)\b", re.I)
_COPY_MARK = re.compile(r"\d|copy( \d)?", re.IGNORECASE)
_CUT_BYTES = (28, 29, 30)  # ID3v1 holds 30, and a space at the cut is lost
_LETTERS_FOR_SLIPS = (5, 10, 20)  # the shortest names that can be known again after one, two and three slips


class Says(Enum):
    """What a file's tags say of a recording."""

    NOTHING = auto()
    THIS_SONG = auto()
    A_VERSION = auto()
    ANOTHER_SONG = auto()


class Title(NamedTuple):
    main: str
    notes: tuple[str, ...]  # from brackets, or behind a dash; guests and remasters are left out


@lru_cache(8192)
def parts_of(title: str) -> Title:
    title = without_guests(title)
    notes = [note[1] or note[2] or "" for note in _NOTE.finditer(title)]
    main = _NOTE.sub("", title).strip()
    return Title(main, tuple(note for note in notes if not _SAME_TAKE.fullmatch(note))) if main else Title(title, ())


def without_guests(text: str) -> str:
    return _GUESTS.sub("", text[:LONGEST_NAME]).strip() or text[:LONGEST_NAME]


def lead_artist(credit: str) -> str:
    """The first of those that it names."""
    return _JOINED.split(without_guests(in_order(credit)))[0]


def has_guests(text: str) -> bool:
    return bool(_GUESTS.search(text[:LONGEST_NAME]))


def in_order(name: str) -> str:
    """ "Lanterns, The" as "The Lanterns"."""
    return f"{found[2]} {found[1]}" if (found := _INVERTED.fullmatch(name)) else name


@lru_cache(8192)
def name_key(text: str) -> str:
    text = in_order(text[:LONGEST_NAME]).replace(" & ", " and ").casefold().removeprefix("the ")
    return folded([text.translate(_PLAIN_LETTERS)])


_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe", "ð": "d", "þ": "th"})


def is_cut_from(short: str, whole: str) -> bool:
    is_at_limit = len(short) in _CUT_BYTES or len(short.encode(errors="replace")) in _CUT_BYTES
    return is_at_limit and len(whole) > len(short) and folded([whole]).startswith(folded([short]))


def are_alike(one: str, two: str) -> bool:
    """Whether they could mean the same: apart from spelling, they differ in few letters and in no number."""
    return _are_spellings_of_one(one, two) or _are_close(one, two)


def are_one_name(one: str, two: str) -> bool:
    """Whether they are alike, and only a typo parts them. "J.C. Bach" is like "J.S. Bach", but is another name."""
    if _are_spellings_of_one(one, two):
        return True
    return _are_close(one, two) and not differ_in_a_word(*(_plain_name(text) for text in (one, two)))


def _are_spellings_of_one(one: str, two: str) -> bool:
    """Apart from case, accents, punctuation, a cut and a code page."""
    if name_key(one) == name_key(two) or is_cut_from(one, two) or is_cut_from(two, one):
        return True
    return is_garbled_form(one, two) or is_garbled_form(two, one)


def _are_close(one: str, two: str) -> bool:
    ours, theirs = name_key(one), name_key(two)
    if one.lower().startswith("the ") != two.lower().startswith("the "):  # the slip may be in that word
        ours, theirs = min(((ours, theirs), (folded([one]), folded([two]))), key=lambda pair: OSA.distance(*pair))
    slips = sum(max(len(ours), len(theirs)) >= length for length in _LETTERS_FOR_SLIPS)
    if OSA.distance(ours, theirs, score_cutoff=slips) > slips:
        return False
    return _COUNT.findall(one[:LONGEST_NAME].lower()) == _COUNT.findall(two[:LONGEST_NAME].lower())


def _plain_name(text: str) -> str:
    return in_order(text[:LONGEST_NAME]).casefold().translate(_PLAIN_LETTERS)


def accents_in(text: str) -> int:
    letters = unicodedata.normalize("NFD", text[:LONGEST_NAME].casefold())
    return sum(bool(unicodedata.combining(letter)) or ord(letter) in _PLAIN_LETTERS for letter in letters)


def same_artist(ours: list[str], theirs: list[str]) -> bool:
    """Whoever else is credited."""
    one, two = (without_guests(in_order(" & ".join(values))) for values in (ours, theirs))
    if are_alike(one, two):
        return True
    (lead, *rest), (their_lead, *their_rest) = _JOINED.split(one), _JOINED.split(two)
    return any(are_alike(lead, name) for name in (their_lead, *their_rest)) or any(
        are_alike(their_lead, name) for name in rest
    )


@lru_cache(8192)
def album_title(text: str) -> str:
    """Without what names an edition or a disc."""

    def kept(note: re.Match[str]) -> str:
        words = note[1] or note[2] or ""
        return "" if _EDITION.fullmatch(words) or _SAME_TAKE.fullmatch(words) else note[0]

    return _DISC.sub("", _NOTE.sub(kept, text[:LONGEST_NAME])).strip() or text


def without_disc(album: str) -> str:
    """Without what names a disc, but with what names an edition."""
    return _DISC_NOTE.sub("", album[:LONGEST_NAME]).strip() or album


def same_album(ours: Tags, theirs: Tags) -> bool:
    """Perhaps in another edition. Two artists can each have a "Greatest Hits"."""
    if "album" not in ours or "album" not in theirs:
        return False
    if not are_one_name(album_title(first(ours, "album")), album_title(first(theirs, "album"))):
        return False
    name = "albumartist" if "albumartist" in ours and "albumartist" in theirs else "artist"
    if name not in ours or name not in theirs or same_artist(ours[name], theirs[name]):
        return True
    return titles_say(first(ours, "title"), first(theirs, "title")) == Says.THIS_SONG


def titles_say(ours: str, theirs: str) -> Says:
    if not ours or not theirs:
        return Says.NOTHING
    if ours == theirs:
        return Says.THIS_SONG
    one, two = parts_of(ours), parts_of(theirs)
    versions = [{name_key(word[0]) for word in _VERSION.finditer(" ".join(each.notes))} for each in (one, two)]
    if is_cut_from(ours, theirs) or (are_alike(ours, theirs) and versions[0] <= versions[1]):
        return Says.THIS_SONG
    if not are_alike(one.main, two.main):
        return Says.A_VERSION if are_alike(_BARE_VERSION.sub("", one.main), two.main) else Says.ANOTHER_SONG
    if not one.notes or are_alike(" ".join(one.notes), " ".join(two.notes)):
        return Says.THIS_SONG
    if versions[0]:
        return Says.A_VERSION
    return Says.ANOTHER_SONG if two.notes and not versions[1] else Says.THIS_SONG


def are_other_versions(one: str, two: str) -> bool:
    """Whether either title names a mix or a take that the other does not. Guests and remasters are no versions."""
    ours, theirs = parts_of(one), parts_of(two)
    if not one or not two or is_cut_from(one, two) or is_cut_from(two, one):
        return False
    versions = [{name_key(word[0]) for word in _VERSION.finditer(title[:LONGEST_NAME])} for title in (one, two)]
    if not are_alike(ours.main, theirs.main):  # one may be mis-tagged; then only a version's name counts
        return versions[0] != versions[1]
    notes = [" ".join(note for note in each.notes if not is_copy_mark(note)) for each in (ours, theirs)]
    return versions[0] != versions[1] or not are_one_name(*notes)


def is_copy_mark(note: str) -> bool:
    """Whether it is what a file manager adds to a second copy, as in "Salt (2)"."""
    return bool(_COPY_MARK.fullmatch(note))


def tags_say(ours: Tags, theirs: Tags) -> Says:
    """Both without junk and placeholders."""
    if "artist" in ours and "artist" in theirs and not same_artist(ours["artist"], theirs["artist"]):
        return Says.ANOTHER_SONG
    return titles_say(first(ours, "title"), first(theirs, "title"))
