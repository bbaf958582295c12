"""The file list, by album or flat, edited as a spreadsheet is."""

from itertools import islice

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent

from earmark.gui.files.columns import COLUMNS, EDITABLE, FILE_COLUMN, TICK_COLUMN, TITLE_COLUMN
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import AlbumLine, Line, Row
from earmark.gui.files.model import FileModel
from earmark.gui.files.upkeep import Upkeep
from earmark.gui.look.colours import colours
from earmark.gui.look.style import set_role
from earmark.gui.music.cell_editing import CellDelegate, CellEditor
from earmark.gui.music.column_layout import ColumnLayout
from earmark.gui.music.measures import Measures
from earmark.gui.music.painting import LinePainter
from earmark.gui.parts.listing import Index, RowTable
from earmark.model.language import tr

_MOST_RESELECTED = 500
_SETTLE_MS = 45  # longer than a held key takes to repeat, so that the inspector does not slow that down
_Key = Qt.Key


class FileTable(RowTable):
    picked = Signal()  # the selection, or what is known of it, has changed
    typed = Signal(list, str, str)  # into these rows: the field and the text
    ticked = Signal(object, bool)  # these rows are to be ticked, or unticked
    opened = Signal()  # Enter or a double click, on what cannot be edited
    removal_asked = Signal()
    copy_asked = Signal()
    paste_asked = Signal()

    def __init__(self, files: FileModel, upkeep: Upkeep) -> None:
        super().__init__(tr("Files"), files)
        self.files, self._upkeep = files, upkeep
        self._chosen: list[int] = []
        self._chosen_albums: list[str] = []
        self._is_displaced = False
        self.empty_text, self._last_column = "", TICK_COLUMN
        set_role(self, "bare")
        self.cells, self._painter = CellDelegate(self, files), LinePainter(self, files, upkeep)
        self.setItemDelegate(self.cells)
        self.setEditTriggers(
            self.EditTrigger.DoubleClicked | self.EditTrigger.EditKeyPressed | self.EditTrigger.AnyKeyPressed
        )
        self.show_old_values(False)
        header = self.horizontalHeader()
        header.setMinimumSectionSize(self.fontMetrics().height())
        header.setSectionsMovable(True)
        header.setFirstSectionMovable(False)
        header.setSortIndicator(FILE_COLUMN, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.columns = ColumnLayout(self)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._announce)
        self.selectionModel().selectionChanged.connect(lambda *_: self._settle.start())
        files.dataChanged.connect(self._soon)
        files.modelReset.connect(self._follow_the_view)
        self.selectionModel().currentChanged.connect(self._note_current)
        files.displaced.connect(self._note_displaced)
        upkeep.loaded.connect(self.viewport().update)
        self.cells.typed.connect(self._fill)
        self.cells.moved.connect(self.move_by)
        self.horizontalScrollBar().valueChanged.connect(lambda _value: self.viewport().update())
        self._follow_the_view()

    @property
    def current_line(self) -> Line | None:
        return self.files.line(index.row()) if (index := self.currentIndex()).isValid() else None

    @property
    def current_field(self) -> str:
        """Empty in a column that cannot be edited."""
        column = self.currentIndex().column()
        return COLUMNS[column].name if column in EDITABLE else ""

    @property
    def _current_column(self) -> int:
        """It outlasts a change of order or view."""
        return TICK_COLUMN if self.isColumnHidden(self._last_column) else self._last_column

    def fields_in_sight(self) -> list[int]:
        columns = map(self.horizontalHeader().logicalIndex, range(len(COLUMNS)))
        return [column for column in columns if column in EDITABLE and not self.isColumnHidden(column)]

    def selected_rows(self) -> list[Row]:
        return self.files.rows_at(self.selected_numbers())

    def rows_in_sight(self) -> list[Row]:
        """Of a closed album only the first file, as a heap's line may stand for thousands."""
        rows: list[Row] = []
        for number in self.lines_in(self.viewport().rect()) if self.isVisible() else ():
            line = self.files.line(number)
            if isinstance(line, AlbumLine):
                rows += islice(line.rows.values(), 1)
            elif isinstance(line, Row):
                rows.append(line)
        return rows

    def select(self, ids: list[int], albums: list[str] | None = None) -> None:
        files, selection, column = self.files, QItemSelection(), self._current_column
        if albums:
            files.catch_up()
        for file_id in ids:
            files.number_of(file_id)  # opens its album, which moves the lines below
        headings = [files.view.number_of(album) for name in albums or () if (album := files.albums.get(name))]
        numbers = sorted(number for number in (*headings, *map(files.number_of, ids)) if number is not None)
        for number in numbers:
            selection.select(files.index(number, 0), files.index(number, len(COLUMNS) - 1))
        if numbers:
            self.setCurrentIndex(files.index(numbers[0], column))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_displaced = False
        self._announce()

    def toggle_ticks(self) -> None:
        self._toggle(self.selected_rows())

    def finish_editing(self) -> None:
        for editor in self.findChildren(CellEditor):
            if editor.isVisible():
                self.commitData(editor)
                self.closeEditor(editor, self.cells.EndEditHint.NoHint)

    def show_old_values(self, is_on: bool) -> None:
        self._painter.shows_old_values = is_on
        self.verticalHeader().setDefaultSectionSize(Measures.of(self).row_height(has_old_values=is_on))

    def move_by(self, down: int, across: int) -> bool:
        """To the next cell that can be edited. A value that filled several rows leaves them selected."""
        number, column, fields = self.currentIndex().row(), self.currentIndex().column(), self.fields_in_sight()
        if across and column in fields:
            down, at = divmod(fields.index(column) + across, len(fields))
            column = fields[at]
        if len(self.selected_numbers()) > 1:
            self.selectionModel().setCurrentIndex(
                self.files.index(number, column), QItemSelectionModel.SelectionFlag.NoUpdate
            )
            return not down
        numbers = range(number + down, self.files.rowCount() if down > 0 else -1, down) if down else [number]
        if (found := next((each for each in numbers if isinstance(self.files.line(each), Row)), None)) is not None:
            self.setCurrentIndex(self.files.index(found, column))
        return found is not None

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes across a row's fields, and from its last one on to the next control."""
        fields = self.fields_in_sight()
        inner = fields[:-1] if forward else fields[1:]
        if self.hasFocus() and isinstance(self.current_line, Row) and self.currentIndex().column() in inner:
            return self.move_by(0, 1 if forward else -1)
        return super().focusNextPrevChild(forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, line, field = event.key(), self.current_line, self.current_field
        is_enter = key in (_Key.Key_Return, _Key.Key_Enter)
        if key == _Key.Key_Escape:
            self.clearSelection()
        elif key == _Key.Key_Space:
            self.toggle_ticks()
        elif isinstance(line, AlbumLine) and key in (_Key.Key_Left, _Key.Key_Right):
            self.files.set_open(line, key == _Key.Key_Right)
            self.viewport().update()
        elif is_enter and field and isinstance(line, Row):
            self.move_by(1, 0)
        elif is_enter:
            self._open(line)
        elif key == _Key.Key_Delete and field and isinstance(line, Row):
            self.typed.emit(self.selected_rows(), field, "")
        elif key == _Key.Key_Delete:
            self.removal_asked.emit()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy_asked.emit()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste_asked.emit()
        else:
            is_typing = key == _Key.Key_F2 or (event.text().isprintable() and bool(event.text()))
            if is_typing and isinstance(line, Row) and not field and not self.isColumnHidden(TITLE_COLUMN):
                title = self.currentIndex().siblingAtColumn(TITLE_COLUMN)
                self.selectionModel().setCurrentIndex(title, QItemSelectionModel.SelectionFlag.NoUpdate)
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._pressed_control(event):
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On a tick box it is a second click, which Qt would swallow."""
        index = self.indexAt(event.position().toPoint())
        if index.flags() & Qt.ItemFlag.ItemIsEditable:
            super().mouseDoubleClickEvent(event)
        elif not self._pressed_control(event) and index.isValid():
            self._open(self.files.line(index.row()))

    def scrollTo(self, index: Index, hint: RowTable.ScrollHint = RowTable.ScrollHint.EnsureVisible) -> None:
        if index.isValid():
            self._size_lines(index.row() - self._most_in_sight, index.row() + 1)
        super().scrollTo(index, hint)

    def paintEvent(self, event: QPaintEvent) -> None:
        count, top = self.files.rowCount(), max(0, self.rowAt(0))
        has_grown = self._size_lines(top, top + self._most_in_sight)
        if self._size_lines(count - self._most_in_sight, count) or has_grown:  # the scroll bar ends by the last ones
            self.viewport().update()
        with QPainter(self.viewport()) as painter:
            self._painter.paint(painter, self.lines_in(event.rect()))
            if not count:
                painter.setPen(colours().quiet)
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.empty_text)

    def keyboardSearch(self, _search: str) -> None:
        """Qt's would read every row; the search box does this job."""

    @property
    def _most_in_sight(self) -> int:
        return self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2

    def _size_lines(self, start: int, end: int) -> bool:
        """An album's line is taller. Only those that are near the screen are made so. Gives whether any has changed."""
        header, has_changed = self.verticalHeader(), False
        usual, tall = header.defaultSectionSize(), Measures.of(self).album_height
        for number in range(max(0, start), min(end, self.files.rowCount())):
            height = tall if isinstance(self.files.line(number), AlbumLine) else usual
            if header.sectionSize(number) != height:
                header.resizeSection(number, height)
                has_changed = True
        return has_changed

    def _follow_the_view(self) -> None:
        self.columns.show_view(is_grouped=self.files.view.is_grouped)
        self._reselect()

    def _pressed_control(self, event: QMouseEvent) -> bool:
        """An album's arrow, or a tick box."""
        index = self.indexAt(point := event.position().toPoint())
        if index.column() != TICK_COLUMN or event.button() != Qt.MouseButton.LeftButton:
            return False
        line = self.files.line(index.row())
        box_left = Measures.of(self).box_left(is_grouped=self.files.view.is_grouped)
        is_on_the_box = point.x() - self.columnViewportPosition(TICK_COLUMN) >= box_left
        if isinstance(line, AlbumLine) and not (is_on_the_box and self.files.tick_state(line) is not None):
            self.files.set_open(line, not line.is_open)
        elif is_on_the_box and self.files.tick_state(line) is not None:
            self._toggle(self.files.rows_at([index.row()]))
        else:
            return False
        self.viewport().update()
        return True

    def _open(self, line: Line | None) -> None:
        is_doubtful = isinstance(line, AlbumLine) and all(Kind.REVIEW in row.kinds for row in line.rows.values())
        if isinstance(line, AlbumLine) and (line.is_loose or not is_doubtful):
            self.files.set_open(line, not line.is_open)
            self.viewport().update()
        else:
            self._announce()
            self.opened.emit()

    def _toggle(self, rows: list[Row]) -> None:
        rows = [row for row in rows if row.has_sure_changes]
        self.ticked.emit(rows, not all(row.is_ticked for row in rows))

    def _fill(self, row: Row, name: str, text: str) -> None:
        rows = self.selected_rows()
        self.typed.emit(rows if any(each.id == row.id for each in rows) else [row], name, text)

    def _note_current(self, index: Index) -> None:
        self._last_column = index.column() if index.isValid() else self._last_column
        self.viewport().update()

    def _note_displaced(self, file_id: int) -> None:
        self._is_displaced |= file_id in self._chosen

    def _soon(self) -> None:
        if not self._settle.isActive():
            self._settle.start()

    def _announce(self) -> None:
        if self._is_displaced:
            self._reselect()
            return
        lines = list(map(self.files.line, self.selected_numbers()[:_MOST_RESELECTED]))
        self._chosen = [line.id for line in lines if isinstance(line, Row)]
        self._chosen_albums = [line.name for line in lines if isinstance(line, AlbumLine)]
        self.picked.emit()

    def _reselect(self) -> None:
        is_few = len(self._chosen) + len(self._chosen_albums) < _MOST_RESELECTED
        self.select(self._chosen if is_few else [], self._chosen_albums if is_few else [])
