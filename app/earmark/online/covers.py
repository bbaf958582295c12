"""Front covers from the Cover Art Archive."""

from earmark.model.tags import Cover
from earmark.online.replies import ReplyStore
from earmark.online.transport import Service

_SIGNATURES = {b"\xff\xd8\xff": "image/jpeg", b"\x89PNG\r\n\x1a\n": "image/png"}


class CoverArt:
    def __init__(self, service: Service, store: ReplyStore) -> None:
        self._service, self._store = service, store

    def front(self, release_id: str) -> Cover | None:
        path = f"/release/{release_id.lower()}/front-500"
        if (data := self._store.get(path)) is None:
            reply = self._service.request(path)
            if reply.status not in (200, 404):
                raise self._service.refusal(reply)
            data = reply.body if reply.status == 200 and reply.body.startswith(tuple(_SIGNATURES)) else b""
            self._store.put(path, data, is_miss=not data)
        return next((Cover(data, mime) for start, mime in _SIGNATURES.items() if data.startswith(start)), None)
