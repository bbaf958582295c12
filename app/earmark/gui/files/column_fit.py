"""Sharing the list's width among its text columns, until the person sizes one."""

from PySide6.QtCore import QEvent, QObject

from earmark.gui.files.columns import COLUMNS, STATUS_COLUMN, TRACK_COLUMN
from earmark.gui.parts.listing import RowTable

_USUAL_LETTERS = 13
_LEAST_SCALE = 0.7  # narrower than that, the list scrolls instead


class ColumnFit(QObject):
    def __init__(self, table: RowTable) -> None:
        super().__init__(table)
        self._table, self.is_on, self._is_dragging = table, True, False
        self._header = table.horizontalHeader().viewport()
        self._header.installEventFilter(self)
        table.viewport().installEventFilter(self)  # a list that opens full gets its scroll bar after its header's size
        table.horizontalHeader().sectionResized.connect(self._resized)
        for number, column in enumerate(COLUMNS):
            table.set_width(number, column.letters or _USUAL_LETTERS)

    def fit(self) -> None:
        if not self.is_on:
            return
        table, letter = self._table, self._table.fontMetrics().horizontalAdvance("n")
        shown = {at: each.letters or _USUAL_LETTERS for at, each in enumerate(COLUMNS) if not table.isColumnHidden(at)}
        fixed = sum(shown.pop(number, 0) for number in (STATUS_COLUMN, TRACK_COLUMN))
        scale = max(_LEAST_SCALE, (table.viewport().width() / letter - fixed) / max(1, sum(shown.values())))
        for number, letters in shown.items():
            table.setColumnWidth(number, int(letters * letter * scale))

    def turn_on(self) -> None:
        self.is_on = True
        self.fit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.fit()
        elif watched is self._header and event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonRelease):
            self._is_dragging = event.type() == QEvent.Type.MouseButtonPress
        return False

    def _resized(self) -> None:
        self.is_on &= not self._is_dragging
