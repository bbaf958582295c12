"""Keeping the window as the person left it: its size, the view, the columns and the order."""

from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction, QStandardItemModel
from PySide6.QtWidgets import QHeaderView, QMainWindow, QSplitter

from earmark.gui.files.columns import COLUMNS, EDITABLE, NUMBER_OF
from earmark.gui.music.column_layout import Columns
from earmark.gui.music.page import MusicPage
from earmark.gui.window.memory import Memory, as_json


class _Listing(NamedTuple):
    of_albums: Columns
    of_grid: Columns
    sorted_by: str
    is_falling: bool


class LayoutMemory:
    def __init__(
        self, memory: Memory, window: QMainWindow, splitter: QSplitter, music: MusicPage, old_values: QAction
    ) -> None:
        self._memory, self._window, self._splitter, self._music = memory, window, splitter, music
        self._old_values = old_values

    def keep(self) -> None:
        table = self._music.table
        order = table.files.view.order
        listing = _Listing(table.columns.of_albums, table.columns.of_grid, COLUMNS[order.column].name, order.is_falling)
        self._memory.keep(
            {
                "geometry": self._window.saveGeometry(),
                "inspector": self._splitter.saveState(),
                "listing": as_json(listing),
                "flat": not self._music.is_grouped,
                "old_values": self._old_values.isChecked(),
                "last_seen": as_json(date.today()),
            }
        )

    def recall(self) -> None:
        memory, table = self._memory, self._music.table
        memory.restore({"geometry": self._window.restoreGeometry, "inspector": self._splitter.restoreState})
        if listing := memory.recalled("listing", _Listing):
            table.columns.of_albums, table.columns.of_grid = _known(listing.of_albums), _known(listing.of_grid)
            if listing.sorted_by in NUMBER_OF:
                order = Qt.SortOrder.DescendingOrder if listing.is_falling else Qt.SortOrder.AscendingOrder
                table.sortByColumn(NUMBER_OF[listing.sorted_by], order)
        else:
            memory.restore({"headings": self._take_released_columns})
        self._music.show_albums(is_grouped=not memory.is_on("flat"))
        self._old_values.setChecked(memory.is_on("old_values"))

    def _take_released_columns(self, state: QByteArray) -> None:
        """Earlier releases kept one header's state. The fields that it showed go into the grid."""
        header, grid = QHeaderView(Qt.Orientation.Horizontal), self._music.table.columns.of_grid
        header.setModel(QStandardItemModel(0, len(COLUMNS) - 1, header))  # it had no column of ticks
        if header.restoreState(state):
            shown = [COLUMNS[number].name for number in sorted(EDITABLE) if not header.isSectionHidden(number)]
            grid.names += [name for name in shown if name not in grid.names]


def _known(columns: Columns) -> Columns:
    """Without those that only another release has."""
    return Columns([name for name in columns.names if name in NUMBER_OF], columns.widths)
