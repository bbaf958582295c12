"""Genres and credits, which one request to MusicBrainz gives for a whole album."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from pathlib import Path

from earmark.decide.completion.credits import CREDIT_FIELDS, credit_tags, fitting_with
from earmark.decide.completion.edits import writable
from earmark.decide.completion.genres import Spellings, album_votes, genre_for, owners_genres
from earmark.decide.completion.identities import is_another_song, performance_for
from earmark.decide.completion.needs import has_no_credits, open_fields
from earmark.model.albums import AlbumFile
from earmark.model.completion import Addition, Cluster, Identity, Song, Wish
from earmark.model.credits import Performance, Programme, Votes
from earmark.model.errors import ServiceError
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import is_compilation
from earmark.store.collection.listing import Listing
from earmark.workflows.completion.identifying import identify, in_questions
from earmark.workflows.lookup.rounds import Question, Rounds
from earmark.workflows.lookup.session import Session

FIELDS_OF = {Source.GENRES: ("genre",), Source.CREDITS: CREDIT_FIELDS}


def kinds_due(song: Song, wish: Wish) -> list[Source]:
    """Of genres and credits, those that MusicBrainz is to be asked for."""
    kinds = [kind for kind in FIELDS_OF if kind in wish.kinds and song.is_music]
    return [kind for kind in kinds if open_fields(song, FIELDS_OF[kind], wish)]


def add_genres_and_credits(
    session: Session, clusters: Sequence[Cluster], everything: Sequence[Cluster], wish: Wish
) -> Iterator[Addition]:
    """`everything` that was read has a say in how a genre is spelled, as the collection has."""
    spellings = Spellings(_genres_in_use(session, everything) if Source.GENRES in wish.kinds else ())
    questions = []
    for cluster in in_questions(clusters):
        if paths := [song.path for song in cluster.wanted if kinds_due(song, wish)]:
            questions.append(Question(paths, partial(_ask, session, cluster, paths, spellings, wish)))
    return Rounds(session, session.services.musicbrainz.persistence, questions).answers()


def _genres_in_use(session: Session, clusters: Sequence[Cluster]) -> Iterator[str]:
    workspace, progress = session.workspace, session.progress
    for cluster in progress.checked(clusters):
        yield from (genre for song in cluster.songs.values() for genre in song.tags.get("genre", ()))
    if workspace.has_collection:
        with workspace.only_saving_time():
            for file_tags in progress.checked(Listing(workspace.files).all_tags()):
                yield from file_tags.tags.get("genre", ())


def _ask(session: Session, cluster: Cluster, paths: list[Path], spellings: Spellings, wish: Wish) -> list[Addition]:
    identities, failures = identify(session, cluster.album, set(paths), lambda each: bool(each.recording or each.track))
    inquiry, additions = _Inquiry(session, cluster, identities, spellings, wish), list[Addition]()
    for file in cluster.album.files:
        song = cluster.songs[file.path]
        for kind in kinds_due(song, wish):
            try:
                if file.path in failures:
                    raise failures[file.path]
                addition = inquiry.genre(file) if kind == Source.GENRES else inquiry.credits(file)
            except ServiceError as error:
                addition = Addition.of_error(song, kind, error)
            if addition:
                additions.append(addition)
    return additions


class _Inquiry:
    """About one album, or a few loose songs. A request that has failed is not made again for the next file."""

    def __init__(
        self, session: Session, cluster: Cluster, identities: dict[Path, Identity], spellings: Spellings, wish: Wish
    ) -> None:
        self._musicbrainz, self._cluster, self._identities = session.services.musicbrainz, cluster, identities
        self._spellings, self._wish = spellings, wish
        self._programmes: dict[str, Programme | ServiceError | None] = {}
        self._votes: dict[str, Votes] = {}

    def credits(self, file: AlbumFile) -> Addition | None:
        """None if the file has its credits already."""
        song, performance = self._cluster.songs[file.path], self._performance(file)
        if isinstance(performance, Why):
            return Addition(song, Source.CREDITS, because(performance))
        offered = credit_tags(performance, self._programme(file))
        if tags := fitting_with(song.tags, writable(song, offered, self._wish), offered):
            return Addition(song, Source.CREDITS, because(Why.CREDITED), tags)
        has_none = not offered and has_no_credits(song.tags)
        return Addition(song, Source.CREDITS, because(Why.NO_CREDITS)) if has_none else None

    def genre(self, file: AlbumFile) -> Addition | None:
        """None if the file has that genre already. A track that was not found still gets its album's."""
        song, performance = self._cluster.songs[file.path], self._performance(file)
        if performance == Why.IDS_DO_NOT_FIT:
            return Addition(song, Source.GENRES, because(Why.IDS_DO_NOT_FIT))
        programme = self._programme(file)
        is_on_a_sampler = is_compilation(song.tags) or bool(programme and programme.is_various)
        genres, why = genre_for(
            own={} if isinstance(performance, Why) else performance.votes,
            of_album=self._votes_on_album(file),
            owners=self._owners_genres,
            spellings=self._spellings,
            is_loose=is_on_a_sampler or self._cluster.album.is_loose,
        )
        if not genres:
            return Addition(song, Source.GENRES, because(performance if isinstance(performance, Why) else why))
        tags = writable(song, {"genre": genres}, self._wish)
        return Addition(song, Source.GENRES, because(why), tags) if tags else None

    @cached_property
    def _owners_genres(self) -> list[str]:
        if self._wish.replaces or not self._cluster.is_an_album:
            return []
        return owners_genres([song.tags for song in self._cluster.songs.values()])

    def _votes_on_album(self, file: AlbumFile) -> Votes:
        """By the file's own ids; for a bonus track that has none, by those of the others."""
        candidates = [self._identities[file.path]]
        if self._cluster.is_an_album:
            candidates += self._identities.values()
        for identity in candidates:
            if programme := self._programme_of(identity.release):
                if identity.release not in self._votes:
                    self._votes[identity.release] = album_votes(programme)
                return self._votes[identity.release]
            if identity.group:
                return self._musicbrainz.votes_on(identity.group)
        return {}

    def _performance(self, file: AlbumFile) -> Performance | Why:
        """What the file is, or why that is not known."""
        identity, programme = self._identities[file.path], self._programme(file)
        found = performance_for(identity, programme.performances) if programme else None
        found = found or self._musicbrainz.performance(identity.recording)
        if not found:
            return Why.NOT_IDENTIFIED
        return Why.IDS_DO_NOT_FIT if identity.is_from_tags and is_another_song(file, found) else found

    def _programme(self, file: AlbumFile) -> Programme | None:
        return self._programme_of(self._identities[file.path].release)

    def _programme_of(self, release: str) -> Programme | None:
        if release not in self._programmes:
            ids = {mbid for each in self._identities.values() for mbid in (each.recording, each.track)}
            try:
                needed = ids if Source.CREDITS in self._wish.kinds else ()
                self._programmes[release] = self._musicbrainz.programme(release, needed)
            except ServiceError as error:
                self._programmes[release] = error
        found = self._programmes[release]
        if isinstance(found, ServiceError):
            raise found
        return found
