"""How good a set of tags is. One measure serves files and references."""

from collections.abc import Collection
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from earmark.decide.text.capitals import is_abbreviation, is_one_case
from earmark.decide.text.junk import without_junk
from earmark.decide.text.names import accents_in, name_key
from earmark.decide.text.placeholders import Siblings, is_no_genre, real_tags
from earmark.model.fields import CODE, DATE_FIELDS, NAME_FIELDS, NUMBER_PAIRS, fields_of
from earmark.model.reasons import Reason, Why, because
from earmark.model.suggestions import NO_GUESSES, Guessed, Source
from earmark.model.tags import FileTags, Tags, first, is_various, number_in, shareable
from earmark.model.values.dates import parse_date

STRAY_SPACES = "spaces"  # the one junk rule that says nothing against the tags: careful people leave them too

_FEWEST_ON_AN_ALBUM = 3  # tracks; two may be a single, or share a name by chance
_FEWEST_LETTERS_TO_JUDGE_CASE = 6  # a shorter title, such as "SOS", may well be meant in one case
_ID3V1_LENGTH = 30  # characters; a name of just this length may have been cut
_CODES = fields_of(CODE)


class Tier(IntEnum):
    """How far a set of tags can be trusted."""

    POOR = 0  # they have faults
    PLAIN = 1
    PLACED = 2  # an album and a number, or a MusicBrainz id
    ALBUM = 3  # among other tracks that agree with it
    PERSON = 4  # a person settled the title


class Blemishes(NamedTuple):
    """Sorts the better of two sets of tags in one tier first."""

    slips: int  # fields with junk, names in one case, and names that may have been cut
    minus_accents: int
    minus_fields: int


