"""The progress of the running job, the time left, and Stop."""

import time
from collections import deque
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from earmark.gui.parts.controls import button, row
from earmark.gui.parts.plain import Line
from earmark.gui.running.jobs import Job, Jobs, Lane
from earmark.model.language import span, tr

_REFRESH_MS = 200
# The pace is the recent one, as files from the cache come far faster than new ones; but of enough files to be steady.
_PACE_S, _PACE_FILES = 20, 200


class Activity(QWidget):
    def __init__(self, jobs: Jobs, wanted: Callable[[Job[Any]], bool] = lambda _job: True) -> None:
        super().__init__()
        self._jobs, self._wanted = jobs, wanted
        self._job: Job[Any] | None = None
        self._samples: deque[tuple[float, int]] = deque()
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(110)
        self.bar.setAccessibleName(tr("Progress"))
        self.text = Line(quiet=True)
        self.stop_button = button(tr("Stop"), self._stop, role="link")
        self.setLayout(layout := row(self.bar, self.stop_button))
        layout.addWidget(self.text, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        self._timer = QTimer(self, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._refresh)
        jobs.changed.connect(self._refresh)
        self._refresh()

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def _shown(self) -> list[Job[Any]]:
        return [job for job in self._jobs.active if job.is_shown and self._wanted(job)]

    def _stop(self) -> None:
        """A lookup goes on behind other jobs, and is stopped only while it is the one that shows."""
        for job in self._shown():
            if job.lane != Lane.LOOKUP or job is self._job:
                job.stop()
        self._refresh()

    def _refresh(self) -> None:
        running = [job for job in reversed(self._shown()) if job.thread]
        job = max(running, key=lambda job: (job.lane != Lane.LOOKUP, bool(job.total), bool(job.detour)), default=None)
        if job is not self._job:
            self._job = job
            self._samples.clear()
            self._timer.start() if job else self._timer.stop()
        self.bar.setVisible(job is not None)
        self.stop_button.setVisible(job is not None)
        self.text.setText(self._story(job) if job else "")
        if job:
            self.bar.setRange(0, job.total)
            self.bar.setValue(job.done)

    def _story(self, job: Job[Any]) -> str:
        if job.stopped:
            return tr("Stopping…")
        label = job.detour or job.label
        if not job.total:
            return f"{label}…"
        text = tr("{label}: {done:,} of {total:,}", label=label, done=job.done, total=job.total)
        if job.done:
            self._note_pace(job.done)
            (began, first), (now, last) = self._samples[0], self._samples[-1]
            if last > first and now - began > 1:
                text += tr(" · {time} left", time=span((job.total - last) * (now - began) / (last - first)))
        return text

    def _note_pace(self, done: int) -> None:
        now, samples = time.monotonic(), self._samples
        if samples and done < samples[-1][1]:  # the job has begun to count something else
            samples.clear()
        samples.append((now, done))
        while now - samples[0][0] > _PACE_S and done - samples[1][1] >= _PACE_FILES:
            samples.popleft()
