"""Everything the user can ask of the main window, as actions for its menus and buttons."""

from functools import partial
from importlib.metadata import version
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark.decide.editing.choices import Choice
from earmark.decide.upkeep.health import Ailment, Problem
from earmark.gui.controller import Controller, Report
from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.dialogs.history import HistoryDialog, confirm_undo
from earmark.gui.dialogs.manual import ManualDialog
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.gui.editing.editor import Editor
from earmark.gui.editing.saving import Saving
from earmark.gui.files.details import Details
from earmark.gui.files.lines import Row
from earmark.gui.files.table import FileTable
from earmark.gui.library.dialog import LibraryDialog
from earmark.gui.library.packs import ask_to_export, ask_to_import
from earmark.gui.library.teaching import Teaching
from earmark.gui.lookup.albums import AlbumLookup
from earmark.gui.lookup.songs import UnknownFiles
from earmark.gui.parts.choosing import choose_folder, choose_music, choose_target, show_in_file_manager
from earmark.gui.parts.controls import action
from earmark.gui.parts.plain import message
from earmark.gui.review.dialog import ReviewDialog
from earmark.gui.review.settling import Settling
from earmark.gui.running.jobs import Lane, window_first
from earmark.gui.tools.menu import Tools
from earmark.model.changes.edits import FileEdit
from earmark.model.language import readable, tr, trn
from earmark.model.verdict import Status, Verdict
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.change.undo import undoable
from earmark.workflows.files.csv_records import export_results

_Key = QKeySequence.StandardKey


