"""Giving each album one cover: its own if it has one anywhere, and else the Cover Art Archive's."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from earmark.decide.completion.identities import identity_in
from earmark.model.changes.edits import COVER, COVER_FILE, COVER_NAME
from earmark.model.completion import Addition, Bundle, Identity, Picture, Song, Wish
from earmark.model.errors import FileError, ServiceError
from earmark.model.reasons import Why, because
from earmark.model.settings import Settings
from earmark.model.suggestions import Source
from earmark.tags.reading import read_cover
from earmark.workflows.completion.identifying import Identified, identify, in_questions
from earmark.workflows.completion.pictures import embedded_in, from_archive, from_file, offered
from earmark.workflows.completion.places import Places
from earmark.workflows.files.sidecars import cover_beside
from earmark.workflows.lookup.rounds import Question, Rounds
from earmark.workflows.lookup.session import Session


def is_cover_due(song: Song, wish: Wish, settings: Settings) -> bool:
    if Source.COVERS not in wish.kinds or not (song.is_wanted and song.is_music) or COVER in song.closed:
        return False
    lacks_one_inside = settings.cover_place != "file" and not song.file_tags.has_cover
    return wish.replaces or lacks_one_inside or (settings.cover_place != "embed" and not cover_beside(song.path))


def add_covers(session: Session, bundles: Sequence[Bundle], wish: Wish, places: Places) -> Iterator[Addition]:
    covering, questions = _Covering(session, wish, places), []
    for bundle in session.progress.checked(in_questions(bundles)):
        if songs := [song for song in bundle.wanted if is_cover_due(song, wish, session.workspace.settings)]:
            questions.append(Question([song.path for song in songs], partial(covering.ask, bundle, songs)))
    return Rounds(session, session.services.musicbrainz.persistence, questions).answers()


def releases_of(session: Session, bundle: Bundle, paths: Collection[Path]) -> Identified:
    """The release or group of each of these files. An album has one, which any of its files may name."""
    if bundle.is_an_album and any(map(_names_an_album, _own_identities(bundle))):
        found = Identified(dict(zip(bundle.songs, _own_identities(bundle), strict=True)), {})
    else:
        found = identify(session, bundle.album, bundle.songs if bundle.is_an_album else paths, _names_an_album)
    known = {
        path: Identity(each.release, each.group) for path, each in found.identities.items() if _names_an_album(each)
    }
    if bundle.is_an_album and known:
        commonest, _ = Counter(known.values()).most_common(1)[0]
        known = dict.fromkeys(paths, commonest)
    return Identified(known, found.failures)


def _own_identities(bundle: Bundle) -> list[Identity]:
    return [identity_in(song.tags) for song in bundle.songs.values()]


def _names_an_album(identity: Identity) -> bool:
    return bool(identity.release or identity.group)


class _Covering:
    def __init__(self, session: Session, wish: Wish, places: Places) -> None:
        self._session, self._workspace, self._wish, self._places = session, session.workspace, wish, places
        place = session.workspace.settings.cover_place
        self._embeds, self._saves = place != "file", place != "embed"

    def ask(self, bundle: Bundle, songs: list[Song]) -> list[Addition]:
        """Pictures that are to be replaced replace nothing themselves. They only fill gaps, if there is no other."""
        has_own_folder = bundle.has_folder_to_itself and bundle.is_an_album
        if not self._embeds and not has_own_folder:
            return [Addition(song, Source.COVERS, because(Why.FOLDER_IS_SHARED)) for song in songs]
        songs = [song for song in songs if has_own_folder or self._wish.replaces or not song.file_tags.has_cover]
        if not songs:
            return []
        inside, beside = self._of_other_tracks(bundle), self._in_the_folder(bundle, songs[0])
        replaces = self._wish.replaces
        staying = (None if replaces and self._embeds else inside) or (None if replaces and self._saves else beside)
        found = dict.fromkeys((song.path for song in songs), staying) if staying else self._from_archive(bundle, songs)
        additions = []
        for song in songs:
            new, old = found.get(song.path), inside or beside
            if isinstance(new, ServiceError):
                additions.append(Addition(song, Source.COVERS, because(Why.FAILED, cause=str(new)), failure=new))
            elif isinstance(new, Picture):
                additions.append(self._addition(song, new, replaces=replaces, saves=has_own_folder))
            elif old:
                additions.append(self._addition(song, old, replaces=False, saves=has_own_folder))
            else:
                additions.append(Addition(song, Source.COVERS, because(new or Why.NOT_IDENTIFIED)))
        return [each for each in additions if not (each.picture and each.is_empty)]

    def _of_other_tracks(self, bundle: Bundle) -> Picture | None:
        """Not where each has its own, as on a home-made sampler."""
        covers = embedded_in(bundle.songs.values()) if bundle.is_an_album else []
        if not (covers and covers[0].is_the_albums):
            return None
        return offered(self._workspace, covers[0].cover, because(Why.COVER_OF_OTHER_TRACKS))

    def _in_the_folder(self, bundle: Bundle, song: Song) -> Picture | None:
        path = None if bundle.album.is_loose else cover_beside(song.path)
        return from_file(self._workspace, path) if path else None

    def _from_archive(self, bundle: Bundle, songs: list[Song]) -> dict[Path, Picture | ServiceError | Why]:
        """For each song that was identified, its cover or why there is none."""
        identities, failures = releases_of(self._session, bundle, [song.path for song in songs])
        found: dict[Identity, Picture | ServiceError | Why] = {}
        for identity in dict.fromkeys(identities.values()):
            try:
                found[identity] = next(from_archive(self._session, identity), Why.NO_COVER_FOUND)
            except ServiceError as error:
                found[identity] = error
        return {**failures, **{path: found[identity] for path, identity in identities.items()}}

    def _addition(self, song: Song, picture: Picture, *, replaces: bool, saves: bool) -> Addition:
        """The folder's picture goes with the first of its songs."""
        embeds = self._embeds and (not song.file_tags.has_cover or (replaces and not _has_already(song, picture)))
        sidecar = None
        if self._saves and saves and (replaces or not cover_beside(song.path)):
            sidecar = self._places.take(COVER_FILE, song.path.with_name(COVER_NAME), picture.path)
        return Addition(song, Source.COVERS, picture.whence, picture=picture, embeds=embeds, sidecar=sidecar)


def _has_already(song: Song, picture: Picture) -> bool:
    with suppress(FileError, OSError):
        own = read_cover(song.path)
        return own is not None and own.data == picture.path.read_bytes()
    return False
