"""The shapes that the window's own lists are drawn with. Sizes follow the font."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetrics, QPainter, QPen, QPixmap, QTransform

from earmark.gui.look.colours import Tone, colours, mixed
from earmark.gui.look.icons import draw_icon
from earmark.model.plain_text import readable

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignAbsolute
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignAbsolute
SMALL = 0.92  # of the usual font, for text of less weight
_RADIUS = 6
_LONGEST = 600  # characters; a tag can hold a megabyte, and laying that out would stall the window


def shortened(text: str) -> str:
    return readable(text if len(text) <= _LONGEST else text[:_LONGEST] + "…")


def scaled(font: QFont, scale: float) -> QFont:
    font = QFont(font)
    font.setPointSizeF(font.pointSizeF() * scale)
    return font


def emphasised(font: QFont, scale: float = 1.0) -> QFont:
    font = scaled(font, scale)
    font.setWeight(QFont.Weight.DemiBold)
    return font


def draw_text(
    painter: QPainter,
    area: QRect,
    text: str,
    font: QFont,
    colour: QColor,
    align: Qt.AlignmentFlag = LEFT,
    cut: Qt.TextElideMode = Qt.TextElideMode.ElideRight,
) -> None:
    """On one line, cut to fit."""
    if text:
        painter.setFont(font)
        painter.setPen(colour)
        painter.drawText(area, align, QFontMetrics(font).elidedText(shortened(text), cut, area.width()))


def draw_ground(
    painter: QPainter, area: QRect, fill: QColor, edge: QColor | None = None, radius: float = _RADIUS
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(edge or Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    painter.drawRoundedRect(QRectF(area).adjusted(0.5, 0.5, -0.5, -0.5) if edge else QRectF(area), radius, radius)


def draw_wash(
    painter: QPainter, area: QRect, tone: Tone, radius: float = _RADIUS, *, is_selected: bool = False
) -> None:
    """On a selected line it has an edge, as it would hardly show there."""
    now = colours()
    edge = now.ink if now.is_high_contrast else mixed(now.paper, now.solid(tone), 0.4) if is_selected else None
    draw_ground(painter, area, now.wash(tone), edge, radius)


def draw_selection(painter: QPainter, area: QRect, radius: float = _RADIUS) -> None:
    """With high contrast it is an outline and a bar, so that the text keeps its colours."""
    now = colours()
    draw_ground(painter, area, now.selected, now.accent if now.is_high_contrast else None, radius)
    if now.is_high_contrast:
        painter.fillRect(QRect(area.left(), area.top(), 4, area.height()), now.accent)


def draw_focus(painter: QPainter, area: QRect) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(colours().text(Tone.ACCENT), 1.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(area).adjusted(1, 1, -1, -1), _RADIUS, _RADIUS)


def pill_width(font: QFont, word: str) -> int:
    metrics = QFontMetrics(emphasised(font, SMALL))
    return metrics.horizontalAdvance(word) + metrics.height() + 4


def draw_pill(painter: QPainter, area: QRect, word: str, tone: Tone, font: QFont) -> None:
    """A word on a round ground, at the area's left."""
    height = QFontMetrics(font).height() + 4
    pill = QRect(area.left(), area.center().y() - height // 2 + 1, min(area.width(), pill_width(font, word)), height)
    draw_wash(painter, pill, tone, height / 2)
    draw_text(painter, pill, word, emphasised(font, SMALL), colours().text(tone), Qt.AlignmentFlag.AlignCenter)


def draw_tick_box(painter: QPainter, area: QRect, state: Qt.CheckState, side: int) -> None:
    """In the middle of the area."""
    now, box = colours(), QRect(0, 0, side, side)
    box.moveCenter(area.center())
    if state == Qt.CheckState.Unchecked:
        draw_ground(painter, box, now.paper, now.quiet, 4)
    else:
        draw_ground(painter, box, now.accent, radius=4)
        mark = "check-bold" if state == Qt.CheckState.Checked else "minus-thick"
        draw_icon(painter, box.adjusted(2, 2, -2, -2), mark, now.on_accent)


def draw_arrow(painter: QPainter, area: QRect, *, is_open: bool) -> None:
    draw_icon(painter, area, "chevron-down" if is_open else "chevron-right", colours().quiet)


def draw_cover(painter: QPainter, area: QRect, picture: QPixmap | None, stand_in: str = "music-note") -> None:
    """With round corners, as large as the square allows. With no picture, the icon stands in."""
    now = colours()
    if not picture:
        draw_ground(painter, area, now.panel if now.is_high_contrast else now.line, now.line)
        margin = area.width() * 3 // 11
        draw_icon(painter, area.adjusted(margin, margin, -margin, -margin), stand_in, now.quiet)
        return
    frame = QRect(area.topLeft(), picture.size().scaled(area.size(), Qt.AspectRatioMode.KeepAspectRatio))
    frame.moveCenter(area.center())
    scale, brush = frame.width() / picture.width(), QBrush(picture)
    brush.setTransform(QTransform(scale, 0, 0, scale, frame.left(), frame.top()))
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(brush)
    painter.drawRoundedRect(frame, _RADIUS, _RADIUS)