class Commands(QObject):
    demo_requested = Signal()
    everything_wanted = Signal()  # no filter may hide a file

    def __init__(self, window: QWidget, controller: Controller, table: FileTable, details: Details) -> None:
        super().__init__(window)
        self._window, self._controller, self._table, self._details = window, controller, table, details
        files = controller.files
        self.teaching, self.lookup = Teaching(window, controller), AlbumLookup(window, controller, table)
        self.editor, self.saving = Editor(window, controller, table, details), Saving(window, controller)
        self.add_folder = action(self, tr("Add &folder…"), self._add_folder, _Key.Open)
        self.add_files = action(
            self, tr("Add fi&les…"), lambda: choose_music(window, tr("Add files"), self.teaching.add), "Ctrl+Shift+O"
        )
        self.export = action(self, tr("&Export results as CSV…"), self._export, "Ctrl+E")
        self.clear = action(self, tr("&Clear the list"), lambda: self._remove(list(files.rows.values())))
        self.quit = action(self, tr("&Quit"), window.close, "Ctrl+Q")
        self.undo = action(self, tr("&Undo…"), self._undo, _Key.Undo)
        self.redo = action(self, tr("Re&do"), lambda: controller.drafts.step(back=False), "Ctrl+Shift+Z")
        self.fix_all = action(self, tr("Fix all and &save…"), self._save)
        self.fix_all.setShortcuts([QKeySequence(_Key.Save), QKeySequence("Ctrl+Return")])
        self.review = action(self, tr("&Review…"), lambda: self.open_review(files.verdicts(Status.REVIEW)), "Ctrl+R")
        self.settings = action(self, tr("&Settings…"), lambda: SettingsDialog(window, controller).open(), "Ctrl+,")
        self.rescan = action(self, tr("Look a&gain"), controller.rescan, _Key.Refresh)
        self.history = action(self, tr("&History…"), lambda: HistoryDialog(window, controller).open(), "Ctrl+Shift+H")
        self.library = action(
            self, tr("&Reference library…"), lambda: LibraryDialog(window, controller).open(), "Ctrl+L"
        )
        self.learn_folder = action(self, tr("&Learn from a well-tagged folder…"), self._learn_folder)
        self.import_pack = action(self, tr("&Import a pack…"), lambda: ask_to_import(window, controller))
        self.export_pack = action(self, tr("&Export a pack…"), lambda: ask_to_export(window, controller))
        self.unknown = UnknownFiles(window, controller)
        self.tools = Tools(window, controller, table)
        self.manual = action(self, tr("&Manual"), lambda: ManualDialog(window).show(), "F1")
        self.demo = action(self, tr("Try the &demo"), self.demo_requested.emit)
        self.about = action(self, tr("&About Earmark"), self._about)
        self.review_selected = action(self, tr("&Review…"), lambda: self.open_review(table.selected()))
        self.play = action(self, tr("Pla&y or stop"), details.play_button.click, "Ctrl+P")
        self.tick = action(self, tr("&Tick or untick"), table.toggle_ticks)
        self.reveal = action(self, tr("Show in &file manager"), lambda: show_in_file_manager(self._paths()[0]))
        self.identify_again = action(
            self, tr("&Identify again, thoroughly"), lambda: controller.scan(self._paths(), thorough=True)
        )
        self.learn_selected = action(self, tr("&Learn as a reference"), lambda: controller.learn(self._paths()))
        self.accept = action(self, tr("&Accept…"), self._accept, "Ctrl+Shift+A")
        self.reject = action(self, tr("&Not this"), self._reject, "Ctrl+Shift+N")
        self.remove = action(self, tr("Rem&ove from the list"), lambda: self._remove(table.selected_rows()))
        self.tools.mending_asked.connect(self._mend)
        self.tools.saving_asked.connect(self._save)
        table.removal_asked.connect(self.remove.trigger)
        table.opened.connect(self.review_selected.trigger)

    def enable(self) -> None:
        controller, selected = self._controller, self._details.rows
        files, can_write = controller.files, not controller.jobs.is_busy(Lane.WRITE)
        self.fix_all.setEnabled(files.counts.total() > 0)
        self.review.setEnabled(can_write and files.counts[Status.REVIEW] > 0)
        (back, forward), batch = controller.drafts.labels, controller.undoable_batch
        self.undo.setEnabled(bool(back) or (can_write and batch is not None))
        self.undo.setText(
            tr(
                "&Undo {what}", what=back or (f"{readable(batch.description).replace('&', '&&')}…" if batch else "")
            ).strip()
        )
        self.redo.setEnabled(bool(forward))
        self.redo.setText(tr("Re&do {what}", what=forward).strip())
        for command in (self.export, self.clear, self.rescan):
            command.setEnabled(files.counts.total() > 0)
        for command in (self.tick, self.reveal, self.identify_again, self.learn_selected, self.remove):
            command.setEnabled(bool(selected))
        self.export_pack.setEnabled(bool(controller.reference_count))
        self.unknown.enable()
        self.teaching.enable()
        self.editor.enable()
        self.lookup.enable()
        self.tools.enable()
        for command in (self.review_selected, self.accept, self.reject):
            command.setEnabled(can_write and any(row.verdict.candidates for row in selected))
        self.play.setEnabled(bool(selected) and self._details.play_button.isEnabled())

    @window_first()
    def open_review(self, verdicts: list[Verdict]) -> None:
        self.lookup.review(verdicts, self._review_files)

    def _review_files(self, verdicts: list[Verdict]) -> None:
        if verdicts := sorted((each for each in verdicts if each.candidates), key=lambda each: str(each.path)):
            ReviewDialog(self._window, self._controller, verdicts).open()

    def undo_batch(self, batch: int | None) -> None:
        self._controller.jobs.fetch(
            lambda workspace, _: undoable(workspace, batch),
            lambda entries: confirm_undo(self._window, self._controller, entries),
            self,
        )

    def _undo(self) -> None:
        """A pending change first; with none left, the last batch that was written."""
        self.editor.finish_editing()
        if self._controller.drafts.labels[0]:
            self._controller.drafts.step(back=True)
        elif batch := self._controller.undoable_batch:
            self.undo_batch(batch.id)

    def _save(self) -> None:
        self.editor.finish_editing()
        if self._controller.jobs.is_busy(Lane.WRITE):  # what is pending is known only once that is over
            self._controller.jobs.perform(lambda _: None, self._save)
        elif self._controller.files.pending_count:
            self.saving.save()

    def _remove(self, rows: list[Row]) -> None:
        self._controller.files.remove([row.verdict.path for row in rows if not row.is_drafted])
        if kept := sum(row.is_drafted for row in rows):
            text = trn(
                "{count} file stays, as it has unsaved changes.",
                "{count} files stay, as they have unsaved changes.",
                kept,
            )
            self._controller.reported.emit(Report(text))

    def _accept(self) -> None:
        """What was found for the selected files or albums, at one go."""
        doubtful = (v for v in self._table.selected() if v.best and not v.is_mix and v.status != Status.CORRECT)
        choices, controller = [Choice(v, v.candidates[0], v.changes) for v in doubtful], self._controller

        def confirmed(edits: list[FileEdit], scope: Scope) -> None:
            kept, settling = {edit.path: edit for edit in scope.apply(edits)}, Settling(controller)
            settling.accept([choice.narrowed_to(kept.get(choice.verdict.path)) for choice in choices])
            settling.finish()

        def confirm(summary: Summary) -> None:
            if summary.edits:
                ConfirmDialog(
                    self._window, controller.jobs, tr("Accept"), summary, partial(confirmed, summary.edits)
                ).open()

        covers = controller.settings.covers
        controller.jobs.fetch(
            lambda _, job: Summary.of((c.edit for c in choices), covers=covers, progress=job), confirm, self
        )

    def _reject(self) -> None:
        doubtful = (each for each in self._table.selected() if each.status in (Status.FIXABLE, Status.REVIEW))
        Settling(self._controller).reject([(verdict, verdict.candidates[0]) for verdict in doubtful])

    def _mend(self, ailment: Ailment) -> None:
        remedies = {
            Problem.MISSING_TRACKS: self.lookup.choose,
            Problem.MIXED_TAGS: self.editor.tidy,
            Problem.NO_COVER: self.editor.covers.set,
        }
        self.everything_wanted.emit()
        self._table.select(list(ailment.paths))
        remedies.get(ailment.problem, self.tools.duplicates).trigger()

    def _paths(self) -> list[Path]:
        return [verdict.path for verdict in self._table.selected()]

    def _add_folder(self) -> None:
        choose_folder(self._window, tr("Add a folder of music"), lambda folder: self.teaching.add([folder]))

    def _learn_folder(self) -> None:
        title = tr("Learn from a well-tagged folder")
        choose_folder(self._window, title, lambda folder: self._controller.learn([folder]))

    def _export(self) -> None:
        def export(path: Path) -> None:
            verdicts = [row.verdict for row in files.rows_at(range(files.rowCount()))]
            done = Report(tr("Saved the results as {path}.", path=path))
            controller.jobs.fetch(
                lambda _, progress: export_results(path, verdicts, progress),
                lambda _: controller.reported.emit(done),
                self,
                tr("Exporting"),
            )

        controller, files = self._controller, self._controller.files
        choose_target(self._window, tr("Export the files shown"), "earmark.csv", export)

    def _about(self) -> None:
        text = tr(
            "Earmark {version}\n\nRecognises music by ear and mends its tags.\n"
            "The fingerprint is that of Jaap Haitsma and Ton Kalker.\n"
            "Free software under the GNU GPL, version 3 or later.",
            version=version("earmark"),
        )
        message(self._window, text, QMessageBox.Icon.Information).open()
