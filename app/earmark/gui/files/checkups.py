"""Keeping the findings of Health and Duplicates up to date, in the background."""

import time
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from earmark.gui.collection.keeper import Keeper
from earmark.gui.files.lines import HEALTHY, Health
from earmark.gui.files.model import FileModel
from earmark.gui.running.jobs import Job
from earmark.model.progress import Progress
from earmark.workflows.collection.checkup import NO_FINDINGS, Checkup, Findings
from earmark.workflows.collection.collection import Collection

_LEAST_REST_MS = 40
_MOST_REST_MS = 3000  # when nothing else is running, and so the person may be waiting for it
_REST_FOR_EACH_SECOND = 10  # of a checkup, while Earmark listens; it must not slow that down


class _Result(NamedTuple):
    findings: Findings
    health: dict[int, Health]
    changed: list[int]


class Checkups(QObject):
    found = Signal()

    def __init__(self, keeper: Keeper, files: FileModel) -> None:
        super().__init__(files)
        self._keeper, self._files = keeper, files
        self.findings = NO_FINDINGS
        self._checkup, self._health = Checkup(), dict[int, Health]()
        self._is_running = self._is_outdated = self._has_ended = False
        self._last_s = 0.0
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._run)
        keeper.looked.connect(self.outdate)
        keeper.listened.connect(self.outdate)

    @property
    def is_up_to_date(self) -> bool:
        return self._has_ended or not (self._is_running or self._is_outdated)

    def outdate(self) -> None:
        self._is_outdated = True
        if self._is_running or self._has_ended:
            return
        rest_ms = round(1000 * self._last_s * _REST_FOR_EACH_SECOND)
        if not self._keeper.is_listening:
            rest_ms = min(rest_ms // _REST_FOR_EACH_SECOND, _MOST_REST_MS)
        if not self._rest.isActive() or rest_ms < self._rest.remainingTime() - _LEAST_REST_MS:
            self._rest.start(max(rest_ms, _LEAST_REST_MS))

    def end(self) -> None:
        self._has_ended = True
        self._rest.stop()

    def start_afresh(self) -> None:
        """For what the store does not show, such as a picture that was put into a folder."""
        self._checkup = Checkup()
        self.outdate()

    def _run(self) -> None:
        checkup, before = self._checkup, self._health

        def work(collection: Collection) -> _Result:
            findings = checkup.run(collection)
            health = _by_file(findings, collection.progress)
            ids = collection.progress.checked([*health, *(before.keys() - health.keys())])
            return _Result(findings, health, [each for each in ids if health.get(each) != before.get(each)])

        self._is_running, self._is_outdated = True, False
        self._keeper.run(work, self._show, on_end=self._ended)

    def _show(self, result: _Result) -> None:
        self.findings, self._health = result.findings, result.health
        self._files.take_health(result.health, result.changed)

    def _ended(self, job: Job[_Result]) -> None:
        self._is_running, self._last_s = False, time.monotonic() - job.began
        if self._is_outdated and not job.stopped:
            self.outdate()
        self.found.emit()


def _by_file(findings: Findings, progress: Progress) -> dict[int, Health]:
    shared: dict[int, Health] = {}  # by the identity of the symptoms, which an album's files have in common
    health = {
        number: shared.get(id(symptoms)) or shared.setdefault(id(symptoms), Health(symptoms))
        for number, symptoms in progress.checked(findings.symptoms.items())
    }
    for number in findings.spare_copies:
        health[number] = health.get(number, HEALTHY)._replace(is_duplicate=True)
    return health
