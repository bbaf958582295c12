"""The files of one drop, which are listed with their tags at once and heard afterwards."""

import threading
import time
from collections.abc import Iterator
from pathlib import Path

from earmark.gui.files.model import FileModel
from earmark.gui.running.jobs import Job, Jobs
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.verdict import Verdict
from earmark.workflows.files.discover import discover
from earmark.workflows.identify.listing import in_need, unheard
from earmark.workflows.workspace import Workspace

_HELD_S = 0.3  # rows that trickled in would have the list painted all the time


class Intake:
    def __init__(self, jobs: Jobs, files: FileModel, paths: list[Path]) -> None:
        self._files, self._listed, self._ended = files, dict[Path, Verdict](), threading.Event()
        known = set(files.rows)

        def work(_workspace: Workspace, progress: Progress) -> Iterator[Verdict]:
            held, due = list[Verdict](), 0.0
            for verdict in unheard([path for path in discover(paths, progress)[0] if path not in known], progress):
                self._listed[verdict.path] = verdict
                held.append(verdict)
                if time.monotonic() > due:
                    yield from held
                    held, due = [], time.monotonic() + _HELD_S
            yield from held

        def ended(_job: Job[Verdict]) -> None:
            files.arriving -= 1
            files.counted.emit()
            self._ended.set()

        files.arriving += 1
        self.job = jobs.start(Job(work, files.put, ended, label=tr("Reading tags")))

    def needy_once_listed(self, progress: Progress) -> frozenset[Path]:
        """For another job's thread."""
        while not self._ended.wait(0.02):
            progress.check()
        return in_need(progress.checked(self._listed.values()))

    def put_heard(self, verdict: Verdict) -> None:
        """Unless the file has been taken off the list meanwhile."""
        if verdict.path in self._listed and not self._files.verdict(verdict.path):
            self._files.catch_up()
            if not self._files.verdict(verdict.path):
                return
        self._files.put(verdict)
