"""Giving each album one cover: its own if it has one anywhere, and else the Cover Art Archive's."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from earmark.decide.completion.covers import better_of, is_much_larger, is_the_albums
from earmark.decide.completion.identities import identity_in
from earmark.model.changes.edits import COVER, COVER_FILE, Sidecar
from earmark.model.completion import Addition, Cluster, Identity, Picture, Song, Wish
from earmark.model.errors import FileError, ServiceError
from earmark.model.reasons import Why, because
from earmark.model.settings import Settings
from earmark.model.suggestions import Source
from earmark.model.tags import Cover
from earmark.tags.reading import read_cover
from earmark.workflows.completion.identifying import Identified, identify, in_questions
from earmark.workflows.completion.pictures import embedded_in, from_archive, from_file, offered
from earmark.workflows.completion.places import Places
from earmark.workflows.files.pictures import description, dimensions, load_picture
from earmark.workflows.files.sidecars import cover_beside
from earmark.workflows.lookup.rounds import Question, Rounds
from earmark.workflows.lookup.session import Session

_FILE_NAME = "cover.jpg"
_JPEG_SUFFIXES = (".jpg", ".jpeg")
_dimensions = lru_cache(1)(dimensions)  # an album's files mostly have one picture


def is_cover_due(song: Song, wish: Wish, settings: Settings) -> bool:
    if Source.COVERS not in wish.kinds or not (song.is_wanted and song.is_music) or COVER in song.closed:
        return False
    lacks_one_inside = settings.cover_place != "file" and not song.file_tags.has_cover
    return wish.replaces or lacks_one_inside or (settings.cover_place != "embed" and not cover_beside(song.path))


def add_covers(session: Session, clusters: Sequence[Cluster], wish: Wish, places: Places) -> Iterator[Addition]:
    covering, questions = _Covering(session, wish, places), []
    for cluster in session.progress.checked(in_questions(clusters)):
        if songs := [song for song in cluster.wanted if is_cover_due(song, wish, session.workspace.settings)]:
            questions.append(Question([song.path for song in songs], partial(covering.ask, cluster, songs)))
    return Rounds(session, session.services.musicbrainz.persistence, questions).answers()


def releases_of(session: Session, cluster: Cluster, paths: Collection[Path]) -> Identified:
    """The release or group of each of these files. An album has one, which any of its files may name."""
    if cluster.is_an_album and any(map(_names_an_album, _own_identities(cluster))):
        found = Identified(dict(zip(cluster.songs, _own_identities(cluster), strict=True)), {})
    else:
        found = identify(session, cluster.album, cluster.songs if cluster.is_an_album else paths, _names_an_album)
    known = {
        path: Identity(each.release, each.group) for path, each in found.identities.items() if _names_an_album(each)
    }
    if cluster.is_an_album and known:
        commonest, _ = Counter(known.values()).most_common(1)[0]
        known = dict.fromkeys(paths, commonest)
    return Identified(known, found.failures)


def _own_identities(cluster: Cluster) -> list[Identity]:
    return [identity_in(song.tags) for song in cluster.songs.values()]


def _names_an_album(identity: Identity) -> bool:
    return bool(identity.release or identity.group)


def _may_have_a_picture_beside(cluster: Cluster) -> bool:
    """Players would take one in a shared folder for the cover of all that lies there."""
    return cluster.has_folder_to_itself and cluster.is_an_album


class _Covering:
    def __init__(self, session: Session, wish: Wish, places: Places) -> None:
        self._session, self._workspace, self._wish, self._places = session, session.workspace, wish, places
        place = session.workspace.settings.cover_place
        self._embeds, self._saves = place != "file", place != "embed"

    def ask(self, cluster: Cluster, songs: list[Song]) -> list[Addition]:
        """Pictures that are to be replaced replace nothing themselves. They only fill gaps, if there is no other."""
        replaces = self._wish.replaces
        if not _may_have_a_picture_beside(cluster):
            if not self._embeds:
                return [Addition(song, Source.COVERS, because(Why.FOLDER_IS_SHARED)) for song in songs]
            songs = [song for song in songs if replaces or not song.file_tags.has_cover]
        if not songs:
            return []
        inside, beside = self._of_other_tracks(cluster), self._in_the_folder(cluster, songs[0])
        staying = better_of(None if replaces and self._embeds else inside, None if replaces and self._saves else beside)
        found = {} if staying else self._from_archive(cluster, songs)
        for_gaps, additions = better_of(inside, beside), list[Addition]()
        for song in songs:
            new = staying or found.get(song.path, Why.NOT_IDENTIFIED)
            if isinstance(new, ServiceError):
                additions.append(Addition.of_error(song, Source.COVERS, new))
            elif isinstance(new, Picture):
                additions += self._giving(cluster, song, new, may_replace=replaces)
            elif for_gaps:
                additions += self._giving(cluster, song, for_gaps, may_replace=False)
            else:
                additions.append(Addition(song, Source.COVERS, because(new)))
        return additions

    def _of_other_tracks(self, cluster: Cluster) -> Picture | None:
        covers = embedded_in(cluster.songs.values() if cluster.is_an_album else ())
        for cover, count in covers.most_common(1):
            if is_the_albums(cluster.album, count, covers.total()):
                return offered(self._workspace, cover, because(Why.COVER_OF_OTHER_TRACKS))
        return None

    def _in_the_folder(self, cluster: Cluster, song: Song) -> Picture | None:
        path = None if cluster.album.is_loose else cover_beside(song.path)
        return from_file(self._workspace, path) if path else None

    def _from_archive(self, cluster: Cluster, songs: list[Song]) -> dict[Path, Picture | ServiceError | Why]:
        """For each song that was identified, its cover or why there is none."""
        identities, failures = releases_of(self._session, cluster, [song.path for song in songs])
        found: dict[Identity, Picture | ServiceError | Why] = {}
        for identity in dict.fromkeys(identities.values()):
            try:
                found[identity] = next(from_archive(self._session, identity), Why.NO_COVER_FOUND)
            except ServiceError as error:
                found[identity] = error
        return {**failures, **{path: found[identity] for path, identity in identities.items()}}

    def _giving(self, cluster: Cluster, song: Song, picture: Picture, *, may_replace: bool) -> Iterator[Addition]:
        if self._embeds:
            yield from self._for_the_song(song, picture, may_replace=may_replace)
        if self._saves and _may_have_a_picture_beside(cluster):
            yield from self._for_the_folder(cluster, song, picture, may_replace=may_replace)

    def _for_the_song(self, song: Song, picture: Picture, *, may_replace: bool) -> list[Addition]:
        if song.file_tags.has_cover and not may_replace:
            return []
        addition = Addition(song, Source.COVERS, picture.whence, picture=picture)
        return _in_place_of(read_cover, song.path, addition, picture) if song.file_tags.has_cover else [addition]

    def _for_the_folder(self, cluster: Cluster, song: Song, picture: Picture, *, may_replace: bool) -> list[Addition]:
        """Only the first song that asks gets the place. Discs that lie in their album's folder share its picture."""
        old = cover_beside(song.path)
        if old and not may_replace:
            return []
        folder = cluster.album.folder if cluster.album.folder in song.path.parents else song.path.parent
        path = folder / _FILE_NAME
        if old:  # a second picture beside it would leave players to choose
            path = old if old.suffix.lower() in _JPEG_SUFFIXES else old.with_name(_FILE_NAME)
        sidecar = self._places.take(Sidecar(COVER_FILE, path, picture.path, song.path))
        if not sidecar:
            return []
        addition = Addition(song, Source.COVERS, picture.whence, picture=picture, sidecar=sidecar)
        return _in_place_of(load_picture, sidecar.path, addition, picture) if sidecar.replaces else [addition]


def _in_place_of(load: Callable[[Path], Cover | None], path: Path, addition: Addition, new: Picture) -> list[Addition]:
    """The addition, saying what it replaces. A picture that is the same stays, and so does a much larger one."""
    with suppress(FileError, OSError):
        if old := load(path):
            if old.data == new.path.read_bytes():
                return []
            width, height = _dimensions(old)
            if is_much_larger(max(width, height), new):
                reason = because(Why.OWN_COVER_IS_LARGER, name=path.name, new=new.description)
                return [Addition(addition.song, Source.COVERS, reason)]
            return [replace(addition, replaced=description(old, width, height))]
    return [addition]