class Appraisal:
    """Tags as they are stored, and what they say once junk, placeholders and impossible values are set aside."""

    def __init__(
        self,
        stored: Tags,
        siblings: Siblings = tuple,
        *,
        repairs: Tags | None = None,
        settled: Collection[str] = (),
        edited: Collection[str] = (),
        guessed: Guessed = NO_GUESSES,
        is_vetted: bool = False,
    ) -> None:
        """`siblings` gives the tags of the tracks beside it, and `repairs` are readings in a guessed code page.

        A person decided the `settled` fields for one file, and the `edited` ones, in the library, for every copy.
        Both are taken as they are stored. With `is_vetted`, placeholders were weeded out earlier, with more to go by.
        Earmark wrote the `guessed` fields from weak evidence, and they count as they did before that: as gaps, or, if
        it only tidied them, as junk.
        """
        self.stored = stored
        self._siblings = siblings
        self.edited = frozenset(edited)
        self.settled = self.edited.union(settled).difference(guessed)
        self.repairs = {name: values for name, values in (repairs or {}).items() if name not in self.settled}

        mended = [name for name, source in guessed.items() if source in (Source.TIDY, Source.SPELLING)]
        self.guesses = {name: stored[name] for name in guessed if name in stored and name not in mended}
        readable = {name: values for name, values in (stored | self.repairs).items() if name not in self.guesses}
        tidied = without_junk(shareable(readable))
        self.junk = {name: rules for name, rules in tidied.rules.items() if name not in self.settled}
        self.junk |= dict.fromkeys(mended, ("unconfirmed",))
        may_have_placeholders = not is_vetted or bool(self.junk)  # junk can hide one
        real = real_tags(tidied.tags, siblings) if may_have_placeholders else tidied.tags
        settled_tags = {name: stored[name] for name in self.settled & shareable(stored).keys()}
        self.tags = _without_impossible_values(real) | settled_tags

    @classmethod
    def of_reference(cls, tags: Tags) -> "Appraisal":
        return cls(tags, is_vetted=True)

    @classmethod
    def of_file(
        cls,
        file_tags: FileTags,
        siblings: Siblings = tuple,
        settled: Collection[str] = (),
        guessed: Guessed = NO_GUESSES,
    ) -> "Appraisal":
        return cls(file_tags.tags, siblings, repairs=file_tags.repairs, settled=settled, guessed=guessed)

    @cached_property
    def faults(self) -> tuple[Reason, ...]:
        """Why the tags are poor; empty if they are not."""
        faults = [because(Why.JUNK, rules=(rule,)) for rule in self._junk_rules_that_count()]
        if "title" not in self.tags:
            faults.append(because(Why.NO_TITLE))
        if self.repairs.keys() & {"title", "artist", "album"}:
            faults.append(because(Why.GUESSED_CODE_PAGE))
        if self._is_carelessly_in_one_case():
            faults.append(because(Why.ALL_IN_ONE_CASE))
        return tuple(faults)

    @cached_property
    def tier(self) -> Tier:
        if self.faults:
            return Tier.POOR
        if "title" in self.settled:
            return Tier.PERSON
        if self._is_on_an_album():
            return Tier.ALBUM
        is_placed = self._has_album_and_number() or "musicbrainz_trackid" in self.tags
        return Tier.PLACED if is_placed and "artist" in self.tags else Tier.PLAIN

    @property
    def is_worth_learning(self) -> bool:
        """Whether the tags are good enough for a reference. A title needs an artist, unless a person settled it."""
        return not self.faults and ("artist" in self.tags or "title" in self.settled)

    @property
    def tier_as_teacher(self) -> Tier:
        """POOR if it should teach nothing. Junk in an album's name does not spoil a clean title and artist."""
        if self.is_worth_learning:
            return self.tier
        has_clean_song = all(name in self.tags and not self.has_junk_in(name) for name in ("title", "artist"))
        return Tier.PLAIN if has_clean_song and all(each.kind == Why.JUNK for each in self.faults) else Tier.POOR

    @property
    def blemishes(self) -> Blemishes:
        names = [first(self.tags, field) for field in NAME_FIELDS if field in self.tags]
        in_one_case = sum(is_one_case(name) and not is_abbreviation(name) for name in names)
        perhaps_cut = sum(len(name) == _ID3V1_LENGTH for name in names)
        return Blemishes(
            slips=len(self.junk) + in_one_case + perhaps_cut,
            minus_accents=-sum(map(accents_in, names)),
            minus_fields=-len(self.tags),
        )

    def has_junk_in(self, name: str) -> bool:
        """Whether the stored value of this field has junk other than stray spaces."""
        return any(rule != STRAY_SPACES for rule in self.junk.get(name, ()))

    def outranks(self, other: "Appraisal") -> bool:
        """Whether these tags are so clearly the better that a difference is more likely the other's mistake."""
        if self.faults:
            return False
        if other.faults:
            return True
        if other.tier > Tier.PLAIN:
            return False
        needed = Tier.ALBUM if "album" in other.tags else Tier.PLACED
        return self.tier >= needed

    def _has_album_and_number(self) -> bool:
        return "album" in self.tags and "tracknumber" in self.tags

    def _junk_rules_that_count(self) -> list[str]:
        """The rules that found junk in a name, each once. A numbered track is forgiven junk in its album's names."""
        has_clean_song = "title" not in self.junk and "artist" not in self.junk
        if has_clean_song and self._has_album_and_number():
            return []
        rules = [rule for name in NAME_FIELDS for rule in self.junk.get(name, ()) if rule != STRAY_SPACES]
        return list(dict.fromkeys(rules))

    def _is_carelessly_in_one_case(self) -> bool:
        """Whether the title is in one case, and no person, catalogue, album or well-written artist vouches for it."""
        title, artist = first(self.tags, "title"), first(self.tags, "artist")
        if "title" in self.settled or "musicbrainz_trackid" in self.tags or not is_one_case(title):
            return False
        if sum(letter.isalpha() for letter in title) < _FEWEST_LETTERS_TO_JUDGE_CASE:
            return False
        is_loose_and_in_capitals = title.isupper() and not self._has_album_and_number()
        is_suspect = not artist or is_one_case(artist) or is_loose_and_in_capitals
        return is_suspect and not self._is_on_an_album()

    def _is_on_an_album(self) -> bool:
        """Whether enough tracks name its album, each with a number and a title of its own."""
        if not self._has_album_and_number() or "artist" not in self.tags:
            return False
        album = name_key(first(self.stored, "album"))
        tracks = [tags for tags in self._siblings() if name_key(first(tags, "album")) == album]
        tracks.append(self.stored)
        numbers = {(first(tags, "discnumber"), first(tags, "tracknumber")) for tags in tracks if "tracknumber" in tags}
        titles = {first(tags, "title") for tags in tracks}
        return len(numbers) >= _FEWEST_ON_AN_ALBUM and len(titles) >= _FEWEST_ON_AN_ALBUM


def _without_impossible_values(tags: Tags) -> Tags:
    """The tags less a year 0000, a track 0, a total below its number, a code of zeros, or a name that says nothing."""
    impossible = {name for name in DATE_FIELDS if name in tags and not parse_date(tags[name][0])}
    impossible |= {name for name in _CODES if not first(tags, name).strip("0- ")}
    for number, total in NUMBER_PAIRS:
        impossible |= {name for name in (number, total) if not first(tags, name).strip("0 ")}
        if number_in(tags, number) > number_in(tags, total):
            impossible.add(total)
    if is_various(first(tags, "artist")):
        impossible.add("artist")
    if all(map(is_no_genre, tags.get("genre", ()))):
        impossible.add("genre")
    return {name: values for name, values in tags.items() if name not in impossible}
