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

_NOTE = re.compile(r" ?[(\[](?P<in_brackets>[^()\[\]]*)[)\]]| [-–—] (?P<behind_a_dash>.*)")
_GUESTS = re.compile(
    r" ?[(\[](?:feat|ft|featuring|with)\b[^)\]]*[)\]]"  # "Salt (with Ida)"
    r"| (?:feat\b|ft\b|featuring\b)[^(\[]*",  # "Salt feat. Ida", up to the next bracket
    re.IGNORECASE,
)
_BETWEEN_ARTISTS = re.compile(r" (?:&|and|with|vs\.?|x|\+) |, | ?[/;] ?", re.IGNORECASE)
_BETWEEN_ANY_ARTISTS = re.compile(
    rf"{_BETWEEN_ARTISTS.pattern}| \(?(?:feat|ft|featuring)\b\.?| (?:y|e|×) |[()]", re.IGNORECASE
)
_INVERTED = re.compile(r"(?P<name>.+), (?P<article>the|an?|die|der|das|les?|la|los|las|el|il)", re.IGNORECASE)

# Notes that name no other recording: "2011 Remaster", "Album Version".
_SAME_TAKE = re.compile(
    r".*\bre-?master.*|(album|lp|original) (version|mix)|explicit|bonus( track)?|stereo", re.IGNORECASE
)
# Notes that name no other album: "Deluxe Edition", "CD 2".
_EDITION = re.compile(
    r".*\b(edition|deluxe|expanded|reissue|anniversary|bonus|version)\b.*|(cd|dis[ck]) ?\d+.*", re.IGNORECASE
)
_DISC = r"(?:cd|dis[ck]) ?\d+"
_DISC_AT_THE_END = re.compile(rf"[ ,]+{_DISC}$", re.IGNORECASE)
_DISC_NOTE = re.compile(
    rf" ?[(\[]{_DISC}[^)\]]*[)\]]"  # "Low Tide (Disc 2 of 3)"
    rf"|(?: [-–—]|,)? {_DISC}(?: ?[-:].*)?$",  # "Low Tide - CD2: Rarities"
    re.IGNORECASE,
)
_VERSION_WORD = re.compile(
    r"\b(clean|censored|radio|live|edit(ed)?|(re)?mix|rmx|version|acoustic|unplugged|instrumental|karaoke|demo|mono"
    r"|single|extended|dub|a ?capp?ella|session|take|alternat\w+|reprise|cover|sped up|slowed|en vivo|ao vivo)\b",
    re.IGNORECASE,
)
# Without brackets or a dash, as in "Salt Radio Edit".
_BARE_VERSION = re.compile(
    r" (clean|live|acoustic|instrumental|remix|demo|(radio|clean|single) (edit|version))$", re.IGNORECASE
)
# What tells one work of a series from the next: "No. 5", "Part II", "Part Two", "in D Minor".
_NUMBER_OR_KEY = re.compile(
    r"\d+|\b(?:[ivx]{1,4}|one|two|three|four|five|[a-g](?= (?:major|minor))|major|minor)\b", re.IGNORECASE
)
_COPY_MARK = re.compile(r"\d|copy( \d)?", re.IGNORECASE)

# Unicode does not take these apart into a plain letter and an accent.
PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe", "ð": "d", "þ": "th"})
_CUT_BYTES = (28, 29, 30)  # ID3v1 holds 30, and a space at the cut is lost
_LETTERS_FOR_SLIPS = (5, 10, 20)  # the shortest names that can be known again after one, two and three slips
_CACHED_NAMES = 8192  # each name is compared with many others


class Says(Enum):
    """What a file's tags say of a recording."""

    NOTHING = auto()
    THIS_SONG = auto()
    A_VERSION = auto()
    ANOTHER_SONG = auto()


class Title(NamedTuple):
    main: str
    notes: tuple[str, ...]  # from brackets, or behind a dash; guests and remasters are left out


@lru_cache(_CACHED_NAMES)
def parts_of(title: str) -> Title:
    """The title's main part and its notes. One that is all in brackets has no notes."""
    title = without_guests(title)
    main = _NOTE.sub("", title).strip()
    if not main:
        return Title(title, ())
    notes = [_text_of(note) for note in _NOTE.finditer(title)]
    return Title(main, tuple(note for note in notes if not is_same_take(note)))


def _text_of(note: re.Match[str]) -> str:
    return note["in_brackets"] or note["behind_a_dash"] or ""


