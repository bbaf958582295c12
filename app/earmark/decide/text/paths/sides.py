"""Which part of each name in a folder is the artist, and which the title. Rival readings are weighed by evidence."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from earmark.decide.text.names import lead_artist, name_key, parts_of
from earmark.decide.text.notes import could_be_note, is_plain_note
from earmark.decide.text.paths.folders import Above
from earmark.decide.text.paths.stems import Stem, is_a_code
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.song_names import dashed_parts, is_part_of_a_work, song_name_in, unquoted
from earmark.decide.text.videos import is_a_channel, without_channel_ending
from earmark.model.tags import Tags, first, is_various

# What each piece of evidence adds to a part's claim to be the artist.
_COMES_FIRST = 2  # nine names in ten are written so
_IN_ITS_TAGS = 6
_NAMES_A_FOLDER = 4
_NAMES_ITS_OWN_FOLDER_LAST = 3  # a single's folder is named for the song
_KNOWN_ARTIST = 4
_STAYS_THE_SAME = 4  # while the other side varies
_SAME_AS_A_FEW = 1
_NEIGHBOURS_HAVE_IT_THERE = 4
_HAS_A_VERSION = -3  # "(Live)" follows a title
_SURE_LEAD = 2

_FEWEST_ALIKE = 3  # names with one side the same, for that side to be the artist
_SHARE_ALIKE = 0.1  # and this share of a large folder, where a few songs have one title by chance
_FEWEST_TO_SET_A_HABIT = 2  # names whose order is proved
_BARE_HYPHEN = re.compile(r"(?<=\S)-(?=\S)")
_SEVERAL_WORDS = re.compile(r".+ \S{3,}")  # so that the hyphen after them is no "x-mas"
_LABEL = re.compile(r"[(\[][^()\[\]]*[)\]]|nightcore|karaoke|lyrics", re.IGNORECASE)
_NO_ARTIST = re.compile(r"\b(?:ost|soundtrack|opening|ending|theme song|season \d+|top \d+|best of)\b", re.IGNORECASE)
_TOPIC = "Topic"
_YEAR = re.compile(r"(?:19|20)\d\d")
_LONGEST_GROUP = 8  # letters, of the release group that signs each file's name
_MOST_WORDS_IN_AN_ARTIST = 5  # that are tried at the start of a name with no dash


class Sides(NamedTuple):
    title: str
    artist: str = ""
    album: str = ""
    is_title_sure: bool = True
    is_artist_sure: bool = True


class Name(NamedTuple):
    """One file's name, without its track number."""

    stem: Stem
    lead_in: str  # what stood before the number
    is_a_track: bool  # it is numbered among others, as on an album
    tags: Tags  # what the file says of itself, if anything


class _Parts(NamedTuple):
    texts: list[str]
    is_clear: bool = True  # that the marks between them part names
    is_order_known: bool = False


