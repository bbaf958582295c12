"""Looking albums and single songs up on MusicBrainz, by their names and lengths."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.findings import offers_of
from earmark.decide.albums.hints import albums_of
from earmark.decide.songs.asking import can_be_asked_for
from earmark.decide.songs.heaps import (
    albums_among,
    are_loose,
    is_to_stay_an_album,
    may_be_an_album,
    others_beside,
    seem_to_be_singles,
)
from earmark.decide.songs.matching import candidates_for, matches_for
from earmark.decide.text.placeholders import real_tags
from earmark.model.albums import Album, AlbumFile, Finding, Release
from earmark.model.errors import BusyError, ServiceError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.model.verdict import Offer, Status, Verdict
from earmark.workflows.lookup.acoustid import recordings_heard, well_backed
from earmark.workflows.lookup.album_search import AlbumSearch, Listened
from earmark.workflows.lookup.rounds import Question, Rounds
from earmark.workflows.lookup.session import Answer, Folders, Session, Wanted, key_if_any, opened_session
from earmark.workflows.lookup.song_search import Found, in_batches, songs_found, songs_named_exactly
from earmark.workflows.workspace import Workspace

WHAT_IS_SENT = tr(
    "Lookup sends MusicBrainz the names in your tags, files and folders, and the lengths of the tracks. Covers come "
    "from the Cover Art Archive. If Earmark has an AcoustID key, fingerprints go there too. No audio is sent."
)
_NOT_ANSWERED = because(Why.MUSICBRAINZ_SILENT)


class _Urgency(NamedTuple):
    """Sorts first the file that should be asked about first."""

    is_not_chosen: bool
    has_a_name: bool
    has_a_guess: bool


def answers(session: Session, folders: Folders, wanted: Wanted) -> Iterator[Answer]:
    """About each album that has a wanted file, and each few loose ones. A failure costs one of those."""
    inquiry, urgency = _Inquiry(session, wanted.paths), dict[Path, _Urgency]()
    questions, loose = [], []
    for verdicts in folders:
        songs = [verdict for verdict in verdicts if verdict.duration_s and not verdict.is_mix]
        urgency |= {verdict.path: _urgency(verdict, wanted) for verdict in session.progress.checked(songs)}
        inquiry.without_cover.update(verdict.path for verdict in songs if not verdict.file_tags.has_cover)
        for album in albums_of(songs, session.progress):
            files = [file for file in album.files if file.path in wanted.paths]
            is_mostly_a_settled_heap = album.is_loose and len(files) <= len(album.files) / 2
            if is_mostly_a_settled_heap or not may_be_an_album(album):
                loose += files
            elif files:
                questions.append(Question([file.path for file in album.files], partial(inquiry.about_folder, album)))
    loose.sort(key=lambda file: urgency[file.path])
    for batch in in_batches(session.progress.checked(loose)):
        questions.append(Question([file.path for file in batch], partial(inquiry.about_songs, batch)))
    questions.sort(key=lambda question: min(urgency[path] for path in question.paths))
    return Rounds(session, session.services.musicbrainz.persistence, questions, wanted.in_sight).answers()


def search_for(workspace: Workspace, album: Album, text: str, progress: Progress) -> Finding:
    """The releases that a person's search finds, weighed; with no text, those that the album's own names find."""
    with opened_session(workspace, progress) as session:
        search = AlbumSearch(session.services.musicbrainz, album, workspace.settings.preferences)
        finding = search.for_text(text) if text.strip() else search.run()
        if search.failure and not finding.equals:
            raise search.failure
        return finding


def cover_for(workspace: Workspace, releases: Iterable[Release], progress: Progress) -> Path | None:
    with opened_session(workspace, progress) as session:
        return _cover_among(session, releases)


def _urgency(verdict: Verdict, wanted: Wanted) -> _Urgency:
    return _Urgency(
        is_not_chosen=verdict.path not in wanted.chosen,
        has_a_name={"title", "artist"} <= real_tags(verdict.tags).keys(),
        has_a_guess=verdict.status != Status.UNKNOWN,
    )


class _Inquiry:
    """The ways to ask. None raises ServiceError: an answer says what went unanswered."""

    def __init__(self, session: Session, wanted: Collection[Path]) -> None:
        self._session, self._wanted = session, wanted
        self.without_cover: set[Path] = set()
        self._musicbrainz, self._preferences = session.services.musicbrainz, session.workspace.settings.preferences
        self._can_listen = bool(key_if_any(session.workspace.settings))

    def about_folder(self, album: Album) -> list[Answer]:
        """For files that may be an album, or may turn out to be single songs."""
        files = self._wanted_among(album.files)
        songs = songs_named_exactly(self._musicbrainz, files).values() if seem_to_be_singles(album) else ()
        groups = albums_among(album, (each.matches for each in songs))
        are_mostly_found = 2 * sum(bool(each.matches) for each in songs) > len(files)
        if are_mostly_found and not groups:
            return self.about_songs(album.files)

        listen = partial(_listened_to, self._session) if self._can_listen else None
        search = AlbumSearch(self._musicbrainz, replace(album, is_loose=False), self._preferences, listen)
        finding = search.run(groups)
        if isinstance(search.failure, BusyError) or is_to_stay_an_album(finding):
            return self._of_album(finding, search.failure)
        return self.about_songs(album.files, is_loose=are_loose(album), failure=search.failure)

    def _of_album(self, finding: Finding, failure: ServiceError | None) -> list[Answer]:
        """One answer; and more, if other songs or a second album lie beside a sure one."""
        needs_cover = any(file.path in self.without_cover for file in finding.album.files)
        cover = _cover_among(self._session, (each.release for each in finding.equals)) if needs_cover else None
        offers = offers_of(finding, cover, self._preferences)
        if failure:
            return [Answer({path: _left_open(offer) for path, offer in offers.items()}, finding, failure)]
        others = others_beside(finding)
        for file in others.files:
            del offers[file.path]
        if may_be_an_album(others):
            return [Answer(offers, finding), *self.about_folder(others)]
        return [Answer(offers, finding), *(self.about_songs(others.files) if others.files else ())]

    def about_songs(
        self, files: Sequence[AlbumFile], *, is_loose: bool = True, failure: ServiceError | None = None
    ) -> list[Answer]:
        """`failure` is that of an earlier search for them as an album."""
        files = self._wanted_among(files)
        songs = songs_found(self._musicbrainz, files)
        offers = {file.path: _offer_for(file, songs[file.path], is_loose=is_loose) for file in files}
        doubtful = [file for file in files if offers[file.path].candidates and not offers[file.path].is_sure]
        for file in _with_what_is_heard(self._session, doubtful) if self._can_listen and doubtful else ():
            found = songs[file.path]
            matches = matches_for(file, [match.recording for match in found.matches])
            offers[file.path] = _offer_for(file, found._replace(matches=matches), is_loose=is_loose)

        failures = [found.failure for found in songs.values() if found.failure] + ([failure] if failure else [])
        for path, offer in offers.items():
            if songs[path].failure or (failure and not offer.is_sure):
                offers[path] = _left_open(offer)
        worst = max(failures, key=lambda each: isinstance(each, BusyError), default=None)
        return [Answer(offers, failure=worst)]

    def _wanted_among(self, files: Sequence[AlbumFile]) -> list[AlbumFile]:
        return [file for file in files if file.path in self._wanted]


def _offer_for(file: AlbumFile, found: Found, *, is_loose: bool) -> Offer:
    candidates = candidates_for(file, found.matches, is_loose=is_loose, is_cut=found.is_cut)
    why_none = because(Why.NO_SUCH_SONG if can_be_asked_for(file) else Why.NOTHING_TO_ASK_BY)
    return Offer(file.duration_s, candidates, why_none)


def _left_open(offer: Offer) -> Offer:
    return replace(offer, why_none=_NOT_ANSWERED, is_open=True)


def _cover_among(session: Session, releases: Iterable[Release]) -> Path | None:
    release = next((each for each in releases if each.has_cover), None)
    return session.cover(release.key) if release else None


def _with_what_is_heard(session: Session, files: Sequence[AlbumFile]) -> list[AlbumFile]:
    heard = recordings_heard(session, {file.path: file.duration_s for file in files})
    return [replace(file, heard=frozenset(each.id for each in well_backed(heard[file.path]))) for file in files]


def _listened_to(session: Session, album: Album) -> Listened:
    heard = recordings_heard(session, {file.path: file.duration_s for file in album.files})
    files, votes = [], Counter[str]()
    for file in album.files:
        recordings = heard.get(file.path, [])
        files.append(replace(file, heard=frozenset(each.id for each in recordings)))
        votes.update(dict.fromkeys((group.id for each in recordings for group in each.releasegroups), 1))
    groups = [group for group, count in votes.most_common() if 2 * count > len(files)]
    return Listened(replace(album, files=tuple(files)), groups)
