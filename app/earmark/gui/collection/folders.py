"""The collection's folders: adding one, and forgetting one."""

from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.keeper import Keeper
from earmark.gui.parts.controls import Dialog, ask, button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.model.language import tr


class FoldersDialog(Dialog):
    def __init__(self, parent: QWidget, keeper: Keeper, add_folder: QAction) -> None:
        super().__init__(parent, tr("Folders"), 640, 320)
        self._keeper = keeper
        self.folders: Listing[Path] = Listing(tr("Folders"), {tr("Folder"): 60}, lambda folder: (str(folder),))
        self.remove_button = button(tr("&Remove…"), self._ask_to_remove)
        note = Text(tr("Earmark remembers these folders, and watches them while it is open."))
        buttons = self.closing_buttons(None, button(tr("&Add…"), add_folder.trigger), self.remove_button)
        self.setLayout(column(note, self.folders, buttons))
        self.folders.on_selection(lambda: self.remove_button.setEnabled(bool(self.folders.selected())))
        self.remove_button.setEnabled(False)
        keeper.jobs.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        if self.folders.items != self._keeper.folders:
            self.folders.show_items(self._keeper.folders)
            self.folders.selectRow(0)

    def _ask_to_remove(self) -> None:
        folders = self.folders.selected()
        question = tr("Forget this folder, and what it taught? No music file is touched.")
        ask(self, question, tr("Remove"), lambda: self._keeper.remove(folders))
