"""What is wrong with a collection."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.completeness import gaps_in
from earmark.decide.albums.grouping import albums_in, place_of
from earmark.decide.merge.rules import ARTIST_FIELDS
from earmark.decide.text.artist_names import artist_key
from earmark.decide.text.names import name_key
from earmark.decide.text.placeholders import ENOUGH_SIBLINGS, is_placeholder, real_tags
from earmark.decide.upkeep.best_copy import Copy
from earmark.model.albums import Album, AlbumFile
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import first, is_compilation, is_various
from earmark.model.values.dates import year_of

_FIRST_YEAR = 1400  # classical music is often dated by its writing; nothing much older is
_LONGEST_DATE = 40  # characters of one that are shown


class Problem(StrEnum):
    DAMAGED = "damaged"
    CUT_SHORT = "cut_short"
    FAKE_LOSSLESS = "fake_lossless"
    MISSING_TRACKS = "missing_tracks"
    MIXED_TAGS = "mixed_tags"
    NO_COVER = "no_cover"
    NO_NAME = "no_name"
    REPEATED_TRACKS = "repeated_tracks"
    IMPOSSIBLE_YEAR = "impossible_year"
    ARTIST_SPELLINGS = "artist_spellings"


class Ailment(NamedTuple):
    """One problem, and the files that have it."""

    paths: tuple[Path, ...]
    problem: Problem
    reason: Reason


def ailments_of(copy: Copy) -> Iterator[Ailment]:
    """What is wrong with one file's audio."""
    paths = (copy.path,)
    condition = copy.condition
    if condition.is_damaged:
        reason = because(Why.PARTLY_UNDECODABLE, ms=1000 * condition.lost_s)
        yield Ailment(paths, Problem.DAMAGED, reason)
    if condition.is_cut_short:
        reason = because(Why.CUT_SHORT, have_clock=copy.duration_s, all_clock=copy.encoding.stated_s)
        yield Ailment(paths, Problem.CUT_SHORT, reason)
    if copy.is_lossless_in_name_only:
        reason = because(Why.FAKE_LOSSLESS, khz=condition.bandwidth_hz / 1000)
        yield Ailment(paths, Problem.FAKE_LOSSLESS, reason)


def album_ailments(copies: Sequence[Copy], has_cover_beside: Callable[[Path], bool]) -> Iterator[Ailment]:
    """What is wrong with the albums that the files make up. Only those with a name and several files are judged."""
    with_cover = {copy.path for copy in copies if copy.file_tags.has_cover}
    files = (AlbumFile(copy.path, real_tags(copy.file_tags.tags)) for copy in copies)
    for album in albums_in(files):
        is_named = any("album" in file.tags for file in album.files)
        if album.is_loose or len(album.files) < 2 or not is_named:
            continue
        paths = tuple(file.path for file in album.files)

        missing = tuple(f"{gap.disc}-{gap.track}" if gap.disc else str(gap.track) for gap in gaps_in(album))
        if missing:
            yield Ailment(paths, Problem.MISSING_TRACKS, because(Why.TRACKS_MISSING, tracks=missing))

        repeated = _at_repeated_places(album)
        if repeated:
            tracks = tuple(dict.fromkeys(place_of(file).track for file in repeated))
            reason = because(Why.TRACKS_REPEATED, tracks=tracks)
            yield Ailment(tuple(file.path for file in repeated), Problem.REPEATED_TRACKS, reason)

        mixed = _mixed_fields(album)
        if mixed:
            yield Ailment(paths, Problem.MIXED_TAGS, because(Why.FILES_DISAGREE, fields=mixed))

        without_cover = tuple(path for path in paths if path not in with_cover)
        if without_cover and not has_cover_beside(without_cover[0]):
            reason = because(Why.COVERS_MISSING, count=len(without_cover), all=len(paths))
            yield Ailment(without_cover, Problem.NO_COVER, reason)


