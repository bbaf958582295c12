"""Asking AcoustID which recordings a fingerprint belongs to."""

import gzip
import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated, NamedTuple
from urllib.parse import urlencode

import msgspec
from msgspec import Struct

from earmark.model.albums import Release, Track
from earmark.model.errors import ServiceError
from earmark.model.language import tr
from earmark.online.replies import VARIOUS_ARTISTS, Count, Mbid, ReplyStore, credited, tags_from
from earmark.online.salvage import UNREADABLE, decoded

if TYPE_CHECKING:
    from earmark.online.transport import Service

BATCH = 10
_META = "recordings releasegroups releases tracks compress sources"
_HEADERS = {"Content-Type": "application/x-www-form-urlencoded", "Content-Encoding": "gzip"}
_BAD_FINGERPRINT, _BAD_KEY = 3, 4
_Submissions = Annotated[int, msgspec.Meta(ge=0, le=10**9)]
_Seconds = Annotated[float, msgspec.Meta(ge=0, le=1e6)]


class Query(NamedTuple):
    fingerprint: str
    seconds: int

    @property
    def key(self) -> str:
        return f"acoustid/{self.seconds}/{hashlib.sha256(self.fingerprint.encode()).hexdigest()}"


class _Artist(Struct):
    id: Mbid | None = None
    name: str = ""
    joinphrase: str | None = None


class _Date(Struct):
    year: Count = 0
    month: Count = 0
    day: Count = 0

    def __str__(self) -> str:
        parts = [f"{self.year:04}", f"{self.month:02}", f"{self.day:02}"]
        return "-".join(parts[: [self.year, self.month, self.day, 0].index(0)])


class _Event(Struct):
    date: _Date | None = None


class _Track(Struct):
    id: Mbid | None = None
    position: Count | None = None
    title: str = ""
    artists: list[_Artist] = []


class _Medium(Struct):
    position: Count | None = None
    track_count: Count | None = None
    format: str = ""
    tracks: list[_Track] = []


class _Release(_Event, kw_only=True):
    id: Mbid
    title: str = ""
    artists: list[_Artist] = []
    country: str = ""
    medium_count: Count | None = None
    track_count: Count = 0
    releaseevents: list[_Event] = []
    mediums: list[_Medium] = []


class _Group(Struct):
    id: Mbid
    title: str = ""
    type: str = ""
    secondarytypes: list[str] = []
    artists: list[_Artist] = []
    releases: list[_Release] = []


class Recording(Struct):
    id: Mbid
    sources: _Submissions = 1
    title: str = ""  # none if AcoustID's copy of MusicBrainz lacks the recording
    duration: _Seconds | None = None
    artists: list[_Artist] = []
    releasegroups: list[_Group] = []


class Result(Struct):
    id: Mbid
    score: float
    recordings: list[Recording] = []


class _Answer(Struct):
    index: int | None = None
    results: list[Result] | None = None


class _Error(Struct):
    code: int


class _Reply(Struct):
    status: str
    fingerprints: list[_Answer] | None = None
    error: _Error | None = None


class AcoustId:
    def __init__(self, service: "Service", key: str, store: ReplyStore) -> None:
        self._service, self._key, self._store = service, key, store
        self._batch = BATCH

    def look_up(self, queries: Sequence[Query]) -> dict[Query, list[Result] | ServiceError]:
        """A request that fails costs only its own batch."""
        found: dict[Query, list[Result] | ServiceError] = {}
        for query in queries:
            with suppress(msgspec.DecodeError):
                found[query] = msgspec.json.decode(self._store.get(query.key) or b"", type=list[Result])
        waiting = [query for query in dict.fromkeys(queries) if query not in found]
        while batch := waiting[: self._batch]:
            try:
                if (answers := self._ask(batch)) is None:
                    self._batch = len(batch) // 2
                    continue
                found |= {query: self._kept(query, answers, index) for index, query in enumerate(batch)}
            except ServiceError as error:
                found |= dict.fromkeys(batch, error)
            del waiting[: len(batch)]
        return found

    def _kept(
        self, query: Query, answers: dict[int | None, list[Result] | None], index: int
    ) -> list[Result] | ServiceError:
        if index not in answers:  # AcoustID leaves out an entry that it dislikes
            return []
        if (results := answers[index]) is None:
            return self._service.garbled()
        self._store.put(query.key, msgspec.json.encode(results), is_miss=not any(each.recordings for each in results))
        return results

    def _ask(self, batch: list[Query]) -> dict[int | None, list[Result] | None] | None:
        """None if the batch is too large."""
        form: dict[str, str | int] = {"client": self._key, "format": "json", "meta": _META, "batch": 1}
        for index, query in enumerate(batch):
            form |= {f"fingerprint.{index}": query.fingerprint, f"duration.{index}": query.seconds}
        reply = self._service.request("/lookup", gzip.compress(urlencode(form).encode()), _HEADERS)
        if reply.status == 413 and len(batch) > 1:
            return None
        try:
            answer = decoded(reply.body, _Reply)
        except UNREADABLE as error:
            raise self._service.garbled() if reply.status == 200 else self._service.refusal(reply) from error
        code = answer.error and answer.error.code
        if code == _BAD_KEY:
            raise self._service.give_up(
                tr("AcoustID does not accept the key. It must be an application key, not a user key.")
            )
        if answer.status != "ok" and code != _BAD_FINGERPRINT:
            raise self._service.refusal(reply)
        if answer.status == "ok" and answer.fingerprints is None:
            raise self._service.garbled()
        return {each.index: each.results for each in answer.fingerprints or []}


def releases_with(recording: Recording) -> Iterator[Release]:
    """Each with only this track, and with what the compressed reply leaves out. One on no release has no key."""
    own = _named(recording.id, recording.title, recording.artists)
    places = [(group, release) for group in recording.releasegroups for release in group.releases]
    if not places:
        yield Release("", (Track(own),))
    for group, release in places:
        artists = release.artists or group.artists or recording.artists
        dates = [str(event.date) for event in (release, *release.releaseevents) if event.date and event.date.year]
        album = tags_from(
            album=release.title or group.title,
            albumartist=credited(artists),
            date=min(dates, default=""),
            disctotal=release.medium_count,
            releasecountry=release.country,
            compilation="1" if any(artist.id == VARIOUS_ARTISTS for artist in artists) else "",
            musicbrainz_albumid=release.id,
            musicbrainz_releasegroupid=group.id,
            musicbrainz_albumartistid=[artist.id for artist in artists],
        )
        on_disc = [
            _named(recording.id, track.title or recording.title, track.artists or artists)
            | tags_from(
                tracknumber=track.position,
                tracktotal=medium.track_count,
                discnumber=medium.position,
                media=medium.format,
                musicbrainz_releasetrackid=track.id,
            )
            for medium in release.mediums
            for track in medium.tracks
        ]
        for tags in on_disc or [own]:
            yield Release(
                release.id,
                (Track(tags | album),),
                track_count=release.track_count,
                primary_type=group.type,
                secondary_types=tuple(group.secondarytypes),
            )


def _named(recording_id: str, title: str, artists: list[_Artist]) -> dict[str, list[str]]:
    return tags_from(
        title=title,
        artist=credited(artists),
        artists=[artist.name for artist in artists],
        musicbrainz_artistid=[artist.id for artist in artists],
        musicbrainz_trackid=recording_id,
    )
