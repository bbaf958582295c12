"""Front covers from the Cover Art Archive."""

from typing import Literal

from earmark.model.tags import Cover
from earmark.online.replies import ReplyStore
from earmark.online.transport import Reply, Service

_SIGNATURES = {b"\xff\xd8\xff": "image/jpeg", b"\x89PNG\r\n\x1a\n": "image/png"}
_USUAL_SIDE, _LARGE_SIDE = 500, 1200  # pixels, of the archive's thumbnails. Its originals can be huge, or PDFs


class CoverArt:
    def __init__(self, service: Service, store: ReplyStore) -> None:
        self._service, self._store = service, store

    def front(
        self, mbid: str, of: Literal["release", "release-group"] = "release", side: int = _USUAL_SIDE
    ) -> Cover | None:
        """The smallest thumbnail that is no smaller than `side`, or else the largest."""
        usual = f"/{of}/{mbid.lower()}/front-{_USUAL_SIDE}"
        path = usual if side <= _USUAL_SIDE else f"/{of}/{mbid.lower()}/front-{_LARGE_SIDE}"
        if (data := self._store.get(path)) is None:
            reply = self._fetched(path)
            if reply.status == 404 and reply.was_redirected and path != usual:  # older covers lack the large one
                reply = self._fetched(usual)
            data = reply.body if reply.status == 200 and reply.body.startswith(tuple(_SIGNATURES)) else b""
            self._store.put(path, data, is_miss=not data)
        return next((Cover(data, mime) for start, mime in _SIGNATURES.items() if data.startswith(start)), None)

    def _fetched(self, path: str) -> Reply:
        reply = self._service.request(path)
        if reply.status not in (200, 404):
            raise self._service.refusal(reply)
        return reply
