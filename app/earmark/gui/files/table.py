"""The file list: two lines to a row, with each new value over the one it replaces."""

from pathlib import Path

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QColor, QFont, QFontMetrics, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from earmark.gui.files.columns import COLUMNS, FILE_COLUMN, STATUS_COLUMN, Row
from earmark.gui.files.model import FileModel
from earmark.gui.parts.colours import faded, muted, status_colour
from earmark.gui.parts.listing import Index, RowTable
from earmark.gui.parts.plain import emphasised, shortened
from earmark.model.language import tr
from earmark.model.verdict import Status, Verdict

_MARGIN = 5
_BOX_WIDTH = 20
_MOST_RESELECTED = 500
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class FileTable(RowTable):
    picked = Signal()  # the selection, or what is known of it, has changed

    def __init__(self, files: FileModel) -> None:
        super().__init__(tr("Files"), files)
        self.files = files
        self._chosen: list[Path] = []
        self.setItemDelegate(_TwoLines(self))
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setSectionsMovable(True)
        header.setSortIndicator(FILE_COLUMN, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.column_actions = [self._column_action(number) for number in range(len(COLUMNS))][FILE_COLUMN + 1 :]
        header.addActions(self.column_actions)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._settle = QTimer(self, singleShot=True, interval=30)
        self._settle.timeout.connect(self._announce)
        self.selectionModel().selectionChanged.connect(self._soon)
        files.dataChanged.connect(self._soon)
        files.modelReset.connect(self._reselect)

    def selected(self) -> list[Verdict]:
        return self.files.verdicts_at(self.selected_numbers())

    def select(self, paths: list[Path]) -> None:
        selection = QItemSelection()
        numbers = [number for path in paths if (number := self.files.number_of(path)) is not None]
        for number in numbers:
            selection.select(self.files.index(number, 0), self.files.index(number, len(COLUMNS) - 1))
        if numbers:
            self.setCurrentIndex(self.files.index(numbers[0], FILE_COLUMN))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._announce()

    def toggle_ticks(self) -> None:
        paths = {verdict.path for verdict in self.selected() if verdict.status == Status.FIXABLE}
        self.files.tick(paths, ticked=not paths <= {verdict.path for verdict in self.files.ticked()})

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.toggle_ticks()
        else:
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On a tick box it is a second click, which Qt would swallow."""
        index = self.indexAt(point := event.position().toPoint())
        has_box = index.isValid() and index.flags() & Qt.ItemFlag.ItemIsUserCheckable
        if has_box and point.x() < self.visualRect(index).left() + _MARGIN + _BOX_WIDTH:
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.files.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(muted(self.palette()))
                text = tr("No file fits this tab or search.")
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)

    def keyboardSearch(self, _search: str) -> None:
        """Qt's would read every row; the search box does this job."""

    def _soon(self) -> None:
        if not self._settle.isActive():
            self._settle.start()

    def _announce(self) -> None:
        self._chosen = [verdict.path for verdict in self.files.verdicts_at(self.selected_numbers()[:_MOST_RESELECTED])]
        self.picked.emit()

    def _reselect(self) -> None:
        self.select(self._chosen if len(self._chosen) < _MOST_RESELECTED else [])

    def _column_action(self, number: int) -> QAction:
        column = COLUMNS[number]
        self.set_width(number, column.letters or 16)
        self.setColumnHidden(number, not column.letters)
        toggle = QAction(column.heading, self, checkable=True, checked=bool(column.letters))
        toggle.setData(number)
        toggle.toggled.connect(lambda is_shown: self.setColumnHidden(number, not is_shown))
        return toggle


class _TwoLines(QStyledItemDelegate):
    def __init__(self, table: FileTable) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        table, line, palette = self._table, self._table.files.line(index.row()), option.palette
        area, font = option.rect.adjusted(_MARGIN, 3, -_MARGIN, -3), QFont(option.font)
        colour = palette.color(QPalette.ColorRole.Text)
        painter.save()
        if not isinstance(line, Row):  # each cell shows its part of one heading that spans them all
            painter.setClipRect(option.rect)
            painter.fillRect(option.rect, palette.window())
            area = QRect(_MARGIN, area.y(), table.viewport().width() - 2 * _MARGIN, area.height())
            _draw(painter, area, line.folder, emphasised(font), colour, Qt.TextElideMode.ElideLeft)
            painter.restore()
            return
        is_selected = bool(option.state & QStyle.StateFlag.State_Selected)
        background = QStyleOptionViewItem(option)
        background.state &= ~QStyle.StateFlag.State_HasFocus
        if index.column() == STATUS_COLUMN:
            self.initStyleOption(background, index)
            background.text = ""
            area.setLeft(area.left() + _BOX_WIDTH)
        table.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, background, painter, table)
        cell = COLUMNS[index.column()].cell(line.verdict)
        colour = first_colour = palette.color(QPalette.ColorRole.HighlightedText) if is_selected else colour
        if (cell.is_change or index.column() == STATUS_COLUMN) and not is_selected:
            first_colour = status_colour(line.verdict.status, palette)
        if cell.under or cell.is_change:
            lower = area.adjusted(0, area.height() // 2, 0, 0)
            area.setHeight(area.height() // 2)
            small = QFont(font)
            small.setPointSizeF(font.pointSizeF() * 0.92)
            small.setStrikeOut(cell.is_change and bool(cell.under))
            _draw(painter, lower, cell.under or "—", small, faded(colour, 0.85 if is_selected else 0.66))
        _draw(painter, area, cell.text, font, first_colour)
        painter.restore()


def _draw(
    painter: QPainter,
    area: QRect,
    text: str,
    font: QFont,
    colour: QColor,
    elide: Qt.TextElideMode = Qt.TextElideMode.ElideRight,
) -> None:
    painter.setFont(font)
    painter.setPen(colour)
    text = QFontMetrics(font).elidedText(shortened(text), elide, area.width())
    painter.drawText(area, _LEFT | Qt.TextFlag.TextDontClip, text)
