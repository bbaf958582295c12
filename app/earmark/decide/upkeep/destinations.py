"""Where each file belongs under a pattern, so that an album stays whole and apart from its namesakes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from earmark.decide.albums.description import artist_of, commonest, title_of, year_of_album
from earmark.decide.albums.grouping import place_of
from earmark.decide.editing.file_names import (
    DEFAULT_PATTERN,
    IN_ENGLISH,
    MissingFieldsError,
    Naming,
    StandIns,
    padded,
    path_of,
    safe,
    values_of,
)
from earmark.decide.upkeep.editions import editions_in
from earmark.model.albums import Album, AlbumFile
from earmark.model.fields import NUMBER_FIELDS
from earmark.model.reasons import Reason
from earmark.model.tags import folded, number_in

_NUMBER_MARK = re.compile(r" \((\d{1,3})\)\Z")
_NEVER_SHORTENED = 40  # letters, whatever the script


def places_for(
    files: Iterable[AlbumFile], pattern: str, residents: Sequence[AlbumFile] = (), stand_ins: StandIns = IN_ENGLISH
) -> dict[Path, Path | Reason]:
    """For each file its relative path, or why it has none. Raises RefusedError for a pattern that cannot be used.

    `residents` lie in the target already. They get no place, but a namesake is kept apart from them.
    """
    naming, names, reasons = Naming(pattern), dict[Path, list[str]](), dict[Path, Path | Reason]()
    staying = {file.path for file in residents}
    for edition, mark in _with_marks(editions_in([*files, *residents]), naming):
        own = replace(edition, files=tuple(file for file in edition.files if file.path not in staying))
        for file, values in (
            _values_in(own, naming, stand_ins, is_default=pattern == DEFAULT_PATTERN) if own.files else ()
        ):
            try:
                names[file.path] = naming.names_for(values)
            except MissingFieldsError as error:
                reasons[file.path] = error.reason
                continue
            if naming.album_level is not None:
                names[file.path][naming.album_level] += mark
            if "title" not in file.tags and "title" in naming.name_fields:
                names[file.path][-1] = _name_of_untitled(file, values, naming)
    long_names: dict[str, set[str]] = defaultdict(set)
    for name in {name for parts in names.values() for name in parts if len(name) > _NEVER_SHORTENED}:
        long_names[safe(name)].add(name)
    marked = {name for alike in long_names.values() if len(alike) > 1 for name in alike}
    return reasons | {path: path_of(parts, path.suffix, marked) for path, parts in names.items()}


def _with_marks(editions: Iterable[Album], naming: Naming) -> Iterator[tuple[Album, str]]:
    """Each with what its folder needs to differ from its namesakes': its year, or else a number."""
    by_name: dict[str, list[Album]] = defaultdict(list)
    for edition in editions:
        by_name[folded([artist_of(edition)]) + "|" + folded([title_of(edition)])].append(edition)
    shows_year = bool(naming.folder_fields & {"year", "date"})
    for namesakes in by_name.values():
        years = Counter(year_of_album(edition) for edition in namesakes)
        undated = []
        for edition in namesakes:
            if len(namesakes) == 1 or not title_of(edition):
                yield edition, ""
            elif year_of_album(edition) and years[year_of_album(edition)] == 1:
                yield edition, "" if shows_year else f" ({year_of_album(edition)})"
            else:
                undated.append(edition)
        yield from ((edition, f" ({number})") for number, edition in _numbered(undated).items())


def _numbered(editions: list[Album]) -> dict[int, Album]:
    """One that lies in a numbered folder keeps its number, and the others take the lowest that are free."""
    numbered: dict[int, Album] = {}
    others = []
    for edition in editions:
        marks = (_NUMBER_MARK.search(file.path.parent.name) for file in edition.files)
        number = next((int(mark[1]) for mark in marks if mark), None)
        if number and number not in numbered:
            numbered[number] = edition
        else:
            others.append(edition)
    free = (number for number in count(1) if number not in numbered)
    return numbered | dict(zip(free, others, strict=False))


def _values_in(
    edition: Album, naming: Naming, stand_ins: StandIns, *, is_default: bool
) -> Iterator[tuple[AlbumFile, dict[str, str]]]:
    """What each file puts into the pattern."""
    files = edition.files
    discs = {place_of(file).disc for file in files}
    has_discs = len(discs) > 1 or any(number_in(file.tags, "disctotal") > 1 for file in files)
    disc_digits = len(str(max(discs)))
    largest = max(number_in(file.tags, name) for file in files for name in ("tracknumber", "tracktotal"))
    own = [values_of(file.tags, stand_ins) for file in files]
    title, artist = title_of(edition), artist_of(edition, stand_ins.various_artists)
    shared = _shared_values(title, artist, own, naming)
    for file, values in zip(files, own, strict=True):
        values |= shared
        if "tracknumber" in values:
            disc = f"{place_of(file).disc:0{disc_digits}}-" if has_discs and "discnumber" not in naming.fields else ""
            values["tracknumber"] = disc + padded(values["tracknumber"], largest)
        is_in_an_albums_folder = title and len(files) > 1 and naming.album_level is not None
        if is_in_an_albums_folder:  # one poorly tagged track must not be left behind
            values = {"title": file.path.stem, "tracknumber": "", "discnumber": "1", "artist": artist} | values
        if is_default and not title:
            values |= {"album": stand_ins.singles, "tracknumber": ""}
        yield file, {"tracknumber": "", "albumartist": stand_ins.unknown_artist} | values if is_default else values


def _name_of_untitled(file: AlbumFile, values: dict[str, str], naming: Naming) -> str:
    """Its own, behind its number. Put through the pattern, it would grow at every run."""
    number = values.get("tracknumber", "") if "tracknumber" in naming.name_fields else ""
    return file.path.stem if file.path.stem.startswith(number) else f"{number} {file.path.stem}"


def _shared_values(title: str, artist: str, own: list[dict[str, str]], naming: Naming) -> dict[str, str]:
    """Those that name its folders, and so must be the same for all of its files."""
    if not title or naming.album_level is None:
        return {}
    shared = {}
    for name in naming.folder_fields - NUMBER_FIELDS - {"title", "discsubtitle"}:
        if said := [each[name] for each in own if name in each]:
            shared[name] = commonest(said)
    shared["album"] = title
    if artist:
        shared |= dict.fromkeys(naming.folder_fields & {"albumartist", "artist"}, artist)
    if "artist" in naming.name_fields:
        shared.pop("artist", None)
    return shared
