"""The collection's background work: looking for changes, listening, and what the person asks of it."""

import os
import time
from collections.abc import Callable, Iterable
from collections.abc import Collection as Some
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from earmark.gui.running.jobs import Job, Jobs, Lane
from earmark.gui.running.reports import Report
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import Outcome
from earmark.model.errors import FileError
from earmark.model.language import tr, trn
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.mending import despite_damage
from earmark.workflows.collection.visits import Visit
from earmark.workflows.collection.watching import TICK_S, Watcher
from earmark.workflows.files.discover import absolute
from earmark.workflows.identify.examining import ScanOptions
from earmark.workflows.identify.scan import scan
from earmark.workflows.workspace import Workspace

T = TypeVar("T")


class Keeper(QObject):
    listened = Signal()  # the library may have gained or lost references
    looked = Signal()  # at the disk, or at what the person said; the verdicts have followed
    drafts_found = Signal(object)  # by id, of files that an earlier window had open just for now

    def __init__(self, home: Path, jobs: Jobs) -> None:
        super().__init__(jobs)
        self.jobs, self.visit, self._watcher = jobs, Visit(home), Watcher(home)
        self.folders: list[Path] = []
        self._just_for_now: set[Path] = set()  # folders
        self._is_paused = False  # by Stop, until the person asks for something
        self._afterwards: list[Callable[[], object]] = []
        self._timer = QTimer(self, interval=round(1000 * TICK_S))
        self._timer.timeout.connect(self._do_what_is_due)

    @property
    def roots(self) -> list[Path]:
        """The folders whose playlists follow a file that moves."""
        return [*self.folders, *self._just_for_now]

    @property
    def is_listening(self) -> bool:
        return any(job.is_shown and job.lane in (Lane.LOOK, Lane.HEAR, Lane.ASKED) for job in self.jobs.active)

    def begin(self) -> None:
        """Takes up what an earlier window left, looks for changes, and from then on watches for them."""

        def taken_over(drafts: dict[int, Draft]) -> None:
            self.drafts_found.emit(drafts)
            self._watcher.start()
            self._timer.start()

        self.run(self.visit.take_over, taken_over, lane=Lane.LOOK)
        self.look()

    def end(self) -> None:
        self._timer.stop()
        self._watcher.stop()

    def run(
        self,
        work: Callable[[Collection], T],
        then: Callable[[T], object] = lambda _: None,
        *,
        lane: Lane | None = None,
        label: str = "",
        is_quiet: bool = False,
        on_end: Callable[[Job[T]], object] | None = None,
    ) -> Job[T]:
        """Has a job do something with the collection. `then` is given the result, once the list shows it."""
        results: list[T] = []

        def do(workspace: Workspace, job: Job[T]) -> list[T]:
            collection = Collection(workspace, job, self.visit.name)
            return [despite_damage(workspace, job, lambda: work(collection))]

        def ended(job: Job[T]) -> None:
            if results and not job.stopped:
                then(results[0])
            if on_end:
                on_end(job)

        return self.jobs.start(Job(do, results.append, ended, label=label, lane=lane, is_quiet=is_quiet))

    def change(self, change: Callable[[Collection], object], lane: Lane = Lane.NOTE) -> None:
        """A short change that alters verdicts. The list follows."""

        def work(collection: Collection) -> None:
            change(collection)
            collection.settle()

        def changed(_: None) -> None:
            self.looked.emit()
            self.listen()

        self.run(work, changed, lane=lane)

    def add(self, paths: list[Path], then: Callable[[], object], *, just_for_now: bool = False) -> None:
        """Folders join the collection, and files are opened just for now. `then` follows once all have been heard."""
        paths = [absolute(path) for path in paths]

        def work(collection: Collection) -> tuple[int, list[FileError]]:
            folders = [path for path in paths if os.path.isdir(path)]  # noqa: PTH112 - never raises
            joining = [] if just_for_now else folders
            self._just_for_now = self._just_for_now | {*folders} - {*joining}
            for folder in joining:
                collection.add(folder)
            errors = collection.refresh()
            errors += collection.open_just_for_now([path for path in paths if path not in joining])
            collection.settle()
            return sum(collection.count_under(path) for path in paths), errors

        def added(found: tuple[int, list[FileError]]) -> None:
            count, errors = found
            if errors:
                text = trn("{count} folder cannot be read.", "{count} folders cannot be read.", len(errors))
                self.jobs.reported.emit(Report(text, tuple(Outcome.of_error(each.path, each) for each in errors)))
            elif count:
                self._afterwards.append(then)
            else:
                self.jobs.report(tr("No music files were found there."))

        self._is_paused = False
        self._look_with(work, added, is_quiet=False)

    def remove(self, paths: Iterable[Path], then: Callable[[], object] = lambda: None) -> None:
        paths = list(paths)
        self._look_with(lambda collection: collection.remove_all(paths), lambda _: then(), is_quiet=True)

    def look(self, again: Some[Path] = ()) -> None:
        """For changes on the disk. The files in `again` are read even if they look unchanged."""
        is_queued = any(job.lane == Lane.LOOK and job.label and not job.thread for job in self.jobs.active)
        if again or not is_queued:
            self._look_with(lambda collection: collection.refresh(again=again), lambda _: None, is_quiet=True)

    def look_again(self) -> None:
        """At the person's wish: it goes on after Stop, and gives files that could not be read another try."""

        def work(collection: Collection) -> None:
            collection.retry_everything()
            collection.refresh()

        self._is_paused = False
        self._look_with(work, lambda _: None, is_quiet=False)

    def identify_thoroughly(self, paths: list[Path]) -> None:
        def work(collection: Collection) -> None:
            for _ in scan(
                collection.workspace, paths, ScanOptions(use_cache=False, thorough=True), collection.progress
            ):
                collection.settle()

        self.run(work, lane=Lane.ASKED, label=tr("Listening"))

    def listen(self) -> None:
        """A job that is at it already takes up whatever is new, so one more in the queue is enough."""
        if self._is_paused:
            self.run(Collection.settle, lane=Lane.HEAR)
        elif not any(job.lane == Lane.HEAR and not job.thread for job in self.jobs.active):
            self.run(Collection.listen, lane=Lane.HEAR, label=tr("Listening"), is_quiet=True, on_end=self._listened)

    def catch_up_with_library(self) -> None:
        """The files concerned are judged again at once, even while others are being heard."""
        self.run(Collection.settle, lambda _: self.listen())

    def after_listening(self, then: Callable[[], object]) -> None:
        self._afterwards.append(then)
        self._is_paused = False
        self.listen()

    def _look_with(self, work: Callable[[Collection], T], then: Callable[[T], object], *, is_quiet: bool) -> None:
        def looking(collection: Collection) -> T:
            try:
                return work(collection)
            finally:
                self.folders = collection.folders

        def ended(job: Job[T]) -> None:
            only_walked = job.thread is not None and not job.total
            self._watcher.note_look(time.monotonic() - job.began if only_walked else 0)
            self._note_stop(job)
            if not job.error:
                self.looked.emit()
                self.listen()

        self.run(looking, then, lane=Lane.LOOK, label=tr("Reading tags"), is_quiet=is_quiet, on_end=ended)

    def _listened(self, job: Job[None]) -> None:
        self._note_stop(job)
        self.listened.emit()
        if job.error:
            self._is_paused, self._afterwards = True, []
        elif not (self.jobs.is_busy(Lane.LOOK) or self.jobs.is_busy(Lane.HEAR)):
            afterwards, self._afterwards = self._afterwards, []
            for then in afterwards:
                then()

    def _note_stop(self, job: Job[Any]) -> None:
        if job.stopped:
            self._is_paused, self._afterwards = True, []
            self.jobs.report(tr("Stopped. To go on from here, choose View ▸ Look again."))
            for queued in self.jobs.active:
                if queued.lane == Lane.HEAR:
                    queued.stop()

    def _do_what_is_due(self) -> None:
        due = self._watcher.due()
        if due.refresh and not self._is_paused:
            self.look()
        elif due.listen and not self.jobs.is_busy(Lane.HEAR):
            self.listen()
