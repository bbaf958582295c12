"""What the folders above a file may be called after: an artist, an album, a disc, or nothing."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from earmark.decide.text.junk import text_without_junk
from earmark.decide.text.names import name_key, without_disc
from earmark.decide.text.paths.categories import are_categories, is_a_category, is_a_genre
from earmark.decide.text.paths.stems import is_a_code
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.song_names import dashed_parts
from earmark.model.tags import is_various

_DISC = r"(?:cd|dis[ckq]|disque|диск)[ _.-]?"
_DISC_FOLDER = re.compile(rf"(?:.*[ (\[_-])?{_DISC}(\d{{1,3}})(?:[ )\]_:-].*)?", re.IGNORECASE)
BARE_DISC = re.compile(rf"{_DISC}\d", re.IGNORECASE)
_PART_OF_AN_ALBUM = re.compile(r"bonus(?: (?:cd|dis[ck]|tracks))?|(?:side|vol\.?|volume|part) ?\w{1,2}", re.IGNORECASE)

# Nothing above one of these speaks of the music in it.
_GENERAL = re.compile(
    r"(?:(?:my|meine|ma|mi|minhas?|all|new|old|more|other|itunes|amazon|google play|apple|youtube|telegram) )?"
    r"(?:musi[ck]|musique|m[uú]sicas?|muziek|muzyka|музыка|音乐|音樂|音楽|ミュージック|songs|tracks|tunes|audio|media"
    r"|mp3s?|documents?|downloads?|downloaded|descargas|téléchargements|загрузки|desktop|library|files|stuff)"
    r"|home|users|root|te?mp\w{0,8}|mnt|volumes|storage|sdcard|public|shared?|onedrive.*|dropbox|nextcloud|itunes|ipod.*"
    r"|(?:new|untitled) folder.*|neuer ordner.*|nouveau dossier.*|nueva carpeta.*|nova pasta.*|новая папка.*"
    r"|folder ?\d*|in|out|inbox|incoming|complete|torrents?|soulseek.*|youtube|soundcloud|bandcamp|beatport"
    r"|spotify|deemix.*|usb.*|unsorted|sorted|to ?(?:sort|tag|do)|backups?|archive|imports?|rips|old|new|.*[/\\]",
    re.IGNORECASE,
)
# Shelves between an artist and an album, or above the artists.
_SHELF = re.compile(
    r"(?:\d+[. -]+)?(?:(?:studio|live|official|full|other|compilation) )?"
    r"(?:albums?|alben|[aá]lbumes|альбомы|singles?|eps?|lps?|compilations?|bootlegs?|remixes|demos|rarities|b-sides|live"
    r"|artists?|bands|misc\w*|others?|random|loose|extras?|flac|lossless|vinyl|cds?|discography|playlists?\W*\d*"
    r"|favou?rites?|mixes|mixtapes|soundtracks?|osts?)"
    r"(?: ?(?:&|and|,) ?\w+)?(?: ?[(\[].*)?"
    r"|(?:19|20)?\d0'?s|(?:19|20)\d\d(?:-\d\d){0,2}|[a-zа-я0-9#](?:-[a-z9])?",
    re.IGNORECASE,
)
_SAMPLERS = re.compile(r"compilations?|samplers?|soundtracks?|osts?", re.IGNORECASE)
_SPEAKS_OF_A_HEAP = re.compile(
    r"(?<![^\W_])(?:musi[ck]|m[uú]sicas?|musique|музыка|mp3s?|songs|stuff|files|folder|backup|downloads?|collection|library"
    r"|playlists?|favou?rites?|charts|top ?\d+|various|unsorted|ipod|phone|laptop|drive|rips?|ost|soundtracks?)"
    r"(?![^\W_])",
    re.IGNORECASE,
)
_DISCOGRAPHY = re.compile(r"[ _(\[-]+(?:(?:complete|full|studio) )?(?:discogra\w+|diskogra\w+|дискография).*", re.I)

_YEAR = r"(?:19|20)\d\d"
_FORMAT = (
    r"flac|alac|mp3|aac|m4a|ogg|wav|ape|web|cd|\d ?x?cds?|vinyl|lp|sacd|hdtracks|lossless|[cv]br|v[02]|320|256|192"
    r"|cue|log|\d+ ?kbps|(?:16|24)[ -]?bits?|(?:16|24)[-/_ ](?:44|48|88|96|192)|\d+(?:\.\d)? ?khz|hi-?res"
    r"|rip|eac|scans|itunes"
)
_BRACKET = re.compile(r" ?(?:\((?P<round>[^()]*)\)|\[(?P<square>[^\[\]]*)\]|\{(?P<curly>[^{}]*)\})")
_OF_A_RELEASE = re.compile(rf"\b(?:{_FORMAT}|{_YEAR})\b|[A-Z]{{2,}}[ -]?\d{{3,}}", re.IGNORECASE)
_ONLY_FORMATS = re.compile(rf"(?:(?:{_FORMAT})[ ,+-]*)+", re.IGNORECASE)
_FORMAT_AT_THE_END = re.compile(r"(?: (?:flac|mp3|web|320|v0|\d ?cds?|@\d{3}))+$", re.IGNORECASE)
# The "02. " or "Album - " that sorts an artist's folders.
_BEFORE_THE_NAME = re.compile(r"^(?:0\d|\d\d(?=\.))(?:\. | - )(?=\S)|^(?:album|single|ep) - ", re.IGNORECASE)
# Whoever shared it signs after the format: "Low Tide [MP3-320] gull77", "Low Tide (1994) Mp3 320kbps gull77".
_AFTER_THE_FORMAT = re.compile(
    r"(?:(?<=flac[)\]])|(?<=kbps[)\]])|(?<=320[)\]])) [^\s()\[\]-]+$"
    r"|(?<=\d{4}[)\]]) (?:mp3|flac)\b.*| [(\[]full album[)\]]",
    re.IGNORECASE,
)
_YEAR_IN = re.compile(rf"(?<!\d){_YEAR}(?!\d)")
_YEAR_PART = re.compile(rf"({_YEAR})(?:[.-]\d\d){{0,2}}")
_YEAR_FIRST = re.compile(rf"({_YEAR})(?:[.-]\d\d){{0,2}}(?:[.,_-] ?| )(?=\S)")
_YEAR_LAST = re.compile(rf"(?<=\S) ({_YEAR})$")
_SCENE = re.compile(rf"(?P<artist>[^ -]+)-+(?P<album>[^ -]+)(?:-[^ -]+){{0,6}}?-\(?(?P<year>{_YEAR})\)?(?:-\w+)?")
_SPACE_IN_A_SCENE_NAME = re.compile(r"_|(?<=\w\w)\.(?=\w)")
_LOPSIDED_DASH = re.compile(r"(?<=\d{4})- | -(?=\d{4})")
_NO_NAME = re.compile(r"ep|single|lp|ost|(?:\w+ ){0,2}(?:edition|version|remaster\w*|soundtrack)|deluxe", re.IGNORECASE)
_NAMED_FOR_ITS_YEAR = re.compile(r"\b(?:live|hits|tour|best|of|in|at|summer|awards|vol\w*)\b", re.IGNORECASE)
_LONGEST_FOLDER = 200  # characters; a longer name is a description
_CACHED_FOLDERS = 1024  # an artist's folder is read for each of its albums
_MOST_SUBFOLDERS_READ = 30  # enough to tell a shelf, however long it is
_FEWEST_OTHER_ARTISTS = 2  # in the names of a folder's subfolders, to show that it is no artist's


class Inside(NamedTuple):
    """What a folder holds."""

    folders: Sequence[str] = ()  # sorted
    songs: Sequence[str] = ()  # the names of its music files
    extensions: frozenset[str] = frozenset()  # of its other files, in small letters


class Surroundings(NamedTuple):
    """What is known beyond the names that are read."""

    home: Path | None = None  # the person's, which is nobody's name
    inside: Callable[[Path], Inside] = lambda _folder: Inside()
    is_artist: Callable[[str], bool] = lambda _name: False  # whether well-tagged files have that artist


class FolderName(NamedTuple):
    """What one folder's name spells out."""

    name: str = ""  # of an album; or, if that is all it says, perhaps of an artist or a playlist
    artist: str = ""
    year: str = ""
    is_release: bool = False  # it has a year, a format or a catalogue number, as an album's folder has


