"""Everything the user can ask of the main window, as actions for its menus and buttons."""

from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark.decide.editing.choices import Choice
from earmark.decide.upkeep.health import Ailment, Problem
from earmark.gui.collection.drafts import Drafts
from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.dialogs.history import HistoryDialog, confirm_undo
from earmark.gui.dialogs.manual import ManualDialog
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.gui.editing.editor import Editor
from earmark.gui.editing.saving import Saving
from earmark.gui.files.details import Details
from earmark.gui.files.lines import Row
from earmark.gui.files.table import FileTable
from earmark.gui.library.corrections import CorrectionsDialog
from earmark.gui.library.dialog import LibraryDialog
from earmark.gui.library.librarian import Librarian
from earmark.gui.library.packs import ask_to_export, ask_to_import
from earmark.gui.lookup.albums import AlbumLookup
from earmark.gui.lookup.songs import UnknownFiles
from earmark.gui.parts.choosing import choose_folder, choose_target, show_in_file_manager
from earmark.gui.parts.controls import action
from earmark.gui.parts.plain import message
from earmark.gui.parts.playback import Player
from earmark.gui.review.dialog import ReviewDialog
from earmark.gui.review.settling import Settling
from earmark.gui.running.jobs import Lane
from earmark.gui.tools.menu import Tools
from earmark.gui.window.collection_commands import CollectionCommands
from earmark.model.collection import Presence
from earmark.model.language import tr
from earmark.model.plain_text import readable
from earmark.model.progress import Progress
from earmark.model.verdict import Status, Verdict
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.change.undo import undoable
from earmark.workflows.files.csv_records import export_results
from earmark.workflows.workspace import Workspace

_MOST_ASKED = 200  # selected rows, for whether a command applies
_Key = QKeySequence.StandardKey