def without_guests(text: str) -> str:
    """A title or a credit without its "feat. Ida", unless that is all there is."""
    text = text[:LONGEST_NAME]
    lowered = text.lower()
    may_have_guests = "feat" in lowered or "ft" in lowered or "with" in lowered
    return (_GUESTS.sub("", text) if may_have_guests else text).strip() or text


@lru_cache(_CACHED_NAMES)
def lead_artist(credit: str) -> str:
    """The first of the artists that a credit names."""
    return _BETWEEN_ARTISTS.split(without_guests(in_order(credit)))[0]


def artists_in(credit: str) -> list[str]:
    """Each of the artists that a credit names, guests too."""
    return [name.strip() for name in _BETWEEN_ANY_ARTISTS.split(credit[:LONGEST_NAME]) if name.strip()]


def has_guests(text: str) -> bool:
    return bool(_GUESTS.search(text[:LONGEST_NAME]))


def in_order(name: str) -> str:
    """The name with its article in front: "The Lanterns" for "Lanterns, The"."""
    inverted = _INVERTED.fullmatch(name) if ", " in name else None
    return f"{inverted['article']} {inverted['name']}" if inverted else name


@lru_cache(_CACHED_NAMES)
def name_key(text: str) -> str:
    """What the spellings of a name share: its letters and digits, without case, accents or a leading "The"."""
    name = in_order(text[:LONGEST_NAME]).replace(" & ", " and ")
    name = name.casefold().removeprefix("the ")
    return folded([name if name.isascii() else name.translate(PLAIN_LETTERS)])


def is_cut_from(short: str, whole: str) -> bool:
    """Whether the short name is what an ID3v1 tag leaves of the whole one."""
    is_at_limit = len(short) in _CUT_BYTES or len(short.encode(errors="replace")) in _CUT_BYTES
    return is_at_limit and len(whole) > len(short) and folded([whole]).startswith(folded([short]))


def are_alike(one: str, two: str) -> bool:
    """Whether two names could mean the same: apart from spelling, they differ in few letters and in no number."""
    return _are_spellings_of_one(one, two) or _are_close(one, two)


def are_one_name(one: str, two: str) -> bool:
    """Whether they are alike, and only a typo parts them. "J.C. Bach" is like "J.S. Bach", but is another name."""
    if _are_spellings_of_one(one, two):
        return True
    return _are_close(one, two) and not differ_in_a_word(_plain_name(one), _plain_name(two))


def _are_spellings_of_one(one: str, two: str) -> bool:
    """Whether they are equal apart from case, accents, punctuation, a cut and a code page."""
    if name_key(one) == name_key(two) or is_cut_from(one, two) or is_cut_from(two, one):
        return True
    return is_garbled_form(one, two) or is_garbled_form(two, one)


def _are_close(one: str, two: str) -> bool:
    """Whether few letters part them for their length, and they have the same numbers and keys."""
    keys = (name_key(one), name_key(two))
    if one.lower().startswith("the ") != two.lower().startswith("the "):  # the slip may be in that word
        keys_with_article = (folded([one]), folded([two]))
        if OSA.distance(*keys_with_article) < OSA.distance(*keys):
            keys = keys_with_article
    length = max(map(len, keys))
    allowed_slips = sum(length >= needed for needed in _LETTERS_FOR_SLIPS)
    if OSA.distance(*keys, score_cutoff=allowed_slips) > allowed_slips:
        return False
    return _NUMBER_OR_KEY.findall(one[:LONGEST_NAME].lower()) == _NUMBER_OR_KEY.findall(two[:LONGEST_NAME].lower())


def _plain_name(text: str) -> str:
    return in_order(text[:LONGEST_NAME]).casefold().translate(PLAIN_LETTERS)


def accents_in(text: str) -> int:
    """How many accents it has. A letter such as "ø" counts as one."""
    letters = unicodedata.normalize("NFD", text[:LONGEST_NAME].casefold())
    return sum(bool(unicodedata.combining(letter)) or ord(letter) in PLAIN_LETTERS for letter in letters)


def same_artist(artists: list[str], other_artists: list[str]) -> bool:
    """Whether two credits are alike, or the lead artist of either is named in the other."""
    credit = without_guests(in_order(" & ".join(artists)))
    other_credit = without_guests(in_order(" & ".join(other_artists)))
    if are_alike(credit, other_credit):
        return True
    lead, *partners = _BETWEEN_ARTISTS.split(credit)
    other_names = _BETWEEN_ARTISTS.split(other_credit)
    if any(are_alike(lead, name) for name in other_names):
        return True
    other_lead = other_names[0]
    return any(are_alike(other_lead, name) for name in partners)