class Above(NamedTuple):
    """What a file's folders offer. Only its neighbours can tell which of it is true."""

    folder: FolderName = FolderName()
    disc: int = 0
    is_in_a_part: bool = False  # of an album, such as "Bonus CD" or "Disc 2"
    parent: str = ""  # the folder above, if it could be an artist's
    is_parent_an_artist: bool = False  # its name or its shelves show it: "Ida - Discography", "Ida/Albums"
    beside: int = 0  # how many folders the parent holds
    is_among_samplers: bool = False  # the folder above is "Various Artists", "Compilations" or "Soundtracks"
    names: frozenset[str] = frozenset()  # the key of every name on the way


def disc_of(folder: Path) -> int:
    """The number in a folder's name such as "CD2" or "Low Tide (Disc 2)"; 0 if it names no disc."""
    return _disc_in(folder.name)


@lru_cache(_CACHED_FOLDERS)
def is_general(folder: str, above: str) -> bool:
    """Whether a folder's name says nothing of its music, as "Downloads" does. `above` is the name of its parent."""
    is_a_home_or_a_drive = above.lower() in ("home", "users", "mnt", "volumes")
    return is_a_home_or_a_drive or bool(_GENERAL.fullmatch(folder))


def folders_that_speak(folder: Path, home: Path | None) -> list[str]:
    """The names of the folders on the way, from below the last general one, or the person's home."""
    parts = folder.parts
    start = len(home.parts) if home and parts[: len(home.parts)] == home.parts else 0
    for index in range(len(parts) - 1, start - 1, -1):
        is_a_mounted_drive = index > 1 and parts[index - 2] == "media"  # "/media/ida/STICK"
        if is_a_mounted_drive or is_general(parts[index], parts[index - 1] if index else ""):
            return list(parts[index + 1 :])
    return list(parts[start:])


