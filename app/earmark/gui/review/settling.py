"""Carrying out one sitting's decisions in the background, as one batch."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, Signal

from earmark.decide.editing.choices import Choice
from earmark.gui.controller import Controller, Report, count_of, report_of
from earmark.model.changes.edits import Outcome, Result
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.model.verdict import Candidate, Source, Verdict
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.settling import accept, reject
from earmark.workflows.workspace import Workspace


class Settling(QObject):
    """It belongs to the controller, as the last writes may outlast the dialog."""

    failed = Signal(Outcome)

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._controller = controller
        self._batch = OpenBatch(tr("Review"))
        self._outcomes: list[Outcome] = []
        self._has_taught = False

    def accept(self, choices: list[Choice]) -> None:
        def work(workspace: Workspace, progress: Progress) -> Iterator[Outcome]:
            return accept(workspace, choices, self._batch, progress)

        # A single file has no Stop: closing the window right after Accept must not lose it.
        self._controller.change_files(work, tr("Writing") if len(choices) > 1 else "", self._report)
        self._has_taught |= any(choice.candidate.source in (Source.ONLINE, Source.MUSICBRAINZ) for choice in choices)

    def finish(self) -> None:
        """What was learned may name other files of the list, so they are looked at once the writes are done."""
        if self._has_taught:
            self._controller.jobs.perform(lambda _: None, self._controller.after_library_change)

    def reject(self, pairs: list[tuple[Verdict, Candidate]]) -> None:
        def work(workspace: Workspace, _progress: Progress) -> Iterator[Outcome]:
            for verdict, candidate in pairs:
                reject(workspace, verdict, candidate)
                yield Outcome(verdict.path, Result.UNCHANGED)

        self._controller.change_files(work, "", lambda _: None)

    def _report(self, outcomes: list[Outcome]) -> Report:
        self._outcomes += outcomes
        for outcome in outcomes:
            if outcome.failed:
                self.failed.emit(outcome)
        written = count_of(self._outcomes, Result.WRITTEN)
        text = trn("Review wrote {count} file.", "Review wrote {count} files.", written)
        return report_of(text, self._outcomes, self._batch.id)
