"""What a file's tags and path say of its place on an album, and what its folders say of the album."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import albums_in
from earmark.decide.merge.quality import Appraisal
from earmark.decide.text.junk import text_without_junk
from earmark.decide.text.names import album_title, without_guests
from earmark.decide.text.paths.folders import Surroundings, disc_of, is_general
from earmark.decide.text.paths.reader import Reading, read_folder
from earmark.decide.text.placeholders import is_placeholder
from earmark.model.albums import Album, AlbumFile
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.tags import Tags, first, number_in
from earmark.model.verdict import Status, Verdict

_LEADING_NUMBER = re.compile(r"(?:(?:audio ?)?track|titel|piste|pista|spur)?[ _#-]*(\d{1,2})(?![^\W_])", re.IGNORECASE)
_NO_NAME = re.compile(r"(new|cd|album|rip|untitled|various)?[\W\d_]*", re.IGNORECASE)
_YEAR = re.compile(r"[(\[]\d{4}[)\]]|^\d{4} - | - \d{4}(?= - |$)")
_FEWEST_ON_A_DISC = 3  # tracks, on average; numbers that start again more often are only out of order
_MOST_UNNUMBERED = 1 / 4  # of the files; with more, their names are the better guide to their order


class Names(NamedTuple):
    """What an album can be searched by. Each is empty where nothing is known."""

    album: str  # from the tags
    artist: str  # from the tags
    folder: str
    parent: str  # the folder above, which is often named for the artist


def albums_of(verdicts: Iterable[Verdict], progress: Progress = UNWATCHED) -> list[Album]:
    """The albums that scanned files make up, each with its files in playing order."""
    by_folder: dict[Path, list[Verdict]] = defaultdict(list)
    for verdict in verdicts:
        by_folder[verdict.path.parent].append(verdict)
    files: list[AlbumFile] = []
    for inside in progress.checked(by_folder.values()):
        # Without their folders, which speak for the whole album.
        readings = read_folder(Path(), [each.path.stem for each in inside], [{} for _ in inside], Surroundings())
        files += progress.checked(map(_file_of, inside, readings))
    albums = albums_in(progress.checked(files))
    return [album if album.is_loose else replace(album, files=in_order_of_play(album.files)) for album in albums]


def names_of(album: Album) -> Names:
    """The names that the album's tags agree on, and those of its folders."""
    titles = [first(file.tags, "album") for file in album.files]
    artists = [first(file.tags, "albumartist") or without_guests(first(file.tags, "artist")) for file in album.files]
    below_the_root = album.folder.parts[1:]
    *_, grandparent, parent, folder = ("", "", "", *below_the_root)
    return Names(
        album=album_title(usual(titles)),
        artist=usual(artists),
        folder=_name_in(folder, above=parent),
        parent=_name_in(parent, above=grandparent),
    )


def usual(values: Iterable[str]) -> str:
    """The value that at least half of them have; else empty. The empty ones count towards the whole."""
    counts = Counter(values)
    given = [value for value in counts if value]
    commonest = max(given, key=lambda value: counts[value], default="")
    return commonest if counts[commonest] >= counts.total() / 2 else ""


def discs_of(album: Album) -> list[list[AlbumFile]]:
    """The files of each disc, going by their tags."""
    discs: dict[int, list[AlbumFile]] = {}
    for file in album.files:
        discs.setdefault(number_in(file.tags, "discnumber"), []).append(file)
    return list(discs.values())


def in_order_of_play(files: tuple[AlbumFile, ...]) -> tuple[AlbumFile, ...]:
    """The files by disc and number, with the unnumbered last; or as they came, if too many have no number.

    Where the numbers start again and nothing tells the discs apart, the order stays and the files get disc numbers.
    """
    numbers = [number_in(file.tags, "tracknumber") for file in files]
    distinct_places = {_playing_order(file) for file in files}
    has_repeats = len(distinct_places) < len(files)
    if has_repeats and all(numbers):
        discs = _discs_by_restarts(numbers)
        if len(files) >= _FEWEST_ON_A_DISC * max(discs):
            return tuple(_on_disc(file, disc) for file, disc in zip(files, discs, strict=True))
    if has_repeats and numbers.count(0) > _MOST_UNNUMBERED * len(files):
        return files
    return tuple(sorted(files, key=_playing_order))


class _PlayingOrder(NamedTuple):
    is_unnumbered: bool
    disc: int
    number: int


def _playing_order(file: AlbumFile) -> _PlayingOrder:
    number = number_in(file.tags, "tracknumber")
    return _PlayingOrder(is_unnumbered=not number, disc=number_in(file.tags, "discnumber"), number=number)


def _discs_by_restarts(numbers: Sequence[int]) -> list[int]:
    """A disc for each track number: the next one wherever the numbers do not rise."""
    disc = 1
    discs = [disc]
    for previous, number in pairwise(numbers):
        if number <= previous:
            disc += 1
        discs.append(disc)
    return discs


def _on_disc(file: AlbumFile, disc: int) -> AlbumFile:
    return replace(file, tags=file.tags | {"discnumber": [str(disc)]})


def _file_of(verdict: Verdict, reading: Reading) -> AlbumFile:
    """The file with the tags of the song that it was heard as, or else its own. Its path fills the gaps."""
    best = verdict.best
    if best and best.match and verdict.status in (Status.FIXABLE, Status.CORRECT):
        tags = best.tags
    else:
        tags = Appraisal.of_file(verdict.file_tags).tags
    placeholder_title = "" if "title" in tags else first(verdict.tags, "title")
    hints = _hints_in(verdict.path, reading, placeholder_title)
    is_named_by_path = tags.keys().isdisjoint(("title", "artist"))
    return AlbumFile(verdict.path, hints | tags, verdict.duration_s, is_named_by_path=is_named_by_path)


def _hints_in(path: Path, reading: Reading, placeholder_title: str) -> Tags:
    """The tags that a file's name and its disc's folder suggest. A title such as "Track 7" may give the number."""
    hints = {name: [guess.value] for name, guess in reading.items()}
    stem = "" if "title" in hints else path.stem
    number = _LEADING_NUMBER.match(stem) or _LEADING_NUMBER.match(placeholder_title)
    if number:
        hints = {"tracknumber": [number[1]]} | hints
    disc = disc_of(path.parent)
    if disc:
        hints["discnumber"] = [str(disc)]
    return hints


def _name_in(folder: str, above: str) -> str:
    """A folder's name without year and junk; empty for one such as "Music" or "CD 1", which names nothing."""
    name = text_without_junk(_YEAR.sub(" ", folder)).strip(" -")
    if is_general(folder, above) or is_placeholder(name) or is_placeholder(folder) or _NO_NAME.fullmatch(name):
        return ""
    return name
