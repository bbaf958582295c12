"""Finding out which release and recording each file is, asking MusicBrainz only where the tags do not say."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from earmark.decide.completion.identities import identities_by, identity_in
from earmark.decide.songs.heaps import are_loose, may_be_an_album, seem_to_be_singles
from earmark.decide.songs.matching import candidates_for
from earmark.model.albums import Album, AlbumFile
from earmark.model.completion import Cluster, Identity
from earmark.model.errors import ServiceError
from earmark.workflows.lookup.album_search import AlbumSearch
from earmark.workflows.lookup.session import Session
from earmark.workflows.lookup.song_search import in_batches, songs_found

_FEWEST_FOR_A_SEARCH = 3  # songs that name their recordings; two are asked about sooner than their album is found


class Identified(NamedTuple):
    identities: dict[Path, Identity]
    failures: dict[Path, ServiceError]  # for files that might have been found but for that


def in_questions(clusters: Iterable[Cluster]) -> Iterator[Cluster]:
    """An album is one question. A folder's loose songs are cut into as many as one search can ask for."""
    for cluster in clusters:
        if not cluster.album.is_loose:
            yield cluster
            continue
        for files in in_batches(file for file in cluster.album.files if cluster.songs[file.path].is_wanted):
            songs = {file.path: cluster.songs[file.path] for file in files}
            yield cluster._replace(album=replace(cluster.album, files=tuple(files)), songs=songs)


def identify(
    session: Session, album: Album, paths: Collection[Path], suffices: Callable[[Identity], bool]
) -> Identified:
    """For these files of the album. Only what is sure counts, as it does for Fix all."""
    identities = {file.path: identity_in(file.tags) for file in album.files if file.path in paths}
    unknown = [file for file in album.files if file.path in paths and not suffices(identities[file.path])]
    off_any_release = [each for each in identities.values() if each.recording and not each.release]
    is_worth_a_search = bool(unknown) or len(off_any_release) >= _FEWEST_FOR_A_SEARCH
    failure = None
    if is_worth_a_search and not album.is_loose and may_be_an_album(album) and not seem_to_be_singles(album):
        search = AlbumSearch(session.services.musicbrainz, album, session.workspace.settings.preferences)
        found = identities_by(search.run())
        identities |= {
            path: each for path, each in found.items() if path in paths and not _names_its_track(identities[path])
        }
        unknown, failure = [file for file in unknown if file.path not in found], search.failure
    if failure:
        return Identified(identities, {file.path: failure for file in unknown})
    if len(album.files) > 1 and not are_loose(album):
        return Identified(identities, {})
    singles = _as_single_songs(session, [file for file in unknown if file.duration_s])
    return Identified(identities | singles.identities, singles.failures)


def _names_its_track(identity: Identity) -> bool:
    return bool(identity.release and (identity.recording or identity.track))


def _as_single_songs(session: Session, files: list[AlbumFile]) -> Identified:
    songs, identities = songs_found(session.services.musicbrainz, files), {}
    for file in files:
        found = songs[file.path]
        candidates = candidates_for(file, found.matches, is_loose=True, is_cut=found.is_cut)
        if candidates and candidates[0].is_sure:
            identities[file.path] = identity_in(candidates[0].tags, is_from_tags=False)
    failures = {path: found.failure for path, found in songs.items() if found.failure and path not in identities}
    return Identified(identities, failures)
