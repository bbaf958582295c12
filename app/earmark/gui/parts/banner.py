"""A strip over the list that says how the last operation ended, and what can be done next."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from earmark.gui.parts.colours import faded, status_colour
from earmark.gui.parts.controls import row
from earmark.gui.parts.plain import Text
from earmark.model.verdict import Status


class Banner(QWidget):
    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.text, self._is_warning = Text(), False
        self.setLayout(layout := row(self.text, *buttons))
        layout.setStretch(0, 1)
        layout.setContentsMargins(12, 5, 6, 5)
        self.hide()

    def say(self, text: str, *, is_warning: bool = False) -> None:
        self._is_warning = is_warning
        self.text.setText(text)
        self.show()
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(
                faded(status_colour(Status.REVIEW if self._is_warning else Status.FIXABLE, self.palette()), 0.16)
            )
            painter.drawRoundedRect(self.rect(), 5, 5)
