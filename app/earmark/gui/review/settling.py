"""Carrying out one sitting's decisions in the background, as one batch."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from earmark.decide.editing.choices import Choice
from earmark.gui.collection.writer import Writer
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.running.jobs import Jobs
from earmark.gui.running.reports import Report, count_of, report_of
from earmark.model.changes.edits import Outcome, Result
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.model.verdict import Candidate, Verdict
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.settling import accept, reject
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.workspace import Workspace


def confirm_choices(
    parent: QWidget,
    jobs: Jobs,
    title: str,
    choices: list[Choice],
    summary: Summary,
    then: Callable[[list[Choice]], object],
) -> None:
    """Asks, if there is anything to write, and goes on with what is left of the choices.

    A file that is unticked altogether is not settled, and so stays in review.
    """

    def confirmed(scope: Scope) -> None:
        kept = {edit.path: edit for edit in scope.apply(summary.edits)}
        unticked = summary.shapes.keys() - kept.keys()
        then([each.narrowed_to(kept.get(each.verdict.path)) for each in choices if each.verdict.path not in unticked])

    if summary.edits:
        ConfirmDialog(parent, jobs, title, summary, confirmed).open()
    else:
        then([each.narrowed_to(None) for each in choices])


class Settling(QObject):
    """It belongs to the writer, as the last writes may outlast the dialog."""

    failed = Signal(Outcome)

    def __init__(self, writer: Writer) -> None:
        super().__init__(writer)
        self._writer = writer
        self._batch = OpenBatch(tr("Review"))
        self._outcomes: list[Outcome] = []

    def accept(self, choices: list[Choice]) -> None:
        def work(workspace: Workspace, progress: Progress) -> Iterator[Outcome]:
            return accept(workspace, choices, self._batch, progress)

        # A single file has no Stop: closing the window right after Accept must not lose it.
        self._writer.change_files(work, tr("Writing") if len(choices) > 1 else "", self._report)

    def reject(self, pairs: list[tuple[Verdict, Candidate]]) -> None:
        def work(workspace: Workspace, _progress: Progress) -> Iterator[Outcome]:
            for verdict, candidate in pairs:
                reject(workspace, verdict, candidate)
                yield Outcome(verdict.path, Result.UNCHANGED)

        self._writer.change_files(work, "", lambda _: None)

    def _report(self, outcomes: list[Outcome]) -> Report:
        self._outcomes += outcomes
        for outcome in outcomes:
            if outcome.failed:
                self.failed.emit(outcome)
        written = count_of(self._outcomes, Result.WRITTEN)
        text = trn("Review wrote {count} file.", "Review wrote {count} files.", written)
        return report_of(text, self._outcomes)
