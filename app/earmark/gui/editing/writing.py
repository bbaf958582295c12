"""The commands that write what is pending, and those that take things back."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.drafts import Drafts
from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.history import HistoryDialog, confirm_undo
from earmark.gui.editing.saving import Saving
from earmark.gui.files.kinds import Kind
from earmark.gui.files.selection import Selection
from earmark.gui.parts.controls import action
from earmark.gui.parts.plain import literal
from earmark.gui.running.jobs import Lane
from earmark.model.language import tr
from earmark.workflows.change.undo import undoable

_Key = QKeySequence.StandardKey


class Writing(QObject):
    def __init__(self, window: QWidget, writer: Writer, drafts: Drafts, selection: Selection) -> None:
        super().__init__(window)
        self._window, self._writer, self._drafts, self._selection = window, writer, drafts, selection
        self._jobs, self._files = writer.jobs, selection.files
        self.saving = Saving(window, writer, drafts, selection.files)
        self.save = action(self, tr("&Save my changes…"), lambda: self._once_all_is_known(self._save), _Key.Save)
        self.fix_all = action(self, tr("Fix &all…"), lambda: self._once_all_is_known(self._fix_all))
        self.fix_all.setShortcuts([QKeySequence("Ctrl+Return"), QKeySequence("Ctrl+Enter")])
        self.undo = action(self, tr("&Undo…"), self._undo, _Key.Undo)
        self.redo = action(self, tr("Re&do"), lambda: drafts.step(back=False), "Ctrl+Shift+Z")
        self.history = action(self, tr("&History…"), lambda: HistoryDialog(window, writer).open(), "Ctrl+Shift+H")

    def enable(self) -> None:
        for command in (self.save, self.fix_all):  # a cell that is still being typed in counts only once they are used
            command.setEnabled(bool(self._files.rows))
        (back, forward), batch = self._drafts.labels, self._writer.stored.undoable_batch
        self.undo.setEnabled(bool(back) or (batch is not None and not self._jobs.is_busy(Lane.WRITE)))
        self.undo.setText(tr("&Undo {what}", what=back or (f"{literal(batch.description)}…" if batch else "")).strip())
        self.redo.setEnabled(bool(forward))
        self.redo.setText(tr("Re&do {what}", what=forward).strip())

    def _undo(self) -> None:
        """A pending change first; with none left, the last batch that was written."""
        self._selection.finish_typing()
        if step := self._drafts.labels[0]:
            self._drafts.step(back=True)
            self._jobs.report(tr("Undone: {what}.", what=step))
        elif batch := self._writer.stored.undoable_batch:
            self._jobs.fetch(
                lambda workspace, _: undoable(workspace, batch.id),
                lambda entries: confirm_undo(self._window, self._writer, entries),
                self,
            )

    def _save(self) -> None:
        if self._files.counts[Kind.EDITED]:
            self.saving.save()
        elif self._files.counts[Kind.PENDING]:
            key = self.fix_all.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            self._jobs.report(tr("You have no unsaved changes. Fix all ({key}) writes what Earmark proposes.", key=key))

    def _fix_all(self) -> None:
        self.saving.fix_all(self._files.shown())

    def _once_all_is_known(self, then: Callable[[], None]) -> None:
        """What is pending is known only once the typing and any write are over."""
        self._selection.finish_typing()
        if self._jobs.is_busy(Lane.WRITE):
            self._jobs.perform(lambda _: None, lambda: self._once_all_is_known(then))
        else:
            then()
