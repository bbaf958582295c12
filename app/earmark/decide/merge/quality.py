"""How good a set of tags is. One measure serves files and references."""

from collections.abc import Collection
from enum import IntEnum
from functools import cached_property

from earmark.decide.text.capitals import is_abbreviation, is_one_case
from earmark.decide.text.junk import without_junk
from earmark.decide.text.names import accents_in, name_key
from earmark.decide.text.placeholders import Siblings, real_tags
from earmark.model.fields import CODE, DATE_FIELDS, NAME_FIELDS, NUMBER_PAIRS, fields_of
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import FileTags, Tags, first, is_various, number_in, shareable
from earmark.model.values.dates import parse_date

_NO_GENRE = frozenset({"other", "unknown", "genre", "none", "default", "(null)", "<unknown>"})
_FEWEST_ON_AN_ALBUM = 3
_ID3V1_LENGTH = 30  # a name of just this length may have been cut
_CODES = fields_of(CODE)


class Tier(IntEnum):
    POOR = 0
    PLAIN = 1
    PLACED = 2  # an album and a number, or a MusicBrainz id
    ALBUM = 3  # among other tracks that agree with it
    PERSON = 4


class Appraisal:
    """Tags as they are stored, and what they say once junk, placeholders and impossible values are set aside."""

    def __init__(
        self,
        stored: Tags,
        siblings: Siblings = tuple,
        *,
        guesses: Tags | None = None,
        settled: Collection[str] = (),
        edited: Collection[str] = (),
        is_vetted: bool = False,
    ) -> None:
        """`guesses` are readings in a guessed code page.

        A person decided the `settled` fields for one file, and the `edited` ones, in the library, for every copy.
        With `is_vetted`, placeholders were weeded out earlier, with more to go by.
        """
        self.stored, self.edited, self._siblings = stored, frozenset(edited), siblings
        self.settled = settled = self.edited.union(settled)
        self.guesses = {name: values for name, values in (guesses or {}).items() if name not in settled}
        tidied = without_junk(shareable(stored | self.guesses))
        self.junk = {name: rules for name, rules in tidied.rules.items() if name not in settled}
        real = tidied.tags if is_vetted and not self.junk else real_tags(tidied.tags, siblings)
        self.tags = _possible(real) | {name: stored[name] for name in settled & shareable(stored).keys()}

    @classmethod
    def of_reference(cls, tags: Tags) -> "Appraisal":
        return cls(tags, is_vetted=True)

    @classmethod
    def of_file(cls, file_tags: FileTags, siblings: Siblings = tuple, settled: Collection[str] = ()) -> "Appraisal":
        return cls(file_tags.tags, siblings, guesses=file_tags.repairs, settled=settled)

    @cached_property
    def faults(self) -> tuple[Reason, ...]:
        """Why the tags are poor; empty if they are not."""
        rules = [rule for name in NAME_FIELDS for rule in self.junk.get(name, ()) if rule != "spaces"]
        if "title" not in self.junk and "artist" not in self.junk:
            rules = rules if "tracknumber" not in self.tags or "album" not in self.tags else []
        faults = [because(Why.JUNK, rules=(rule,)) for rule in dict.fromkeys(rules)]
        faults += [because(Why.NO_TITLE)] * ("title" not in self.tags)
        faults += [because(Why.GUESSED_CODE_PAGE)] * bool(self.guesses.keys() & {"title", "artist", "album"})
        return (*faults, *[because(Why.ALL_IN_ONE_CASE)] * self._is_careless())

    @cached_property
    def tier(self) -> Tier:
        if self.faults:
            return Tier.POOR
        if "title" in self.settled:
            return Tier.PERSON
        if self._is_on_an_album():
            return Tier.ALBUM
        is_placed = {"album", "tracknumber"} <= self.tags.keys() or "musicbrainz_trackid" in self.tags
        return Tier.PLACED if is_placed and "artist" in self.tags else Tier.PLAIN

    @property
    def is_worth_learning(self) -> bool:
        return not self.faults and ("artist" in self.tags or "title" in self.settled)

    @property
    def blemishes(self) -> tuple[int, int, int]:
        """Sorts the better of two in one tier first."""
        names = [first(self.tags, name) for name in NAME_FIELDS if name in self.tags]
        slips = len(self.junk) + sum(is_one_case(name) and not is_abbreviation(name) for name in names)
        slips += sum(len(name) == _ID3V1_LENGTH for name in names)
        return slips, -sum(map(accents_in, names)), -len(self.tags)

    def has_junk_in(self, name: str) -> bool:
        """Stray spaces do not count: careful people leave them too."""
        return bool(set(self.junk.get(name, ())) - {"spaces"})

    def outranks(self, other: "Appraisal") -> bool:
        """So clearly that a difference between them is more likely the other's mistake."""
        if self.faults or other.faults:
            return not self.faults
        if other.tier > Tier.PLAIN:
            return False
        return self.tier >= (Tier.ALBUM if "album" in other.tags else Tier.PLACED)

    def _is_careless(self) -> bool:
        title, artist = first(self.tags, "title"), first(self.tags, "artist")
        if "title" in self.settled or not is_one_case(title) or sum(map(str.isalpha, title)) < 6:
            return False
        is_unplaced = not {"album", "tracknumber"} <= self.tags.keys()
        is_suspect = is_one_case(artist) or not artist or (title.isupper() and is_unplaced)
        return is_suspect and "musicbrainz_trackid" not in self.tags and not self._is_on_an_album()

    def _is_on_an_album(self) -> bool:
        if not {"album", "artist", "tracknumber"} <= self.tags.keys():
            return False
        album = name_key(first(self.stored, "album"))
        tracks = [each for each in self._siblings() if name_key(first(each, "album")) == album] + [self.stored]
        places = {(first(each, "discnumber"), first(each, "tracknumber")) for each in tracks if "tracknumber" in each}
        return min(len(places), len({first(each, "title") for each in tracks})) >= _FEWEST_ON_AN_ALBUM


def _possible(tags: Tags) -> Tags:
    """Without a year 0000, a track 0, a total below its number, a code of zeros, or a name that says nothing."""
    wrong = {name for name in DATE_FIELDS if name in tags and not parse_date(tags[name][0])}
    for number, total in NUMBER_PAIRS:
        wrong |= {name for name in (number, total) if not first(tags, name).strip("0 ")}
        wrong |= {total} if number_in(tags, number) > number_in(tags, total) else set()
    wrong |= {name for name in _CODES if not first(tags, name).strip("0- ")}
    wrong |= {"artist"} if is_various(first(tags, "artist")) else set()
    wrong |= {"genre"} if {genre.lower() for genre in tags.get("genre", ())} <= _NO_GENRE else set()
    return {name: values for name, values in tags.items() if name not in wrong}
