"""The Overview's cards, and the sections that lay them out."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLayout, QPushButton, QSizePolicy, QWidget

from earmark.gui.look.style import set_role
from earmark.gui.parts.controls import Command, IconLabel, column, padded, row
from earmark.gui.parts.flow import FlowLayout
from earmark.gui.parts.plain import Remark, Text

_GAP = 14
_CARD_LETTERS = 25  # a card's least width
_MOST_ACROSS = 5


class Card(QFrame):
    """A click anywhere on it shows its files."""

    def __init__(self, icon: str, show_files: Command, links: Sequence[QPushButton]) -> None:
        super().__init__()
        set_role(self, "card")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)  # all are equally wide
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._show_files, self.links = show_files, links
        self.title, self.text = Text(heading=1.12), Remark()
        head = padded(row(IconLabel(icon, scale=1.35), self.title, spacing=8, grows=self.title), across=4)
        foot = FlowLayout(spacing=2)
        for link in links:
            foot.addWidget(link)
        self.setLayout(layout := column(head, padded(row(self.text), across=5), None, foot))
        layout.setContentsMargins(10, 14, 8, 10)

    def say(self, title: str, text: str) -> None:
        if (title, text) != (self.title.text(), self.text.text()):
            self.title.setText(title)
            self.text.setText(text)
            for link in self.links:
                link.setAccessibleDescription(f"{title}. {text}")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.rect().contains(event.position().toPoint()):
            self._show_files()


class Section(QWidget):
    """A heading, over as many columns of cards as there is room for. With no card it takes no room."""

    def __init__(self, heading: str, cards: Sequence[Card]) -> None:
        super().__init__()
        self._all, self.cards = cards, list[Card]()
        self._across = 0
        self._grid = QGridLayout()
        self._grid.setSpacing(_GAP)
        self.setLayout(padded(column(Text(heading, heading=1.0), self._grid, spacing=10)))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.layout().setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)  # type: ignore[union-attr]
        self._fillers = [QWidget() for _ in range(_MOST_ACROSS)]  # so that a column with no card keeps its room
        for number, filler in enumerate(self._fillers):
            self._grid.addWidget(filler, 0, number)
        for card in cards:
            card.setParent(self)
            card.hide()
        self.hide()

    def show_cards(self, cards: list[Card]) -> None:
        if cards != self.cards:
            self.cards = cards
            self._lay_out()
            self.setVisible(bool(cards))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, _event: QResizeEvent) -> None:
        if self._room_for() != self._across:
            self._lay_out()

    def _room_for(self) -> int:
        least = _CARD_LETTERS * self.fontMetrics().horizontalAdvance("n")
        return max(1, min(_MOST_ACROSS, (self.width() + _GAP) // (least + _GAP)))

    def _lay_out(self) -> None:
        self._across = self._room_for()
        for card in self._all:
            self._grid.removeWidget(card)
            card.setVisible(card in self.cards)
        for number, card in enumerate(self.cards):
            self._grid.addWidget(card, *divmod(number, self._across))
        for number, filler in enumerate(self._fillers):
            self._grid.setColumnStretch(number, int(number < self._across))
            filler.setVisible(number < self._across)
