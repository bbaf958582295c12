"""Changes in groups, each group and each row with a tick box. Every preview uses it."""

from bisect import bisect_right
from collections.abc import Callable, Hashable, Sequence
from itertools import accumulate
from pathlib import PurePath
from typing import Any, NamedTuple

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from earmark.gui.look.colours import Tone, colours
from earmark.gui.look.drawing import LEFT, RIGHT, SMALL, draw_arrow, draw_text, draw_tick_box, emphasised, scaled
from earmark.gui.look.icons import draw_icon
from earmark.gui.parts.drawn_list import DrawnList
from earmark.gui.parts.listing import Index
from earmark.gui.parts.plain import from_to
from earmark.model.changes.ticks import Ticks
from earmark.model.language import tr

_LINES_AT_FIRST = 14  # of rows, shared among the groups, so that all of those are in sight
_FEWEST_SHOWN = 2  # of a group's rows
_MOST_OPEN = 40  # groups, at first
_State = Qt.CheckState


class TickRow(NamedTuple):
    key: Hashable
    old: str
    new: str
    note: str = ""


class TickGroup(NamedTuple):
    """Only the items that are on the screen are ever made into rows."""

    key: Hashable
    name: str
    icon: str
    note: str
    items: Sequence[Any]
    row_of: Callable[[Any], TickRow]
    can_be_ticked: bool = True


class _Line(NamedTuple):
    group: TickGroup
    number: int  # of the group
    row: TickRow | None  # None for the group's own line, and for the one that shows more
    hidden: int = 0  # rows, on the line that shows more


