"""Where each file belongs under a pattern, so that an album stays whole and apart from its namesakes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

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
_NEVER_SHORTENED = 40  # letters; so few fit into a name, whatever the script
_OF_ONE_TRACK = NUMBER_FIELDS | {"title", "discsubtitle"}  # these differ within an album, even in a folder's name

_Values = dict[str, str]  # what a file puts into the pattern, by field


class _MarkedEdition(NamedTuple):
    edition: Album
    mark: str  # what its folder's name ends with, such as " (1994)" or " (2)"; empty if it needs nothing


def places_for(
    files: Iterable[AlbumFile], pattern: str, residents: Sequence[AlbumFile] = (), stand_ins: StandIns = IN_ENGLISH
) -> dict[Path, Path | Reason]:
    """For each file its relative destination, or why it has none. Raises RefusedError for an unusable pattern.

    `residents` lie in the target already. They get no destination, but a namesake is kept apart from them.
    """
    naming = Naming(pattern)
    is_default = pattern == DEFAULT_PATTERN
    resident_paths = {file.path for file in residents}
    destinations: dict[Path, Path | Reason] = {}
    full_names: dict[Path, list[str]] = {}  # of each file's folders and itself, before they are shortened
    for edition, mark in _with_marks(editions_in([*files, *residents]), naming):
        moving = tuple(file for file in edition.files if file.path not in resident_paths)
        if not moving:
            continue
        all_values = _values_in(replace(edition, files=moving), naming, stand_ins, is_default=is_default)
        for file, values in zip(moving, all_values, strict=True):
            try:
                full_names[file.path] = _names_for(file, values, mark, naming)
            except MissingFieldsError as error:
                destinations[file.path] = error.reason

    clashing = _alike_once_shortened(name for names in full_names.values() for name in names)
    for path, names in full_names.items():
        destinations[path] = path_of(names, path.suffix, clashing)
    return destinations


def _names_for(file: AlbumFile, values: _Values, mark: str, naming: Naming) -> list[str]:
    """The names of the file's folders, and last its own. Raises MissingFieldsError if the pattern needs more."""
    names = naming.names_for(values)
    if naming.album_level is not None:
        names[naming.album_level] += mark
    if "title" not in file.tags and "title" in naming.name_fields:
        names[-1] = _name_of_untitled(file, values, naming)
    return names


def _name_of_untitled(file: AlbumFile, values: _Values, naming: Naming) -> str:
    """The file's present name, behind its number. Put through the pattern, it would grow at every run."""
    number = values.get("tracknumber", "") if "tracknumber" in naming.name_fields else ""
    return file.path.stem if file.path.stem.startswith(number) else f"{number} {file.path.stem}"


def _alike_once_shortened(names: Iterable[str]) -> set[str]:
    """The long names that differ only in what shortening takes away."""
    long_names = {name for name in names if len(name) > _NEVER_SHORTENED}
    by_short_name: dict[str, set[str]] = defaultdict(set)
    for name in long_names:
        by_short_name[safe(name)].add(name)
    return {name for alike in by_short_name.values() if len(alike) > 1 for name in alike}


def _with_marks(editions: Iterable[Album], naming: Naming) -> Iterator[_MarkedEdition]:
    """Each edition with what its folder needs to differ from its namesakes': its year, or else a number."""
    by_name: dict[str, list[Album]] = defaultdict(list)
    for edition in editions:
        artist, title = folded([artist_of(edition)]), folded([title_of(edition)])
        by_name[f"{artist}|{title}"].append(edition)
    pattern_shows_year = bool(naming.folder_fields & {"year", "date"})
    for namesakes in by_name.values():
        years = [year_of_album(edition) for edition in namesakes]
        editions_by_year = Counter(years)
        to_number = []
        for edition, year in zip(namesakes, years, strict=True):
            if len(namesakes) == 1 or not title_of(edition):
                yield _MarkedEdition(edition, "")
            elif year and editions_by_year[year] == 1:
                yield _MarkedEdition(edition, "" if pattern_shows_year else f" ({year})")
            else:
                to_number.append(edition)
        for number, edition in _numbered(to_number).items():
            yield _MarkedEdition(edition, f" ({number})")


