"""Noticing music files that have finished arriving in a folder."""

import os
import queue
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from watchdog import events
from watchdog.observers import Observer

from earmark.model.errors import FileError, cause_of
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.stamp import NO_STAMP, Stamp
from earmark.workflows.discover import discover, is_music_name, is_trash

# Linux says when a writer closes a file. Elsewhere, only its standing still does.
QUIET_S = 1.5 if sys.platform == "linux" else 5.0
QUIET_WHILE_OPEN_S = 30.0 if sys.platform == "linux" else QUIET_S
_POLL_S = 0.1
_KINDS: list[type[events.FileSystemEvent]] = [
    events.FileCreatedEvent,
    events.FileModifiedEvent,
    events.FileMovedEvent,
    events.FileClosedEvent,
    events.DirCreatedEvent,
    events.DirMovedEvent,
]


@dataclass(slots=True)
class _Arrival:
    stamp: Stamp = NO_STAMP
    since: float = 0.0
    is_written: bool = False
    closed_size: int = -1


class _Inbox(events.FileSystemEventHandler):
    def __init__(self) -> None:
        self.events: queue.SimpleQueue[events.FileSystemEvent] = queue.SimpleQueue()

    def on_any_event(self, event: events.FileSystemEvent) -> None:
        self.events.put(event)


def arrivals(
    folder: Path, progress: Progress = UNWATCHED, on_ready: Callable[[], object] = lambda: None
) -> Iterator[list[Path]]:
    """Goes on until it is stopped. `on_ready` is called once nothing more can be missed."""
    observer, inbox = Observer(), _Inbox()
    waiting: dict[Path, _Arrival] = {}
    _check_folder(folder)
    try:
        observer.schedule(inbox, os.fspath(folder), recursive=True, event_filter=_KINDS)
        observer.start()
    except OSError as error:
        raise FileError(folder, tr("it cannot be watched: {cause}", cause=cause_of(error))) from error
    try:
        on_ready()
        while True:
            progress.check()
            _check_folder(folder)
            while not inbox.events.empty():
                _note(inbox.events.get(), folder, waiting)
            if finished := _take_finished(waiting):
                yield finished
            time.sleep(_POLL_S)
    finally:
        observer.stop()
        observer.join()


def _check_folder(folder: Path) -> None:
    if not folder.is_dir():
        raise FileError(folder, tr("there is no such folder"))


def _note(event: events.FileSystemEvent, top: Path, waiting: dict[Path, _Arrival]) -> None:
    path = Path(os.fsdecode(event.dest_path or event.src_path))
    if any(is_trash(folder) for folder in (path, *path.parents) if folder != top and folder.is_relative_to(top)):
        return
    if event.is_directory:
        for file in discover([path])[0]:
            waiting.setdefault(file, _Arrival())
    elif is_music_name(path.name):
        arrival = waiting.setdefault(path, _Arrival())
        arrival.is_written |= isinstance(event, events.FileModifiedEvent)
        if isinstance(event, events.FileClosedEvent):
            with suppress(OSError):
                arrival.closed_size = path.stat().st_size


def _take_finished(waiting: dict[Path, _Arrival]) -> list[Path]:
    finished, now = [], time.monotonic()
    for path, arrival in list(waiting.items()):
        try:
            stamp = Stamp.of(path)
        except OSError:
            del waiting[path]
            continue
        if stamp != arrival.stamp:
            arrival.stamp, arrival.since = stamp, now
        is_open = not stamp.size or (arrival.is_written and stamp.size != arrival.closed_size)
        if now - arrival.since > (QUIET_WHILE_OPEN_S if is_open else QUIET_S):
            finished.append(path)
            del waiting[path]
    return sorted(finished)
