"""Reading a folder's names together. What counts up is the track, what stays is artist or album, the rest the title."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.decide.text.code_pages import repairs_for
from earmark.decide.text.letter_case import sentence_case, title_case
from earmark.decide.text.names import lead_artist, name_key
from earmark.decide.text.paths.folders import Above, FolderName, Surroundings, above, could_be_an_artist, is_a_heap
from earmark.decide.text.paths.numbers import Numbered, numbered
from earmark.decide.text.paths.sides import Name, Neighbours, Sides
from earmark.decide.text.paths.stems import cleaned, is_a_code, says_nothing
from earmark.decide.text.placeholders import is_placeholder
from earmark.model.tags import Tags, is_various

_IPOD_FOLDER = re.compile(r"F\d\d")  # its files have names such as "QXTB"
_LATIN = re.compile("[a-z]")
_CUT_FOLDER = 40  # characters; iTunes cuts a folder's name there
_SHORTEST_CUT = 36  # and a file's there; no program cuts them shorter
_FEWEST_CUT = 4  # names of just that length; fewer are chance
_MOST_ALBUMS = 40  # in one artist's folder; a folder of more is a shelf
_FEWEST_ON_A_SHELF = 6  # folders; with fewer, the one that holds them is as likely an artist's
_UNFINISHED = re.compile(r"^0\d[ .-]|_|\w-\w+-\w+-")  # a number or marks that the reading has not explained
_FEWEST_ON_AN_ALBUM = 3  # files; fewer prove nothing by counting up
_SHARE_OF_AN_ALBUM = 0.75  # of the numbers up to the highest; with fewer, they are picked from several
_MOST_WORDS = 25  # in a title; more make a description
_MOST_ON_AN_ALBUM = 40  # files; a larger folder of unnumbered names is a heap


class Guess(NamedTuple):
    value: str
    is_sure: bool


Reading = dict[str, Guess]  # by field


class _Folder(NamedTuple):
    """What holds for all of a folder's files."""

    artist: Guess | None = None
    album: Guess | None = None
    year: str = ""
    may_be_the_album: str = ""  # the key of a name that the files give as their artist


def read_folder(folder: Path, stems: Sequence[str], tags: Sequence[Tags], around: Surroundings) -> list[Reading]:
    """What each name says. `stems` are the files' names without extensions, and `tags` their real tags."""
    if _IPOD_FOLDER.fullmatch(folder.name) and all(stem.isupper() and " " not in stem for stem in stems):
        return [{} for _ in stems]
    offered = above(folder, around)
    clean = [cleaned(stem) for stem in stems]

    def is_artist(name: str) -> bool:
        return name_key(name) in offered.names or around.is_artist(name)

    numbers = numbered([each.text for each in clean], is_artist)
    names = [
        Name(stem._replace(text=number.rest), number.lead_in, number.is_counted, own)
        for stem, number, own in zip(clean, numbers, tags, strict=True)
    ]
    neighbours = Neighbours(names, offered, around.is_artist)
    sides = [neighbours.sides_of(index) for index in range(len(names))]
    shared = _shared_by(numbers, sides, offered, around)

    cut_length = _length_of_a_cut(stems)
    return [
        _reading(number, own, shared, offered.disc, is_cut=len(stem) == cut_length)
        for stem, number, own in zip(stems, numbers, sides, strict=True)
    ]


def _length_of_a_cut(stems: Sequence[str]) -> int:
    """The length at which some program has cut the names, if many more end there than beyond; else 0."""
    counts = Counter(length for length in map(len, stems) if length >= _SHORTEST_CUT)
    if not counts:
        return 0
    length, count = counts.most_common(1)[0]
    near_or_longer = sum(each for other, each in counts.items() if other > length or other == length - 2)
    return length if count >= _FEWEST_CUT and count > 2 * near_or_longer else 0


def _reading(number: Numbered, sides: Sides, shared: _Folder, disc: int, *, is_cut: bool) -> Reading:
    reading: Reading = {}
    has_title = _is_a_title(sides, number)
    if has_title:
        is_cut = is_cut or bool(_UNFINISHED.search(sides.title))
        is_whole = not is_cut and all(sides.title.count(a) == sides.title.count(b) for a, b in ("()", "[]"))
        reading["title"] = Guess(sides.title, sides.is_title_sure and number.is_sure and is_whole)
    if sides.artist and not (says_nothing(sides.artist) and not has_title) and not is_a_code(sides.artist):
        is_sure = sides.is_artist_sure and number.is_sure and name_key(sides.artist) != shared.may_be_the_album
        reading["artist"] = Guess(sides.artist, is_sure and has_title)
    elif shared.artist and (has_title or number.track):
        reading["artist"] = shared.artist
    if not (has_title or number.track):
        return {}

    if shared.album:
        reading["album"] = shared.album
        if shared.year:
            reading["date"] = Guess(shared.year, shared.album.is_sure)
    elif sides.album:
        reading["album"] = Guess(sides.album, bool(number.track) and sides.is_artist_sure)
    if number.track:
        is_of_a_song = has_title or bool(shared.album and shared.album.is_sure)
        reading["tracknumber"] = Guess(number.track, is_of_a_song)
        if number.disc or disc:
            reading["discnumber"] = Guess(number.disc or str(disc), is_of_a_song)
    return {name: _as_it_is_written(guess) for name, guess in reading.items()}


