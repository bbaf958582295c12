"""Searching another computer's reference library. Only fingerprint bits and their reliability are sent."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import Any

import httpx
import msgspec

from earmark.model.errors import ServiceError
from earmark.model.language import tr
from earmark.model.packed import Packed
from earmark.model.plain_text import readable
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reference import Reference
from earmark.online import library_protocol as protocol
from earmark.online.transport import RateLimit, Service
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.index.lookup import Block, Effort, Hit

_KEPT_REFERENCES = 64


@cache
def _client() -> httpx.Client:
    return httpx.Client(headers={"Accept-Encoding": "identity"}, trust_env=False)  # a web proxy cannot reach the house


class LibraryClient:
    """Every method raises ServiceError if the server fails."""

    def __init__(self, url: str, progress: Progress = UNWATCHED) -> None:
        url = url if "://" in url else f"http://{url}"
        self.address = readable(url.partition("://")[2].rpartition("@")[2].rstrip("/"))
        name = tr("The library server at {address}", address=self.address)
        self._service = Service(name, url, _client(), progress, RateLimit(0), retries=False)
        self.reference = lru_cache(_KEPT_REFERENCES)(self._reference)

    def about(self) -> protocol.About:
        about: protocol.About = self._ask("/v1/library", protocol.About)
        return about

    def search(self, scheme: str, blocks: Sequence[Block], effort: Effort) -> list[list[Hit]]:
        found: list[list[Hit]] = []
        for batch in _batches(blocks, effort):
            request = protocol.Search(
                scheme, effort.entries, effort.key_errors, list(map(protocol.PackedBlock.of, batch))
            )
            answers = self._ask("/v1/search", protocol.Hits, msgspec.msgpack.encode(request))
            if len(answers) != len(batch):
                raise self._service.garbled()
            found += [[Hit(*hit) for hit in hits] for hits in answers]
        return found

    def _reference(self, track: int) -> tuple[Reference, Fingerprint] | None:
        """Its tags, flag and fingerprint; None if it has just been removed."""
        packed: Packed | None = self._ask(f"/v1/references/{track}", Packed | None)
        if not packed:
            return None
        try:
            return packed.opened()
        except ValueError as error:
            raise self._service.garbled() from error

    def _ask(self, path: str, kind: Any, body: bytes | None = None) -> Any:
        headers = {b"Content-Type": protocol.MEDIA_TYPE.encode()}
        if token := protocol.token():
            headers[b"Authorization"] = b"Bearer " + token
        reply = self._service.request(path, body, headers)
        if reply.status == 401:
            raise ServiceError(tr("{name} wants another token. Set EARMARK_TOKEN.", name=self._service.name))
        if reply.status != 200:
            raise self._service.refusal(reply)
        try:
            return msgspec.msgpack.decode(reply.body, type=kind)
        except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
            raise self._service.garbled() from error


def _batches(blocks: Sequence[Block], effort: Effort) -> Iterator[list[Block]]:
    batch: list[Block] = []
    work = 0
    for block in blocks:
        cost = protocol.work_of(block, effort)
        if len(batch) == protocol.MOST_BLOCKS or (batch and work + cost > protocol.MOST_WORK):
            yield batch
            batch, work = [], 0
        batch.append(block)
        work += cost
    if batch:
        yield batch
