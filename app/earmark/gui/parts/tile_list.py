"""A list whose items each have an icon, a name, lines of detail, and perhaps a word in a pill."""

from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QPainter

from earmark.gui.look.colours import Tone, colours
from earmark.gui.look.drawing import LEFT, SMALL, draw_pill, draw_text, emphasised, pill_width, scaled
from earmark.gui.look.icons import draw_icon
from earmark.gui.parts.drawn_list import DrawnList
from earmark.gui.parts.listing import Index

T = TypeVar("T")


class Tile(NamedTuple):
    icon: str
    name: str
    details: tuple[str, ...]
    word: str = ""
    tone: Tone = Tone.NEUTRAL


class TileList(DrawnList, Generic[T]):
    chosen = Signal()  # another item is the current one

    def __init__(self, name: str, details: int, tile_of: Callable[[T], Tile]) -> None:
        super().__init__(name, 2 + 1.15 * details)
        self.items: list[T] = []
        self._tile_of = tile_of

    @property
    def item(self) -> T | None:
        return self.items[self.current] if 0 <= self.current < len(self.items) else None

    def show_items(self, items: Sequence[T], current: int = 0) -> None:
        self.items = list(items)
        self.show_lines(len(self.items), min(current, len(self.items) - 1))
        if not self.items:
            self.chosen.emit()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid():
            self.chosen.emit()

    def texts_at(self, number: int) -> list[str]:
        tile = self._tile_of(self.items[number])
        return [tile.word, tile.name, *tile.details]

    def draw_line(self, painter: QPainter, area: QRect, number: int) -> None:
        tile, now, unit, font = self._tile_of(self.items[number]), colours(), self.unit, self.font()
        line = QRect(area.left() + 2 * unit + 4, area.top() + unit // 2, area.width() - 2 * unit - 14, unit + 2)
        draw_icon(painter, QRect(area.left() + 10, line.top(), unit + 2, unit + 2), tile.icon, now.text(tile.tone))
        taken = pill_width(font, tile.word) if tile.word else 0
        if tile.word:
            draw_pill(painter, line.adjusted(line.width() - taken, 0, 0, 0), tile.word, tile.tone, font)
        draw_text(painter, line.adjusted(0, 0, -taken - 6 * bool(taken), 0), tile.name, emphasised(font), now.ink)
        for detail in tile.details:
            line.translate(0, round(1.15 * unit))
            cut = Qt.TextElideMode.ElideMiddle if PurePath(detail).is_absolute() else Qt.TextElideMode.ElideRight
            draw_text(painter, line, detail, scaled(font, SMALL), now.quiet, LEFT, cut)
