"""Two fingerprints and their difference, as in figure 2 of Haitsma and Kalker."""

import numpy as np
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from earmark.gui.look.colours import Tone, colours
from earmark.model.language import clock, tr
from earmark_engine.arrays import Words
from earmark_engine.fingerprint.bands import FRAME_S
from earmark_engine.fingerprint.bits import unpack
from earmark_engine.fingerprint.schemes import BITS
from earmark_engine.search.side_by_side import SideBySide

_FRAMES = 128  # 6 s
_GAP = 10


class Pictures(QWidget):
    def __init__(self, first: str, second: str) -> None:
        super().__init__()
        self._names = first, second
        self.pair: SideBySide | None = None
        self._time_s = 0.0
        self.setFixedHeight(2 * BITS + self.fontMetrics().height() + 4)
        self.setAccessibleName(tr("The two fingerprints and their difference"))
        self.setToolTip(tr("Time runs to the right and pitch upwards. Each dot is one bit."))

    def show_pair(self, pair: SideBySide | None) -> None:
        self.pair = pair
        self.update()

    def move_to(self, time_s: float) -> None:
        self._time_s = time_s
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        if not self.pair or not len(self.pair.ours):
            return
        start = max(0, min(round(self._time_s / FRAME_S), len(self.pair.ours) - _FRAMES))
        ours, theirs = (words[start : start + _FRAMES] for words in self.pair)
        ink, line = colours().ink, self.fontMetrics().height()
        share = float(np.bitwise_count(ours ^ theirs).mean()) / BITS
        panels = (
            (tr("{name}, from {time}", name=self._names[0], time=clock(start * FRAME_S)), ours, ink),
            (self._names[1], theirs, ink),
            (tr("Difference: {share:.0%}", share=share), ours ^ theirs, colours().text(Tone.BAD)),
        )
        width = (self.width() - 2 * _GAP) // 3
        with QPainter(self) as painter:
            painter.setPen(ink)
            for number, (name, words, colour) in enumerate(panels):
                left = number * (width + _GAP)
                painter.drawText(QRect(left, 0, width, line), Qt.AlignmentFlag.AlignLeft, name)
                painter.drawImage(QRect(left, line + 2, width, 2 * BITS), self._image(words, colour))

    def _image(self, words: Words, ink: QColor) -> QImage:
        paper = colours().paper
        pixels = np.where(unpack(words).T[::-1], ink.rgb(), paper.rgb()).astype(np.uint32).tobytes()
        return QImage(pixels, len(words), BITS, QImage.Format.Format_RGB32).copy()