class Neighbours:
    """The names of one folder, without their numbers, read together."""

    def __init__(self, names: Sequence[Name], above: Above, is_artist: Callable[[str], bool]) -> None:
        self._names, self._above, self._is_known = names, above, is_artist
        self._parts = _without_signature([self._parts_of(name) for name in names])
        self._parted_count = sum(len(each.texts) > 1 for each in self._parts)
        unclear_count = sum(len(each.texts) > 1 and not each.is_clear for each in self._parts)
        self._is_unclear_by_habit = unclear_count >= _FEWEST_ALIKE and 2 * unclear_count > len(names)
        labels = [each.texts[2] for each in self._parts if len(each.texts) > 2]
        self._end_in_labels = sum(map(is_a_channel, labels)) >= max(_FEWEST_ALIKE, _SHARE_ALIKE * len(names))
        self._others: dict[tuple[str, int], set[str]] = defaultdict(set)  # the rest of each name with a part there
        for texts, _, _ in self._parts:
            for place, text in enumerate(texts if len(texts) > 1 else ()):
                self._others[_key_at(text, place, texts)].add(name_key("".join(texts[:place] + texts[place + 1 :])))
        self._leads = [
            self._lead_of_the_first(each.texts, name.tags) for each, name in zip(self._parts, names, strict=True)
        ]
        self._first_words = Counter(name.stem.text.lower().replace("-", " ").partition(" ")[0] for name in names)
        proved_usual = sum(lead > _SURE_LEAD for lead in self._leads)
        proved_reversed = sum(lead < 0 for lead in self._leads)
        self._is_habit_reversed = proved_reversed >= max(_FEWEST_TO_SET_A_HABIT, 2 * proved_usual + 1)

    def sides_of(self, index: int) -> Sides:
        """The reading of one name."""
        parts, name = self._parts[index], self._names[index]
        texts, album = self._without_album(parts.texts, is_placed=bool(name.lead_in))
        if len(texts) < 2:
            return self._undivided(texts[0], name)._replace(album=album)

        lead = self._leads[index] if texts == parts.texts else self._lead_of_the_first(texts, name.tags)
        is_proved = lead > _SURE_LEAD or lead < 0 or bool(name.lead_in)
        is_habit = 2 * self._parted_count > len(self._parts)
        is_one_title = is_plain_note(texts[1]) or (name.is_a_track and not is_habit)
        whole = name.stem.text if texts == parts.texts else " - ".join(texts)
        if (is_one_title and not is_proved) or is_part_of_a_work(texts[0]):
            return Sides(whole, album=album)

        if parts.is_order_known or name.lead_in:
            lead = max(lead, _SURE_LEAD)
        elif self._is_habit_reversed and not is_proved:
            lead -= _NEIGHBOURS_HAVE_IT_THERE
        if lead == 0:
            return Sides(whole, album=album, is_title_sure=False)
        artist, *rest = texts if lead > 0 else [texts[-1], *texts[:-1]]
        is_parted = parts.is_clear or is_proved or self._is_unclear_by_habit
        is_sure = is_parted and abs(lead) >= _SURE_LEAD and not (could_be_note(texts[1]) and not is_proved)
        is_order_in_doubt = name.stem.may_be_reversed and lead == _COMES_FIRST and not is_proved
        is_sure = is_sure and not is_order_in_doubt and not _NO_ARTIST.search(artist)
        title, is_whole = (" - ".join(rest), len(rest) == 1) if name.lead_in else self._title_in(rest)
        return Sides(title, without_channel_ending(artist), album, is_sure and is_whole, is_sure)

    def _parts_of(self, name: Name) -> _Parts:
        stem, texts = name.stem, dashed_parts(name.stem.text)
        if name.lead_in:
            first_part, *album = dashed_parts(name.lead_in)
            return _Parts([first_part, *filter(None, [" - ".join(album)]), stem.text])
        if _TOPIC in texts[1:]:  # it ends a channel's name, and so shows who the artist is
            place = texts.index(_TOPIC, 1)
            return _Parts([*texts[: place - 1], f"{texts[place - 1]} - {_TOPIC}", *texts[place + 1 :]])
        if stem.is_slug or len(texts) > 2:
            return _Parts(texts)
        if len(texts) == 1 and (at_an_artist := self._parted_at_an_artist(stem.text)):
            return _Parts(at_an_artist)
        if len(texts) == 1 and stem.was_joined and "-" in stem.text and not stem.text[:1].isdecimal():
            texts = _BARE_HYPHEN.split(stem.text)
            return _Parts(texts, is_clear=bool(_SEVERAL_WORDS.fullmatch(texts[0])))
        song = None if stem.was_joined and is_a_code(stem.text) else song_name_in(stem.text)
        return _Parts([song.credit, song.title], song.is_clear, song.is_order_known) if song else _Parts(texts)

    def _parted_at_an_artist(self, text: str) -> list[str]:
        """The two sides of the bare hyphen that has an artist on one; none if there is no such hyphen."""
        for hyphen in _BARE_HYPHEN.finditer(text):
            sides = [text[: hyphen.start()], text[hyphen.end() :]]
            has_an_artist = any(name_key(side) in self._above.names or self._is_known(side) for side in sides)
            if has_an_artist and not sides[1].isdecimal():
                return [sides[0], *_BARE_HYPHEN.split(sides[1])] if " " in sides[0] else sides
        return []

    def _without_album(self, texts: list[str], *, is_placed: bool) -> tuple[list[str], str]:
        """The parts that are left for artist and title, and the album if one of the others names it.

        With `is_placed`, a track number stood before the last part.
        """
        texts = [text for text in texts[:-1] if not self._is_nobody(text)] + texts[-1:]
        folder = self._above.folder
        if len(texts) == 2:
            has_another_artist = folder.artist or folder.is_release or self._is_known(self._above.parent)
            artists = {name_key(folder.artist), name_key(self._above.parent)}
            is_album = name_key(texts[0]) == name_key(folder.name) and name_key(texts[0]) not in artists
            if has_another_artist and is_album and name_key(texts[1]) not in artists:
                return texts[1:], texts[0]
        elif len(texts) > 2:
            if is_placed:
                return [texts[0], texts[2]], texts[1]
            if name_key(texts[0]) == name_key(texts[1]):  # an uploader, and the same name in the video's title
                return texts[1:], ""
            is_shared = len(self._others[_key_at(texts[1], 1, texts)]) > 1 and not could_be_note(texts[-1])
            if name_key(texts[1]) == name_key(folder.name) or is_shared:
                return [texts[0], *texts[2:]], texts[1]
            if is_a_channel(texts[0]) or name_key(without_channel_ending(texts[0])) == name_key(texts[1]):
                return texts[1:], ""
        return texts, ""

    def _is_nobody(self, text: str) -> bool:
        return bool(_LABEL.fullmatch(text) or _YEAR.fullmatch(text)) or is_placeholder(text) or is_various(text)

    def _lead_of_the_first(self, texts: list[str], tags: Tags) -> int:
        """By how much the evidence prefers the first part as the artist to the last."""
        if len(texts) < 2:
            return 0
        return _COMES_FIRST + self._claim_of(texts, 0, tags) - self._claim_of(texts, len(texts) - 1, tags)

    def _claim_of(self, texts: list[str], place: int, tags: Tags) -> int:
        text = texts[place]
        if place and (could_be_note(text) or (place > 1 and not self._is_known(text))):
            return 0  # a note, a label or an album, however often it comes
        name = without_channel_ending(text)
        keys = {name_key(name), name_key(lead_artist(name))}
        claim = 0
        if tags:
            claim += _IN_ITS_TAGS * (name_key(first(tags, "artist")) in keys)
            claim -= _IN_ITS_TAGS * (name_key(first(tags, "title")) == name_key(text))
        if place > 0 and name_key(self._above.folder.name) in keys:
            claim += 0 if self._above.parent or self._above.folder.artist else _NAMES_ITS_OWN_FOLDER_LAST
        elif not keys.isdisjoint(self._above.names):
            claim += _NAMES_A_FOLDER
        if name != text or any(map(self._is_known, {name, lead_artist(name)})):
            claim += _KNOWN_ARTIST
        alike = len(self._others[_key_at(text, place, texts)])
        if alike > 1 and alike >= min(len(self._parts), max(_FEWEST_ALIKE, _SHARE_ALIKE * len(self._parts))):
            claim += _STAYS_THE_SAME
        elif alike > 1 and place == 0:  # at the end, it could be one song in several covers
            claim += _SAME_AS_A_FEW
        if text.endswith((")", "]")) and any(map(could_be_note, parts_of(text).notes)):
            claim += _HAS_A_VERSION
        return claim

    def _title_in(self, texts: list[str]) -> tuple[str, bool]:
        """The title in the parts after the artist, and whether it is sure to be all of that and no more."""
        title, *more = texts
        notes = [text for text in more if could_be_note(text)]
        if len(notes) == len(more):
            return " - ".join([unquoted(title), *notes]), True
        if self._end_in_labels or _YEAR.fullmatch(more[0]):  # as DJs name their records: "Ida - Salt - Quay Records"
            return title, True
        return (title if is_a_channel(more[0]) else " - ".join(texts)), False

    def _undivided(self, text: str, name: Name) -> Sides:
        """The reading of a name with no dash. It may still begin with an artist who is known."""
        is_slug = name.stem.is_slug
        words = text.split("-") if is_slug else text.split()
        like_it = self._first_words[words[0].lower()] if words else 0
        is_usual_start = like_it >= _FEWEST_ALIKE and 2 * like_it > len(self._names)
        for count in range(min(_MOST_WORDS_IN_AN_ARTIST, len(words) - 1), 0, -1):
            start, title = " ".join(words[:count]), unquoted(" ".join(words[count:]))
            if start.startswith("[") and start.endswith("]"):  # as in "[Ida Marsh] Salt"
                start = start[1:-1]
            key = name_key(start)
            if is_usual_start and key in self._above.names and key != name_key(self._above.folder.name):
                return Sides(title, start)
            is_named = key in self._above.names or key == name_key(first(name.tags, "artist")) or self._is_known(start)
            if is_named and (is_usual_start or is_slug or (count > 1 and not name.is_a_track)):
                return Sides(title, start, is_title_sure=is_slug, is_artist_sure=is_slug)
        return Sides(unquoted(" ".join(words)), is_title_sure=not is_slug or (name.is_a_track and not is_usual_start))


def _key_at(text: str, place: int, texts: list[str]) -> tuple[str, int]:
    """What a part shares with the same part of other names. The last is the last, however many come before it."""
    return name_key(text), -1 if place == len(texts) - 1 else place


def _without_signature(names: list[_Parts]) -> list[_Parts]:
    """The names without the release group or the checksum that ends each, as in "01-ida-salt-grp"."""
    endings = {each.texts[-1] for each in names}
    is_signed = len(names) > 1 and len(endings) == 1 and len(min(endings)) <= _LONGEST_GROUP and min(endings).islower()

    def without(parts: _Parts) -> _Parts:
        has_ending = len(parts.texts) > 2 and (is_signed or is_a_code(parts.texts[-1]))
        return parts._replace(texts=parts.texts[:-1]) if has_ending else parts

    return [without(each) for each in names]
