"""Changing the reference library from the window. The collection follows."""

from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from earmark.gui.running.jobs import Job, Jobs, Lane
from earmark.gui.running.reports import Report
from earmark.model.changes.edits import Outcome, Result
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.workflows.references.learning import learn
from earmark.workflows.workspace import Workspace


class Librarian(QObject):
    changed = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self.jobs = jobs

    def learn(self, paths: list[Path]) -> None:
        self.fill(lambda workspace, progress: learn(workspace, paths, progress), tr("Learning"))

    def fill(self, work: Callable[[Workspace, Progress], Iterable[Outcome]], label: str) -> None:
        """A long change, with an outcome for each file."""
        outcomes: list[Outcome] = []

        def ended(job: Job[Outcome]) -> None:
            if outcomes or not job.error:
                self.jobs.reported.emit(Report(_learned(outcomes), tuple(each for each in outcomes if each.failed)))
            self.changed.emit()

        self.jobs.start(Job(work, outcomes.append, ended, label=label, lane=Lane.ASKED))

    def edit(self, change: Callable[[Workspace], object]) -> None:
        self.jobs.perform(change, self.changed.emit)


def _learned(outcomes: list[Outcome]) -> str:
    counts = Counter(Result.SKIPPED if outcome.failed else outcome.result for outcome in outcomes)
    parts = {
        Result.ADDED: trn("Learned {count} reference.", "Learned {count} references.", counts[Result.ADDED]),
        Result.UPDATED: tr("Updated {count:,}.", count=counts[Result.UPDATED]),
        Result.UNCHANGED: tr("Already known: {count:,}.", count=counts[Result.UNCHANGED]),
        Result.SKIPPED: tr("Skipped {count:,}.", count=counts[Result.SKIPPED]),
    }
    return " ".join(text for result, text in parts.items() if counts[result]) or tr("There was nothing to learn.")
