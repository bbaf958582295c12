"""Drawing the list's lines, with each changed cell marked."""

from itertools import islice

from PySide6.QtCore import QModelIndex, QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPalette
from PySide6.QtWidgets import QStyle, QStyleOptionButton, QStyleOptionViewItem, QTableView

from earmark.gui.files.columns import COLUMNS, EDITABLE, STATUS_COLUMN
from earmark.gui.files.lines import AlbumLine, Line, Row
from earmark.gui.files.model import FileModel
from earmark.gui.files.upkeep import Upkeep
from earmark.gui.parts.colours import LOOKS, Look, draft_colour, faded, look_of, status_colour
from earmark.gui.parts.plain import emphasised, shortened
from earmark.gui.running.jobs import window_first
from earmark.model.verdict import Status

MARGIN, ARROW_WIDTH, BOX_WIDTH = 5, 16, 20

_SAMPLED = 50  # of an album's files, for whether all are absent or left alone
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_BOX_STATES = {
    Qt.CheckState.Checked: QStyle.StateFlag.State_On,
    Qt.CheckState.Unchecked: QStyle.StateFlag.State_Off,
    Qt.CheckState.PartiallyChecked: QStyle.StateFlag.State_NoChange,
}


class LinePainter:
    """It draws whole lines. Qt would ask for each cell, which in Python takes twice as long."""

    def __init__(self, table: QTableView, files: FileModel, upkeep: Upkeep) -> None:
        self._table, self._files, self._upkeep = table, files, upkeep
        self.shows_old_values = False

    def box_left(self) -> int:
        return MARGIN + ARROW_WIDTH * self._files.view.is_grouped

    @window_first()
    def paint(self, painter: QPainter, area: QRect) -> None:
        table, option = self._table, QStyleOptionViewItem()
        option.initFrom(table)
        option.font, header, width = table.font(), table.horizontalHeader(), table.viewport().width()
        spans = [(at, header.sectionViewportPosition(at), header.sectionSize(at)) for at in range(len(COLUMNS))]
        spans = [(at, left, size) for at, left, size in spans if size and -size < left < width]
        selected = [range(part.top(), part.bottom() + 1) for part in table.selectionModel().selection().toList()]
        first, last = table.rowAt(area.top()), table.rowAt(area.bottom())
        current = table.currentIndex() if table.hasFocus() else QModelIndex()
        for number in range(first, last + 1 if last >= 0 else self._files.rowCount()) if first >= 0 else ():
            top, height = table.rowViewportPosition(number), table.rowHeight(number)
            line, palette, is_selected = (
                self._files.line(number),
                option.palette,
                any(number in each for each in selected),
            )
            ink = palette.color(QPalette.ColorRole.HighlightedText if is_selected else QPalette.ColorRole.Text)
            option.rect = QRect(0, top, width, height)
            if is_selected or number % 2 or isinstance(line, AlbumLine):
                ground = palette.window() if isinstance(line, AlbumLine) else palette.alternateBase()
                painter.fillRect(option.rect, palette.highlight() if is_selected else ground)
            if isinstance(line, AlbumLine):
                self._paint_album(painter, option, line, ink, is_selected)
                continue
            for column, left, size in spans:
                option.rect = QRect(left, top, size, height)
                text_area = option.rect.adjusted(MARGIN, 0, -MARGIN, 0)
                if column == STATUS_COLUMN:
                    self._paint_box(painter, option, line, left + self.box_left())
                    text_area.setLeft(left + self.box_left() + BOX_WIDTH)
                if isinstance(line, Row):
                    self._paint_cell(painter, option, line, column, text_area, ink if is_selected else None)
                else:
                    (font := QFont(option.font)).setItalic(True)
                    _draw(painter, text_area, self._files.index(number, column).data(), font, faded(ink, 0.6))
                if column in EDITABLE and number == current.row() and column == current.column():
                    painter.setPen(ink)
                    painter.drawRect(option.rect.adjusted(0, 0, -1, -1))

    def _paint_cell(
        self, painter: QPainter, option: QStyleOptionViewItem, row: Row, column: int, area: QRect, forced: QColor | None
    ) -> None:
        cell, palette = COLUMNS[column].cell(row), option.palette
        if not (cell.text or cell.old):
            return
        ink = plain = forced or palette.color(QPalette.ColorRole.Text)
        is_own = cell.origin or (column == STATUS_COLUMN and row.is_drafted and row.status != Status.REVIEW)
        if cell.old is not None or column == STATUS_COLUMN:
            ink = forced or (draft_colour(palette) if is_own else status_colour(row.status, palette))
        elif COLUMNS[column].name == "note":
            ink = faded(plain, 0.8)
        if cell.old is not None:
            is_left_out = not cell.origin and not row.is_ticked
            ink = faded(plain, 0.5) if is_left_out else ink
            painter.fillRect(option.rect.adjusted(1, 1, -1, -1), faded(ink, 0.2 if forced else 0.09))
        struck = QFont(option.font)
        struck.setStrikeOut(True)
        if self.shows_old_values and cell.old and cell.text:
            area.setHeight(area.height() // 2)
            _draw(painter, area.translated(0, area.height()), cell.old, struck, faded(plain, 0.66))
        if cell.old and not cell.text:
            _draw(painter, area, cell.old, struck, ink)
        else:
            (font := QFont(option.font)).setItalic(bool(cell.origin))  # not by colour alone
            _draw(painter, area, cell.text, font, ink)

    def _paint_album(
        self, painter: QPainter, option: QStyleOptionViewItem, album: AlbumLine, ink: QColor, is_selected: bool
    ) -> None:
        summary, top, height = album.summary, option.rect.top(), option.rect.height()
        left, right = MARGIN + ARROW_WIDTH + BOX_WIDTH, self._table.viewport().width() - MARGIN
        _draw(painter, QRect(MARGIN, top, ARROW_WIDTH, height), "▾" if album.is_open else "▸", option.font, ink)
        self._paint_box(painter, option, album, self.box_left())
        frame = QRect(left, top + 1, height - 2, height - 2)
        pixels = round(frame.width() * self._table.devicePixelRatioF())
        if summary.cover and (picture := self._upkeep.thumbnail(summary.cover, pixels)):
            painter.drawPixmap(frame, picture)
        elif not album.is_loose:
            painter.fillRect(frame, faded(ink, 0.12))
        left += 0 if album.is_loose else height + MARGIN
        look, advance = _look_of_album(album), option.fontMetrics.horizontalAdvance
        status_left = right - advance("n") * 11
        facts = " · ".join(filter(None, (summary.place, summary.tracks, summary.source)))
        facts_left = status_left - advance(facts) - 4 * MARGIN
        _draw(painter, QRect(left, top, facts_left - left - MARGIN, height), summary.name, emphasised(option.font), ink)
        _draw(painter, QRect(facts_left, top, status_left - facts_left, height), facts, option.font, faded(ink, 0.8))
        if not album.is_loose:
            colour = ink if is_selected else status_colour(summary.status, option.palette)
            _draw(
                painter,
                QRect(status_left, top, right - status_left, height),
                f"{look.symbol} {look.word}",
                option.font,
                colour,
            )

    def _paint_box(self, painter: QPainter, option: QStyleOptionViewItem, line: Line, left: int) -> None:
        if (state := self._files.tick_state(line)) is not None:
            box, style = QStyleOptionButton(), self._table.style()
            side = style.pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth)
            box.rect, box.palette = QRect(left, option.rect.center().y() - side // 2 + 1, side, side), option.palette
            box.state = QStyle.StateFlag.State_Enabled | _BOX_STATES[state]
            style.drawPrimitive(QStyle.PrimitiveElement.PE_IndicatorCheckBox, box, painter)


def _look_of_album(album: AlbumLine) -> Look:
    looks = {look_of(row.file) for row in islice(album.rows.values(), _SAMPLED)}
    return looks.pop() if len(looks) == 1 else LOOKS[album.summary.status]


def _draw(painter: QPainter, area: QRect, text: str, font: QFont, colour: QColor) -> None:
    painter.setFont(font)
    painter.setPen(colour)
    painter.drawText(
        area, _LEFT, QFontMetrics(font).elidedText(shortened(text), Qt.TextElideMode.ElideRight, area.width())
    )
