"""Looking albums up on MusicBrainz by their names and lengths."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from earmark.decide.albums.findings import offers_of
from earmark.decide.albums.hints import albums_of, names_of
from earmark.decide.albums.single_tracks import candidates_for
from earmark.model.albums import Album, AlbumFile, Finding, Release
from earmark.model.errors import ServiceError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.model.verdict import Offer, Verdict
from earmark.workflows.lookup.acoustid import recordings_heard
from earmark.workflows.lookup.album_search import FILES_A_SEARCH, AlbumSearch, Listened, tracks_named_in
from earmark.workflows.lookup.session import Answer, Session, key_if_any, opened_session
from earmark.workflows.workspace import Workspace

WHAT_IS_SENT = tr(
    "Album lookup sends MusicBrainz the names in your tags, files and folders, and the lengths of the tracks. Covers "
    "come from the Cover Art Archive. If you have set an AcoustID key, fingerprints go there too. No audio is sent."
)
_SAMPLER_SIZES = range(5, 41)  # so many songs by several artists, with no album tags, may be one compilation
_FEWEST_LEFT_OVER = 3  # files beside a sure album, that may be a second one


def answers(session: Session, verdicts: Sequence[Verdict], wanted: Collection[Path]) -> Iterator[Answer]:
    """One for each album that has a wanted file, and for each few loose ones. A failure costs one of those."""
    songs = [verdict for verdict in session.progress.checked(verdicts) if verdict.duration_s and not verdict.is_mix]
    without_cover = {verdict.path for verdict in songs if not verdict.file_tags.has_cover}
    questions = [each for album in albums_of(songs) for each in _questions_about(album, wanted)]
    for done, album in enumerate(questions):
        session.progress.report(done, len(questions))
        needs_cover = any(file.path in without_cover for file in album.files)
        try:
            if album.is_loose:
                yield _about_songs(session, album.files)
            else:
                yield from _about_album(session, album, needs_cover=needs_cover)
        except ServiceError as error:
            session.note(error)
    session.progress.report(len(questions), len(questions))


def search_for(workspace: Workspace, album: Album, text: str, progress: Progress) -> Finding:
    """The releases that a person's search finds, weighed; with no text, those that the album's own names find."""
    with opened_session(workspace, progress) as session:
        search = AlbumSearch(session.services.musicbrainz, album)
        return search.for_text(text) if text.strip() else search.run()


def cover_for(workspace: Workspace, releases: Iterable[Release], progress: Progress) -> Path | None:
    with opened_session(workspace, progress) as session:
        return _cover_among(session, releases)


def _questions_about(album: Album, wanted: Collection[Path]) -> list[Album]:
    """The album itself, or its loose files a few at a time; nothing if none of them is wanted."""
    files = tuple(file for file in album.files if file.path in wanted)
    if not files:
        return []
    has_album_tags = any("album" in file.tags for file in album.files)
    if album.is_loose and len(album.files) in _SAMPLER_SIZES and not has_album_tags:
        return [replace(album, is_loose=False)]
    if album.is_loose or len(album.files) == 1:
        return [replace(album, files=few, is_loose=True) for few in _a_few_at_a_time(files)]
    return [album]


def _a_few_at_a_time(files: tuple[AlbumFile, ...]) -> list[tuple[AlbumFile, ...]]:
    return [files[start : start + FILES_A_SEARCH] for start in range(0, len(files), FILES_A_SEARCH)]


def _about_album(session: Session, album: Album, *, needs_cover: bool) -> Iterator[Answer]:
    listen = partial(_listened_to, session) if key_if_any(session.workspace.settings) else None
    finding = AlbumSearch(session.services.musicbrainz, album, listen).run()
    cover = _cover_among(session, (each.release for each in finding.equals)) if needs_cover else None
    offers = offers_of(finding, cover)
    left_over = [file for file in album.files if not offers[file.path].candidates]

    if finding.is_sure and len(left_over) >= _FEWEST_LEFT_OVER:
        yield Answer({path: offer for path, offer in offers.items() if offer.candidates}, finding)
        second = replace(album, key=album.key + "+", files=tuple(map(_without_disc, left_over)))
        yield from _about_album(session, second, needs_cover=needs_cover)
        return

    most_are_placed = bool(finding.equals) and len(left_over) < len(album.files) / 2
    has_titles = any("title" in file.tags for file in album.files)
    if most_are_placed or names_of(album).album or not has_titles:
        yield Answer(offers, finding)
    else:  # they were no album after all
        yield from (_about_songs(session, few) for few in _a_few_at_a_time(album.files))


def _without_disc(file: AlbumFile) -> AlbumFile:
    return replace(file, tags={name: values for name, values in file.tags.items() if name != "discnumber"})


def _about_songs(session: Session, files: Sequence[AlbumFile]) -> Answer:
    tracks = tracks_named_in(session.services.musicbrainz, files)
    offers = {}
    for file in files:
        why_none = because(Why.NO_SUCH_SONG if "title" in file.tags else Why.NOTHING_TO_ASK_BY)
        offers[file.path] = Offer(file.duration_s, candidates_for(file, tracks), why_none)
    return Answer(offers)


def _cover_among(session: Session, releases: Iterable[Release]) -> Path | None:
    release = next((each for each in releases if each.has_cover), None)
    return session.cover(release.key) if release else None


def _listened_to(session: Session, album: Album) -> Listened:
    heard = recordings_heard(session, {file.path: file.duration_s for file in album.files})
    files, votes = [], Counter[str]()
    for file in album.files:
        recordings = heard.get(file.path, [])
        files.append(replace(file, heard=frozenset(each.id for each in recordings)))
        votes.update(dict.fromkeys((group.id for each in recordings for group in each.releasegroups), 1))
    groups = [group for group, count in votes.most_common() if 2 * count > len(files)]
    return Listened(replace(album, files=tuple(files)), groups)
