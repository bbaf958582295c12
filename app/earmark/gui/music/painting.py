"""Drawing the list's lines: an album with its cover and status, and a file with each changed cell tinted."""

import time
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import QTableView

from earmark.gui.files.albums import byline_of, format_in_words, format_sample, standing_of_rows, summary_of
from earmark.gui.files.columns import (
    COLUMNS,
    EDITABLE,
    FILE_COLUMN,
    NUMBER_OF,
    STATUS_COLUMN,
    TICK_COLUMN,
    TITLE_COLUMN,
)
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import AlbumLine, Line, Missing, Row, Whence
from earmark.gui.files.model import FileModel
from earmark.gui.files.upkeep import Upkeep
from earmark.gui.look.colours import Tone, colours, faded
from earmark.gui.look.drawing import (
    LEFT,
    SMALL,
    draw_arrow,
    draw_cover,
    draw_focus,
    draw_ground,
    draw_pill,
    draw_selection,
    draw_text,
    draw_tick_box,
    draw_wash,
    emphasised,
    scaled,
)
from earmark.gui.look.icons import draw_icon
from earmark.gui.music.measures import Measures
from earmark.workflows.collection.query import FROM_HEADERS

_MOST_PAINTING_S = 0.008  # after a jump, albums that have yet to be summed up wait for the next round from then on
_FOLDER_COLUMN = NUMBER_OF["folder"]
_LEAST_NAME_UNITS = 10  # an album's name gets this much room, wherever the status column has been moved
_STATUS_UNITS = 12  # for its status, if it cannot stand in that column


class _Span(NamedTuple):
    column: int
    left: int
    width: int


