"""What the window can do, apart from how it looks: each operation is a workflow run as a job."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal

from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.intake import Intake
from earmark.gui.files.model import FileModel
from earmark.gui.files.upkeep import Upkeep
from earmark.gui.parts.playback import Player
from earmark.gui.running.jobs import Job, Jobs, Lane, LatestJob
from earmark.model.changes.draft import NO_DRAFT
from earmark.model.changes.edits import Batch, Entry, FileEdit, Outcome, Result
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.model.settings import Settings
from earmark.model.verdict import Offer, Status, Verdict
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.saving import save
from earmark.workflows.change.undo import undo
from earmark.workflows.files.discover import absolute, is_in_bin
from earmark.workflows.files.relisting import listed_as
from earmark.workflows.identify.examining import ScanOptions
from earmark.workflows.identify.judging import judge_for
from earmark.workflows.identify.listing import unheard
from earmark.workflows.identify.scan import scan
from earmark.workflows.references.learning import learn
from earmark.workflows.workspace import Workspace

Work = Callable[[Workspace, Progress], Iterable[Outcome]]


@dataclass(frozen=True, slots=True)
class Report:
    """How an operation ended."""

    text: str
    notes: tuple[Outcome, ...] = ()  # failures, and successes with a remark
    batch: int | None = None  # that can be undone
    retry: Callable[[set[Path]], object] | None = None
    leads_on: bool = False  # it opens the advice on the next step


class Controller(QObject):
    state_changed = Signal()
    library_changed = Signal()
    history_changed = Signal()
    reported = Signal(Report)

    def __init__(self, home: Path, parent: QObject) -> None:
        super().__init__(parent)
        self.jobs, self.player = Jobs(home, self), Player(self)
        self.drafts = Drafts(home, self.jobs, self)
        self.files = FileModel(self, self.drafts.by_path)
        self.upkeep = Upkeep(self.jobs, self.files)
        self.drafts.changed.connect(self.files.take_drafts)
        self.settings = Settings()
        self.roots: set[Path] = set()  # the folders that were added
        self.offers: dict[Path, Offer] = {}  # they outlast a rescan, but not the window
        self.reference_count: int | None = None  # until the library has been opened
        self.undoable_batch: Batch | None = None
        self.files.outdated.connect(lambda path: self._update_rows([path]), Qt.ConnectionType.QueuedConnection)
        self._state_job = LatestJob(self.jobs, self)
        self.reload_state()

    def reload_state(self) -> None:
        def loaded(state: tuple[Settings, int, Batch | None]) -> None:
            self.settings, self.reference_count, self.undoable_batch = state
            self.state_changed.emit()

        self._state_job.fetch(
            lambda workspace, _: (workspace.settings, workspace.references.count(), workspace.journal.next_to_undo()),
            loaded,
        )

    def list_files(self, paths: list[Path]) -> Intake:
        return Intake(self.jobs, self.files, paths)

    def scan(
        self,
        paths: list[Path],
        *,
        thorough: bool = False,
        learn: bool = False,
        then: Callable[[], object] | None = None,
        intake: Intake | None = None,
    ) -> None:
        """`intake` is the listing of these paths, if that has begun."""
        intake = intake or self.list_files(paths)

        def work(workspace: Workspace, job: Job[Verdict]) -> Iterator[Verdict]:
            self.roots = self.roots | {absolute(path) for path in paths if os.path.isdir(path)}  # noqa: PTH112 - never raises
            options = ScanOptions(not thorough, thorough, learn=learn, first=intake.needy_once_listed(job))
            return self._offered(
                workspace, scan(workspace, paths, options, job, lambda early: job.put(_waiting(early)))
            )

        def ended(job: Job[Verdict]) -> None:
            if learn:
                self.reload_state()
                self.library_changed.emit()
            if job.stopped:
                self.reported.emit(
                    Report(tr("Stopped. To go on from here, choose View ▸ Look again, or add the folder again."))
                )
            elif not job.total and not job.error:
                self.reported.emit(Report(tr("No music files were found there.")))
            elif then and not job.error:
                then()
            elif learn and not job.error:
                self.reported.emit(Report(self._healing(), leads_on=True))

        self.jobs.start(
            Job(work, intake.put_heard, ended, label=tr("Learning") if learn else tr("Listening"), lane=Lane.LISTEN)
        )

    def rescan(self) -> None:
        """Cheap for files whose answer cannot have changed."""
        if paths := self.files.paths():
            job: Job[Verdict] = Job(
                lambda workspace, job: self._offered(workspace, scan(workspace, paths, progress=job)),
                self._update,
                label=tr("Looking again"),
                lane=Lane.LISTEN,
            )
            self.jobs.start(job)

    def learn(self, paths: list[Path]) -> None:
        self.change_library(lambda workspace, progress: learn(workspace, paths, progress), tr("Learning"))

    def change_library(self, work: Work, label: str) -> None:
        """Afterwards the listed files are looked at again, as their answers may differ."""
        outcomes: list[Outcome] = []

        def ended(job: Job[Outcome]) -> None:
            if outcomes or not job.error:
                self.reported.emit(Report(_learned(outcomes), tuple(each for each in outcomes if each.failed)))
            self.after_library_change()

        self.jobs.start(Job(work, outcomes.append, ended, label=label, lane=Lane.LISTEN))

    def after_library_change(self) -> None:
        self.reload_state()
        self.library_changed.emit()
        self.rescan()

    def save(self, settings: Settings) -> None:
        self.settings = settings
        self.jobs.perform(lambda workspace: workspace.save(settings), self.after_library_change)

    def write(
        self,
        edits: Callable[[], list[FileEdit]],
        batch: OpenBatch,
        on_written: Callable[[set[Path]], object] | None = None,
    ) -> None:
        """`edits` is called in the background, as making 50,000 takes a moment."""

        def work(workspace: Workspace, progress: Progress) -> Iterator[Outcome]:
            return save(workspace, edits(), batch, progress, self.roots)

        def retry(paths: set[Path]) -> None:
            self.write(lambda: [edit for edit in edits() if edit.path in paths], batch, on_written)

        def report(outcomes: list[Outcome]) -> Report:
            if on_written:
                on_written({outcome.path for outcome in outcomes if not outcome.failed})
            text = trn("Wrote {count} file.", "Wrote {count} files.", count_of(outcomes, Result.WRITTEN))
            return report_of(text, outcomes, batch.id, retry)

        self.change_files(work, tr("Writing"), report)

    def undo(self, entries: list[Entry]) -> None:
        def retry(paths: set[Path]) -> None:
            self.undo([entry for entry in entries if entry.path in paths])

        def report(outcomes: list[Outcome]) -> Report:
            text = trn("Restored {count} file.", "Restored {count} files.", count_of(outcomes, Result.WRITTEN))
            return report_of(text, outcomes, None, retry)

        self.change_files(lambda workspace, progress: undo(workspace, entries, progress), tr("Undoing"), report)

    def change_files(self, work: Work, label: str, report: Callable[[list[Outcome]], Report | None]) -> None:
        """Afterwards the rows of those files are brought up to date."""
        outcomes: list[Outcome] = []

        def ended(job: Job[Outcome]) -> None:
            made = report(outcomes) if outcomes or not job.error else None
            self._relist(outcomes)
            self.upkeep.forget_thumbnails()
            self.reload_state()
            self.history_changed.emit()
            if made:
                self.reported.emit(made)

        self.player.stop()
        self.jobs.start(Job(work, outcomes.append, ended, label=label, lane=Lane.WRITE))

    def _relist(self, outcomes: list[Outcome]) -> None:
        moves = [outcome.move for outcome in outcomes if outcome.move and self.files.verdict(outcome.move[0])]
        gone = [outcome.path for outcome in outcomes if outcome.result == Result.TRASHED]
        self.drafts.follow(moves)
        self.drafts.settle(dict.fromkeys(gone, NO_DRAFT))
        if moves or gone:
            self.files.remove([*gone, *(old for old, _ in moves)])
        returned = [each.move[1] for each in outcomes if each.move and is_in_bin(each.move[0]) and self.files.rows]
        if moves or returned:
            self.scan([*(new for _, new in moves), *returned])
        self._update_rows([outcome.path for outcome in outcomes])

    def _update_rows(self, changed: list[Path]) -> None:
        """Files that still wait to be heard are only read again."""
        listed, waiting = self.files.paths(), {each.path for each in self.files.verdicts(Status.WAITING)}

        def work(workspace: Workspace, job: Job[Verdict]) -> Iterator[Verdict]:
            paths = listed_as(changed, listed, job)
            yield from unheard([path for path in paths if path in waiting], job)
            yield from self._offered(workspace, scan(workspace, [p for p in paths if p not in waiting], progress=job))

        self.jobs.start(Job(work, self._update, label=tr("Updating the list"), lane=Lane.WRITE))

    def _healing(self) -> str:
        counts = self.files.counts
        good = trn("{count} file is well tagged.", "{count} files are well tagged.", counts[Status.CORRECT])
        ready = trn(
            "{count} more can be fixed from them.", "{count} more can be fixed from them.", counts[Status.FIXABLE]
        )
        return f"{good} {ready}" if counts[Status.FIXABLE] else good

    def after_listening(self, then: Callable[[], object]) -> None:
        """Once the scans that have been asked for are over, and those that they lead to."""

        def ended(job: Job[None]) -> None:
            if not job.stopped:
                is_busy = any(each.label and each.lane == Lane.LISTEN for each in self.jobs.active)
                self.after_listening(then) if is_busy else then()

        self.jobs.start(Job(lambda *_: [], lambda _: None, ended, lane=Lane.LISTEN))

    def _offered(self, workspace: Workspace, verdicts: Iterator[Verdict]) -> Iterator[Verdict]:
        judge = judge_for(workspace)
        return (judge.with_offer(verdict, self.offers.get(verdict.path)) for verdict in verdicts)

    def _update(self, verdict: Verdict) -> None:
        if self.files.verdict(verdict.path):  # it may have been removed from the list meanwhile
            self.files.put(verdict)


def _waiting(verdict: Verdict) -> Verdict:
    """Its album may yet change, so Fix all must not take it."""
    if verdict.status != Status.FIXABLE:
        return verdict
    return replace(verdict, status=Status.REVIEW, reason=tr("Waiting for the rest of the folder, to choose the album"))


def count_of(outcomes: list[Outcome], result: Result) -> int:
    return sum(outcome.result == result for outcome in outcomes)


def report_of(
    text: str, outcomes: list[Outcome], batch: int | None, retry: Callable[[set[Path]], object] | None = None
) -> Report:
    if failed := sum(outcome.failed for outcome in outcomes):
        text += " " + trn("{count} was left as it was.", "{count} were left as they were.", failed)
    notes = tuple(
        each
        for each in outcomes
        if each.failed or (each.reason and each.result in (Result.WRITTEN, Result.TRASHED, Result.NOTED))
    )
    return Report(text, notes, batch, retry)


def _learned(outcomes: list[Outcome]) -> str:
    counts = Counter(Result.SKIPPED if outcome.failed else outcome.result for outcome in outcomes)
    parts = {
        Result.ADDED: trn("Learned {count} reference.", "Learned {count} references.", counts[Result.ADDED]),
        Result.UPDATED: tr("Updated {count:,}.", count=counts[Result.UPDATED]),
        Result.UNCHANGED: tr("Already known: {count:,}.", count=counts[Result.UNCHANGED]),
        Result.SKIPPED: tr("Skipped {count:,}.", count=counts[Result.SKIPPED]),
    }
    return " ".join(text for result, text in parts.items() if counts[result]) or tr("There was nothing to learn.")
