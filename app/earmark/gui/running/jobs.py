"""Running workflows in threads. Results reach the widgets on the main thread, a few at a time.

A job's work must not touch Qt, not even its thread-safe classes: PySide can deadlock when two threads use it.
"""

import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from enum import Enum, auto
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from shiboken6 import isValid

from earmark.gui.running.reports import Report
from earmark.model.errors import StoppedError
from earmark.model.progress import Progress
from earmark.workflows.trouble import explanation
from earmark.workflows.workspace import Workspace

T = TypeVar("T")

_TICK_MS = 10
# A long chore of the window pauses after this long. Several can fall into one round of events, with the painting.
TURN_S = 0.006
_JOB_TURN_S = 0.012  # of the interpreter, before the window has its turn
_MOST_CHORES_IN_A_ROUND = 6  # after that many, a job goes on, or a busy window would starve it
_BETWEEN_CHORES_S = 0.001  # a window that rests this long has finished its round


_window_is_idle = threading.Event()
_window_is_idle.set()


@contextmanager
def window_first() -> Iterator[None]:
    """Jobs wait meanwhile. Each of the window's many calls into Qt would otherwise queue behind them."""
    was_idle = _window_is_idle.is_set()
    _window_is_idle.clear()
    try:
        yield
    finally:
        if was_idle:
            _window_is_idle.set()


def first_if_painting(event: QEvent) -> AbstractContextManager[None]:
    """For a window's `event`. All of its painting happens in answer to one of them."""
    return window_first() if event.type() == QEvent.Type.UpdateRequest else nullcontext()


def _let_the_window_finish() -> None:
    """A round of events is several chores in a row. A job that slipped in between them would slow each."""
    for _ in range(_MOST_CHORES_IN_A_ROUND):
        if _window_is_idle.is_set():
            return
        _window_is_idle.wait(0.5)
        time.sleep(_BETWEEN_CHORES_S)


class Lane(Enum):
    """Jobs in one lane wait for each other. A job with no lane starts at once."""

    LOOK = auto()  # for changes in the collection's folders
    HEAR = auto()  # the collection's files, which can take hours
    ASKED = auto()  # learning, importing and the like, which the person is waiting for
    LOOKUP = auto()  # on MusicBrainz, which can take hours, and goes on behind all else
    WRITE = auto()
    NOTE = auto()  # ticks and pending changes, which must be stored in their order


