"""A cover, loaded in the background."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QFrame, QLabel

from earmark.gui.running.jobs import Jobs, LatestJob
from earmark.model.language import tr
from earmark.model.tags import Cover
from earmark.workflows.files.pictures import Thumbnail, thumbnail_of


def pixmap_of(thumbnail: Thumbnail) -> QPixmap:
    width, height, rgb, _ = thumbnail
    return QPixmap.fromImage(QImage(rgb, width, height, 3 * width, QImage.Format.Format_RGB888).copy())


class CoverView(QLabel):
    described = Signal(str)  # its size and type; empty for none

    def __init__(self, jobs: Jobs, side: int) -> None:
        super().__init__(alignment=Qt.AlignmentFlag.AlignCenter)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setFixedSize(side, side)
        self.setAccessibleName(tr("Cover"))
        self._job = LatestJob(jobs, self)
        self.show_cover(None)

    def show_cover(self, source: Cover | Path | None) -> None:
        self._job.stop()
        self._show(None)
        if source:
            pixels = round(self.width() * self.devicePixelRatioF())
            self._job.fetch(lambda *_: thumbnail_of(source, pixels), self._show)

    def _show(self, thumbnail: Thumbnail | None) -> None:
        self.setText("♪")
        if thumbnail:
            (pixmap := pixmap_of(thumbnail)).setDevicePixelRatio(self.devicePixelRatioF())
            self.setPixmap(pixmap)
        self.setAccessibleDescription(thumbnail.description if thumbnail else "")
        self.described.emit(self.accessibleDescription())
