"""Telling what is no song: sample packs, studio projects, audiobooks, podcasts and memos."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import StrEnum, auto
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from earmark.decide.text.names import name_key
from earmark.decide.text.paths.folders import Surroundings, folders_that_speak
from earmark.model.tags import Tags, first


class Kind(StrEnum):
    SAMPLES = auto()
    PROJECT = auto()
    AUDIOBOOK = auto()
    PODCAST = auto()
    MEMOS = auto()


class NotASong(NamedTuple):
    kind: Kind
    folder: Path | None  # the topmost that holds nothing else; None for a stray among songs


def _one_of(**patterns: str) -> re.Pattern[str]:
    """A pattern whose last group is named for the Kind that was found."""
    return re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in patterns.items()), re.IGNORECASE)


_PLAIN_FOLDERS = _one_of(
    samples=r"(?:.*[ _(\[-])?(?:sample[ _-]?(?:packs?|library|libraries)"
    r"|(?:drum|sound|loop|construction)[ _-]?(?:kit|pack)s?"
    r"|one[ _-]?shots|drum (?:loops|samples|hits)|apple loops)\b.*|sound effects|sfx|impulse responses",
    project=r".*\.(?:logicx?|band)|(?:ableton|fl studio|garageband|reaper|pro tools|cubase|bitwig)(?: [\w ]+)?"
    r"|audio files|(?:studio|daw|music) projects|multitracks?",
    audiobook=r"(?:my )?audio[ _-]?books?|hörb(?:uch|ücher)|hörspiele?|livres audio|audiolibros?|audiolivros?"
    r"|аудиокниги|audible|librivox|lectures",
    podcast=r"(?:my )?podcasts?|подкасты|gpodder|antennapod",
    memos=r"voice[ _-]?(?:memos?|notes|recorder|recordings)|(?:sound|call) record(?:er|ings)|sprachmemos|диктофон"
    r"|whatsapp (?:audio|voice notes)",
)
# An album or a band can be called so, which its tags then show.
_DOUBTFUL_FOLDERS = _one_of(
    samples=r"(?:my )?samples|loops|splice", project=r"stems|bounces|projects", memos=r"(?:my )?recordings|memos"
)
_DRUM = r"kick|snare|clap|hi[ _-]?hat|(?:open|closed)[ _-]?hat|hat|perc|tom|crash|ride|cymbal|rim|shaker|808"
_NAMES = _one_of(
    samples=rf"\d\d ?bpm|(?<![a-z])(?:{_DRUM}|loop|one[ _-]?shot|s?fx|riser|stab|vox)s?[ _-]*\(?\d",
    project=r"^[\d _.-]*(?:(?:lead|back\w*) )?(?:bass|drums?|vocals?|vox|guitars?|gtr|keys|synth|kick|snare|other)"
    r"[\d _.#-]*[lr]?$",
    audiobook=r"(?<![a-z])(?:chapter|kapitel|chapitre|cap[ií]tulo|глава|lesson|lecture)[ _.-]*\d",
    podcast=r"(?<![a-z])(?:(?:episode|folge|ep\.)[ _#-]*|ep ?#?)\d|podcast|\bs\d\de\d\d",
    memos=r"^(?:(?:new )?recording|voice(?: memo| note)?|memo|rec|ptt|aud|zoom|whatsapp audio)[ _(-]*\d",
)
_GENRES = _one_of(
    audiobook=r"audio ?books?|hörbuch|hörspiel|livre audio|audiolibro|аудиокнига|speech|books & spoken",
    podcast=r"podcasts?",
    memos=r"voice memos?",
)
_PROJECT_FILES = (".als", ".flp", ".rpp", ".ptx", ".cpr", ".bwproject", ".aup", ".aup3", ".song", ".ardour", ".mmpz")
_MUSIC_FOLDERS = ("music", "my music")  # nothing above one says what is in it
_LEVELS_OF_A_PROJECT = 3  # its sounds lie at most so deep, as in "Project/Samples/Recorded"
_FEWEST_NAMES = 3  # that must look alike; one "Chapter 24" is a song
_NAMES_READ = 7  # spread over the folder; they tell as much as all
_CACHED_NAMES = 1024  # folders and genres, which many files share


def not_songs_in(
    folder: Path, names: Sequence[str], tags: Sequence[Tags], around: Surroundings
) -> list[NotASong | None]:
    """For each of a folder's files, what it is if it is no song. `names` are the files', with their extensions."""
    by_own_tags = [_kind_of_file(name, each) for name, each in zip(names, tags, strict=True)]
    whole = _by_folders(folder, tags, around) or _by_project_files(folder, around)
    if not whole and (kind := _usual(by_own_tags) or _by_names(names, tags)):
        is_a_heap = not folders_that_speak(folder, around.home)  # songs will arrive in "Downloads" too
        whole = NotASong(kind, None if is_a_heap else folder)
    return [whole or (NotASong(kind, None) if kind else None) for kind in by_own_tags]


def is_no_song(path: Path, tags: Tags, around: Surroundings) -> bool:
    """For one file on its own. Its tags stand for its neighbours'."""
    beside = around.inside(path.parent).songs
    names = [path.name, *beside[:: len(beside) // _NAMES_READ + 1]]
    return not_songs_in(path.parent, names, [tags] * len(names), around)[0] is not None


def _by_folders(folder: Path, tags: Sequence[Tags], around: Surroundings) -> NotASong | None:
    parts, found = folder.parts, None
    is_below_home = around.home is not None and parts[: len(around.home.parts)] == around.home.parts
    top = len(around.home.parts) if around.home and is_below_home else 0
    for depth in range(len(parts), top, -1):
        name = parts[depth - 1]
        if name.lower() in _MUSIC_FOLDERS:
            break
        kind, doubtful = _kinds_of_folder(name)
        if doubtful and not _are_tagged_as_songs(tags):
            kind = doubtful
        if kind and not any(name_key(name) == name_key(first(each, "artist")) for each in tags):
            found = NotASong(kind, Path(*parts[:depth]))
    return found


def _by_project_files(folder: Path, around: Surroundings) -> NotASong | None:
    for _ in folders_that_speak(folder, around.home)[-_LEVELS_OF_A_PROJECT:]:
        if not around.inside(folder).extensions.isdisjoint(_PROJECT_FILES):
            return NotASong(Kind.PROJECT, folder)
        folder = folder.parent
    return None


def _by_names(names: Sequence[str], tags: Sequence[Tags]) -> Kind | None:
    """What most names look like. An album's own "Chapter 1" is told from a book's by its genre and its titles."""
    if len(set(names)) < _FEWEST_NAMES or (_are_tagged_as_songs(tags) and "genre" in tags[0]):
        return None
    read = sorted(names)[:: len(names) // _NAMES_READ + 1]
    matches = [_NAMES.search(name.rpartition(".")[0]) for name in read]
    return _usual([Kind(each.lastgroup) if each and each.lastgroup else None for each in matches])


def _kind_of_file(name: str, tags: Tags) -> Kind | None:
    if name.endswith((".m4b", ".M4B")):
        return Kind.AUDIOBOOK
    return _kind_of_genre(tags["genre"][0]) if tags.get("genre") else None


@lru_cache(_CACHED_NAMES)
def _kind_of_genre(genre: str) -> Kind | None:
    return _kind_in(_GENRES, genre)


@lru_cache(_CACHED_NAMES)
def _kinds_of_folder(name: str) -> tuple[Kind | None, Kind | None]:
    """What its name plainly says, and what it may say."""
    return _kind_in(_PLAIN_FOLDERS, name), _kind_in(_DOUBTFUL_FOLDERS, name)


def _kind_in(kinds: re.Pattern[str], text: str) -> Kind | None:
    found = kinds.fullmatch(text)
    return Kind(found.lastgroup) if found and found.lastgroup else None


def _usual(kinds: list[Kind | None]) -> Kind | None:
    """The kind that more than half have."""
    if not any(kinds):
        return None
    kind, count = Counter(kinds).most_common(1)[0]
    return kind if 2 * count > len(kinds) else None


def _are_tagged_as_songs(tags: Sequence[Tags]) -> bool:
    return 2 * sum("title" in each and "artist" in each and "album" in each for each in tags) > len(tags)