class TickList(DrawnList):
    ticked = Signal()
    moved = Signal()  # to another line

    def __init__(self, name: str) -> None:
        super().__init__(name, 2.0)
        self.ticks = Ticks()
        self.groups: Sequence[TickGroup] = ()
        self._shown: list[int] = []  # how many rows of each group
        self._starts = [0]  # the number of each group's line, and then that of all lines

    @property
    def current_item(self) -> tuple[Hashable, Any] | None:
        """The key of the group, and the item, that the keys are on."""
        if self.current < 0 or not (line := self._line(self.current)).row:
            return None
        return line.group.key, line.group.items[self.current - self._starts[line.number] - 1]

    def show_groups(self, groups: Sequence[TickGroup]) -> None:
        """What was unticked stays so."""
        each = max(_FEWEST_SHOWN, _LINES_AT_FIRST // max(1, len(groups)))
        self.groups = groups
        self._shown = [_first_shown(group, each) if at < _MOST_OPEN else 0 for at, group in enumerate(groups)]
        self._lay_out(0)

    def toggle(self, number: int) -> None:
        group, _, row, hidden = self._line(number)
        if hidden or not group.can_be_ticked:
            return
        if row:
            self.ticks.toggle_row(group.key, row.key)
        else:
            self.ticks.set_group(group.key, is_on=self.tick_at(number) != _State.Checked)
        self.viewport().update()
        self.ticked.emit()

    def tick_at(self, number: int) -> Qt.CheckState | None:
        group, _, row, hidden = self._line(number)
        if hidden or not group.can_be_ticked:
            return None
        if row:
            return _State.Checked if self.ticks.is_on(group.key, row.key) else _State.Unchecked
        on = self.ticks.count_on(group.key, len(group.items))
        return _State.Checked if on >= len(group.items) else _State.PartiallyChecked if on > 0 else _State.Unchecked

    def texts_at(self, number: int) -> list[str]:
        group, _, row, hidden = self._line(number)
        if row:
            return [from_to(row.old, row.new), row.note]
        return [tr("{count:,} more", count=hidden)] if hidden else [group.name, group.note]

    def is_marked(self, number: int) -> bool:
        return number == self.current and self._line(number).row is not None

    def draw_line(self, painter: QPainter, area: QRect, number: int) -> None:
        line, now, font, unit = self._line(number), colours(), self.font(), self.unit
        state, is_a_group = self.tick_at(number), line.row is None and not line.hidden
        box = self._box_area(area, is_a_group=is_a_group)
        if state is not None:
            draw_tick_box(painter, box, state, unit)
        words = QRect(box.right() + 6, area.top(), area.right() - box.right() - 14, area.height())
        if line.hidden:
            draw_text(painter, words, self.texts_at(number)[0], scaled(font, SMALL), now.text(Tone.ACCENT))
            return
        note = line.row.note if line.row else line.group.note
        room = min(self.fontMetrics().horizontalAdvance(note), words.width() // 4)
        draw_text(painter, words.adjusted(words.width() - room, 0, 0, 0), note, scaled(font, SMALL), now.quiet, RIGHT)
        if line.row:
            self._draw_row(painter, words, room, line.row, is_on=state == _State.Checked)
            return
        if number:
            painter.fillRect(QRect(area.left(), area.top(), area.width(), 1), now.line)
        draw_arrow(
            painter, QRect(area.left() + 2, area.top(), unit + 2, area.height()), is_open=self._shown[line.number] > 0
        )
        draw_icon(painter, QRect(words.left() - 2, area.top(), unit + 2, area.height()), line.group.icon, now.quiet)
        draw_text(painter, words.adjusted(unit + 9, 0, -room - 8, 0), line.group.name, emphasised(font, 1.05), now.ink)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if self.current < 0 or key not in (Qt.Key.Key_Space, Qt.Key.Key_Left, Qt.Key.Key_Right):
            super().keyPressEvent(event)
        elif key == Qt.Key.Key_Space and not self._line(self.current).hidden:
            self.toggle(self.current)
        else:
            self._open(self.current, is_open=key != Qt.Key.Key_Left)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if (number := self.rowAt(point.y())) < 0:
            return
        self.selectRow(number)
        line = self._line(number)
        box = self._box_area(self.viewport().rect(), is_a_group=line.row is None)
        if not line.hidden and box.left() <= point.x() <= box.right():
            self.toggle(number)
        elif not line.row:
            self._open(number, is_open=bool(line.hidden) or not self._shown[line.number])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _draw_row(self, painter: QPainter, area: QRect, taken: int, row: TickRow, *, is_on: bool) -> None:
        now, old = colours(), QRect(area.left(), area.top(), area.width() * 2 // 5, area.height())
        arrow = QRect(old.right() + 4, area.top(), self.unit - 2, area.height())
        new = QRect(arrow.right() + 10, area.top(), area.right() - arrow.right() - 18 - taken, area.height())
        cut = Qt.TextElideMode.ElideLeft if PurePath(row.old).is_absolute() else Qt.TextElideMode.ElideRight
        draw_text(painter, old, row.old, self.font(), now.quiet, LEFT, cut)
        draw_icon(painter, arrow, "arrow-right", now.quiet)
        draw_text(painter, new, row.new, self.font(), now.text(Tone.ACCENT) if is_on else now.quiet)

    def _box_area(self, area: QRect, *, is_a_group: bool) -> QRect:
        step = self.unit + 10
        return QRect(area.left() + (step - 4 if is_a_group else 2 * step - 4), area.top(), step, area.height())

    def _open(self, number: int, *, is_open: bool) -> None:
        line = self._line(number)
        self._shown[line.number] = len(line.group.items) if is_open else 0
        self._lay_out(number if is_open else self._starts[line.number])

    def _lay_out(self, current: int) -> None:
        pairs = zip(self.groups, self._shown, strict=True)
        self._starts = [0, *accumulate(1 + shown + (0 < shown < len(group.items)) for group, shown in pairs)]
        self.show_lines(self._starts[-1], current)

    def _line(self, number: int) -> _Line:
        at = bisect_right(self._starts, number) - 1
        group, within = self.groups[at], number - self._starts[at] - 1
        if within < 0:
            return _Line(group, at, None)
        if within == self._shown[at]:
            return _Line(group, at, None, hidden=len(group.items) - within)
        return _Line(group, at, group.row_of(group.items[within]))


def _first_shown(group: TickGroup, most: int) -> int:
    """A line that said "1 more" could as well be that one."""
    return len(group.items) if len(group.items) <= most + 1 else most
