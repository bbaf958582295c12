"""A layout that sets its widgets in a row, and goes on in the next when that is full."""

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtWidgets import QLayout, QLayoutItem


class FlowLayout(QLayout):
    def __init__(self, spacing: int = 6) -> None:
        super().__init__()
        self._items: list[QLayoutItem] = []
        self.setSpacing(spacing)
        self.setContentsMargins(0, 0, 0, 0)

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem | None:
        return self._items.pop(index) if 0 <= index < len(self._items) else None

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return max((area.bottom() + 1 for _, area in self._placed(QRect(0, 0, width, 0))), default=0)

    def minimumSize(self) -> QSize:
        size = QSize(0, 0)
        for item in self._items:
            size = size.expandedTo(item.sizeHint())
        return size

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def setGeometry(self, room: QRect) -> None:
        super().setGeometry(room)
        for item, area in self._placed(room):
            item.setGeometry(area)

    def _placed(self, room: QRect) -> list[tuple[QLayoutItem, QRect]]:
        placed: list[tuple[QLayoutItem, QRect]] = []
        corner = room.topLeft()
        for item in self._items:
            if item.isEmpty():
                continue
            area = QRect(corner, item.sizeHint())
            if placed and area.right() > room.right():
                area.moveTopLeft(QPoint(room.left(), placed[-1][1].bottom() + 1 + self.spacing()))
            placed.append((item, area))
            corner = QPoint(area.right() + 1 + self.spacing(), area.top())
        return placed
