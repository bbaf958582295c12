"""Choosing among the releases that AcoustID names, for a folder's files together."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.ranking import Standing, sortable_date, type_rank
from earmark.model.albums import Release, is_unofficial
from earmark.model.tags import Tags, first, folded, is_compilation

_CLOSE_S = 3  # rips of one track differ by less
_WELL_BACKED = 0.5  # of the submissions that the best-backed recording has
_FEWEST_ON_A_COMPILATION = 3  # files; fewer share one by chance


class Hit(NamedTuple):
    """A release that holds a recording which AcoustID heard in a file."""

    release: Release  # with only that track; its key is empty for a recording that is on none
    acoustid: str
    backing: float  # the recording's submissions, as a share of the best-backed one's
    seconds_off: float


def ranked(hits: Mapping[Path, list[Hit]], tags: Mapping[Path, Tags]) -> dict[Path, list[Hit]]:
    """Each file's hits, best first: the album that it names, then its folder's, then the earliest original."""
    files_on: Counter[str] = Counter()
    for of_file in hits.values():
        files_on.update({hit.release.key for hit in of_file} - {""})
    recognised = sum(bool(of_file) for of_file in hits.values())

    def best_first(path: Path) -> list[Hit]:
        return sorted(hits[path], key=lambda hit: _standing(hit, tags[path], files_on[hit.release.key], recognised))

    return {path: best_first(path) for path in hits}


def _standing(hit: Hit, own: Tags, files_on_it: int, recognised_files: int) -> Standing:
    release, tags = hit.release, hit.release.tags
    files = files_on_it if _is_the_folder(release, files_on_it, recognised_files) else 0
    has_other_number = first(tags, "tracknumber").lstrip("0") != first(own, "tracknumber").lstrip("0")
    return Standing(
        is_not_named="album" not in own or folded(own["album"]) != folded(tags.get("album", [])),
        is_unofficial=is_unofficial(tags),
        minus_files_on_it=-files,
        is_seldom_submitted=not files and hit.backing < _WELL_BACKED,
        length_differs=not files and hit.seconds_off > _CLOSE_S,
        is_no_album=not release.key,
        is_compilation=_is_compilation(release),
        secondary_types=bool(release.secondary_types),
        type_rank=type_rank(release.primary_type),
        track_count_differs=release.track_count != files,
        date=sortable_date(first(tags, "date")),
        last_resort=(release.key, -hit.backing, hit.seconds_off, has_other_number),
    )


def _is_the_folder(release: Release, files_on_it: int, recognised_files: int) -> bool:
    """Whether most of the folder is on it. Songs that merely share a compilation must also make up most of that."""
    if _is_compilation(release) and files_on_it < max(_FEWEST_ON_A_COMPILATION, release.track_count / 2):
        return False
    return files_on_it > max(1, recognised_files / 2)


def _is_compilation(release: Release) -> bool:
    return "Compilation" in release.secondary_types or is_compilation(release.tags)
