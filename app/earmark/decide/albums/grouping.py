"""Which files belong together: a folder with its discs, split by tags where it holds several albums."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.decide.text.names import album_title, are_one_name, lead_artist, name_key, without_guests
from earmark.decide.text.paths.folders import BARE_DISC, disc_of
from earmark.model.albums import Album, AlbumFile
from earmark.model.tags import first, is_compilation, number_in
from earmark.model.values.dates import year_of

_NUMBERED_NAME = re.compile(r"\d\d|(?:audio ?)?track[ _-]?\d", re.IGNORECASE)
_TEXT_AND_DIGITS = re.compile(r"(\D*)(\d{0,18})")
_ANYONES_TITLE = re.compile(r"(?:the )?(?:greatest hits|(?:very )?best of|collection|singles|live|unplugged)", re.I)
_MOST_COMPARED = 40  # spellings of an album's name in one folder; with more, it is a heap of loose files
_MOST_UNNAMED = 200  # files that name no album and may still be one; more are a heap
_UNNAMED = ""  # the key of the files that name no album


class Place(NamedTuple):
    """Where a file stands on its album."""

    disc: int  # 1 if nothing says
    track: str  # without leading zeros; empty if it has none


def place_of(file: AlbumFile) -> Place:
    """The file's place by its tags. Where they name no disc, its folder may."""
    disc = number_in(file.tags, "discnumber") or disc_of(file.path.parent) or 1
    return Place(disc, first(file.tags, "tracknumber").strip().lstrip("0"))


def most_at_one_place(files: Iterable[AlbumFile]) -> int:
    """The largest number of files that have the same disc and track number; 0 if none has a track number."""
    files_at = Counter(place for place in map(place_of, files) if place.track)
    return max(files_at.values(), default=0)


def album_folder(folder: Path) -> Path:
    """The folder that stands for the whole album: the same for all of its discs.

    For "CD1" that is the folder above. For "Low Tide (Disc 1)" it is too, if that is named for the album;
    otherwise it is a "Low Tide" beside it, which need not exist.
    """
    if not disc_of(folder):
        return folder
    title = album_title(folder.name)
    if BARE_DISC.match(folder.name) or name_key(title) in name_key(folder.parent.name):
        return folder.parent
    return folder if title == folder.name else folder.parent / title


def natural_order(path: Path) -> list[tuple[str, int]]:
    """A sort key that puts "side 2" before "side 10", whatever the case and the extension."""
    pieces = _TEXT_AND_DIGITS.findall(str(path.with_suffix("")).casefold())
    return [(text, int(digits) if digits else -1) for text, digits in pieces]


def albums_in(files: Iterable[AlbumFile]) -> list[Album]:
    """The albums that the files make up, and for each folder one more of its loose files, if it has any."""
    by_parent: dict[Path, list[AlbumFile]] = defaultdict(list)
    for file in files:
        by_parent[file.path.parent].append(file)
    by_album_folder: dict[Path, list[AlbumFile]] = defaultdict(list)
    for parent, inside in by_parent.items():
        by_album_folder[album_folder(parent)] += inside
    return [album for folder, inside in by_album_folder.items() for album in _albums_in_folder(folder, inside)]


def is_numbered(files: Sequence[AlbumFile]) -> bool:
    """Whether most have a track number, in their tags or their names."""
    numbered = [file for file in files if "tracknumber" in file.tags or _NUMBERED_NAME.match(file.path.name)]
    return len(numbered) > len(files) / 2


def _albums_in_folder(folder: Path, files: list[AlbumFile]) -> list[Album]:
    """The folder's albums, and last its loose files. A file is loose if none of the others shares its album."""
    files = sorted(files, key=lambda file: natural_order(file.path))
    groups = _by_album_name(files)
    unnamed = groups.pop(_UNNAMED, [])
    files_by_key: dict[str, list[AlbumFile]] = {}
    loose = []
    for key, group in groups.items():
        if len(group) > 1 or len(files) == 1:
            files_by_key[key] = group
        else:
            loose.append(group[0])

    only_key = next(iter(files_by_key)) if len(files_by_key) == 1 and not loose else None
    if only_key is not None and _could_join(unnamed, files_by_key[only_key]):
        files_by_key[only_key] = files
    elif len(unnamed) > max(1, len(loose)) and _could_be_one_album(unnamed):
        files_by_key[_UNNAMED] = unnamed
    else:
        loose += unnamed

    albums = [Album(f"{folder}|{key}", folder, tuple(group)) for key, group in files_by_key.items()]
    if loose:
        albums.append(Album(f"{folder}|*", folder, tuple(loose), is_loose=True))
    return albums


