"""A list of one column whose lines are drawn by hand. It costs no more for a hundred thousand lines than for ten."""

from PySide6.QtCore import QAbstractTableModel, QEvent, QRect, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent

from earmark.gui.look.colours import colours
from earmark.gui.look.drawing import draw_focus, draw_ground, draw_selection, shortened
from earmark.gui.look.style import set_role
from earmark.gui.parts.listing import ROOT, Index, Role, RowTable
from earmark.gui.parts.plain import tooltip
from earmark.gui.running.jobs import window_first


class _Lines(QAbstractTableModel):
    """What screen readers and tooltips are told."""

    view: "DrawnList"
    count = 0

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        can_be_chosen = index.isValid() and self.view.can_be_chosen(index.row())
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable if can_be_chosen else Qt.ItemFlag.NoItemFlags

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role == Role.DisplayRole:
            return shortened(", ".join(filter(None, self.view.texts_at(index.row()))))
        if role == Role.ToolTipRole:
            return tooltip(*self.view.texts_at(index.row()))
        return self.view.tick_at(index.row()) if role == Role.CheckStateRole else None


class DrawnList(RowTable):
    """A subclass says what each line reads, and draws it. Selection, focus and the pointer are drawn here."""

    def __init__(self, name: str, lines_of_text: float) -> None:
        self._model = _Lines()
        super().__init__(name, self._model)
        self._model.setParent(self)
        self._model.view = self
        self._hovered = -1
        self.unit = self.fontMetrics().height()
        self.horizontalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(round(lines_of_text * self.unit))
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMouseTracking(True)
        set_role(self, "bare")

    @property
    def current(self) -> int:
        """The number of the line that the keys are on; -1 for none."""
        return self.currentIndex().row()

    def texts_at(self, number: int) -> list[str]:
        raise NotImplementedError

    def draw_line(self, painter: QPainter, area: QRect, number: int) -> None:
        raise NotImplementedError

    def tick_at(self, _number: int) -> Qt.CheckState | None:
        return None

    def can_be_chosen(self, _number: int) -> bool:
        return True

    def is_marked(self, number: int) -> bool:
        """Whether it is drawn as selected."""
        return number == self.current

    def show_lines(self, count: int, current: int = -1) -> None:
        """It stays scrolled as it was."""
        scrolled = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._model.count = count
        self._model.endResetModel()
        self.setAutoScroll(False)
        if 0 <= current < count:
            self.setCurrentIndex(self._model.index(current, 0))
        self.setAutoScroll(True)
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)

    def keyboardSearch(self, _search: str) -> None:
        """Qt's would read every line."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self.rowAt(round(event.position().y())))

    def leaveEvent(self, _event: QEvent) -> None:
        self._hover(-1)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.viewport().update()

    @window_first()
    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            for number in self.lines_in(event.rect()):
                area = QRect(0, self.rowViewportPosition(number), self.viewport().width(), self.rowHeight(number))
                if self.is_marked(number):
                    draw_selection(painter, area.adjusted(0, 1, 0, -1))
                elif number == self._hovered and self.can_be_chosen(number):
                    draw_ground(painter, area.adjusted(0, 1, 0, -1), colours().hover)
                self.draw_line(painter, area, number)
                if number == self.current and self.hasFocus():
                    draw_focus(painter, area)

    def _hover(self, number: int) -> None:
        if number != self._hovered:
            self._hovered = number
            self.viewport().update()