class Job(Progress, Generic[T]):
    def __init__(
        self,
        work: Callable[[Workspace, "Job[T]"], Iterable[T]],
        on_item: Callable[[T], object],
        on_end: Callable[["Job[T]"], object] | None = None,
        *,
        label: str = "",
        lane: Lane | None = None,
        owner: QObject | None = None,
        is_quiet: bool = False,
    ) -> None:
        """A job with a label shows its progress; a quiet one, only once it has found work.

        One with an owner stops, unheard, once the owner is gone.
        """
        self._is_quiet = is_quiet
        self.work, self.on_item, self.on_end = work, on_item, on_end
        self.label, self.lane, self.owner = label, lane, owner
        self.done = self.total = 0
        self.stopped = False
        self.warning = self.detour = ""
        self.error: Exception | None = None
        self.items: deque[T] = deque()
        self.thread: threading.Thread | None = None
        self.delivered = threading.Event()
        self.began = self._turn_began = 0.0

    @property
    def is_shown(self) -> bool:
        return bool(self.detour or (self.label and (self.total or not self._is_quiet)))

    def report(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        self.check()

    def check(self) -> None:
        if self.stopped:
            raise StoppedError
        self._give_way()

    def warn(self, text: str) -> None:
        self.warning = text

    @contextmanager
    def stage(self, label: str) -> Iterator[None]:
        self.detour = label
        try:
            yield
        finally:
            self.detour, self.done, self.total = "", 0, 0

    def put(self, item: T) -> None:
        self.items.append(item)
        self._give_way()

    def stop(self) -> None:
        self.stopped = True

    def run(self, home: Path) -> None:
        self.began = time.monotonic()
        try:
            with Workspace(home, self) as workspace:
                for item in self.work(workspace, self):
                    self.put(item)
        except StoppedError:
            pass
        except Exception as error:
            self.error = error

    def _give_way(self) -> None:
        _let_the_window_finish()
        if time.thread_time() - self._turn_began > _JOB_TURN_S:
            self.delivered.wait(0.5)  # unless the window has had a turn meanwhile
            self.delivered.clear()
            self._turn_began = time.thread_time()


class Jobs(QObject):
    changed = Signal()  # a job, or its detour, began or ended
    ending = Signal(object)  # a job's work is over, and its owner is about to be told
    reported = Signal(Report)
    failed = Signal(str)

    def __init__(self, home: Path, parent: QObject) -> None:
        super().__init__(parent)
        self._home = home
        self._closing = False
        self._shown: list[tuple[bool, str]] = []
        self.active: list[Job[Any]] = []
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)

    def start(self, job: Job[T]) -> Job[T]:
        if not self._closing:
            self.active.append(job)
            self._launch()
            self._timer.start()
            self.changed.emit()
        return job

    def fetch(
        self, work: Callable[[Workspace, Progress], T], then: Callable[[T], object], owner: QObject, label: str = ""
    ) -> Job[T]:
        """One result, which is dropped if the job is stopped first."""
        job: Job[T] = Job(
            lambda workspace, job: [work(workspace, job)],
            lambda result: job.stopped or then(result),
            label=label,
            owner=owner,
        )
        return self.start(job)

    def perform(
        self, change: Callable[[Workspace], object], then: Callable[[], object], lane: Lane = Lane.WRITE
    ) -> None:
        """A short change to Earmark's own data, which closing the window does not cut off."""
        job: Job[object] = Job(lambda workspace, _: [change(workspace)], lambda _: None, lambda _: then(), lane=lane)
        self.start(job)

    def is_busy(self, lane: Lane) -> bool:
        return any(job.lane == lane for job in self.active)

    def report(self, text: str) -> None:
        """Says how an operation ended, where there is no more to it than that."""
        self.reported.emit(Report(text))

    def close(self) -> None:
        """Stops what can be stopped, and takes no more. A write that has no label runs to its end."""
        self._closing = True
        for job in self.active:
            job.stopped |= bool(job.label) or job.lane not in (Lane.WRITE, Lane.NOTE)

    def _launch(self) -> None:
        taken: set[Lane | None] = set()
        for job in self.active:
            if not job.thread and (job.lane is None or job.lane not in taken):
                job.thread = threading.Thread(target=job.run, args=(self._home,), daemon=True)
                job.thread.start()
            taken.add(job.lane)

    @window_first()
    def _tick(self) -> None:
        for job in list(self.active):
            ended = job.thread is not None and not job.thread.is_alive()
            if is_orphan := job.owner is not None and not isValid(job.owner):
                job.stop()
                job.items.clear()
            deadline = time.monotonic() + TURN_S / max(1, sum(bool(each.items) for each in self.active))
            while job.items and time.monotonic() < deadline:
                job.on_item(job.items.popleft())
            if not job.items:
                job.delivered.set()
                if ended and job in self.active:
                    self._end(job, is_orphan=is_orphan)
        shown = [(job.is_shown, job.detour) for job in self.active]
        if shown != self._shown:
            self._shown = shown
            self.changed.emit()
        if not self.active:
            self._timer.stop()

    def _end(self, job: Job[Any], *, is_orphan: bool) -> None:
        self.active.remove(job)
        self._launch()
        self.ending.emit(job)
        if job.on_end and not is_orphan:
            job.on_end(job)
        self.changed.emit()
        if job.warning:
            self.failed.emit(job.warning)
        if job.error and (text := explanation(job.error, self._home)):
            self.failed.emit(text)
        elif job.error:
            sys.excepthook(type(job.error), job.error, job.error.__traceback__)


class LatestJob:
    """For work that is asked for again and again: starting it stops the last, whose results are dropped."""

    def __init__(self, jobs: Jobs, owner: QObject) -> None:
        self._jobs, self._owner = jobs, owner
        self._job: Job[Any] | None = None

    def fetch(self, work: Callable[[Workspace, Progress], T], then: Callable[[T], object], label: str = "") -> None:
        self.stream(lambda workspace, progress: [work(workspace, progress)], then, label)

    def stream(
        self, work: Callable[[Workspace, Progress], Iterable[T]], on_item: Callable[[T], object], label: str = ""
    ) -> None:
        self.stop()
        job: Job[T] = Job(work, lambda item: job.stopped or on_item(item), label=label, owner=self._owner)
        self._job = self._jobs.start(job)

    def stop(self) -> None:
        if self._job:
            self._job.stop()
