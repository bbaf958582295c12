"""Labels, tooltips and messages that never take their text for markup."""

import html
from unicodedata import bidirectional

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QMessageBox, QSizePolicy, QWidget

from earmark.gui.look.colours import colours
from earmark.gui.look.drawing import SMALL, emphasised, scaled, shortened
from earmark.gui.look.style import set_role
from earmark.model.plain_text import joined, readable
from earmark.model.tags import Change
from earmark.wording.labels import PART_LABELS

_MOST_LOOKED_AT = 600  # characters of a value, for which way it is written


def from_to(old: str, new: str) -> str:
    """Between two Arabic or Hebrew values, an arrow without the marks would point from the new to the old."""
    is_right_to_left = any(bidirectional(letter) in ("R", "AL", "AN") for letter in old[:_MOST_LOOKED_AT])
    mark = "\N{LEFT-TO-RIGHT MARK}" * is_right_to_left
    return f"{mark}{old}{mark} → {new}"


def tooltip(*lines: str) -> str:
    """Qt guesses whether a tooltip is rich text, so it is made rich, with everything escaped."""
    text = "\n".join(html.escape(shortened(line)) for line in lines if line)
    return text and f"<p style='white-space:pre-wrap'>{text}</p>"


def changes_in_words(changes: dict[str, Change]) -> str:
    def said(change: Change) -> str:
        new = joined(change.new) or "—"
        return from_to(joined(change.old), new) if change.old else new

    return " · ".join(f"{PART_LABELS.get(name, name)}: {said(change)}" for name, change in changes.items())


def literal(text: str) -> str:
    """For a button or a menu, which would take an ampersand for the mark of a key."""
    return readable(text).replace("&", "&&")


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
    """One line, shortened to fit: a path in its middle, and other text at its end. The tooltip has it all."""

    def __init__(self, text: str = "", *, heading: float = 0.0, quiet: bool = False, is_path: bool = False) -> None:
        super().__init__(text, heading=heading, wrap=False)
        self._quiet = quiet
        self._cut = Qt.TextElideMode.ElideMiddle if is_path else Qt.TextElideMode.ElideRight
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def setText(self, text: str) -> None:
        super().setText(shortened(text))
        self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(colours().quiet if self._quiet else colours().ink)
            text = self.fontMetrics().elidedText(self.text(), self._cut, self.width())
            painter.drawText(self.rect(), self.alignment(), text)


class Lines(Line):
    """As `Line`, but it goes on in a second line where it has the height for that."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, text = self.fontMetrics(), self.text()
        fitting = metrics.elidedText(text, Qt.TextElideMode.ElideRight, self.width())
        if fitting == text or self.height() < 2 * metrics.lineSpacing() or " " not in fitting:
            super().paintEvent(event)
            return
        first = fitting.rpartition(" ")[0]
        second = metrics.elidedText(text[len(first) :].lstrip(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setPen(colours().ink)
            painter.drawText(self.rect(), self.alignment(), f"{first}\n{second}")


class Remark(Text):
    """Smaller, and in a quieter colour."""

    def __init__(self, text: str = "", *, scale: float = SMALL, wrap: bool = True) -> None:
        super().__init__(text, wrap=wrap)
        self.setFont(scaled(self.font(), scale))
        set_role(self, "quiet")


class Caution(Text):
    """A warning on a coloured ground. It takes no room while it has no text."""

    def __init__(self) -> None:
        super().__init__()
        set_role(self, "warning")

    def setText(self, text: str) -> None:
        super().setText(text and f"▲ {text}")
        if self.parent() or not text:  # a label with no parent would open as a window
            self.setVisible(bool(text))


def message(parent: QWidget | None, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> QMessageBox:
    """The caller adds any buttons, and opens it."""
    box = QMessageBox(icon, "Earmark", "\n".join(map(shortened, text.split("\n"))), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
