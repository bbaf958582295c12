"""Save and Fix all: writing what is pending as one batch, and not losing it when the window closes."""

from collections.abc import Callable, Container
from operator import attrgetter
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark.decide.editing.drafts import left_after, pending_edit
from earmark.gui.collection.drafts import Drafts
from earmark.gui.collection.writer import Writer
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.model import FileModel
from earmark.gui.parts.plain import message
from earmark.model.changes.draft import NO_DRAFT, Draft
from earmark.model.changes.edits import FileEdit
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.store.history.journal import OpenBatch
from earmark.wording.advice import still_wait
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.collection.entries import Entry
from earmark.workflows.workspace import Workspace

_GATHERED_AT_ONCE = 2000  # files; for more, the wait is long enough to be shown
_Role = QMessageBox.ButtonRole


class Saving(QObject):
    def __init__(self, window: QWidget, writer: Writer, drafts: Drafts, files: FileModel) -> None:
        super().__init__(window)
        self._window, self._writer, self._drafts, self._files = window, writer, drafts, files

    def save(self, then: Callable[[], object] = lambda: None, only: Container[int] | None = None) -> None:
        """Writes the person's own changes, of all files or `only` of these ids. `then` follows once that is done."""
        rows = [row for row in self._files.of_kind(Kind.EDITED) if only is None or row.id in only]
        self._confirm_and_write(tr("Save changes"), rows, then, is_fixing=False)

    def fix_all(self, rows: list[Row], then: Callable[[], object] = lambda: None) -> None:
        """Writes the sure changes of those of the rows that are ticked, with the person's own."""
        counts, pending = self._files.counts, [row for row in rows if Kind.PENDING in row.kinds]
        hidden = counts[Kind.PENDING] - len(pending)
        remarks = [still_wait(counts[Kind.UNHEARD])] if counts[Kind.UNHEARD] else []
        if hidden:
            remarks.append(
                trn(
                    "{count} more is ready, but is not among these.",
                    "{count} more are ready, but are not among these.",
                    hidden,
                )
            )
        if pending:
            self._confirm_and_write(tr("Fix all"), pending, then, is_fixing=True, remark=" ".join(remarks))
        else:
            self._writer.jobs.report(" ".join([tr("There is nothing to fix here."), *remarks]))

    def _confirm_and_write(
        self, title: str, rows: list[Row], then: Callable[[], object], *, is_fixing: bool, remark: str = ""
    ) -> None:
        jobs, covers = self._writer.jobs, self._writer.stored.settings.covers
        files, drafts = [row.file for row in rows], dict(self._drafts.by_id)  # as they are now
        drafted: dict[Path, Entry] = {}

        def summarise(_workspace: Workspace, progress: Progress) -> Summary:
            in_order = progress.checked(progress.in_order(files, attrgetter("location")))
            entries = [Entry(file, drafts.get(file.id, NO_DRAFT)) for file in in_order]
            drafted.update((entry.path, entry) for entry in progress.checked(entries) if entry.draft)
            edits = (
                pending_edit(each.verdict, each.draft, is_fixed=is_fixing and each.will_be_fixed) for each in entries
            )
            return Summary.of(edits, covers=covers, progress=progress)

        def write(planned: list[FileEdit], scope: Scope) -> None:
            with_drafts = [(edit, drafted[edit.path]) for edit in planned if drafted and edit.path in drafted]

            def written(paths: set[Path]) -> None:
                left = {}
                for edit, entry in with_drafts:
                    is_untouched_since = self._drafts.of(entry.id) is entry.draft
                    if edit.path in paths and is_untouched_since:
                        left[entry.id] = left_after(entry.draft, scope.apply([edit])[0], edit)
                self._drafts.settle(left)
                self._drafts.store()
                if not any(self._drafts.of(entry.id) for _, entry in with_drafts):
                    then()

            self._writer.write(lambda: scope.apply(planned), OpenBatch(title), written)

        def confirm(summary: Summary) -> None:
            if not summary.edits:
                jobs.report(summary.left_out or tr("The files already have those tags."))
            elif not any(dialog.isVisible() for dialog in self._window.findChildren(ConfirmDialog)):
                ConfirmDialog(
                    self._window, jobs, title, summary, lambda scope: write(summary.edits, scope), remark
                ).open()

        jobs.fetch(summarise, confirm, self, tr("Gathering the changes") if len(files) > _GATHERED_AT_ONCE else "")

    def may_close(self, close: Callable[[], object]) -> bool:
        """The collection keeps its files' changes. For files that are open just for now, it asks, and then closes."""
        drafted = (self._files.rows.get(number) for number in self._drafts.by_id)
        ids = [row.id for row in drafted if row and row.is_drafted and row.file.is_just_for_now]
        if not ids:
            return True

        def discard() -> None:
            self._drafts.settle(dict.fromkeys(ids, NO_DRAFT))
            close()

        text = trn(
            "{count} file that is open just for now has changes that are not saved.",
            "{count} files that are open just for now have changes that are not saved.",
            len(ids),
        )
        box = message(self._window, text, QMessageBox.Icon.Question)
        save = box.addButton(tr("Save…"), _Role.AcceptRole)
        save.clicked.connect(lambda: self.save(close, set(ids)))
        box.addButton(tr("Discard"), _Role.DestructiveRole).clicked.connect(discard)
        box.addButton(QMessageBox.StandardButton.Cancel)
        box.setDefaultButton(save)
        box.open()
        return False

    def bring_back(self, drafts: dict[int, Draft]) -> None:
        """Those that a window which crashed had for files outside the collection."""
        if drafts:
            self._drafts.settle(drafts)
            text = trn(
                "Earmark ended with unsaved changes to {count} file. They are back.",
                "Earmark ended with unsaved changes to {count} files. They are back.",
                len(drafts),
            )
            self._writer.jobs.report(text)
