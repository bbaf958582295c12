"""Asking MusicBrainz for releases and recordings."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, TypeVar
from urllib.parse import quote

import msgspec
from msgspec import Struct

from earmark.online.musicbrainz_replies import Recording, Recordings, Release, Releases
from earmark.online.replies import ReplyStore

if TYPE_CHECKING:
    from earmark.online.transport import Reply, Service

T = TypeVar("T")

MBID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)

_WHOLE = "inc=recordings+artist-credits+labels+isrcs+release-groups&fmt=json"
_OUTLINE = "inc=media+artist-credits+release-groups&fmt=json"
_MOST_PAGES = 4
_MOST_ON_A_DISC, _LONGEST_DISC_S = 99, 80 * 60


class _Failure(Struct):
    error: object = None


def says_error(reply: "Reply") -> bool:
    """Under load, MusicBrainz has been seen to send its error with HTTP 200."""
    if reply.status != 200 or not re.search(rb'"error"\s*:', reply.body):
        return False
    try:
        return msgspec.json.decode(reply.body, type=_Failure).error is not None
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        return False


class MusicBrainz:
    def __init__(self, service: "Service", store: ReplyStore) -> None:
        self._service, self._store = service, store

    def release(self, mbid: str) -> Release | None:
        return self._get(f"/release/{_checked(mbid)}?{_WHOLE}", Release)

    def recording(self, mbid: str) -> Recording | None:
        """If it was merged into another, that one."""
        return self._get(f"/recording/{_checked(mbid)}?inc=artist-credits+isrcs&fmt=json", Recording)

    def releases_with(self, recording: str) -> list[Release]:
        """Without track lists. A recording's own list would stop at 25, and give one disc of each."""
        return self._browsed(f"/release?recording={_checked(recording)}&{_OUTLINE}")

    def editions(self, group: str) -> list[Release]:
        return self._browsed(f"/release?release-group={_checked(group)}&{_WHOLE}")

    def with_lengths(self, lengths_s: Sequence[float]) -> list[Release]:
        """Those with a disc of about these lengths, in this order; many will be strangers."""
        if not 0 < len(lengths_s) <= _MOST_ON_A_DISC or sum(lengths_s) >= _LONGEST_DISC_S:
            return []
        *starts, end = accumulate((max(1, round(75 * seconds)) for seconds in lengths_s), initial=150)
        contents = "+".join(map(str, [1, len(lengths_s), end, *starts]))
        found = self._get(f"/discid/-?toc={contents}&media-format=all&cdstubs=no&{_WHOLE}", Releases)
        return found.releases if found else []

    def find_releases(self, query: str) -> list[Release]:
        """Without track lists."""
        found = self._get(f"/release?query={quote(query, '')}&limit=25&fmt=json", Releases, is_search=True)
        return found.releases if found else []

    def find_recordings(self, query: str) -> list[Recording]:
        found = self._get(f"/recording?query={quote(query, '')}&limit=100&fmt=json", Recordings, is_search=True)
        return found.recordings if found else []

    def _browsed(self, path: str) -> list[Release]:
        """A page is cut short once it holds 500 tracks."""
        releases: list[Release] = []
        for _ in range(_MOST_PAGES):
            page = self._get(f"{path}&limit=100&offset={len(releases)}", Releases)
            releases += page.releases if page else []
            if not page or not page.releases or len(releases) >= page.release_count:
                break
        return releases

    def _get(self, path: str, kind: type[T], *, is_search: bool = False) -> T | None:
        body = stored = self._store.get(path)
        if body is None:
            reply = self._service.request(path)
            if reply.status not in (200, 404):
                raise self._service.refusal(reply)
            body = reply.body if reply.status == 200 else b""
        try:
            found = msgspec.json.decode(body, type=kind) if body else None
        except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
            raise self._service.garbled() from error
        if stored is None:
            is_miss = not found or is_search or found == Releases([])  # a search may have given up early
            self._store.put(path, msgspec.json.encode(found) if found else b"", is_miss=is_miss)
        return found


def _checked(mbid: str) -> str:
    if not MBID.fullmatch(mbid):
        raise ValueError(mbid)
    return mbid.lower()
