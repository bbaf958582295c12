"""Noticing, while a window is open, that the collection's folders or the library have changed."""

import os
import sqlite3
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from watchdog import events
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver

from earmark import system
from earmark.model.errors import EarmarkError
from earmark.workflows.files.discover import is_music_name
from earmark.workflows.workspace import Workspace

QUIET_S = 1.5  # without events, after which a download or a copy is taken to be over
TICK_S = 0.5
_LONGEST_WAIT_S = 15  # a long copy shows its files as it goes
_UNWATCHED_S = 30  # between looks at folders that send no events, such as a share's
_WATCHED_S = 600  # between looks at the others: a linked folder inside sends none, and events can be lost
_IDLE_SHARE = 10  # a large collection is looked at less often: for at most a tenth of the time
_KINDS: list[type[events.FileSystemEvent]] = [
    events.FileCreatedEvent,
    events.FileModifiedEvent,
    events.FileMovedEvent,
    events.FileDeletedEvent,
    events.DirCreatedEvent,
    events.DirMovedEvent,
    events.DirDeletedEvent,
    events.EventsLostEvent,
]


class Due(NamedTuple):
    refresh: bool = False  # files may have come, gone or changed
    listen: bool = False  # the library or the settings have changed


class Watcher(events.FileSystemEventHandler):
    """It only says that a look is due. The look itself finds out what has changed."""

    def __init__(self, home: Path) -> None:
        self._home, self._ended = home, threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._first_event: float | None = None
        self._last_event = 0.0
        self._looked, self._look_took_s, self._interval_s = time.monotonic(), 0.0, _WATCHED_S
        self._library_has_changed = False

    def start(self) -> None:
        if not self._thread.ident:
            self._thread.start()

    def stop(self) -> None:
        self._ended.set()

    def note_look(self, took_s: float) -> None:
        self._looked, self._look_took_s = time.monotonic(), took_s

    def due(self) -> Due:
        """What should be done now. It is said only once."""
        now, first_event = time.monotonic(), self._first_event
        rest_s = _IDLE_SHARE * self._look_took_s
        refresh = now - self._looked > max(self._interval_s, rest_s)
        if first_event is not None:
            refresh |= now - self._last_event > QUIET_S or now - first_event > max(_LONGEST_WAIT_S, rest_s)
        if refresh:
            self._first_event, self._looked = None, now
        listen, self._library_has_changed = self._library_has_changed, False
        return Due(refresh, listen)

    def dispatch(self, event: events.FileSystemEvent) -> None:
        names = [os.path.basename(os.fsdecode(path)) for path in (event.src_path, event.dest_path)]  # noqa: PTH119
        # Windows cannot say whether what was deleted was a folder.
        may_be_music = isinstance(event, events.EventsLostEvent | events.FileDeletedEvent) or event.is_directory
        is_our_own = os.fsdecode(event.src_path).startswith(f"{self._home}{os.sep}")
        if (may_be_music or any(map(is_music_name, names))) and not is_our_own:
            self._note_event()

    def _note_event(self) -> None:
        self._last_event = time.monotonic()
        self._first_event = self._first_event or self._last_event

    def _run(self) -> None:
        observer: BaseObserver | None = None
        roots, library = None, None
        with Workspace(self._home) as workspace:
            while not self._ended.is_set():
                with suppress(sqlite3.Error, EarmarkError, OSError):  # the jobs that meet these too will say so
                    roots_now, library_now = _state_of_roots(workspace), _state_of_library(workspace)
                    if roots_now != roots:
                        _end(observer)
                        observer = self._observer_of([root for root, site in roots_now.items() if site])
                        if roots_now:
                            self._note_event()  # whatever happened before the watch began
                    self._library_has_changed |= library not in (None, library_now)
                    roots, library = roots_now, library_now
                self._ended.wait(TICK_S)
        _end(observer)

    def _observer_of(self, roots: list[Path]) -> BaseObserver:
        """A share does not say what other computers write, and the system may run out of watches."""
        observer = Observer()
        observer.start()
        watched = 0
        for root in roots:
            with suppress(OSError):
                if not system.host.is_shared(root):
                    observer.schedule(self, os.path.realpath(root), recursive=True, event_filter=_KINDS)
                    watched += 1
        self._interval_s = _WATCHED_S if watched == len(roots) else _UNWATCHED_S
        return observer


def _end(observer: BaseObserver | None) -> None:
    if observer:
        observer.stop()
        observer.join()


def _state_of_roots(workspace: Workspace) -> dict[Path, tuple[int, int] | None]:
    """It changes when a folder is added or removed, and when its drive is plugged in or out."""
    state: dict[Path, tuple[int, int] | None] = dict.fromkeys(workspace.folders.added())
    for root in state:
        with suppress(OSError):
            status = root.stat()
            state[root] = status.st_dev, status.st_ino
    return state


def _state_of_library(workspace: Workspace) -> tuple[object, ...]:
    workspace.reload_settings()
    return workspace.references.generation, workspace.references.edits, workspace.settings
