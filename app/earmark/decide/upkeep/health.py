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
    paths: tuple[Path, ...]
    problem: Problem
    reason: Reason


def ailments_of(copy: Copy) -> Iterator[Ailment]:
    condition = copy.condition
    if condition.is_damaged:
        yield Ailment((copy.path,), Problem.DAMAGED, because(Why.PARTLY_UNDECODABLE, ms=1000 * condition.lost_s))
    if condition.is_cut_short:
        reason = because(Why.CUT_SHORT, have_clock=copy.duration_s, all_clock=copy.encoding.stated_s)
        yield Ailment((copy.path,), Problem.CUT_SHORT, reason)
    if copy.is_lossless_in_name_only:
        reason = because(Why.FAKE_LOSSLESS, khz=condition.bandwidth_hz / 1000)
        yield Ailment((copy.path,), Problem.FAKE_LOSSLESS, reason)


def album_ailments(copies: Sequence[Copy], has_cover_beside: Callable[[Path], bool]) -> Iterator[Ailment]:
    covered = {copy.path for copy in copies if copy.file_tags.has_cover}
    for album in albums_in(AlbumFile(copy.path, real_tags(copy.file_tags.tags)) for copy in copies):
        paths = tuple(file.path for file in album.files)
        if album.is_loose or len(paths) < 2 or not any("album" in file.tags for file in album.files):
            continue
        if gaps := gaps_in(album):
            tracks = tuple(f"{gap.disc}-{gap.track}" if gap.disc else str(gap.track) for gap in gaps)
            yield Ailment(paths, Problem.MISSING_TRACKS, because(Why.TRACKS_MISSING, tracks=tracks))
        if mixed := _mixed(album):
            yield Ailment(paths, Problem.MIXED_TAGS, because(Why.FILES_DISAGREE, fields=tuple(mixed)))
        if (bare := tuple(path for path in paths if path not in covered)) and not has_cover_beside(bare[0]):
            yield Ailment(bare, Problem.NO_COVER, because(Why.COVERS_MISSING, count=len(bare), all=len(paths)))


def _mixed(album: Album) -> list[str]:
    files = album.files
    values = {name: {first(file.tags, name) for file in files} for name in ("album", "albumartist", "artist")}
    spellings = {name_key(each) for each in values.pop("artist")}
    mixed = [name for name, each in values.items() if len(each) > 1]
    mixed += ["artist"] * (len(spellings) < len({first(file.tags, "artist") for file in files}))
    if (
        not any(is_compilation(file.tags) for file in files)
        and len({year_of(first(f.tags, "date")) for f in files}) > 1
    ):
        mixed.append("date")
    return mixed