class LinePainter:
    """It draws whole lines. Qt would ask for each cell, which in Python takes twice as long."""

    def __init__(self, table: QTableView, files: FileModel, upkeep: Upkeep) -> None:
        self._table, self._files, self._upkeep = table, files, upkeep
        self.shows_old_values = False
        self._later = QTimer(table, singleShot=True, interval=0)
        self._later.timeout.connect(table.viewport().update)

    def paint(self, painter: QPainter, numbers: range) -> None:
        table, header, width = self._table, self._table.horizontalHeader(), self._table.viewport().width()
        self._sizes, self._font = Measures.of(table), table.font()
        self._is_mixed: dict[AlbumLine, bool] = {}
        spans = [_Span(at, header.sectionViewportPosition(at), header.sectionSize(at)) for at in range(len(COLUMNS))]
        spans = [span for span in spans if span.width and -span.width < span.left < width]
        needs_headers = any(COLUMNS[span.column].name in FROM_HEADERS for span in spans)
        selected = [range(part.top(), part.bottom() + 1) for part in table.selectionModel().selection().toList()]
        current, deadline = table.currentIndex(), time.monotonic() + _MOST_PAINTING_S
        has_summed_up = False
        for number in numbers:
            line, area = (
                self._files.line(number),
                QRect(0, table.rowViewportPosition(number), width, table.rowHeight(number)),
            )
            self._is_selected = any(number in each for each in selected)
            if self._is_selected:
                draw_selection(painter, area, radius=0)
            is_fresh = isinstance(line, AlbumLine) and not line.summary
            if is_fresh and has_summed_up and time.monotonic() > deadline:
                self._later.start()
            elif isinstance(line, AlbumLine):
                self._paint_album(painter, area, line)
            else:
                self._paint_file(painter, area, number, line, spans)
            has_summed_up |= is_fresh
            if needs_headers and isinstance(line, Row):
                self._upkeep.want_headers([line])
            if number == current.row() and table.hasFocus():
                is_on_a_cell = isinstance(line, Row) and current.column() in EDITABLE
                draw_focus(painter, table.visualRect(current) if is_on_a_cell else area)

    def _paint_file(self, painter: QPainter, area: QRect, number: int, line: Row | Missing, spans: list[_Span]) -> None:
        margin = self._sizes.margin
        for column, left, width in spans:
            cell = QRect(left, area.top(), width, area.height())
            if column == TICK_COLUMN:
                self._paint_box(painter, cell, line)
            elif isinstance(line, Missing):
                text = self._files.index(number, column).data()
                draw_text(painter, cell.adjusted(margin, 0, -margin, 0), text, self._font, colours().quiet)
            elif column != STATUS_COLUMN:
                self._paint_cell(painter, cell, line, column)
            elif self._says_more_than_its_album(line):
                draw_pill(painter, cell.adjusted(margin - 2, 0, -2, 0), *line.look, self._font)

    def _says_more_than_its_album(self, row: Row) -> bool:
        album = row.album
        if album.is_loose or not self._files.view.is_grouped:
            return True
        if album not in self._is_mixed:
            self._is_mixed[album] = len({each.look for each in album.rows.values() if each.is_listed}) > 1
        return self._is_mixed[album]

    def _paint_cell(self, painter: QPainter, area: QRect, row: Row, column: int) -> None:
        cell, now, margin = COLUMNS[column].cell(row), colours(), self._sizes.margin
        text_area, font = area.adjusted(margin, 0, -margin, 0), QFont(self._font)
        if column == TITLE_COLUMN and not (cell.text or cell.old) and self._table.isColumnHidden(FILE_COLUMN):
            draw_text(painter, text_area, row.path.name, font, now.quiet)  # or nothing would say which file it is
            return
        if cell.old is None:
            cut = Qt.TextElideMode.ElideLeft if column == _FOLDER_COLUMN else Qt.TextElideMode.ElideRight
            draw_text(painter, text_area, cell.text, font, now.ink if column in EDITABLE else now.quiet, LEFT, cut)
            return
        tone = _tone_of_a_change(row, is_own=bool(cell.origin))
        draw_wash(painter, area.adjusted(2, 3, -2, -3), tone, radius=4, is_selected=self._is_selected)
        struck = scaled(font, SMALL)
        struck.setStrikeOut(True)
        font.setItalic(tone != Tone.ACCENT and column != FILE_COLUMN)  # not by colour alone
        if not cell.text:
            draw_text(painter, text_area, cell.old, struck, now.text(tone))
            return
        if self.shows_old_values and cell.old:
            text_area = QRect(text_area.left(), area.top() + 5, text_area.width(), self._sizes.unit + 1)
            draw_text(painter, text_area.translated(0, text_area.height()), cell.old, struck, now.quiet)
        draw_text(painter, text_area, cell.text, font, now.text(tone))

    def _paint_album(self, painter: QPainter, area: QRect, album: AlbumLine) -> None:
        sizes, now, summary = self._sizes, colours(), summary_of(album)
        painter.fillRect(QRect(0, area.top() - 1, area.width(), 1), now.line)
        area = area.adjusted(-self._table.horizontalScrollBar().value(), 0, 0, 0)
        draw_arrow(painter, QRect(area.left() + 4, area.top(), sizes.unit + 2, area.height()), is_open=album.is_open)
        self._paint_box(painter, area, album)
        left = area.left() + sizes.gutter(is_grouped=True) + sizes.margin
        self._paint_cover(painter, QRect(left, area.center().y() - sizes.cover // 2, sizes.cover, sizes.cover), album)
        left += sizes.cover + 2 * sizes.margin
        status_left = self._table.columnViewportPosition(STATUS_COLUMN) + sizes.margin
        if self._table.isColumnHidden(STATUS_COLUMN) or status_left < left + _LEAST_NAME_UNITS * sizes.unit:
            status_left = area.right() - _STATUS_UNITS * sizes.unit
        upper = QRect(left, area.center().y() - sizes.unit - 3, status_left - left - 2 * sizes.margin, sizes.unit + 4)
        lower, small = upper.translated(0, sizes.unit + 4), scaled(self._font, SMALL)
        self._upkeep.want_headers(sample := format_sample(album))
        draw_text(painter, upper, summary.name, emphasised(self._font, 1.08), now.ink)
        draw_text(
            painter, lower, " · ".join(filter(None, [byline_of(album), format_in_words(sample)])), small, now.quiet
        )
        look, note = standing_of_rows([row for row in album.rows.values() if row.is_listed])
        for part in (upper, lower):
            part.setLeft(status_left)
            part.setRight(area.right() - sizes.margin)
        draw_pill(painter, upper.adjusted(-2, 0, 0, 0), *look, self._font)
        tracks = summary.tracks if summary.missing and look.tone != Tone.GOOD else ""
        draw_text(painter, lower.translated(0, 1), " · ".join(filter(None, [note, tracks])), small, now.quiet)

    def _paint_cover(self, painter: QPainter, frame: QRect, album: AlbumLine) -> None:
        """One that only lies in the folder is marked with a folder."""
        picture, pixels = summary_of(album).picture, round(frame.width() * self._table.devicePixelRatioF())
        thumbnail = self._upkeep.thumbnail(picture.source, pixels) if picture else None
        draw_cover(painter, frame, thumbnail, "folder-music-outline" if album.is_loose else "music-note")
        if picture and thumbnail and picture.whence == Whence.BESIDE:
            side = self._sizes.unit
            badge = QRect(frame.right() - side, frame.bottom() - side, side, side)
            draw_ground(painter, badge, faded(colours().paper, 0.9), radius=4)
            draw_icon(painter, badge.adjusted(1, 1, -1, -1), "folder-outline", colours().ink)

    def _paint_box(self, painter: QPainter, area: QRect, line: Line) -> None:
        if (state := self._files.tick_state(line)) is not None:
            sizes = self._sizes
            left = area.left() + sizes.box_left(is_grouped=self._files.view.is_grouped)
            draw_tick_box(painter, QRect(left, area.top(), sizes.box - 4, area.height()), state, sizes.unit)


def _tone_of_a_change(row: Row, *, is_own: bool) -> Tone:
    """Only what Fix all would write has the accent."""
    if is_own:
        return Tone.OWN
    if Kind.REVIEW in row.kinds:
        return Tone.DOUBT
    return Tone.ACCENT if Kind.TICKED in row.kinds else Tone.NEUTRAL
