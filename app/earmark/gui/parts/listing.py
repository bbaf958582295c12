"""A read-only table over any list. Only the rows on screen are ever turned into text."""

import os
from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import Any, Generic, TypeVar

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    Qt,
)
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QSizePolicy, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from earmark.gui.look.drawing import shortened
from earmark.gui.parts.plain import tooltip

T = TypeVar("T")
Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
Role = Qt.ItemDataRole


class RowTable(QTableView):
    def __init__(self, name: str, model: QAbstractItemModel) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(name)
        self.setModel(model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        # A header that shares the table's selection asks about every selected row each time it is painted.
        header.setSelectionModel(QItemSelectionModel(model, header))

    def selected_numbers(self) -> list[int]:
        ranges = self.selectionModel().selection().toList()
        return sorted({number for part in ranges for number in range(part.top(), part.bottom() + 1)})

    def lines_in(self, area: QRect) -> range:
        """The numbers of the lines in this part of the viewport."""
        first, last = self.rowAt(max(0, area.top())), self.rowAt(area.bottom() + 1)
        return range(first, last + 1 if last >= 0 else self.model().rowCount()) if first >= 0 else range(0)

    def keep_room_for(self, rows: int) -> None:
        """It takes what height is left, but no less than so many rows need."""
        self.setMinimumHeight((rows + 1) * self.verticalHeader().defaultSectionSize() + 6)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)

    def set_width(self, column: int, letters: int) -> None:
        self.setColumnWidth(column, letters * self.fontMetrics().horizontalAdvance("n"))


class _ListModel(QAbstractTableModel):
    def __init__(self, headings: list[str], cells: Callable[[Any], Sequence[str]]) -> None:
        super().__init__()
        self.items: list[Any] = []
        self._headings, self._cells = headings, cells

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> str | None:
        return self._headings[section] if (orientation, role) == (Qt.Orientation.Horizontal, Role.DisplayRole) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> str | None:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        text = self._cells(self.items[index.row()])[index.column()]
        return shortened(text) if role == Role.DisplayRole else tooltip(text)


class _PathsKeepTheirEnds(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if PurePath(option.text).is_absolute():
            option.textElideMode = Qt.TextElideMode.ElideLeft
        elif os.sep in option.text:
            option.textElideMode = Qt.TextElideMode.ElideMiddle


class Listing(RowTable, Generic[T]):
    def __init__(self, name: str, widths: dict[str, int], cells: Callable[[T], Sequence[str]]) -> None:
        """`widths` gives each column's heading and its width in letters."""
        self._model = _ListModel(list(widths), cells)
        super().__init__(name, self._model)
        self._model.setParent(self)
        self.setItemDelegate(_PathsKeepTheirEnds(self))
        self._letters, self._shares_width = list(widths.values()), False
        for number, letters in enumerate(self._letters):
            self.set_width(number, letters)

    @property
    def items(self) -> list[T]:
        return self._model.items

    def share_the_width(self) -> None:
        """Its columns grow and shrink with it, in the ratio of their letters."""
        self._shares_width = True

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._shares_width and event.size().width() != event.oldSize().width():
            for number, letters in enumerate(self._letters):
                self.setColumnWidth(number, event.size().width() * letters // sum(self._letters))
        super().resizeEvent(event)

    def show_items(self, items: Sequence[T]) -> None:
        self._model.beginResetModel()
        self._model.items = list(items)
        self._model.endResetModel()

    def append(self, item: T) -> None:
        self._model.beginInsertRows(ROOT, len(self.items), len(self.items))
        self.items.append(item)
        self._model.endInsertRows()

    def selected(self) -> list[T]:
        return [self.items[number] for number in self.selected_numbers()]

    def on_selection(self, command: Callable[[], object]) -> None:
        self.selectionModel().selectionChanged.connect(lambda *_: command())
        self._model.modelReset.connect(lambda: command())
