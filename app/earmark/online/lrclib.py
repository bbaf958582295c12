"""Lyrics from LRCLIB."""

import re
from typing import TYPE_CHECKING, Annotated, NamedTuple
from urllib.parse import quote, urlencode

import msgspec
from msgspec import Struct

from earmark.model.completion import Lyrics
from earmark.model.tags import LONGEST_NAME
from earmark.online.persistence import Persistence
from earmark.online.replies import ReplyStore, as_value
from earmark.online.salvage import UNREADABLE, decoded

if TYPE_CHECKING:
    from earmark.online.transport import Service

LENGTHS_S = (1, 3600)  # the service refuses to be asked about any other
MOST_LETTERS = 50_000  # the longest songs have a third of that; a longer text is no lyrics
_FULL_SEARCH = 20  # records; there is no further page
_KEPT_WITHIN_S = 5  # of the length. Every hit carries its whole lyrics, and those further off are never used
_CONTROL_SIGNS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufeff\ufffe]")


class Hits(NamedTuple):
    records: list[Lyrics]
    is_cut: bool = False  # more fit the search than it gave


class _Record(Struct, rename="camel"):
    id: int
    track_name: str | None = None
    artist_name: str | None = None
    album_name: str | None = None
    duration: Annotated[float, msgspec.Meta(ge=0, le=1e6)] | None = None
    instrumental: bool = False
    plain_lyrics: str | None = None
    synced_lyrics: str | None = None


class Lrclib:
    """Anyone can publish there, so the caller must check the names and the length of what comes."""

    def __init__(self, service: "Service", store: ReplyStore) -> None:
        self._service, self._store = service, store
        self.persistence = Persistence(service)

    def get(self, title: str, artist: str, album: str, duration_s: float) -> Hits:
        """The oldest record with just these names and about this length. The album may be empty."""
        query = _query(track_name=title, artist_name=artist, album_name=album, duration=f"{duration_s:.1f}")
        return self._hits(f"/get?{query}", duration_s)

    def search(self, title: str, artist: str, duration_s: float) -> Hits:
        """The records whose names hold these words, and that have about this length."""
        return self._hits(f"/search?{_query(track_name=title, artist_name=artist)}", duration_s)

    def _hits(self, path: str, duration_s: float) -> Hits:
        key = f"lrclib {round(duration_s)} {path}"
        if stored := self._store.get(key):
            return msgspec.json.decode(stored, type=Hits)
        records = self._fetched(path)
        near = [_lyrics_of(each) for each in records if abs((each.duration or 0) - duration_s) <= _KEPT_WITHIN_S]
        hits = Hits(near, is_cut=len(records) >= _FULL_SEARCH)
        has_an_answer = any(each.plain or each.timed or each.is_instrumental for each in near)
        self._store.put(key, msgspec.json.encode(hits), is_miss=not has_an_answer)
        return hits

    def _fetched(self, path: str) -> list[_Record]:
        """Raises BusyError while the service is overloaded, so that this is never taken for a miss."""
        reply = self.persistence.request(path, is_search=False)
        if reply.status == 403:  # it has blocked this program, and asking on would be rude
            raise self._service.give_up(str(self._service.refusal(reply)))
        if reply.status == 404:
            return []
        if reply.status != 200:
            raise self._service.refusal(reply)
        try:
            if path.startswith("/get"):
                return [decoded(reply.body, _Record)]
            return decoded(reply.body, list[_Record])
        except UNREADABLE as error:
            raise self._service.garbled() from error


def _query(**values: str) -> str:
    given = {name: value[:LONGEST_NAME] for name, value in values.items() if value.strip()}
    return urlencode(given, quote_via=quote, errors="replace")


def _lyrics_of(record: _Record) -> Lyrics:
    return Lyrics(
        title=as_value(record.track_name),
        artist=as_value(record.artist_name),
        album=as_value(record.album_name),
        duration_s=record.duration or 0.0,
        is_instrumental=record.instrumental,
        plain=_as_lines(record.plain_lyrics),
        timed=_as_lines(record.synced_lyrics),
    )


def _as_lines(text: str | None) -> str:
    """With plain line ends and no other control signs; empty if it is past the limit."""
    if not text or len(text) > MOST_LETTERS:
        return ""
    return _CONTROL_SIGNS.sub("", "\n".join(line.rstrip() for line in text.splitlines())).strip()
