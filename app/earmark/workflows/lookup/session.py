"""One sitting with the online services: what it needs, and what has gone wrong in it."""

import os
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from hashlib import blake2b
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from earmark.model.albums import Finding
from earmark.model.errors import EarmarkError, ServiceError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.settings import Settings
from earmark.model.tags import Cover
from earmark.model.verdict import Offer, Verdict
from earmark.store.collection.offers import Offers
from earmark.store.reply_cache import ReplyCache
from earmark.store.small_files import write_whole
from earmark.system.distribution import built_in_acoustid_key
from earmark.workflows.workspace import Workspace

if TYPE_CHECKING:
    from earmark.online.services import Services

T = TypeVar("T")

# The files at hand, each folder's with its discs'. They are read once, as all verdicts together take a gigabyte.
Folders = Iterable[Sequence[Verdict]]

_UNUSED_COVER_S = 7 * 86400  # a command or an open review may still be about to write a younger one


class Answer(NamedTuple):
    """What a catalogue says of some files."""

    offers: dict[Path, Offer]
    finding: Finding | None = None  # if they were looked up as one album
    failure: ServiceError | None = None  # why some of the offers are still open


class Wanted(NamedTuple):
    """The files to ask about, and those that the person is waiting for."""

    paths: Collection[Path]
    chosen: Collection[Path] = ()
    in_sight: Callable[[], Collection[Path]] = tuple  # asked anew before each question


class Session:
    def __init__(self, workspace: Workspace, services: "Services", progress: Progress) -> None:
        self.workspace, self.services, self.progress = workspace, services, progress
        self.trouble = ""  # the first failure. The lookup goes on without what it cost
        self._failed: set[object] = set()
        self._covers: dict[str, Path | None] = {}

    def note(self, error: EarmarkError, consequence: str = "") -> None:
        self.trouble = self.trouble or f"{error} {consequence}".strip()

    def detail(self, ask: Callable[[str], T], mbid: str) -> T | None:
        """Asks for something that the answer can do without. A failure gives None, and is not asked for again."""
        if (ask, mbid) not in self._failed:
            try:
                return ask(mbid)
            except ServiceError as error:
                self._failed.add((ask, mbid))
                self.note(error, tr("What was found may lack details."))
        return None

    def cover(self, release_id: str) -> Path | None:
        """The release's front cover, saved in the data folder. None if it has none, or covers are not wanted."""
        if self.workspace.settings.covers and release_id not in self._covers:
            cover = self.detail(self.services.covers.front, release_id)
            self._covers[release_id] = kept_cover(self.workspace, cover) if cover else None
        return self._covers.get(release_id)


@contextmanager
def opened_session(workspace: Workspace, progress: Progress, *, use_cache: bool = True) -> Iterator[Session]:
    from earmark.online.services import open_services  # the window opens sooner without an HTTP library

    settings, replies = workspace.settings, ReplyCache(workspace.cache_db, reuse=use_cache)
    with open_services(key_if_any(settings), settings.contact, replies, progress, workspace.home) as services:
        yield Session(workspace, services, progress)


def kept_cover(workspace: Workspace, cover: Cover) -> Path:
    """Saves it in the data folder, where it waits until the person has confirmed it."""
    suffix = ".png" if cover.mime == "image/png" else ".jpg"
    path = workspace.home / "covers" / (blake2b(cover.data, digest_size=16).hexdigest() + suffix)
    write_whole(path, cover.data)
    return path


def delete_unused_covers(workspace: Workspace) -> None:
    """Those that were fetched long ago, and that no file of the collection is offered."""
    with suppress(OSError), workspace.only_saving_time():
        covers = (workspace.home / "covers").iterdir()
        old = {path for path in covers if path.stat().st_mtime < time.time() - _UNUSED_COVER_S}
        for path in old and old - Offers(workspace.collection_db).covers():
            path.unlink()


def acoustid_key(settings: Settings) -> str:
    """Raises EarmarkError, saying how to get one, if there is none."""
    if key := key_if_any(settings):
        return key
    raise EarmarkError(
        tr(
            "Online lookup needs an AcoustID application key. Register one at https://acoustid.org/new-application, "
            "then run `earmark settings acoustid_key=KEY`."
        )
    )


def key_if_any(settings: Settings) -> str:
    """The person's own, or else the one that this copy of Earmark came with."""
    return (os.environ.get("EARMARK_ACOUSTID_KEY") or settings.acoustid_key).strip() or built_in_acoustid_key()