def above(folder: Path, around: Surroundings) -> Above:
    """What the folder and those above it offer."""
    names = folders_that_speak(folder, around.home)
    disc = _disc_in(names[-1]) if names else 0
    is_in_a_part = bool(names) and bool(BARE_DISC.match(names[-1]) or _PART_OF_AN_ALBUM.fullmatch(names[-1]))
    if is_in_a_part:
        names, folder = names[:-1], folder.parent
    if not names:
        return Above(disc=disc)

    keys = frozenset(name_key(text) for name in names for text in read_name(name)[:2] if text)
    own = FolderName() if _names_no_album(names[-1]) else read_name(names[-1])
    found = Above(own, disc, is_in_a_part, names=keys)
    for name in reversed(names[:-1]):
        folder, outer = folder.parent, read_name(name)
        if own.name and name_key(outer.name) == name_key(own.name) and outer.artist:
            found = found._replace(folder=outer)  # an archive was unpacked into a folder of its own name
        elif is_various(name) or _SAMPLERS.fullmatch(name):
            found = found._replace(is_among_samplers=True)
        elif _SHELF.fullmatch(name):
            found = found._replace(is_parent_an_artist=found.is_parent_an_artist or "alb" in name.lower())
        else:
            is_an_artist = found.is_parent_an_artist or bool(_DISCOGRAPHY.search(name))
            inside = around.inside(folder).folders
            parent = _artist_in(name, folder, inside[:_MOST_SUBFOLDERS_READ], around, is_proved=is_an_artist)
            return found._replace(parent=parent, is_parent_an_artist=is_an_artist, beside=len(inside))
    return found


@lru_cache(_CACHED_FOLDERS)
def read_name(folder: str) -> FolderName:
    """The album, artist and year in a name such as "Ida - 1994 - Low Tide [FLAC]" or "Ida-Low_Tide-WEB-1994-GRP"."""
    if len(folder) > _LONGEST_FOLDER or not folder.isprintable():
        return FolderName()
    text = unicodedata.normalize("NFC", folder)
    if scene := _SCENE.fullmatch(text.replace("_-_", "-")):
        album, artist = (_SPACE_IN_A_SCENE_NAME.sub(" ", scene[part]).strip() for part in ("album", "artist"))
        return FolderName(album, artist, scene["year"], is_release=True)
    if " " not in text:
        text = text.replace("_", " ")
    text = _LOPSIDED_DASH.sub(" - ", _DISCOGRAPHY.sub("", text))
    text = _AFTER_THE_FORMAT.sub("", _BEFORE_THE_NAME.sub("", text))

    years: list[str] = []
    bare = _FORMAT_AT_THE_END.sub("", _BRACKET.sub(lambda found: _unless_of_the_release(found, years), text).strip())
    parts = [part.removeprefix("- ") for part in dashed_parts(text_without_junk(bare).strip(" -"))]
    parts = [part for part in parts if not _ONLY_FORMATS.fullmatch(part)]
    parts = _without_years(parts, years)
    is_release = bool(years) or bare != text
    if not parts:
        return FolderName()
    has_artist = len(parts) > 1 and not _NO_NAME.fullmatch(parts[1]) and not BARE_DISC.match(parts[1])
    artist, name = (parts[0], " - ".join(parts[1:])) if has_artist else ("", " - ".join(parts))
    name = without_disc(name).replace("_ ", ": ").strip("_ ")
    return FolderName("" if is_placeholder(name) else name, artist, years[0] if years else "", is_release)