def _numbered(editions: list[Album]) -> dict[int, Album]:
    """The editions by number. One that lies in a numbered folder keeps that, and the others take the lowest free."""
    numbered: dict[int, Album] = {}
    others = []
    for edition in editions:
        number = _present_number(edition)
        if number and number not in numbered:
            numbered[number] = edition
        else:
            others.append(edition)
    free_numbers = (number for number in count(1) if number not in numbered)
    for edition in others:
        numbered[next(free_numbers)] = edition
    return numbered


def _present_number(edition: Album) -> int:
    """The 2 of a folder such as "Low Tide (2)" that one of its files lies in; else 0."""
    for file in edition.files:
        mark = _NUMBER_MARK.search(file.path.parent.name)
        if mark:
            return int(mark[1])
    return 0


def _values_in(edition: Album, naming: Naming, stand_ins: StandIns, *, is_default: bool) -> list[_Values]:
    """What each of the edition's files puts into the pattern. The default pattern finds a home for more of them."""
    title = title_of(edition)
    artist = artist_of(edition, stand_ins.various_artists)
    own_values = [values_of(file.tags, stand_ins) for file in edition.files]
    gets_a_folder = bool(title) and naming.album_level is not None
    shared = _shared_values(title, artist, own_values, naming) if gets_a_folder else {}
    numbering = _numbering_of(edition, naming)

    all_values = []
    for file, own in zip(edition.files, own_values, strict=True):
        values = own | shared
        if "tracknumber" in values:
            values["tracknumber"] = numbering.written(place_of(file).disc, values["tracknumber"])
        if gets_a_folder and len(edition.files) > 1:  # one poorly tagged track must not be left behind
            values = {"title": file.path.stem, "tracknumber": "", "discnumber": "1", "artist": artist} | values
        if is_default:
            values.setdefault("tracknumber", "")
            values.setdefault("albumartist", stand_ins.unknown_artist)
            if not title:
                values |= {"album": stand_ins.singles, "tracknumber": ""}
        all_values.append(values)
    return all_values


def _shared_values(title: str, artist: str, own_values: list[_Values], naming: Naming) -> _Values:
    """The values that name an album's folders, and so must be the same for all of its files."""
    shared = {}
    for name in naming.folder_fields - _OF_ONE_TRACK:
        given = [values[name] for values in own_values if name in values]
        if given:
            shared[name] = commonest(given)
    shared["album"] = title
    if artist:
        for name in naming.folder_fields & {"albumartist", "artist"}:
            shared[name] = artist
    if "artist" in naming.name_fields:  # a file's own name gives its own artist
        shared.pop("artist", None)
    return shared


class _Numbering(NamedTuple):
    """How an album's track numbers are written, so that its files sort in playing order."""

    largest_number: int
    disc_digits: int  # 0 if the disc is not written before the number

    def written(self, disc: int, number: str) -> str:
        """Such as "07", or "2-07"."""
        track = padded(number, self.largest_number)
        return f"{disc:0{self.disc_digits}}-{track}" if self.disc_digits else track


def _numbering_of(edition: Album, naming: Naming) -> _Numbering:
    files = edition.files
    discs = {place_of(file).disc for file in files}
    has_discs = len(discs) > 1 or any(number_in(file.tags, "disctotal") > 1 for file in files)
    needs_disc = has_discs and "discnumber" not in naming.fields
    return _Numbering(
        largest_number=max(number_in(file.tags, name) for file in files for name in ("tracknumber", "tracktotal")),
        disc_digits=len(str(max(discs))) if needs_disc else 0,
    )