class Commands(QObject):
    demo_requested = Signal()
    everything_wanted = Signal()  # no filter may hide a file

    def __init__(
        self,
        window: QWidget,
        writer: Writer,
        librarian: Librarian,
        drafts: Drafts,
        player: Player,
        table: FileTable,
        details: Details,
    ) -> None:
        super().__init__(window)
        self._window, self._writer, self._librarian, self._drafts = window, writer, librarian, drafts
        self._player, self._table, self._details = player, table, details
        jobs, keeper, stored, files = writer.jobs, writer.keeper, writer.stored, table.files
        self._jobs, self._stored, self._files = jobs, stored, files
        self.collection, self.lookup = CollectionCommands(window, keeper, table), AlbumLookup(window, writer, table)
        self.editor, self.saving = Editor(window, jobs, drafts, table, details), Saving(window, writer, drafts, files)
        self.export = action(self, tr("&Export results as CSV…"), self._export, "Ctrl+E")
        self.quit = action(self, tr("&Quit"), window.close, "Ctrl+Q")
        self.undo = action(self, tr("&Undo…"), self._undo, _Key.Undo)
        self.redo = action(self, tr("Re&do"), lambda: drafts.step(back=False), "Ctrl+Shift+Z")
        self.save = action(self, tr("&Save my changes…"), self._save, _Key.Save)
        self.fix_all = action(self, tr("Fix &all…"), self._fix_all)
        self.fix_all.setShortcuts([QKeySequence("Ctrl+Return"), QKeySequence("Ctrl+Enter")])
        self.review = action(self, tr("&Review…"), lambda: self.open_review(files.with_status(Status.REVIEW)), "Ctrl+R")
        self.settings = action(self, tr("&Settings…"), lambda: SettingsDialog(window, stored).open(), "Ctrl+,")
        self.rescan = action(self, tr("Look a&gain"), keeper.look_again, _Key.Refresh)
        self.history = action(self, tr("&History…"), lambda: HistoryDialog(window, writer).open(), "Ctrl+Shift+H")
        self.library = action(
            self, tr("&Reference library…"), lambda: LibraryDialog(window, librarian).open(), "Ctrl+L"
        )
        self.learn_folder = action(self, tr("&Learn from a well-tagged folder…"), self._learn_folder)
        self.import_pack = action(self, tr("&Import a pack…"), lambda: ask_to_import(window, librarian))
        self.export_pack = action(self, tr("&Export a pack…"), lambda: ask_to_export(window, librarian))
        self.unknown = UnknownFiles(window, keeper, stored, files)
        self.correct = action(self, tr("&Correct references from better files…"), self._ask_to_correct)
        self.tools = Tools(window, writer, player, table)
        self.manual = action(self, tr("&Manual"), lambda: ManualDialog(window).show(), "F1")
        self.demo = action(self, tr("Try the &demo"), self.demo_requested.emit)
        self.about = action(self, tr("&About Earmark"), self._about)
        self.review_selected = action(self, tr("&Review…"), lambda: self.open_review(table.selected_rows()))
        self.play = action(self, tr("Pla&y or stop"), details.play_button.click, "Ctrl+P")
        self.tick = action(self, tr("&Tick or untick"), table.toggle_ticks)
        self.reveal = action(
            self, tr("Show in &file manager"), lambda: show_in_file_manager(table.selected_rows()[0].path)
        )
        self.identify_again = action(
            self, tr("&Identify again, thoroughly"), lambda: keeper.identify_thoroughly(self._paths())
        )
        self.learn_selected = action(self, tr("&Learn as a reference"), lambda: librarian.learn(self._paths()))
        self.accept = action(self, tr("&Accept…"), self._accept, "Ctrl+Shift+A")
        self.reject = action(self, tr("&Not this"), self._reject, "Ctrl+Shift+N")
        self.tools.mending_asked.connect(self._mend)
        self.tools.saving_asked.connect(self._fix_all)
        table.removal_asked.connect(self.collection.remove.trigger)
        table.opened.connect(self.review_selected.trigger)

    def enable(self) -> None:
        selected = self._details.rows
        files, can_write = self._files, not self._jobs.is_busy(Lane.WRITE)
        for command in (self.save, self.fix_all):  # a cell that is still being typed in counts only once they are used
            command.setEnabled(files.counts.total() > 0)
        self.review.setEnabled(can_write and files.counts[Status.REVIEW] > 0)
        (back, forward), batch = self._drafts.labels, self._stored.undoable_batch
        self.undo.setEnabled(bool(back) or (can_write and batch is not None))
        self.undo.setText(
            tr(
                "&Undo {what}", what=back or (f"{readable(batch.description).replace('&', '&&')}…" if batch else "")
            ).strip()
        )
        self.redo.setEnabled(bool(forward))
        self.redo.setText(tr("Re&do {what}", what=forward).strip())
        self.export.setEnabled(files.counts.total() > 0)
        for command in (self.tick, self.reveal, self.identify_again, self.learn_selected):
            command.setEnabled(bool(selected))
        self.export_pack.setEnabled(bool(self._stored.reference_count))
        self.unknown.enable()
        self.correct.setEnabled(files.counts.correcting > 0)
        self.collection.enable(selected)
        self.editor.enable()
        self.lookup.enable()
        self.tools.enable()
        for command in (self.review_selected, self.accept, self.reject):
            command.setEnabled(can_write and any(row.verdict.candidates for row in selected[:_MOST_ASKED]))
        self.play.setEnabled(bool(selected) and self._details.play_button.isEnabled())

    def open_review(self, rows: list[Row]) -> None:
        self.lookup.review(rows, self._review_files)

    def _review_files(self, verdicts: list[Verdict]) -> None:
        if verdicts := sorted((each for each in verdicts if each.candidates), key=lambda each: str(each.path)):
            ReviewDialog(self._window, self._writer, self._player, self._files, verdicts).open()

    def undo_batch(self, batch: int | None) -> None:
        self._jobs.fetch(
            lambda workspace, _: undoable(workspace, batch),
            lambda entries: confirm_undo(self._window, self._writer, entries),
            self,
        )

    def _undo(self) -> None:
        """A pending change first; with none left, the last batch that was written."""
        self.editor.finish_editing()
        if self._drafts.labels[0]:
            self._drafts.step(back=True)
        elif batch := self._stored.undoable_batch:
            self.undo_batch(batch.id)

    def _save(self) -> None:
        self._once_all_is_known(
            lambda: self.saving.save() if self._files.counts.drafted else self._say_nothing_to_save()
        )

    def _fix_all(self) -> None:
        self._once_all_is_known(self.saving.fix_all)

    def _once_all_is_known(self, then: Callable[[], None]) -> None:
        """What is pending is known only once the typing and any write are over."""
        self.editor.finish_editing()
        if self._jobs.is_busy(Lane.WRITE):
            self._jobs.perform(lambda _: None, lambda: self._once_all_is_known(then))
        else:
            self._files.catch_up()
            then()

    def _say_nothing_to_save(self) -> None:
        if self._files.counts.pending:
            key = self.fix_all.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            self._jobs.report(tr("You have no unsaved changes. Fix all ({key}) writes what Earmark proposes.", key=key))

    def _accept(self) -> None:
        """What was found for the selected files or albums, at one go."""
        rows = [row for row in self._table.selected_rows() if row.status in (Status.FIXABLE, Status.REVIEW)]
        covers = self._stored.settings.covers

        def summarise(_workspace: Workspace, progress: Progress) -> tuple[list[Choice], Summary]:
            verdicts = (row.verdict for row in progress.checked(rows))
            choices = [Choice(each, each.candidates[0], each.changes) for each in verdicts if not each.is_mix]
            return choices, Summary.of((choice.edit for choice in choices), covers=covers, progress=progress)

        def confirm(found: tuple[list[Choice], Summary]) -> None:
            choices, summary = found

            def confirmed(scope: Scope) -> None:
                kept = {edit.path: edit for edit in scope.apply(summary.edits)}
                Settling(self._writer).accept([each.narrowed_to(kept.get(each.verdict.path)) for each in choices])

            if summary.edits:
                ConfirmDialog(self._window, self._jobs, tr("Accept"), summary, confirmed).open()

        self._jobs.fetch(summarise, confirm, self)

    def _reject(self) -> None:
        doubtful = [row.verdict for row in self._table.selected_rows() if row.status in (Status.FIXABLE, Status.REVIEW)]
        Settling(self._writer).reject([(verdict, verdict.candidates[0]) for verdict in doubtful])

    def _mend(self, ailment: Ailment) -> None:
        remedies = {
            Problem.MISSING_TRACKS: self.lookup.choose,
            Problem.MIXED_TAGS: self.editor.tidy,
            Problem.NO_COVER: self.editor.covers.set,
            Problem.NO_NAME: self.lookup.look_up,
            Problem.REPEATED_TRACKS: self.editor.tools["number"],
            Problem.IMPOSSIBLE_YEAR: None,
            Problem.ARTIST_SPELLINGS: None,
        }
        self.everything_wanted.emit()
        self._table.select([row.id for row in map(self._files.at, ailment.paths) if row])
        if remedy := remedies.get(ailment.problem, self.tools.duplicates):
            remedy.trigger()

    def _paths(self) -> list[Path]:
        return [row.path for row in self._table.selected_rows() if row.file.presence == Presence.HERE]

    def _ask_to_correct(self) -> None:
        better = [row.verdict for row in self._files.rows.values() if row.file.has_corrections]
        CorrectionsDialog(self._window, self._librarian, better).open()

    def _learn_folder(self) -> None:
        title = tr("Learn from a well-tagged folder")
        choose_folder(self._window, title, lambda folder: self._librarian.learn([folder]))

    def _export(self) -> None:
        def export(path: Path) -> None:
            rows = self._files.rows_at(range(self._files.rowCount()))
            self._jobs.fetch(
                lambda _, job: export_results(path, [row.verdict for row in job.checked(rows)], job),
                lambda _: self._jobs.report(tr("Saved the results as {path}.", path=path)),
                self,
                tr("Exporting"),
            )

        choose_target(self._window, tr("Export the files shown"), "earmark.csv", export)

    def _about(self) -> None:
        text = tr(
            "Earmark {version}\n\nRecognises music by ear and mends its tags.\n"
            "The fingerprint is that of Jaap Haitsma and Ton Kalker.\n"
            "Free software under the GNU GPL, version 3 or later.",
            version=version("earmark"),
        )
        message(self._window, text, QMessageBox.Icon.Information).open()
