"""Labels, tooltips and messages that never take their text for markup."""

import html
from unicodedata import bidirectional

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QMessageBox, QSizePolicy, QWidget

from earmark.gui.parts.colours import muted
from earmark.model.plain_text import readable

_LONGEST = 600  # characters; a tag can hold a megabyte, and laying that out would stall the window


def shortened(text: str) -> str:
    return readable(text if len(text) <= _LONGEST else text[:_LONGEST] + "…")


def from_to(old: str, new: str) -> str:
    """Between two Arabic or Hebrew values, an arrow without the marks would point from the new to the old."""
    is_right_to_left = any(bidirectional(letter) in ("R", "AL", "AN") for letter in old[:_LONGEST])
    mark = "\N{LEFT-TO-RIGHT MARK}" * is_right_to_left
    return f"{mark}{old}{mark} → {new}"


def tooltip(*lines: str) -> str:
    """Qt guesses whether a tooltip is rich text, so it is made rich, with everything escaped."""
    text = "\n".join(html.escape(shortened(line)) for line in lines if line)
    return text and f"<p style='white-space:pre-wrap'>{text}</p>"


def emphasised(font: QFont, scale: float = 1.0) -> QFont:
    font = QFont(font)
    font.setWeight(QFont.Weight.DemiBold)
    font.setPointSizeF(font.pointSizeF() * scale)
    return font


class Text(QLabel):
    """Wraps onto as many lines as it needs."""

    def __init__(self, text: str = "", *, heading: float = 0.0, wrap: bool = True) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        if wrap:  # one long word must not widen the window
            self.setMinimumWidth(60)
        if heading:
            self.setFont(emphasised(self.font(), heading))
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText("\n".join(map(shortened, text.split("\n")[:20])))


class Line(Text):
    """One line, shortened in the middle to fit; the tooltip has it all."""

    def __init__(self, text: str = "", *, heading: float = 0.0, quiet: bool = False) -> None:
        super().__init__(text, heading=heading, wrap=False)
        self._quiet = quiet
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def setText(self, text: str) -> None:
        super().setText(shortened(text))
        self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            palette = self.palette()
            painter.setPen(muted(palette) if self._quiet else palette.color(QPalette.ColorRole.WindowText))
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideMiddle, self.width())
            painter.drawText(self.rect(), self.alignment(), text)


class Remark(Text):
    """In a quieter colour."""

    def __init__(self) -> None:
        super().__init__()
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)


def message(parent: QWidget | None, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> QMessageBox:
    """The caller adds any buttons, and opens it."""
    box = QMessageBox(icon, "Earmark", "\n".join(map(shortened, text.split("\n"))), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
