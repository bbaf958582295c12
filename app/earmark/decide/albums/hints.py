"""What a file's tags and path say of its place on an album, and what its folders say of the album."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import albums_in, disc_of
from earmark.decide.merge.quality import Appraisal
from earmark.decide.text.junk import text_without_junk
from earmark.decide.text.names import album_title, without_guests
from earmark.decide.text.paths import is_general, tags_in
from earmark.decide.text.placeholders import is_placeholder, real_tags
from earmark.model.albums import Album, AlbumFile
from earmark.model.tags import Tags, first, number_in
from earmark.model.verdict import Status, Verdict

_NUMBER = re.compile(r"(?:(?:audio ?)?track|titel|piste|pista|spur)?[ _#-]*(\d{1,2})(?![^\W_])", re.IGNORECASE)
_NO_NAME = re.compile(r"(new|cd|album|rip|untitled|various)?[\W\d_]*", re.IGNORECASE)
_YEAR = re.compile(r"[(\[]\d{4}[)\]]|^\d{4} - | - \d{4}(?= - |$)")


class Names(NamedTuple):
    """Each is empty where nothing is known."""

    album: str
    artist: str
    folder: str
    parent: str


def albums_of(verdicts: Iterable[Verdict]) -> list[Album]:
    """Each with its files in playing order."""
    albums = albums_in(map(_file_of, verdicts))
    return [album if album.is_loose else replace(album, files=in_order_of_play(album.files)) for album in albums]


def names_of(album: Album) -> Names:
    artists = [first(each.tags, "albumartist") or without_guests(first(each.tags, "artist")) for each in album.files]
    above, parent, folder = ("", "", *album.folder.parts[1:])[-3:] if album.folder.parts[1:] else ("", "", "")
    return Names(
        album_title(usual(first(file.tags, "album") for file in album.files)),
        usual(artists),
        _name_in(folder, parent),
        _name_in(parent, above),
    )


def usual(values: Iterable[str]) -> str:
    """The value that at least half of them have."""
    counts = Counter(values)
    value = max(filter(None, counts), key=counts.__getitem__, default="")
    return value if 2 * counts[value] >= counts.total() else ""


def discs_of(album: Album) -> list[list[AlbumFile]]:
    discs: dict[int, list[AlbumFile]] = {}
    for file in album.files:
        discs.setdefault(number_in(file.tags, "discnumber"), []).append(file)
    return list(discs.values())


def _file_of(verdict: Verdict) -> AlbumFile:
    path, best = verdict.path, verdict.best
    is_known = best and best.match and verdict.status in (Status.FIXABLE, Status.CORRECT)
    tags = best.tags if best and is_known else Appraisal.of_file(verdict.file_tags).tags
    stem = text_without_junk(path.stem)
    hints: Tags = tags_in(Path(f"{stem}.x")) if stem and "/" not in stem else {}  # folders speak for the whole album
    if number := _NUMBER.match(stem) or _NUMBER.match(first(verdict.tags, "title") if "title" not in tags else ""):
        hints = {"tracknumber": [number[1]]} | hints
    elif "title" not in hints and re.fullmatch(r"[^\W\d_][^\d]+", stem):
        hints = real_tags({"title": [stem]})
    hints |= {"discnumber": [str(disc)]} if (disc := disc_of(path.parent)) else {}
    return AlbumFile(path, hints | tags, verdict.duration_s)


def in_order_of_play(files: tuple[AlbumFile, ...]) -> tuple[AlbumFile, ...]:
    """Where the numbers start again, so does a disc."""
    numbers = [number_in(file.tags, "tracknumber") for file in files]
    places = [(number_in(file.tags, "discnumber"), number) for file, number in zip(files, numbers, strict=True)]
    if all(numbers) and len(set(places)) < len(places):
        discs = [1]
        for before, number in pairwise(numbers):
            discs.append(discs[-1] + (number <= before))
        if 3 * discs[-1] <= len(files):
            pairs = zip(files, discs, strict=True)
            return tuple(replace(file, tags=file.tags | {"discnumber": [str(disc)]}) for file, disc in pairs)
    if len(set(places)) == len(places) or numbers.count(0) <= len(files) / 4:
        order = sorted(range(len(files)), key=lambda at: (not numbers[at], places[at]))
        return tuple(files[at] for at in order)
    return files


def _name_in(folder: str, above: str) -> str:
    name = text_without_junk(_YEAR.sub(" ", folder)).strip(" -")
    is_empty = is_general(folder, above) or is_placeholder(name) or is_placeholder(folder) or _NO_NAME.fullmatch(name)
    return "" if is_empty else name
