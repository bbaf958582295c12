"""Choosing among the releases that AcoustID names, for a folder's files together, and when that is sure."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.editions import rank_by, without_edition
from earmark.decide.albums.evidence import name_agreement
from earmark.decide.albums.hints import names_of
from earmark.decide.albums.ranking import Standing, sortable_date, type_rank
from earmark.decide.songs.matching import CLOSE_S, candidates_for, matches_for
from earmark.decide.text.names import Says, tags_say
from earmark.model.albums import Album, AlbumFile, Preferences, Recording, Release, is_unofficial
from earmark.model.suggestions import Source
from earmark.model.tags import Tags, first, folded, number_in
from earmark.model.values.dates import year_of
from earmark.model.verdict import Candidate

_WELL_BACKED = 0.5  # of the submissions that the best-backed recording has
_FEWEST_FILES = 3  # fewer share a compilation, or fill a release, by chance
_OF_THE_RECORDING = ("title", "artist", "artists", "musicbrainz_trackid", "musicbrainz_artistid")


class Hit(NamedTuple):
    """A release that holds a recording which AcoustID heard in a file."""

    release: Release  # with only that track; its key is empty for a recording that is on none
    acoustid: str
    backing: float  # the recording's submissions, as a share of the best-backed one's
    seconds_off: float


def ranked(
    hits: Mapping[Path, list[Hit]], tags: Mapping[Path, Tags], preferences: Preferences
) -> dict[Path, list[Hit]]:
    """Each file's hits, best first: the album that it names, then its folder's, then the earliest original."""
    files_on: Counter[str] = Counter()
    for of_file in hits.values():
        files_on.update({hit.release.key for hit in of_file} - {""})
    recognised = sum(bool(of_file) for of_file in hits.values())

    def best_first(path: Path) -> list[Hit]:
        return sorted(
            hits[path], key=lambda hit: _standing(hit, tags[path], files_on[hit.release.key], recognised, preferences)
        )

    return {path: best_first(path) for path in hits}


def sure_of_the_album(album: Album, best: Mapping[Path, Hit]) -> set[Path]:
    """The files whose best hit is a track of their album: one that tags or folder name, or that they fill in order."""
    files_on: dict[str, list[AlbumFile]] = defaultdict(list)
    for file in album.files:
        hit = best.get(file.path)
        if hit and hit.release.key and hit.seconds_off <= CLOSE_S:
            names_no_other_song = tags_say(file.tags, hit.release.tags) in (Says.NOTHING, Says.THIS_SONG)
            files_on[hit.release.key] += [file] if names_no_other_song else []
    files = max(files_on.values(), key=len, default=[])
    if album.is_loose or len(files) <= len(album.files) / 2:
        return set()
    release = best[files[0].path].release
    are_in_order = all(_has_its_number(file, best[file.path]) for file in files)
    fill_it = are_in_order and len(files) == release.track_count >= _FEWEST_FILES
    is_named = name_agreement(names_of(album), release.tags).album is not None
    return {file.path for file in files} if fill_it or is_named else set()


def of_any_edition(tags: Tags) -> Tags:
    """An album sounds the same on all its editions, so only the year of the one that was chosen stays."""
    year = year_of(first(tags, "date"))
    return without_edition(tags) | ({"date": [year]} if year else {})


def song_by_name(file: AlbumFile, hits: list[Hit], *, is_loose: bool) -> Candidate | None:
    """The sure candidate, if what was heard agrees with the names that the file has or that its path gives."""
    by_recording: dict[str, list[Hit]] = defaultdict(list)
    for hit in hits:
        by_recording[first(hit.release.tags, "musicbrainz_trackid")].append(hit)
    heard = replace(file, heard=frozenset(by_recording))
    matches = matches_for(heard, [_recording_of(each, file) for each in by_recording.values()])
    for candidate in candidates_for(heard, matches, is_loose=is_loose, is_cut=False):
        if candidate.is_sure:
            acoustid = by_recording[first(candidate.tags, "musicbrainz_trackid")][0].acoustid
            return replace(candidate, tags=candidate.tags | {"acoustid_id": [acoustid]}, source=Source.ACOUSTID)
    return None


def _recording_of(hits: list[Hit], file: AlbumFile) -> Recording:
    tags = {name: values for name, values in hits[0].release.tags.items() if name in _OF_THE_RECORDING}
    releases = tuple(hit.release for hit in hits if hit.release.key)
    return Recording(tags, file.duration_s + hits[0].seconds_off, releases)


def _has_its_number(file: AlbumFile, hit: Hit) -> bool:
    return number_in(file.tags, "tracknumber") == number_in(hit.release.tags, "tracknumber")


def _standing(hit: Hit, own: Tags, files_on_it: int, recognised_files: int, preferences: Preferences) -> Standing:
    release, tags = hit.release, hit.release.tags
    files = files_on_it if _is_the_folder(release, files_on_it, recognised_files) else 0
    has_other_number = first(tags, "tracknumber").lstrip("0") != first(own, "tracknumber").lstrip("0")
    return Standing(
        is_not_named="album" not in own or folded(own["album"]) != folded(tags.get("album", [])),
        is_unofficial=is_unofficial(tags),
        minus_files_on_it=-files,
        is_seldom_submitted=not files and hit.backing < _WELL_BACKED,
        length_differs=not files and hit.seconds_off > CLOSE_S,
        is_no_album=not release.key,
        is_compilation=release.is_compilation,
        secondary_types=bool(release.secondary_types),
        type_rank=type_rank(release.primary_type),
        track_count_differs=release.track_count != files,
        preference=rank_by(preferences, tags),
        date=sortable_date(first(tags, "date")),
        last_resort=(release.key, -hit.backing, hit.seconds_off, has_other_number),
    )


def _is_the_folder(release: Release, files_on_it: int, recognised_files: int) -> bool:
    """Whether most of the folder is on it. Songs that merely share a compilation must also make up most of that."""
    if release.is_compilation and files_on_it < max(_FEWEST_FILES, release.track_count / 2):
        return False
    return files_on_it > max(1, recognised_files / 2)
