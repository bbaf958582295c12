"""The commands of the reference library."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection
from earmark.gui.library.corrections import CorrectionsDialog
from earmark.gui.library.dialog import LibraryDialog
from earmark.gui.library.librarian import Librarian
from earmark.gui.library.packs import ask_to_export, ask_to_import
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import action
from earmark.gui.running.stored import Stored
from earmark.model.collection import Presence
from earmark.model.language import tr


class LibraryCommands(QObject):
    def __init__(self, window: QWidget, librarian: Librarian, stored: Stored, selection: Selection) -> None:
        super().__init__(window)
        self._window, self._librarian, self._stored, self._selection = window, librarian, stored, selection
        self.open = action(self, tr("&Reference library…"), lambda: LibraryDialog(window, librarian).open(), "Ctrl+L")
        self.learn_folder = action(self, tr("&Learn from a well-tagged folder…"), self._learn_folder)
        self.learn_selected = action(self, tr("&Learn as a reference"), self._learn_selected)
        self.correct = action(self, tr("&Correct references from better files…"), self._ask_to_correct)
        self.import_pack = action(self, tr("&Import a pack…"), lambda: ask_to_import(window, librarian))
        self.export_pack = action(self, tr("&Export a pack…"), lambda: ask_to_export(window, librarian))

    def enable(self, selected: list[Row]) -> None:
        self.learn_selected.setEnabled(bool(selected))
        self.correct.setEnabled(self._selection.files.counts[Kind.BETTER_THAN_KNOWN] > 0)
        self.export_pack.setEnabled(bool(self._stored.reference_count))

    def _learn_folder(self) -> None:
        title = tr("Learn from a well-tagged folder")
        choose_folder(self._window, title, lambda folder: self._librarian.learn([folder]))

    def _learn_selected(self) -> None:
        self._librarian.learn([row.path for row in self._selection.rows() if row.file.presence == Presence.HERE])

    def _ask_to_correct(self) -> None:
        better = [row.verdict for row in self._selection.files.of_kind(Kind.BETTER_THAN_KNOWN)]
        CorrectionsDialog(self._window, self._librarian, better).open()
