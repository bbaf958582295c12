"""The local library and a server's, searched as one. The server's tracks have negative numbers."""

import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reference import Reference
from earmark.store.library.catalogue import GONE
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.fingerprint.schemes import SCHEMES
from earmark_engine.index.lookup import MOST_HITS, Block, Effort, Hit

if TYPE_CHECKING:
    from earmark.online.library_client import LibraryClient


@dataclass(frozen=True, slots=True)
class Server:
    """A server that answered when a job began."""

    url: str
    scheme: str
    frames: int
    generation: str
    job: str  # a worker tries a failed server again only for another job


def reach_server(workspace: Workspace, url: str | None, progress: Progress = UNWATCHED) -> Server | None:
    """Without a `url`, the settings'. One that cannot be used is reported, and the job goes on without it."""
    if not (url := workspace.settings.server if url is None else url):
        return None
    try:
        about, library = _client(url, progress).about(), workspace.references
        if about.scheme not in SCHEMES or (about.scheme != library.scheme.name and library.count()):
            schemes = {"theirs": about.scheme, "ours": library.scheme.name}
            raise EarmarkError(tr("The library server uses the scheme {theirs}, and this library {ours}.", **schemes))
    except EarmarkError as error:
        progress.warn(without_server(str(error)))
        return None
    return Server(url, about.scheme, about.frames, about.generation, secrets.token_hex(8))


def without_server(trouble: str) -> str:
    return f"{trouble} {tr('Only the local library was used.')}"


def generation_of(local: str, server: Server | None) -> str:
    return f"{local}+{server.generation}" if server else local


class Libraries:
    """When the server fails, `trouble` says why, and from then on only the local library answers."""

    def __init__(self, workspace: Workspace, server: Server | None, progress: Progress = UNWATCHED) -> None:
        self._workspace, self._local, self._server = workspace, workspace.catalogue, server
        self._client = _client(server.url, progress) if server else None
        self.scheme, self.frames, self.trouble = self._local.scheme, 0, ""

    @property
    def generation(self) -> str:
        return generation_of(self._local.generation, None if self.trouble else self._server)

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        with self._local.snapshot():
            server = self._server if self._client else None
            self.scheme = SCHEMES[server.scheme] if server else self._local.scheme
            self.frames = self._local.frames + (server.frames if server else 0)
            yield

    def search(self, blocks: Sequence[Block], effort: Effort) -> list[list[Hit]]:
        found = self._local.search(blocks, effort)
        with self._giving_up():
            if self._client:
                for hits, theirs in zip(found, self._client.search(self.scheme.name, blocks, effort), strict=True):
                    hits += [replace(hit, track=-hit.track) for hit in theirs]
                    hits[:] = sorted(hits, key=lambda hit: hit.error_rate)[:MOST_HITS]
        return found

    def fingerprint(self, track: int) -> Fingerprint:
        if track > 0:
            return self._local.fingerprint(track)
        return served[1] if (served := self._served(track)) else GONE

    def reference(self, track: int) -> Reference | None:
        if track > 0:
            return self._workspace.references.get(track)
        if (served := self._served(track)) and self._client:
            origin = tr("The library server at {address}", address=self._client.address)
            return replace(served[0], id=track, origin=origin)
        return None

    def _served(self, track: int) -> tuple[Reference, Fingerprint] | None:
        with self._giving_up():
            if self._client:
                return self._client.reference(-track)
        return None

    @contextmanager
    def _giving_up(self) -> Iterator[None]:
        try:
            yield
        except EarmarkError as error:
            self._client, self.trouble = None, str(error)


def _client(url: str, progress: Progress) -> "LibraryClient":
    from earmark.online.library_client import LibraryClient  # most scans need not load an HTTP library

    return LibraryClient(url, progress)
