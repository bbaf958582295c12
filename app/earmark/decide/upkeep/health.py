"""What is wrong with a collection."""

from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import albums_in, disc_of
from earmark.decide.text.names import name_key
from earmark.decide.text.placeholders import real_tags
from earmark.decide.upkeep.best_copy import Copy
from earmark.model.albums import Album, AlbumFile
from earmark.model.language import clock, tr, trn
from earmark.model.tags import FIELD_LABELS, first, is_compilation, number_in
from earmark.model.values.dates import year_of

_MOST_TRACKS = 999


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
    reason: str


def ailments_of(copy: Copy) -> Iterator[Ailment]:
    condition = copy.condition
    if condition.is_damaged:
        yield Ailment(
            (copy.path,), Problem.DAMAGED, tr("{ms:.0f} ms of it cannot be decoded", ms=1000 * condition.lost_s)
        )
    if condition.is_cut_short:
        lengths = {"have": clock(copy.duration_s), "all": clock(copy.encoding.stated_s)}
        yield Ailment((copy.path,), Problem.CUT_SHORT, tr("Only {have} of its {all} can be played", **lengths))
    if copy.is_lossless_in_name_only:
        reason = tr("Its sound stops at {khz:.1f} kHz, as that of a lossy file does", khz=condition.bandwidth_hz / 1000)
        yield Ailment((copy.path,), Problem.FAKE_LOSSLESS, reason)


def album_ailments(copies: Sequence[Copy], has_cover_beside: Callable[[Path], bool]) -> Iterator[Ailment]:
    covered = {copy.path for copy in copies if copy.file_tags.has_cover}
    for album in albums_in(AlbumFile(copy.path, real_tags(copy.file_tags.tags)) for copy in copies):
        paths = tuple(file.path for file in album.files)
        if album.is_loose or len(paths) < 2 or not any("album" in file.tags for file in album.files):
            continue
        if missing := _missing(album):
            listed = ", ".join(missing[:12]) + "…" * (len(missing) > 12)
            yield Ailment(
                paths,
                Problem.MISSING_TRACKS,
                trn("Track {list} is missing", "Tracks {list} are missing", len(missing), list=listed),
            )
        if mixed := _mixed(album):
            yield Ailment(
                paths, Problem.MIXED_TAGS, tr("Its files disagree on: {fields}", fields=", ".join(mixed).lower())
            )
        if (bare := tuple(path for path in paths if path not in covered)) and not has_cover_beside(bare[0]):
            yield Ailment(
                bare, Problem.NO_COVER, tr("{count} of its {all} files have no cover", count=len(bare), all=len(paths))
            )


def _missing(album: Album) -> list[str]:
    numbers: dict[int, set[int]] = {}
    totals: dict[int, int] = {}
    for file in album.files:
        disc = number_in(file.tags, "discnumber") or disc_of(file.path.parent) or 1
        if 0 < (number := number_in(file.tags, "tracknumber")) <= _MOST_TRACKS:
            numbers.setdefault(disc, set()).add(number)
            totals[disc] = max(totals.get(disc, 0), number, min(_MOST_TRACKS, number_in(file.tags, "tracktotal")))
    if sum(map(len, numbers.values())) == len(
        everything := set().union(*numbers.values())
    ):  # numbered straight through
        return [str(n) for n in range(1, max(totals.values(), default=0) + 1) if n not in everything]
    is_one_total = max(totals.values()) == sum(map(len, numbers.values()))  # each file gives the whole album's
    ends = {disc: max(numbers[disc]) if is_one_total else totals[disc] for disc in numbers}
    return [f"{disc}-{n}" for disc in sorted(numbers) for n in range(1, ends[disc] + 1) if n not in numbers[disc]]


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
    return [FIELD_LABELS[name] for name in mixed]
