"""The bar above the pages: the commands that are used most, and the search box."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QMenu

from earmark.gui.look.style import set_role
from earmark.gui.parts.controls import button_for, menu_button, padded, row, search_box
from earmark.gui.parts.plain import tooltip
from earmark.model.language import tr

_SEARCH_PAUSE_MS = 150


class Toolbar(QFrame):
    searched = Signal()

    def __init__(self, adding: QMenu, look_up: QAction, complete: QAction, editing: QMenu, organise: QAction) -> None:
        super().__init__()
        set_role(self, "top")
        self.add_button = menu_button(tr("Add"), adding, "folder-plus-outline", "flat")
        self.look_up_button = button_for(look_up, tr("Look up"), "web", "flat")
        self.complete_button = button_for(complete, tr("Complete"), "puzzle-plus-outline", "flat")
        self.edit_button = menu_button(tr("Edit"), editing, "pencil-outline", "flat")
        self.organise_button = button_for(organise, tr("Organise"), "folder-move-outline", "flat")
        self.search = search_box(
            tr("Search"), _SEARCH_PAUSE_MS, self.searched.emit, tr("Search, or artist:ida year<2000")
        )
        self.search.setToolTip(tooltip(tr("Words, or artist:ida, missing:cover, bitrate<192, year>1990, format:flac")))
        buttons = (self.add_button, self.look_up_button, self.complete_button, self.edit_button, self.organise_button)
        self.setLayout(layout := padded(row(*buttons, None, self.search, spacing=2), across=10, down=9))
        layout.setStretchFactor(self.search, 100)  # it takes the spare room first, up to its greatest width
        layout.setStretch(len(buttons), 1)
