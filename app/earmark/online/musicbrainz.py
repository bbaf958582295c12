"""Asking MusicBrainz for releases and recordings, and for their credits and genres."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar
from urllib.parse import quote

import msgspec
from msgspec import Struct

from earmark.model.credits import Performance, Programme, Votes
from earmark.online.musicbrainz_credits import performance_of, programme_of, votes_of
from earmark.online.musicbrainz_replies import (
    CreditedRecording,
    CreditedRecordings,
    CreditedRelease,
    Recording,
    Recordings,
    Release,
    Releases,
    Voted,
)
from earmark.online.persistence import Persistence
from earmark.online.replies import ReplyStore
from earmark.online.salvage import UNREADABLE, decoded

if TYPE_CHECKING:
    from earmark.online.transport import Reply, Service

T = TypeVar("T")

# Some taggers write one of zeros where they know none, and MusicBrainz refuses that.
MBID = re.compile(r"(?![0-]{36})[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)

_WHOLE = "inc=recordings+artist-credits+labels+isrcs+release-groups&fmt=json"
_OUTLINE = "inc=media+artist-credits+release-groups&fmt=json"
_RELATIONS = "artist-rels+work-rels+work-level-rels"
_CREDITED = f"inc=recordings+artist-credits+release-groups+recording-level-rels+{_RELATIONS}+genres&fmt=json"
_PAGE = 100  # the most that a page holds
_NEAREST = 25  # releases; the lookup by lengths gives no more
_PAGES_OF_EDITIONS = 30  # of 500 tracks each; a famous double album fills ten
_PAGES_OF_OUTLINES = 4
_PAGES_OF_CREDITS = 60  # the largest boxes, such as all of Mozart, have fewer recordings
_MOST_ON_A_DISC, _LONGEST_DISC_S = 99, 80 * 60


class Page(NamedTuple, Generic[T]):
    items: list[T]
    is_cut: bool  # more fit than it holds


class _Failure(Struct):
    error: object = None


def says_error(reply: "Reply") -> bool:
    """Under load, MusicBrainz has been seen to send its error with HTTP 200."""
    if reply.status != 200 or not re.search(rb'"error"\s*:', reply.body):
        return False
    try:
        return msgspec.json.decode(reply.body, type=_Failure).error is not None
    except UNREADABLE:
        return False


class MusicBrainz:
    """What is asked by something that is no id is not there."""

    def __init__(self, service: "Service", store: ReplyStore) -> None:
        self.service, self.persistence, self._store = service, Persistence(service), store

    def release(self, mbid: str) -> Release | None:
        return self._get(f"/release/{mbid.lower()}?{_WHOLE}", Release) if MBID.fullmatch(mbid) else None

    def recording(self, mbid: str) -> Recording | None:
        """If it was merged into another, that one."""
        path = f"/recording/{mbid.lower()}?inc=artist-credits+isrcs&fmt=json"
        return self._get(path, Recording) if MBID.fullmatch(mbid) else None

    def releases_with(self, recording: str) -> list[Release]:
        """Without track lists. A recording's own list would stop at 25, and give one disc of each."""
        pages = self._browsed("recording", recording, _OUTLINE, _PAGES_OF_OUTLINES)
        return [release for page in pages for release in page]

    def editions(self, group: str) -> Iterator[list[Release]]:
        """Page by page, the oldest first."""
        return self._browsed("release-group", group, _WHOLE, _PAGES_OF_EDITIONS)

    def with_lengths(self, lengths_s: Sequence[float]) -> Page[Release]:
        """Those with a disc of about these lengths, in this order; many will be strangers."""
        if not 0 < len(lengths_s) <= _MOST_ON_A_DISC or sum(lengths_s) >= _LONGEST_DISC_S:
            return Page([], is_cut=False)
        *starts, end = accumulate((max(1, round(75 * seconds)) for seconds in lengths_s), initial=150)
        contents = "+".join(map(str, [1, len(lengths_s), end, *starts]))
        found = self._get(f"/discid/-?toc={contents}&media-format=all&cdstubs=no&{_WHOLE}", Releases) or Releases([])
        received = len(found.releases)
        return Page(found.releases, is_cut=received >= _NEAREST or found.release_count > received)

    def find_releases(self, query: str) -> Page[Release]:
        """Without track lists."""
        found = self._searched("release", query, Releases) or Releases([])
        return Page(found.releases, is_cut=found.count > _PAGE)

    def find_recordings(self, query: str) -> Page[Recording]:
        found = self._searched("recording", query, Recordings) or Recordings([])
        return Page(found.recordings, is_cut=found.count > _PAGE)

    def programme(self, release: str, needs_credits_of: Collection[str] = ()) -> Programme | None:
        """A release's credits and votes. Of a large one, only the recordings or tracks with these ids have credits."""
        if not MBID.fullmatch(release):
            return None
        found = self._get(f"/release/{release.lower()}?{_CREDITED}", CreditedRelease)
        if not found:
            return None
        needed = {
            track.recording.id
            for track in found.tracks
            if track.recording and (track.id in needs_credits_of or track.recording.id in needs_credits_of)
        }
        return programme_of(found, self._paged_credits(found.id, needed) if found.lacks_relations else {})

    def performance(self, recording: str) -> Performance | None:
        """One recording's credits and votes. If it was merged into another, that one's."""
        if not MBID.fullmatch(recording):
            return None
        found = self._get(f"/recording/{recording.lower()}?inc={_RELATIONS}+genres&fmt=json", CreditedRecording)
        return performance_of(found) if found else None

    def votes_on(self, group: str) -> Votes:
        path = f"/release-group/{group.lower()}?inc=genres&fmt=json"
        return votes_of(self._get(path, Voted)) if MBID.fullmatch(group) else {}

    def _paged_credits(self, release: str, needed: set[str]) -> dict[str, CreditedRecording]:
        """As many pages of the release's recordings as it takes to meet those that are needed."""
        found: dict[str, CreditedRecording] = {}
        received = 0
        for _ in range(_PAGES_OF_CREDITS):
            if needed <= found.keys():
                break
            path = f"/recording?release={release}&inc={_RELATIONS}&limit={_PAGE}&offset={received}&fmt=json"
            page = self._get(path, CreditedRecordings)
            if not page or not page.recordings:
                break
            found |= {each.id: each for each in page.recordings}
            received += len(page.recordings)
            if received >= page.recording_count:
                break
        return found

    def _searched(self, entity: str, query: str, kind: type[T]) -> T | None:
        path = f"/{entity}?query={quote(query, '')}&limit={_PAGE}&fmt=json"
        return self._get(path, kind, is_search=True) if query else None

    def _browsed(self, by: str, mbid: str, includes: str, most_pages: int) -> Iterator[list[Release]]:
        """A page is cut short once it holds 500 tracks."""
        received = 0
        for _ in range(most_pages if MBID.fullmatch(mbid) else 0):
            page = self._get(f"/release?{by}={mbid.lower()}&{includes}&limit={_PAGE}&offset={received}", Releases)
            if not page or not page.releases:
                return
            yield page.releases
            received += len(page.releases)
            if received >= page.release_count:
                return

    def _get(self, path: str, kind: type[T], *, is_search: bool = False) -> T | None:
        body = stored = self._store.get(path)
        if body is None:
            reply = self.persistence.request(path, is_search=is_search)
            if reply.status not in (200, 404):
                raise self.service.refusal(reply)
            body = reply.body if reply.status == 200 else b""
        try:
            found = decoded(body, kind) if body else None
        except UNREADABLE as error:
            raise self.service.garbled() from error
        if stored is None:
            is_miss = not found or is_search or found == Releases([])  # a search may have given up early
            self._store.put(path, msgspec.json.encode(found) if found else b"", is_miss=is_miss)
        return found