def _is_a_title(sides: Sides, number: Numbered) -> bool:
    """Beside an artist or a track number, "Music" and "1979" are titles. Alone they are only a file's name."""
    title = sides.title
    if is_placeholder(title) or len(title.split()) > _MOST_WORDS or not any(map(str.isalnum, title)):
        return False
    if not says_nothing(title):
        return True
    has_company = (sides.artist and not says_nothing(sides.artist)) or number.is_counted
    return bool(has_company) and " " not in title and not is_a_code(title) and title.lower() not in ("track", "audio")


def _shared_by(numbers: list[Numbered], sides: list[Sides], offered: Above, around: Surroundings) -> _Folder:
    """Decides what the folder and the one above it are named for."""
    folder, count = offered.folder, len(sides)
    credits = Counter(name_key(lead_artist(each.artist)) for each in sides if each.artist)
    usual, usual_count = credits.most_common(1)[0] if credits else ("", 0)
    is_by_one = 2 * usual_count > count
    is_by_several = len(credits) > 1 and not is_by_one
    places = [(each.disc, each.track) for each in numbers if each.track]
    is_numbered = 2 * len(places) > count and 2 * len(set(places)) > len(places)

    have_titles = 2 * sum(not says_nothing(each.title) for each in sides[:_MOST_ON_AN_ALBUM]) > min(
        count, _MOST_ON_AN_ALBUM
    )

    if _ends_in_its_artist(folder, usual if is_by_one else "", offered.parent, around):
        folder = folder._replace(name=folder.artist, artist=folder.name)
    key, parent = name_key(folder.name), offered.parent
    is_parent_proved = bool(parent) and (
        offered.is_parent_an_artist or name_key(lead_artist(parent)) in credits or around.is_artist(parent)
    )
    is_plain = not (folder.artist or folder.is_release or offered.is_in_a_part)
    is_named_as_artist = usual in (key, name_key(lead_artist(folder.name))) or around.is_artist(folder.name)
    is_its_parents_name = name_key(parent) == key
    is_an_album_below = is_numbered if is_its_parents_name else is_parent_proved
    if folder.name and is_plain and is_named_as_artist and not is_an_album_below:
        is_below_an_artist = bool(parent) and not is_its_parents_name and offered.beside < _FEWEST_ON_A_SHELF
        if is_below_an_artist and not around.is_artist(folder.name):
            return _Folder(Guess(folder.name, is_sure=False), may_be_the_album=key)
        return _Folder(Guess(folder.name, not is_by_several))

    artist = None
    if folder.artist and not is_various(folder.artist) and could_be_an_artist(folder.artist):
        is_proved = name_key(folder.artist) in (name_key(parent), usual) or around.is_artist(folder.artist)
        is_parent_named = bool(parent) and name_key(parent) in key
        if not is_proved and (is_parent_proved or is_parent_named or offered.is_among_samplers):
            folder = folder._replace(name=f"{folder.artist} - {folder.name}", artist="")  # the dash is the album's
        else:
            is_doubtful = bool(parent) and not folder.is_release and not is_proved
            artist = Guess(folder.artist, is_proved or (is_numbered and not is_doubtful))
    is_on_an_album = is_numbered or folder.is_release
    if not artist and not folder.artist and parent and (is_on_an_album or is_parent_proved):
        is_written_as_a_name = not parent.islower() or (folder.name.islower() and have_titles)
        if is_parent_proved or is_written_as_a_name:
            artist = Guess(
                parent, is_parent_proved or (is_numbered and bool(folder.name) and offered.beside <= _MOST_ALBUMS)
            )
    if is_by_several:
        artist = None
    if not folder.name:
        return _Folder(artist)

    has_an_artist = bool(artist and artist.is_sure) or is_by_one
    highest = max((int(track) for _, track in places if track.isdecimal()), default=0)
    is_whole = is_numbered and len(places) >= max(_FEWEST_ON_AN_ALBUM, _SHARE_OF_AN_ALBUM * highest)
    is_marked = not is_plain or offered.is_among_samplers
    if artist and folder.artist and not artist.is_sure:
        is_sure = False  # the dash may be the album's own
    elif is_on_an_album and (is_marked or not is_by_several):
        is_sure = has_an_artist or is_marked or (is_whole and have_titles and not is_a_heap(folder.name))
    elif count <= _MOST_ON_AN_ALBUM and not is_by_several and (is_parent_proved or folder.artist or is_by_one):
        is_sure = (is_parent_proved or not is_plain) and not is_a_heap(folder.name)
    else:
        return _Folder(artist)
    return _Folder(
        artist,
        Guess(folder.name, is_sure and len(folder.name) != _CUT_FOLDER and not _UNFINISHED.search(folder.name)),
        folder.year,
    )


def _ends_in_its_artist(folder: FolderName, usual_key: str, parent: str, around: Surroundings) -> bool:
    """Whether it is named as "Low Tide - Ida Marsh". `usual_key` is that of the artist whom its files name."""

    def is_artist(name: str) -> bool:
        return name_key(name) in (usual_key, name_key(parent)) or around.is_artist(name)

    has_two_names = bool(folder.name) and could_be_an_artist(folder.artist)
    return has_two_names and not is_artist(folder.artist) and is_artist(folder.name)


def _as_it_is_written(guess: Guess) -> Guess:
    """The guess with capitals if it has none, and in its true letters if an archive has garbled them."""
    text = guess.value
    if not text.isascii() and (repaired := repairs_for({"title": [text]})):
        return Guess(repaired["title"][0], is_sure=False)
    if text.islower():
        return guess._replace(value=title_case(text) if _LATIN.search(text) else sentence_case(text))
    return guess
