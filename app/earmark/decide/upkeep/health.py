"""What is wrong with a collection."""

from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.completeness import gaps_in
from earmark.decide.albums.grouping import albums_in
from earmark.decide.text.names import name_key
from earmark.decide.text.placeholders import real_tags
from earmark.decide.upkeep.best_copy import Copy
from earmark.model.albums import Album, AlbumFile
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import first, is_compilation
from earmark.model.values.dates import year_of


class Problem(StrEnum):
    DAMAGED = "damaged"
    CUT_SHORT = "cut_short"
    FAKE_LOSSLESS = "fake_lossless"
    MISSING_TRACKS = "missing_tracks"
    MIXED_TAGS = "mixed_tags"
    NO_COVER = "no_cover"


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

        mixed = _mixed_fields(album)
        if mixed:
            yield Ailment(paths, Problem.MIXED_TAGS, because(Why.FILES_DISAGREE, fields=mixed))

        without_cover = tuple(path for path in paths if path not in with_cover)
        if without_cover and not has_cover_beside(without_cover[0]):
            reason = because(Why.COVERS_MISSING, count=len(without_cover), all=len(paths))
            yield Ailment(without_cover, Problem.NO_COVER, reason)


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
