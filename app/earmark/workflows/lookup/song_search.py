"""Finding single songs on MusicBrainz, many with each request."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.decide.songs.asking import can_be_asked_for, names_for, own_terms, terms_for, unlikely_names
from earmark.decide.songs.matching import MOST_OFF_S, Match, matches_for
from earmark.decide.text.names import name_key
from earmark.model.albums import AlbumFile
from earmark.model.errors import BusyError, ServiceError
from earmark.online import queries
from earmark.online.musicbrainz import MusicBrainz
from earmark.online.musicbrainz_tags import recording_found

# What one search asks for. More would seldom fit its one page of 100 recordings.
_MOST_SONGS, _MOST_ARTISTS = 20, 8
FILES_A_LOOSE_SEARCH = 5  # where the artist need not agree, and cover versions come too

_Query = Callable[[Sequence[AlbumFile]], str]


class Found(NamedTuple):
    """What the searches gave for one file."""

    matches: Sequence[Match] = ()
    is_cut: bool = False  # more recordings fit the search than it gave
    failure: ServiceError | None = None


def in_batches(files: Iterable[AlbumFile]) -> Iterator[list[AlbumFile]]:
    """As many as one search can ask for, with an artist's songs together. Artists come in the order of their first."""
    by_artist: dict[str, list[AlbumFile]] = defaultdict(list)
    for file in files:
        by_artist[name_key(terms_for(file, names_for(file)[0]).artist)].append(file)
    batch: list[AlbumFile] = []
    artist_count = 0
    for songs in by_artist.values():
        for part in _in_parts(songs, _MOST_SONGS):
            if len(batch) + len(part) > _MOST_SONGS or artist_count == _MOST_ARTISTS:
                yield batch
                batch, artist_count = [], 0
            batch += part
            artist_count += 1
    if batch:
        yield batch


def songs_named_exactly(musicbrainz: MusicBrainz, files: Sequence[AlbumFile]) -> dict[Path, Found]:
    found = {file.path: Found() for file in files}
    for batch in in_batches(filter(can_be_asked_for, files)):
        found |= _searched(musicbrainz, batch, _exactly)
    return found


def songs_found(musicbrainz: MusicBrainz, files: Sequence[AlbumFile]) -> dict[Path, Found]:
    """First by their exact names; and those that this does not find, allowing for a slip or for swapped names."""
    found = songs_named_exactly(musicbrainz, files)
    missed = [file for file in files if can_be_asked_for(file) and _is_a_miss(found[file.path])]
    for few in _in_parts(missed, FILES_A_LOOSE_SEARCH):
        for path, more in _searched(musicbrainz, few, _loosely).items():
            found[path] = more if more.matches else found[path]._replace(failure=more.failure)
    return found


def matches_by_anyone(musicbrainz: MusicBrainz, files: Sequence[AlbumFile]) -> list[list[Match]]:
    """For each of a few files, the recordings of its title and length. An album's artist may be missing or wrong."""
    page = musicbrainz.find_recordings(queries.for_titles(map(own_terms, files), MOST_OFF_S))
    recordings = [recording_found(each) for each in page.items]
    return [matches_for(file, recordings, by_anyone=True) for file in files]


def _searched(musicbrainz: MusicBrainz, files: Sequence[AlbumFile], query: _Query) -> dict[Path, Found]:
    """One search; or smaller ones, if its reply is too full or unreadable, so that one song costs no other."""
    try:
        page = musicbrainz.find_recordings(query(files))
    except ServiceError as error:
        if len(files) == 1 or isinstance(error, BusyError) or musicbrainz.service.is_given_up:
            return {file.path: Found(failure=error) for file in files}
    else:
        if len(files) == 1 or not page.is_cut:
            recordings = [recording_found(each) for each in page.items]
            return {file.path: Found(matches_for(file, recordings), page.is_cut) for file in files}
    middle = len(files) // 2
    return _searched(musicbrainz, files[:middle], query) | _searched(musicbrainz, files[middle:], query)


def _exactly(files: Sequence[AlbumFile]) -> str:
    return queries.for_songs([terms_for(file, name) for file in files for name in names_for(file)], MOST_OFF_S)


def _loosely(files: Sequence[AlbumFile]) -> str:
    others = [terms_for(file, name) for file in files for name in unlikely_names(file)]
    clauses = queries.for_misspelled_songs([*map(own_terms, files)], MOST_OFF_S), queries.for_songs(others, MOST_OFF_S)
    return " OR ".join(filter(None, clauses))


def _is_a_miss(found: Found) -> bool:
    return not (found.failure or any(match.names_agree or match.is_vouched_for for match in found.matches))


def _in_parts(files: list[AlbumFile], size: int) -> list[list[AlbumFile]]:
    return [files[start : start + size] for start in range(0, len(files), size)]