def name_ailments(copies: Sequence[Copy], this_year: int) -> Iterator[Ailment]:
    """What is wrong with the files' names and years: in each folder, and then in the whole collection."""
    yield from folder_ailments(copies, this_year)
    paths_by_spelling = artists_of(copies)
    for spellings in rival_spellings(paths_by_spelling):
        paths = tuple(dict.fromkeys(path for each in spellings for path in paths_by_spelling[each]))
        yield Ailment(paths, Problem.ARTIST_SPELLINGS, why_rivals(spellings))


def folder_ailments(copies: Sequence[Copy], this_year: int) -> Iterator[Ailment]:
    """The files that have no name, or an impossible year, a folder at a time."""
    by_folder: dict[Path, list[Copy]] = defaultdict(list)
    for copy in copies:
        by_folder[copy.path.parent].append(copy)
    for inside in by_folder.values():
        yield from _without_names(inside)
        yield from _with_impossible_years(inside, this_year)


def artists_of(copies: Sequence[Copy]) -> dict[str, list[Path]]:
    """Each artist, as it is spelled, with the files that name it."""
    paths: dict[str, list[Path]] = defaultdict(list)
    for copy in copies:
        for name in ARTIST_FIELDS:
            for artist in copy.file_tags.tags.get(name, ()):
                if not is_placeholder(artist) and not is_various(artist):
                    paths[artist].append(copy.path)
    return paths


def rival_spellings(artists: Iterable[str]) -> list[list[str]]:
    """The spellings of each artist that has several among these."""
    by_key: dict[str, list[str]] = defaultdict(list)
    for artist in artists:
        by_key[artist_key(artist)].append(artist)
    return [spellings for spellings in by_key.values() if len(spellings) > 1]


def why_rivals(spellings: Iterable[str]) -> Reason:
    return because(Why.SPELLED_IN_SEVERAL_WAYS, spellings=tuple(sorted(spellings)))


def _without_names(folder: list[Copy]) -> Iterator[Ailment]:
    siblings = [copy.file_tags.tags for copy in folder[:ENOUGH_SIBLINGS]]
    real = {copy.path: real_tags(copy.file_tags.tags, lambda: siblings) for copy in folder}
    paths = tuple(path for path, tags in real.items() if "title" not in tags or "artist" not in tags)
    if paths:
        yield Ailment(paths, Problem.NO_NAME, because(Why.NAMES_MISSING, count=len(paths), all=len(folder)))


def _with_impossible_years(folder: list[Copy], this_year: int) -> Iterator[Ailment]:
    paths_by_date: dict[str, list[Path]] = defaultdict(list)
    for copy in folder:
        date = first(copy.file_tags.tags, "date").strip()
        if date and not _FIRST_YEAR <= int(year_of(date) or 0) <= this_year + 1:  # an album can be out early
            paths_by_date[date].append(copy.path)
    for date, paths in paths_by_date.items():
        yield Ailment(tuple(paths), Problem.IMPOSSIBLE_YEAR, because(Why.YEAR_IMPOSSIBLE, value=date[:_LONGEST_DATE]))


def _at_repeated_places(album: Album) -> list[AlbumFile]:
    files_at = Counter(map(place_of, album.files))
    return [file for file in album.files if place_of(file).track and files_at[place_of(file)] > 1]


def _mixed_fields(album: Album) -> tuple[str, ...]:
    """The fields on which the album's files should agree, and do not."""

    def values_of(name: str) -> set[str]:
        return {first(file.tags, name) for file in album.files}

    mixed = [name for name in ("album", "albumartist") if len(values_of(name)) > 1]

    # An album may have several artists, but each in one spelling.
    spellings = values_of("artist")
    artists = {name_key(spelling) for spelling in spellings}
    if len(spellings) > len(artists):
        mixed.append("artist")

    years = {year_of(date) for date in values_of("date")}
    is_sampler = any(is_compilation(file.tags) for file in album.files)
    if len(years) > 1 and not is_sampler:
        mixed.append("date")
    return tuple(mixed)
