"""Which files belong together: a folder with its discs, split by tags where it holds several albums."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.decide.text.names import album_title, are_one_name, lead_artist, name_key, without_guests
from earmark.model.albums import Album, AlbumFile
from earmark.model.tags import first, is_compilation, number_in
from earmark.model.values.dates import year_of

_DISC_FOLDER = re.compile(r"(?:.*[ (\[_-])?(?:cd|dis[ckq]|disque|диск)[ _.-]?(\d{1,3})(?:[ )\]_:-].*)?", re.IGNORECASE)
_BARE_DISC = re.compile(r"(?:cd|dis[ckq]|disque|диск)[ _.-]?\d", re.IGNORECASE)
_NUMBERED_NAME = re.compile(r"\d\d|(?:audio ?)?track[ _-]?\d", re.IGNORECASE)
_MOST_COMPARED = 40  # spellings of an album's name in one folder; with more, it is a heap of loose files
_MOST_UNNAMED = 200  # files that may still be one album
_ANYONES_TITLE = re.compile(r"(?:the )?(?:greatest hits|(?:very )?best of|collection|singles|live|unplugged)", re.I)


class Place(NamedTuple):
    """Where a file stands on its album."""

    disc: int  # 1 if nothing says
    track: str  # without leading zeros; empty if it has none


def place_of(file: AlbumFile) -> Place:
    disc = number_in(file.tags, "discnumber") or disc_of(file.path.parent) or 1
    return Place(disc, first(file.tags, "tracknumber").strip().lstrip("0"))


def disc_of(folder: Path) -> int:
    return int(found[1]) if (found := _DISC_FOLDER.fullmatch(folder.name)) else 0


def album_folder(folder: Path) -> Path:
    """ "CD1" and "Low Tide (Disc 1)" count as the folder above, the second only if that is named for the album."""
    if not disc_of(folder):
        return folder
    if _BARE_DISC.match(folder.name) or name_key(album_title(folder.name)) in name_key(folder.parent.name):
        return folder.parent
    return folder.parent / album_title(folder.name) if album_title(folder.name) != folder.name else folder


def natural_order(path: Path) -> list[tuple[str, int]]:
    """ "side 2" before "side 10"."""
    pieces = re.findall(r"(\D*)(\d{0,18})", str(path.with_suffix("")).casefold())
    return [(text, int(digits or -1)) for text, digits in pieces]


def albums_in(files: Iterable[AlbumFile]) -> list[Album]:
    by_parent: dict[Path, list[AlbumFile]] = defaultdict(list)
    for file in files:
        by_parent[file.path.parent].append(file)
    folders: dict[Path, list[AlbumFile]] = defaultdict(list)
    for parent, inside in by_parent.items():
        folders[album_folder(parent)] += inside
    return [album for folder, inside in folders.items() for album in _split(folder, inside)]


def is_numbered(files: Sequence[AlbumFile]) -> bool:
    """Whether most have a track number, in their tags or their names."""
    numbered = [file for file in files if "tracknumber" in file.tags or _NUMBERED_NAME.match(file.path.name)]
    return 2 * len(numbered) > len(files)


def _split(folder: Path, files: list[AlbumFile]) -> list[Album]:
    files = sorted(files, key=lambda file: natural_order(file.path))
    groups = _by_name(files)
    unnamed = groups.pop("", [])
    albums = {key: group for key, group in groups.items() if len(group) > 1 or len(files) == 1}
    loose = [group[0] for key, group in groups.items() if key not in albums]
    if len(albums) == 1 and not loose and _could_join(unnamed, next(iter(albums.values()))):
        albums = dict.fromkeys(albums, files)
    elif len(unnamed) > max(1, len(loose)) and _could_be_one(unnamed):
        albums[""] = unnamed
    else:
        loose += unnamed
    found = [Album(f"{folder}|{key}", folder, tuple(group)) for key, group in albums.items()]
    return found + ([Album(f"{folder}|*", folder, tuple(loose), is_loose=True)] if loose else [])


def _by_name(files: list[AlbumFile]) -> dict[str, list[AlbumFile]]:
    """A misspelt name joins the commoner one."""
    titles = [album_title(first(file.tags, "album")) for file in files]
    usual: dict[str, str] = {}
    for title, _ in Counter(titles).most_common():
        known = dict.fromkeys(usual.values()) if len(usual) < _MOST_COMPARED else {}
        usual[title] = next((each for each in known if each and title and are_one_name(each, title)), title)
    groups: dict[str, list[AlbumFile]] = defaultdict(list)
    for file, title in zip(files, titles, strict=True):
        groups[name_key(usual[title])].append(file)
    return {key + more: part for key, group in groups.items() for more, part in _by_artist(key, group).items()}


def _by_artist(key: str, files: list[AlbumFile]) -> dict[str, list[AlbumFile]]:
    """Two "Greatest Hits" repeat each other's track numbers; a sampler does not, and two discs repeat their own."""
    if not key:
        return {"": files}
    parts: dict[str, list[AlbumFile]] = defaultdict(list)
    for file in files:
        parts["|" + _artist_of(file)].append(file)
    if len(parts.keys() - {"|"}) < 2:
        return {"": files}
    if len(parts) <= _most_repeats(files) and max(map(_most_repeats, parts.values())) < 2:
        return parts
    main = max(parts.values(), key=len)
    if 2 * len(main) <= len(files):
        return {"": files}
    strays = {artist: part for artist, part in parts.items() if _is_of_a_namesake(part[0], main[0])}
    return {"": [file for file in files if "|" + _artist_of(file) not in strays]} | strays


def _is_of_a_namesake(file: AlbumFile, track: AlbumFile) -> bool:
    """Whether the file is from another artist's album of the same name as the track's, and is not a guest on it."""
    artists = [first(each.tags, "albumartist") or first(each.tags, "artist") for each in (file, track)]
    if not all(artists) or is_compilation(file.tags) or is_compilation(track.tags):
        return False
    if are_one_name(*map(lead_artist, artists)):
        return False
    years = {year_of(first(each.tags, "date")) for each in (file, track)} - {""}
    both_name_their_album_artist = "albumartist" in file.tags and "albumartist" in track.tags
    is_anyones_title = bool(_ANYONES_TITLE.fullmatch(first(file.tags, "album")))
    return is_anyones_title or (both_name_their_album_artist and len(years) > 1)


def _most_repeats(files: list[AlbumFile]) -> int:
    places = Counter(map(place_of, files))
    return max((count for place, count in places.items() if place.track), default=0)


def _artist_of(file: AlbumFile) -> str:
    artist = first(file.tags, "albumartist") or ("" if is_compilation(file.tags) else first(file.tags, "artist"))
    return name_key(without_guests(artist))


def _could_join(unnamed: list[AlbumFile], album: list[AlbumFile]) -> bool:
    artists = {_artist_of(file) for file in album} | {name_key(first(file.tags, "artist")) for file in album} | {""}
    return len(unnamed) <= len(album) and all(_artist_of(file) in artists for file in unnamed)


def _could_be_one(files: list[AlbumFile]) -> bool:
    """Songs by many artists, with no numbers, are downloads."""
    artists = Counter(filter(None, map(_artist_of, files)))
    is_one_artist = not artists or 2 * max(artists.values()) > len(files)
    return len(files) <= _MOST_UNNAMED and (is_numbered(files) or is_one_artist)
