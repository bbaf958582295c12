"""Two bars, the file over the song that it is like, showing where they match."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from earmark.gui.look.colours import Tone, colours, faded
from earmark.gui.look.drawing import draw_focus
from earmark.model.language import clock, tr
from earmark_engine.search.results import Match
from earmark_engine.search.side_by_side import recording_time, reference_time

_GAP = 16
_STEP_S = 5


class Timeline(QWidget):
    sought = Signal(float)  # seconds into the file

    def __init__(self) -> None:
        super().__init__()
        self.match: Match | None = None
        self.time_s = 0.0
        self._bar = self.fontMetrics().height()
        self.setFixedHeight(2 * self._bar + _GAP + 4)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(tr("Where the audio matches"))
        self.setToolTip(tr("Filled: the same audio. Hatched: different. Click to choose a spot."))

    def show_match(self, match: Match) -> None:
        self.match = match
        spans = ", ".join(f"{clock(stretch.start_s)}–{clock(stretch.end_s)}" for stretch in match.stretches[:8])
        self.setAccessibleDescription(tr("Matches {spans}", spans=spans))
        self.move_to(match.stretches[0].start_s)

    def move_to(self, time_s: float) -> None:
        self.time_s = max(0.0, min(time_s, self.match.duration_s if self.match else 0.0))
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.match:
            left, scale = self._scale(self.match)
            time_s = (event.position().x() - left) / scale
            self._seek(recording_time(self.match, time_s) if event.position().y() > self.height() / 2 else time_s)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._seek(self.time_s + (_STEP_S if event.key() == Qt.Key.Key_Right else -_STEP_S))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        if not (match := self.match):
            return
        left, scale = self._scale(match)
        top, bottom, now = 2, 2 + self._bar + _GAP, colours()
        colour = now.solid(Tone.GOOD if match.same_sound else Tone.DOUBT)
        hatching = QBrush(now.quiet, Qt.BrushStyle.BDiagPattern)

        def box(y: float, start_s: float, end_s: float) -> QRectF:
            return QRectF(left + start_s * scale, y, max(2, (end_s - start_s) * scale), self._bar)

        with QPainter(self) as painter:
            if self.hasFocus():
                draw_focus(painter, self.rect())
            painter.setPen(now.quiet)
            for y, name, length_s in (
                (top, tr("This file"), match.duration_s),
                (bottom, tr("Known song"), match.reference_duration_s),
            ):
                painter.drawText(QRectF(4, y, left, self._bar), Qt.AlignmentFlag.AlignVCenter, name)
                painter.fillRect(bar := box(y, 0, length_s), now.paper)
                painter.fillRect(bar, hatching)
                painter.drawText(
                    QRectF(bar.right() + 6, y, 80, self._bar), Qt.AlignmentFlag.AlignVCenter, clock(length_s)
                )
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(colour, 0.2))
            for stretch in match.stretches:
                ours, theirs = box(top, *stretch[:2]), box(bottom, *stretch[2:])
                painter.drawPolygon(
                    QPolygonF([ours.bottomLeft(), ours.bottomRight(), theirs.topRight(), theirs.topLeft()])
                )
                painter.fillRect(ours, colour)
                painter.fillRect(theirs, colour)
            for start_s, end_s in match.differences:
                painter.fillRect(box(top, start_s, end_s), now.paper)
                painter.fillRect(box(top, start_s, end_s), hatching)
            painter.setPen(QPen(now.accent if now.is_high_contrast else now.ink, 2))
            their_s = max(0.0, min(reference_time(match, self.time_s), match.reference_duration_s))
            for y, time_s in ((top, self.time_s), (bottom, their_s)):
                painter.drawLine(
                    QPointF(left + time_s * scale, y - 2), QPointF(left + time_s * scale, y + self._bar + 2)
                )

    def _seek(self, time_s: float) -> None:
        self.move_to(time_s)
        self.sought.emit(self.time_s)

    def _scale(self, match: Match) -> tuple[float, float]:
        """Where the bars start, and pixels for each second."""
        advance, longest_s = self.fontMetrics().horizontalAdvance, max(match.duration_s, match.reference_duration_s, 1)
        left = advance(tr("Known song")) + 12
        return left, max(1, self.width() - left - advance(clock(longest_s)) - 10) / longest_s
