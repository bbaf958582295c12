"""Everything the person can ask of the main window, as actions for its menus and buttons."""

from importlib.metadata import version
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark.gui.collection.drafts import Drafts
from earmark.gui.collection.writer import Writer
from earmark.gui.completing.commands import Completing
from earmark.gui.dialogs.manual import ManualDialog
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.gui.editing.editor import Editor
from earmark.gui.editing.writing import Writing
from earmark.gui.files.checkups import Checkups
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection, Subjects
from earmark.gui.library.commands import LibraryCommands
from earmark.gui.library.librarian import Librarian
from earmark.gui.lookup.albums import AlbumLookup
from earmark.gui.lookup.songs import UnknownFiles
from earmark.gui.naming.commands import Naming
from earmark.gui.parts.choosing import choose_target, show_in_file_manager
from earmark.gui.parts.controls import action
from earmark.gui.parts.plain import message
from earmark.gui.parts.playback import Player, why_no_playback
from earmark.gui.review.commands import Reviewing
from earmark.gui.tools.menu import Tools
from earmark.gui.window.collection_commands import CollectionCommands
from earmark.model.collection import Presence
from earmark.model.language import tr
from earmark.wording.completion import GENRES_CREDIT
from earmark.workflows.files.csv_records import export_results


class Commands(QObject):
    demo_requested = Signal()

    def __init__(
        self,
        window: QWidget,
        writer: Writer,
        librarian: Librarian,
        drafts: Drafts,
        player: Player,
        selection: Selection,
        checkups: Checkups,
    ) -> None:
        super().__init__(window)
        self._window, self._jobs, self._player, self._selection = window, writer.jobs, player, selection
        self._keeper, self._checkups = writer.keeper, checkups
        keeper, stored = writer.keeper, writer.stored
        self.collection = CollectionCommands(window, keeper, selection)
        self.editor, self.writing = (
            Editor(window, writer.jobs, drafts, selection),
            Writing(window, writer, drafts, selection),
        )
        saving = self.writing.saving
        self.reviewing = Reviewing(window, writer, player, selection)
        self.naming = Naming(window, drafts, player, selection, checkups, lambda ids: saving.save(only=ids))
        self.lookup = AlbumLookup(window, writer, selection, self.reviewing.choose_edition)
        self.unknown = UnknownFiles(window, keeper, stored, selection)
        self.completing = Completing(window, writer, selection, self.editor.covers.set_from)
        self.library = LibraryCommands(window, librarian, stored, selection)
        self.tools = Tools(window, writer, player, selection, saving.fix_all)
        self.export = action(self, tr("&Export results as CSV…"), self._export, "Ctrl+E")
        self.quit = action(self, tr("&Quit"), window.close, "Ctrl+Q")
        self.settings = action(self, tr("&Settings…"), lambda: SettingsDialog(window, stored).open(), "Ctrl+,")
        self.rescan = action(self, tr("Look a&gain"), self._look_again, QKeySequence.StandardKey.Refresh)
        self.manual = action(self, tr("&Manual"), lambda: ManualDialog(window).show(), "F1")
        self.demo = action(self, tr("Try the &demo"), self.demo_requested.emit)
        self.about = action(self, tr("&About Earmark"), self._about)
        self.play = action(self, tr("Pla&y or stop"), self._play_or_stop, "Ctrl+P")
        self.reveal = action(self, tr("Show in &file manager"), lambda: show_in_file_manager(selection.rows()[0].path))
        self.identify_again = action(self, tr("&Identify again, thoroughly"), self._identify_again)

    def enable(self, selected: list[Row]) -> None:
        for group in (self.writing, self.naming, self.unknown, self.tools):
            group.enable()
        for of_the_selection in (
            self.collection,
            self.editor,
            self.reviewing,
            self.lookup,
            self.completing,
            self.library,
        ):
            of_the_selection.enable(selected)
        self.export.setEnabled(bool(self._selection.files.rows))
        for command in (self.reveal, self.identify_again):
            command.setEnabled(bool(selected))
        can_begin = bool(selected) and selected[0].is_at_hand and not why_no_playback()
        self.play.setEnabled(can_begin or self._player.path is not None)

    def _look_again(self) -> None:
        self._keeper.look_again()
        self._checkups.start_afresh()

    def _play_or_stop(self) -> None:
        """Another song than the one that is playing begins at once."""
        path = next((row.path for row in self._selection.rows()), None)
        if path and path != self._player.path:
            self._player.play(path)
        else:
            self._player.stop()

    def _identify_again(self) -> None:
        self._keeper.identify_thoroughly(
            [row.path for row in self._selection.rows() if row.file.presence == Presence.HERE]
        )

    def _export(self) -> None:
        files, selected = self._selection.files, self._selection.rows()
        subjects = Subjects(selected or files.rows_at(range(files.rowCount())), bool(selected))

        def export(path: Path) -> None:
            self._jobs.fetch(
                lambda _, job: export_results(path, [row.verdict for row in job.checked(subjects.rows)], job),
                lambda _: self._jobs.report(tr("Saved the results as {path}.", path=path)),
                self,
                tr("Exporting"),
            )

        choose_target(self._window, tr("Export {files}", files=subjects.in_words), "earmark.csv", export)

    def _about(self) -> None:
        text = tr(
            "Earmark {version}\n\nRecognises music by ear and mends its tags.\n"
            "The fingerprint is that of Jaap Haitsma and Ton Kalker.\n"
            "The icons are Material Design Icons, by Pictogrammers, under the Apache License 2.0.\n"
            "{genres}\n"
            "Free software under the GNU GPL, version 3 or later.",
            genres=GENRES_CREDIT,
            version=version("earmark"),
        )
        message(self._window, text, QMessageBox.Icon.Information).open()