def could_be_an_artist(name: str) -> bool:
    """Whether a folder so named could be one artist's, as "Old iPod" and "Rock" could not."""
    if is_placeholder(name) or is_various(name) or _SHELF.fullmatch(name) or is_a_genre(name):
        return False
    return any(map(str.isalpha, name)) and not _SPEAKS_OF_A_HEAP.search(name) and not is_a_code(name)


def is_a_heap(name: str) -> bool:
    """Whether the name is more likely a playlist's than an album's, as "Party" and "Top 100" are."""
    return name.isdecimal() or bool(is_a_genre(name) or _SPEAKS_OF_A_HEAP.search(name))


def _disc_in(name: str) -> int:
    found = _DISC_FOLDER.fullmatch(name)
    return int(found[1]) if found else 0


def _names_no_album(name: str) -> bool:
    return bool(_SHELF.fullmatch(name) or is_a_genre(name)) or is_various(name) or is_placeholder(name)


def _artist_in(name: str, folder: Path, subfolders: Sequence[str], around: Surroundings, *, is_proved: bool) -> str:
    """The artist that a folder of albums is named for; empty if it is more likely a shelf of several.

    With `is_proved`, its name or its shelves have shown that it is an artist's.
    """
    read = read_name(name)
    is_discography = bool(_DISCOGRAPHY.search(name))
    if not is_discography and (read.artist or read.is_release):  # an album's folder, with another inside
        return ""
    artist = read.artist or read.name
    named = {name_key(read_name(each).artist) for each in subfolders} - {""}
    holds_albums_of_others = len(named) >= _FEWEST_OTHER_ARTISTS and name_key(artist) not in named
    if holds_albums_of_others or not could_be_an_artist(artist):
        return ""
    if is_proved or around.is_artist(artist):
        return artist
    if is_a_category(artist) or are_categories(around.inside(folder.parent).folders[:_MOST_SUBFOLDERS_READ]):
        return ""
    holds_artists = sum(map(around.is_artist, subfolders)) >= _FEWEST_OTHER_ARTISTS
    return "" if holds_artists else artist


def _unless_of_the_release(bracket: re.Match[str], years: list[str]) -> str:
    """The bracket if it is part of the name. Years in the others are added to `years`."""
    inside = bracket["round"]
    if inside is not None and not _OF_A_RELEASE.search(inside):
        return bracket[0]
    years += _YEAR_IN.findall(bracket[0])
    return " - " if bracket.start() and inside and _YEAR_PART.fullmatch(inside) else ""


def _without_years(parts: list[str], years: list[str]) -> list[str]:
    """The parts without the years that date the album, which are put first in `years`. An album "1989" stays."""
    for index, part in enumerate(parts):
        found = _YEAR_PART.fullmatch(part)
        is_the_name = index == len(parts) - 1 and (len(parts) <= 2 or bool(years))
        if found and not is_the_name:
            years.insert(0, found[1])
            return parts[:index] + parts[index + 1 :]
    if parts and not years and (found := _YEAR_FIRST.match(parts[-1])):
        years.append(found[1])
        return [*parts[:-1], parts[-1][found.end() :]]
    if len(parts) > 1 and not years and (found := _YEAR_LAST.search(parts[0])):
        years.append(found[1])
        return [parts[0][: found.start()], *parts[1:]]
    found = _YEAR_LAST.search(parts[-1]) if len(parts) > 1 and not years else None
    if found and not _NAMED_FOR_ITS_YEAR.search(parts[-1]):
        years.append(found[1])
        return [*parts[:-1], parts[-1][: found.start()]]
    return parts
