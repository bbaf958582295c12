"""Writing all that is pending as one batch, and not losing it when the window closes or crashes."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark.decide.editing.drafts import left_after, pending_edit
from earmark.gui.controller import Controller, Report
from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.parts.plain import message
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import FileEdit
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.workspace import Workspace

_Role = QMessageBox.ButtonRole


class Saving(QObject):
    def __init__(self, window: QWidget, controller: Controller) -> None:
        super().__init__(window)
        self._window, self._controller, self._drafts = window, controller, controller.drafts
        controller.jobs.fetch(lambda *_: self._drafts.file.left_behind(), self._offer_again, self)

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        """`then` follows once all has been written."""
        controller, rows, drafts = self._controller, self._controller.files.pending(), dict(self._drafts.by_path)
        title, covers = (
            tr("Save changes") if controller.files.drafted_count else tr("Fix all"),
            controller.settings.covers,
        )

        def summarise(_workspace: Workspace, progress: Progress) -> Summary:
            edits = (
                pending_edit(row.verdict, row.draft, ticked=row.ticked)
                for row in sorted(rows, key=lambda row: row.path)
            )
            return Summary.of(edits, covers=covers, progress=progress)

        def write(planned: list[FileEdit], scope: Scope) -> None:
            def written(paths: set[Path]) -> None:
                untouched = (
                    e
                    for e in planned
                    if e.path in paths and e.path in drafts and self._drafts.by_path.get(e.path) is drafts[e.path]
                )
                self._drafts.settle({e.path: left_after(drafts[e.path], scope.apply([e])[0], e) for e in untouched})
                if not any(map(self._drafts.by_path.__contains__, (edit.path for edit in planned))):
                    then()

            controller.write(lambda: scope.apply(planned), OpenBatch(title), written)

        def confirm(summary: Summary) -> None:
            if not summary.edits:
                controller.reported.emit(Report(summary.left_out or tr("The files already have those tags.")))
            elif not any(dialog.isVisible() for dialog in self._window.findChildren(ConfirmDialog)):
                ConfirmDialog(
                    self._window, controller.jobs, title, summary, lambda scope: write(summary.edits, scope)
                ).open()

        controller.jobs.fetch(summarise, confirm, self)

    def ask_before_closing(self, close: Callable[[], object]) -> None:
        count = self._controller.files.drafted_count
        text = trn(
            "{count} file has changes that are not saved.", "{count} files have changes that are not saved.", count
        )
        box = message(self._window, text, QMessageBox.Icon.Question)
        save = box.addButton(tr("Save…"), _Role.AcceptRole)
        save.clicked.connect(lambda: self.save(close))
        box.addButton(tr("Discard"), _Role.DestructiveRole).clicked.connect(lambda: close())
        box.addButton(QMessageBox.StandardButton.Cancel)
        box.setDefaultButton(save)
        box.open()

    def _offer_again(self, found: tuple[dict[Path, Draft], list[Path]]) -> None:
        drafts, files = found

        def restore() -> None:
            self._drafts.change(tr("restoring"), drafts)
            self._controller.scan(list(drafts))
            self._drafts.file.save(self._drafts.by_path)
            self._drafts.file.discard(files)

        if drafts:
            text = trn(
                "Earmark ended with unsaved changes to {count} file. Bring them back?",
                "Earmark ended with unsaved changes to {count} files. Bring them back?",
                len(drafts),
            )
            box = message(self._window, text, QMessageBox.Icon.Question)
            box.addButton(tr("Bring them back"), _Role.AcceptRole).clicked.connect(restore)
            box.addButton(tr("Discard"), _Role.DestructiveRole).clicked.connect(
                lambda: self._drafts.file.discard(files)
            )
            box.addButton(tr("Later"), _Role.RejectRole)
            box.open()
