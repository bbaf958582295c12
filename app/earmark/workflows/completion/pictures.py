"""The covers that an album could have: in its files, in its folder, and in the Cover Art Archive."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from earmark import system
from earmark.model.completion import Identity, Picture, Song
from earmark.model.errors import FileError
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import Cover
from earmark.online.musicbrainz import MBID
from earmark.online.musicbrainz_tags import outline
from earmark.tags.reading import read_cover
from earmark.workflows.files.pictures import checked_picture, description, dimensions, load_picture, shrunk
from earmark.workflows.lookup.session import Session, kept_cover
from earmark.workflows.workspace import Workspace

_MOST_LOOKED_INTO = 40  # files of one album, or pictures of one folder; more would say nothing new


def offered(workspace: Workspace, cover: Cover, whence: Reason) -> Picture | None:
    """The cover as it would be written. None if it is damaged, or no JPEG or PNG."""
    try:
        cover = checked_picture(cover.data, Path())
    except FileError:
        return None
    cover = shrunk(cover, workspace.settings.cover_size) or cover
    width, height = dimensions(cover)
    return Picture(kept_cover(workspace, cover), description(cover, width, height), whence, max(width, height))


def embedded_in(songs: Iterable[Song]) -> Counter[Cover]:
    """How many of them have each front cover."""
    covers = Counter[Cover]()
    for song in [each for each in songs if each.file_tags.has_cover][:_MOST_LOOKED_INTO]:
        with suppress(FileError):
            covers.update(filter(None, [read_cover(song.path)]))
    return covers


def from_file(workspace: Workspace, path: Path) -> Picture | None:
    with suppress(FileError):
        if not system.host.is_only_online(path):
            return offered(workspace, load_picture(path), because(Why.COVER_IN_FOLDER, name=path.name))
    return None


def picture_files_in(folders: Iterable[Path]) -> list[Path]:
    paths = []
    for folder in dict.fromkeys(folders):
        with suppress(OSError):
            names = sorted(os.listdir(folder))  # noqa: PTH208
            paths += [folder / name for name in names if name.lower().endswith((".jpg", ".jpeg", ".png"))]
    return paths[:_MOST_LOOKED_INTO]


def from_archive(session: Session, identity: Identity) -> Iterator[Picture]:
    """The release's cover, and then its group's. Each is asked for only when it is drawn. Raises ServiceError."""
    workspace, archive = session.workspace, session.services.covers
    side = workspace.settings.cover_size
    cover = archive.front(identity.release, "release", side) if MBID.fullmatch(identity.release) else None
    if cover and (picture := offered(workspace, cover, because(Why.COVER_OF_RELEASE))):
        yield picture
    group = identity.group or _group_of(session, identity.release)
    cover = archive.front(group, "release-group", side) if MBID.fullmatch(group) else None
    if cover and (picture := offered(workspace, cover, because(Why.COVER_OF_GROUP))):
        yield picture


def _group_of(session: Session, release: str) -> str:
    found = session.services.musicbrainz.release(release)
    return outline(found).group if found else ""
