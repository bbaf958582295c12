"""The covers that a person can choose among, for the album of one file."""

from collections.abc import Iterator
from pathlib import Path

from earmark.model.completion import Cluster, Picture
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.workflows.completion.covers import releases_of
from earmark.workflows.completion.gathering import Gathering, with_lengths
from earmark.workflows.completion.pictures import embedded_in, from_archive, from_file, offered, picture_files_in
from earmark.workflows.lookup.session import opened_session
from earmark.workflows.workspace import Workspace


def covers_at_hand(workspace: Workspace, path: Path, progress: Progress) -> Iterator[Picture]:
    """Those in the album's files, and every picture in its folders. Nothing is sent anywhere."""
    for cluster in _album_of(workspace, path, progress):
        songs = cluster.wanted if cluster.album.is_loose else cluster.songs.values()
        for cover, _ in progress.checked(embedded_in(songs).most_common()):
            yield from filter(None, [offered(workspace, cover, because(Why.COVER_OF_OTHER_TRACKS))])
        for file in progress.checked(picture_files_in([path.parent, cluster.album.folder])):
            yield from filter(None, [from_file(workspace, file)])


def covers_in_the_archive(workspace: Workspace, path: Path, progress: Progress) -> Iterator[Picture]:
    """Raises ServiceError."""
    with opened_session(workspace, progress) as session:
        for cluster in with_lengths(workspace, _album_of(workspace, path, progress), progress):
            identities, failures = releases_of(session, cluster, [path])
            if path in identities:
                yield from from_archive(session, identities[path])
            elif path in failures:
                raise failures[path]


def _album_of(workspace: Workspace, path: Path, progress: Progress) -> list[Cluster]:
    """Empty for a file that is left alone, or cannot be read."""
    return Gathering(workspace, {}).clusters([path], progress)