def _by_album_name(files: list[AlbumFile]) -> dict[str, list[AlbumFile]]:
    """The files under a key for the album that they name. Albums of one name by two artists have two keys."""
    titles = [album_title(first(file.tags, "album")) for file in files]
    usual_spelling = _usual_spellings(titles)
    by_title: dict[str, list[AlbumFile]] = defaultdict(list)
    for file, title in zip(files, titles, strict=True):
        by_title[name_key(usual_spelling[title])].append(file)
    groups = {}
    for key, group in by_title.items():
        if key == _UNNAMED:
            groups[key] = group
        else:
            groups |= _split_by_artist(key, group)
    return groups


def _usual_spellings(titles: list[str]) -> dict[str, str]:
    """For each title, the commoner one that it is a misspelling of; or else itself."""
    usual: dict[str, str] = {}
    for title, _ in Counter(titles).most_common():
        usual_title = title
        if title and len(usual) < _MOST_COMPARED:
            commoner = dict.fromkeys(usual.values())
            usual_title = next((each for each in commoner if each and are_one_name(each, title)), title)
        usual[title] = usual_title
    return usual


def _split_by_artist(key: str, files: list[AlbumFile]) -> dict[str, list[AlbumFile]]:
    """Files of one album name, as one album under `key`, or as several, with an artist added to the key."""
    by_artist: dict[str, list[AlbumFile]] = defaultdict(list)
    for file in files:
        by_artist[_artist_key(file)].append(file)
    if len(by_artist.keys() - {""}) < 2:
        return {key: files}

    # Two "Greatest Hits" repeat each other's track numbers. A sampler repeats none, and two discs repeat their own.
    repeat_each_other = most_at_one_place(files) >= len(by_artist)
    if repeat_each_other and all(most_at_one_place(part) <= 1 for part in by_artist.values()):
        return {f"{key}|{artist}": part for artist, part in by_artist.items()}

    # One artist's album may still have a few strays from a namesake in its folder.
    main_part = max(by_artist.values(), key=len)
    if len(main_part) <= len(files) / 2:
        return {key: files}
    strays = {artist: part for artist, part in by_artist.items() if _is_of_a_namesake(part[0], main_part[0])}
    rest = [file for file in files if _artist_key(file) not in strays]
    return {key: rest} | {f"{key}|{artist}": part for artist, part in strays.items()}


def _is_of_a_namesake(file: AlbumFile, track: AlbumFile) -> bool:
    """Whether the file is from another artist's album of the same name as the track's, and is not a guest on it."""
    file_artist = first(file.tags, "albumartist") or first(file.tags, "artist")
    track_artist = first(track.tags, "albumartist") or first(track.tags, "artist")
    if not file_artist or not track_artist or is_compilation(file.tags) or is_compilation(track.tags):
        return False
    if are_one_name(lead_artist(file_artist), lead_artist(track_artist)):
        return False
    if _ANYONES_TITLE.fullmatch(first(file.tags, "album")):
        return True
    years = {year_of(first(each.tags, "date")) for each in (file, track)} - {""}
    both_name_their_album_artist = "albumartist" in file.tags and "albumartist" in track.tags
    return both_name_their_album_artist and len(years) > 1


def _artist_key(file: AlbumFile) -> str:
    """Whose album the file says it is on, as a key; empty if it does not say. A sampler is not its tracks' artists'."""
    artist = first(file.tags, "albumartist")
    if not artist and not is_compilation(file.tags):
        artist = first(file.tags, "artist")
    return name_key(without_guests(artist))


def _could_join(unnamed: list[AlbumFile], named: list[AlbumFile]) -> bool:
    """Whether files that name no album could be on the one beside them: they are no more, and by nobody else."""
    if len(unnamed) > len(named):
        return False
    album_artists = {_artist_key(file) for file in named}
    track_artists = {name_key(first(file.tags, "artist")) for file in named}
    unnamed_artists = {_artist_key(file) for file in unnamed} - {""}
    return unnamed_artists <= album_artists | track_artists


def _could_be_one_album(unnamed: list[AlbumFile]) -> bool:
    """Whether files that name no album are numbered, or mostly by one artist. Otherwise they are downloads."""
    if len(unnamed) > _MOST_UNNAMED:
        return False
    files_by_artist = Counter(artist for artist in map(_artist_key, unnamed) if artist)
    is_by_one_artist = not files_by_artist or max(files_by_artist.values()) > len(unnamed) / 2
    return is_by_one_artist or is_numbered(unnamed)
