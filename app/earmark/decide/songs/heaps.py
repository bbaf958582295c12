"""Whether a folder's files are an album, or only single songs that lie together."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from earmark.decide.albums.comparison import MOST
from earmark.decide.albums.evidence import name_agreement
from earmark.decide.albums.grouping import is_numbered
from earmark.decide.albums.hints import names_of
from earmark.decide.albums.ranking import Standing, sortable_date
from earmark.decide.songs.matching import Match
from earmark.decide.text.names import album_title, lead_artist, name_key
from earmark.model.albums import Album, Finding, Release, is_unofficial
from earmark.model.reasons import Why
from earmark.model.tags import first

_SAMPLER_SIZES = range(5, 41)  # so many songs by several artists, with no album tags, may be one compilation
_FEWEST_ON_AN_ALBUM = 3  # files; two share one by chance


def may_be_an_album(album: Album) -> bool:
    if not album.is_loose:
        return len(album.files) > 1
    return len(album.files) in _SAMPLER_SIZES and not _has_album_tags(album)


def seem_to_be_singles(album: Album) -> bool:
    """Whether the files name their songs and nothing else, so that searching for those tells the most."""
    named = sum("title" in file.tags and "artist" in file.tags for file in album.files)
    return named > len(album.files) / 2 and not _has_album_tags(album) and not is_numbered(album.files)


class Votes(NamedTuple):
    """How many files have their song on one album."""

    release: Release  # its earliest official edition
    files: int
    fewest_tracks: int  # of any of its editions


def groups_by_votes(matches: Iterable[Sequence[Match]]) -> list[Votes]:
    """For each release group that the files' songs are in. The one with the most comes first."""
    files, editions = Counter[str](), defaultdict(list)
    for of_file in matches:
        holding = [release for match in of_file for release in match.recording.releases if release.group]
        files.update({release.group for release in holding})
        for release in holding:
            editions[release.group].append(release)
    votes = [
        Votes(min(releases, key=_standing), files[group], min(each.track_count for each in releases))
        for group, releases in editions.items()
    ]
    return sorted(votes, key=lambda each: (-each.files, _standing(each.release)))


def albums_among(album: Album, matches: Iterable[Sequence[Match]]) -> list[str]:
    """The release groups that the files could be: their folder names one, or they are most of it, or mostly on it.

    Any hits are on some compilation, so of that there must be files enough for every track.
    """
    names, groups = names_of(album), []
    for release, count, track_count in groups_by_votes(matches):
        is_most_of_it = count >= MOST * track_count or count > len(album.files) / 2
        could_be_all_of_it = len(album.files) >= track_count and count >= track_count / 2
        could_be_it = could_be_all_of_it if release.is_compilation else is_most_of_it
        is_named = count > 1 and name_agreement(names, release.tags).album is not None
        if is_named or (count >= _FEWEST_ON_AN_ALBUM and could_be_it):
            groups.append(release.group)
    return groups


def is_to_stay_an_album(finding: Finding) -> bool:
    """Whether what was found for the album stands. If not, its songs are asked for one by one."""
    album = finding.album
    if finding.is_sure or not any("title" in file.tags for file in album.files):
        return True
    if names_of(album).album and _is_by_one_artist(album):
        return True
    if not finding.equals or (finding.doubt and finding.doubt.kind == Why.MERELY_ON_COMPILATION):
        return False
    best = finding.equals[0]
    return best.is_album_named or len(best.fit.pairs) > max(len(album.files), len(best.release.tracks)) / 2


def others_beside(finding: Finding) -> Album:
    """The files beside a sure album that are worth asking about by themselves. Its bonus tracks stay with it."""
    album = finding.album
    paired = finding.equals[0].fit.pairs if finding.is_sure else range(len(album.files))
    titles = {name_key(album_title(first(album.files[index].tags, "album"))) for index in paired} - {""}
    files = tuple(
        replace(file, tags={name: values for name, values in file.tags.items() if name != "discnumber"})
        for index, file in enumerate(album.files)
        if index not in paired and name_key(album_title(first(file.tags, "album"))) not in titles
    )
    are_few = len(files) < _FEWEST_ON_AN_ALBUM
    are_strays = are_few and not seem_to_be_singles(album)
    return Album(f"{album.key}+", album.folder, () if are_strays else files, is_loose=are_few)


def are_loose(album: Album) -> bool:
    """For files that are no known album: whether each may have its own album and year, with nothing to split."""
    if album.is_loose:
        return True
    is_an_unknown_album = is_numbered(album.files) and _is_by_one_artist(album)
    return not (is_an_unknown_album or names_of(album).album)


def _has_album_tags(album: Album) -> bool:
    return any("album" in file.tags for file in album.files)


def _is_by_one_artist(album: Album) -> bool:
    artists = Counter(name_key(lead_artist(first(file.tags, "artist"))) for file in album.files)
    return max(artists.values()) > len(album.files) / 2


def _standing(release: Release) -> Standing:
    return Standing(
        is_unofficial=is_unofficial(release.tags),
        is_compilation=release.is_compilation,
        secondary_types=len(release.secondary_types),
        date=sortable_date(first(release.tags, "date")),
    )