@lru_cache(_CACHED_NAMES)
def album_title(text: str) -> str:
    """An album's name without what names an edition or a disc, unless that is all there is."""

    def unless_edition(note: re.Match[str]) -> str:
        words = _text_of(note)
        return "" if _EDITION.fullmatch(words) or is_same_take(words) else note[0]

    without_edition = _NOTE.sub(unless_edition, text[:LONGEST_NAME])
    return _DISC_AT_THE_END.sub("", without_edition).strip() or text


def without_disc(album: str) -> str:
    """An album's name without what names a disc, but with what names an edition."""
    return _DISC_NOTE.sub("", album[:LONGEST_NAME]).strip() or album


def same_album(tags: Tags, other_tags: Tags) -> bool:
    """Whether both name one album, perhaps in two editions.

    Two artists can each have a "Greatest Hits", so where the artists differ, the song must be the same.
    """
    if "album" not in tags or "album" not in other_tags:
        return False
    if not are_one_name(album_title(first(tags, "album")), album_title(first(other_tags, "album"))):
        return False
    field = "albumartist" if "albumartist" in tags and "albumartist" in other_tags else "artist"
    if field not in tags or field not in other_tags or same_artist(tags[field], other_tags[field]):
        return True
    return titles_say(first(tags, "title"), first(other_tags, "title")) == Says.THIS_SONG


def titles_say(title: str, reference_title: str) -> Says:
    """Whether a file's title names the reference's song, a version of it, or another song.

    The order matters: a file may leave out the reference's "(Live)", but one that adds it names a version.
    """
    if not title or not reference_title:
        return Says.NOTHING
    if title == reference_title or is_cut_from(title, reference_title):
        return Says.THIS_SONG

    file = parts_of(title)
    reference = parts_of(reference_title)
    file_notes = " ".join(file.notes)
    reference_notes = " ".join(reference.notes)
    file_versions = version_words(file_notes)
    reference_versions = version_words(reference_notes)
    if are_alike(title, reference_title) and file_versions <= reference_versions:
        return Says.THIS_SONG

    if not are_alike(file.main, reference.main):
        without_version = _BARE_VERSION.sub("", file.main)
        return Says.A_VERSION if are_alike(without_version, reference.main) else Says.ANOTHER_SONG
    if not file.notes or are_alike(file_notes, reference_notes):
        return Says.THIS_SONG
    if file_versions:
        return Says.A_VERSION
    if reference.notes and not reference_versions:  # as in "Tide (Part 1)" and "Tide (Part 2)"
        return Says.ANOTHER_SONG
    return Says.THIS_SONG


def are_other_versions(one: str, two: str) -> bool:
    """Whether either title names a mix or a take that the other does not. Guests and remasters are no versions."""
    if not one or not two or is_cut_from(one, two) or is_cut_from(two, one):
        return False
    if version_words(one[:LONGEST_NAME]) != version_words(two[:LONGEST_NAME]):
        return True
    title = parts_of(one)
    other_title = parts_of(two)
    if not are_alike(title.main, other_title.main):  # one may be mis-tagged; then only a version's name counts
        return False
    notes = " ".join(note for note in title.notes if not is_copy_mark(note))
    other_notes = " ".join(note for note in other_title.notes if not is_copy_mark(note))
    return not are_one_name(notes, other_notes)


def version_words(text: str) -> set[str]:
    """The keys of its words that name a version, such as "live" and "remix"."""
    return {name_key(found[0]) for found in _VERSION_WORD.finditer(text)}


def is_same_take(note: str) -> bool:
    """Whether the note names no other recording, as "2011 Remaster" and "Album Version" do not."""
    return bool(_SAME_TAKE.fullmatch(note))


def is_copy_mark(note: str) -> bool:
    """Whether it is what a file manager adds to a second copy, as in "Salt (2)"."""
    return bool(_COPY_MARK.fullmatch(note))


def tags_say(tags: Tags, reference_tags: Tags) -> Says:
    """What a file's artist and title say of the reference's song. Both tags must be without junk and placeholders."""
    have_artists = "artist" in tags and "artist" in reference_tags
    if have_artists and not same_artist(tags["artist"], reference_tags["artist"]):
        return Says.ANOTHER_SONG
    return titles_say(first(tags, "title"), first(reference_tags, "title"))
