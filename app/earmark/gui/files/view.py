"""Keeping the list a true view of the collection, whichever job or program changes that."""

import sqlite3
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.lines import Row
from earmark.gui.files.model import FileModel
from earmark.gui.running.jobs import TURN_S, Job, Jobs, Lane, window_first
from earmark.model.errors import EarmarkError
from earmark.model.progress import Progress
from earmark.store.collection.listing import File
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.following import Follower
from earmark.workflows.collection.mending import despite_damage
from earmark.workflows.trouble import explanation
from earmark.workflows.workspace import Workspace

_POLL_MS = 100
_AFTER_A_JOB_S = 0.012  # so that what it did is mostly in the list when it says so
_AT_ONCE = 20  # files


class _Warning(Progress):
    def __init__(self, say: Callable[[str], object]) -> None:
        self._say = say

    def warn(self, text: str) -> None:
        self._say(text)


class CollectionView(QObject):
    """It reads the store on the main thread, which never waits for a writer. It writes only through jobs."""

    followed = Signal()  # the store had changed, and the list has followed
    reloaded = Signal()  # the store was made anew, and its files must be read again

    def __init__(self, home: Path, visit: str, jobs: Jobs, files: FileModel, drafts: Drafts) -> None:
        super().__init__(jobs)
        self._jobs, self._files, self._drafts = jobs, files, drafts
        self._progress = _Warning(lambda text: QTimer.singleShot(0, self, lambda: jobs.failed.emit(text)))
        self._collection = Collection(Workspace(home), self._progress, visit)
        self._follower = Follower(self._collection)
        self._unstored_ticks: dict[int, bool] = {}
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._follow)
        jobs.ending.connect(self._follow_a_job)

    def open(self) -> bool:
        """Fills the list from the store, at once. False, and a message, if that cannot be used."""
        if not self._guarded(self._load):
            return False
        self._timer.start()
        return True

    def close(self) -> None:
        self._timer.stop()
        self._collection.workspace.close()

    def tick(self, rows: Iterable[Row], *, is_ticked: bool) -> None:
        """It shows at once, and is stored a moment later."""
        ids = self._files.tick(rows, is_ticked=is_ticked)

        def stored() -> None:
            for number in ids:
                if self._unstored_ticks.get(number) == is_ticked:
                    del self._unstored_ticks[number]

        self._unstored_ticks |= dict.fromkeys(ids, is_ticked)
        self._jobs.perform(lambda workspace: Collection(workspace).tick(ids, is_ticked=is_ticked), stored, Lane.NOTE)

    def _load(self) -> None:
        files = self._follower.everything()
        self._drafts.load(self._collection.drafts())
        self._files.load(files)

    def _follow_a_job(self, job: Job[Any]) -> None:
        """Not for one that only fetched something for a part of the window, as every cover does."""
        if self._timer.isActive() and (job.lane or not job.owner):
            self._follow(_AFTER_A_JOB_S)

    @window_first()
    def _follow(self, turn_s: float = TURN_S) -> None:
        if not self._guarded(lambda: self._take_changes(time.monotonic() + turn_s)):
            self._timer.stop()

    def _take_changes(self, deadline: float) -> None:
        if self._follower.has_lost_track:
            self._load()
            self.reloaded.emit()
        while changes := self._follower.changes(_AT_ONCE):
            self._files.remove(changes.gone)
            ids = [file.id for file in changes.files]
            self._drafts.follow(ids, self._collection.drafts(ids))
            for file in changes.files:
                self._files.put(self._as_last_ticked(file))
            self.followed.emit()
            if time.monotonic() > deadline:
                break
        self._timer.setInterval(0 if changes else _POLL_MS)

    def _as_last_ticked(self, file: File) -> File:
        if file.id not in self._unstored_ticks:
            return file
        return file._replace(marks=file.marks._replace(is_ticked=self._unstored_ticks[file.id]))

    def _guarded(self, read: Callable[[], None]) -> bool:
        workspace = self._collection.workspace
        try:
            despite_damage(workspace, self._progress, read)
        except (sqlite3.Error, EarmarkError, OSError) as error:
            self._progress.warn(explanation(error, workspace.home))
            return False
        return True
