"""Changing music files from the window. Each change is a job, after which the collection catches up."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from earmark.gui.collection.keeper import Keeper
from earmark.gui.running.jobs import Job, Lane
from earmark.gui.running.reports import Report, count_of, report_of
from earmark.gui.running.stored import Stored
from earmark.model.changes.edits import Entry, FileEdit, Outcome, Result
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.saving import save
from earmark.workflows.change.undo import undo
from earmark.workflows.collection.collection import Collection
from earmark.workflows.workspace import Workspace

Work = Callable[[Workspace, Progress], Iterable[Outcome]]


class Writer(QObject):
    beginning = Signal()  # a player must let go of its file
    history_changed = Signal()
    folder_pictures_changed = Signal()  # which the store does not show

    def __init__(self, keeper: Keeper, stored: Stored) -> None:
        super().__init__(keeper)
        self.keeper, self.jobs, self.stored = keeper, keeper.jobs, stored
        self.history_changed.connect(stored.reload)

    def write(
        self,
        edits: Callable[[], list[FileEdit]],
        batch: OpenBatch,
        on_written: Callable[[set[Path]], object] | None = None,
    ) -> None:
        """`edits` is called in the background, as making 50,000 takes a moment."""

        def work(workspace: Workspace, progress: Progress) -> Iterator[Outcome]:
            return save(workspace, edits(), batch, progress, self.keeper.roots)

        def retry(paths: set[Path]) -> None:
            self.write(lambda: [edit for edit in edits() if edit.path in paths], batch, on_written)

        def report(outcomes: list[Outcome]) -> Report:
            if on_written:
                on_written({outcome.path for outcome in outcomes if not outcome.failed})
            text = trn("Wrote {count} file.", "Wrote {count} files.", count_of(outcomes, Result.WRITTEN))
            return report_of(text, outcomes, retry)

        self.change_files(work, tr("Writing"), report)

    def undo(self, entries: list[Entry]) -> None:
        def retry(paths: set[Path]) -> None:
            self.undo([entry for entry in entries if entry.path in paths])

        def report(outcomes: list[Outcome]) -> Report:
            text = trn("Restored {count} file.", "Restored {count} files.", count_of(outcomes, Result.WRITTEN))
            return report_of(text, outcomes, retry)

        self.change_files(lambda workspace, progress: undo(workspace, entries, progress), tr("Undoing"), report)

    def change_files(self, work: Work, label: str, report: Callable[[list[Outcome]], Report | None]) -> None:
        """Nothing more can be written until the list shows what came of it."""
        outcomes: list[Outcome] = []

        def ended(job: Job[Outcome]) -> None:
            made = report(outcomes) if outcomes or not job.error else None
            self.keeper.run(Collection.settle, lane=Lane.WRITE, label=tr("Updating the list"))
            self.keeper.look(again=[outcome.path for outcome in outcomes if outcome.failed])
            self.history_changed.emit()
            if any(
                each.result == Result.WRITTEN and each.path.suffix.lower() in (".jpg", ".jpeg") for each in outcomes
            ):
                self.folder_pictures_changed.emit()
            if made:
                self.jobs.reported.emit(made)

        self.beginning.emit()
        self.jobs.start(Job(work, outcomes.append, ended, label=label, lane=Lane.WRITE))
