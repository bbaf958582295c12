"""A cover, loaded in the background."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from earmark.gui.look.colours import Tone
from earmark.gui.look.drawing import SMALL, draw_cover, draw_pill, scaled
from earmark.gui.running.jobs import Jobs, LatestJob
from earmark.model.language import tr
from earmark.model.tags import Cover
from earmark.workflows.files.pictures import Thumbnail, thumbnail_of


def pixmap_of(thumbnail: Thumbnail) -> QPixmap:
    width, height, rgb, _ = thumbnail
    return QPixmap.fromImage(QImage(rgb, width, height, 3 * width, QImage.Format.Format_RGB888).copy())


class CoverView(QWidget):
    described = Signal(str)  # its size and type; empty for none

    def __init__(self, jobs: Jobs, side: int) -> None:
        super().__init__()
        self.setFixedSize(side, side)
        self.setAccessibleName(tr("Cover"))
        self.picture: QPixmap | None = None
        self.caption = ""
        self._job = LatestJob(jobs, self)

    def show_cover(self, source: Cover | Path | None, caption: str = "") -> None:
        """The caption lies on the picture, to say that it is not the file's own."""
        self._job.stop()
        self.caption = caption
        self._show(None)
        if source:
            pixels = round(self.width() * self.devicePixelRatioF())
            self._job.fetch(lambda *_: thumbnail_of(source, pixels), self._show)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_cover(painter, self.rect(), self.picture)
            if self.picture and self.caption:
                foot = self.rect().adjusted(3, self.height() - self.fontMetrics().height() - 10, -3, 0)
                draw_pill(painter, foot, self.caption, Tone.NEUTRAL, scaled(self.font(), SMALL))

    def _show(self, thumbnail: Thumbnail | None) -> None:
        self.picture = pixmap_of(thumbnail) if thumbnail else None
        self.setAccessibleDescription(f"{thumbnail.description} {self.caption}".strip() if thumbnail else "")
        self.described.emit(thumbnail.description if thumbnail else "")
        self.update()
