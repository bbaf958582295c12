"""The covers that an album could have, side by side with their sizes."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QWidget

from earmark.gui.parts.controls import button, column, row
from earmark.gui.parts.cover_view import pixmap_of
from earmark.gui.parts.plain import Line, Remark, tooltip
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Job, Jobs
from earmark.model.completion import Picture
from earmark.model.language import tr
from earmark.model.plain_text import readable
from earmark.model.progress import Progress
from earmark.wording.completion import TO_THE_ARCHIVE
from earmark.wording.reasons import in_words
from earmark.workflows.completion.choosing import covers_at_hand, covers_in_the_archive
from earmark.workflows.files.pictures import Thumbnail, thumbnail_of
from earmark.workflows.workspace import Workspace

_SIDE_IN_LINES = 10  # of text, for a thumbnail
_Search = Callable[[Workspace, Path, Progress], Iterable[Picture]]
_Shown = tuple[Picture, Thumbnail]


class CoverChooser(Tool):
    def __init__(
        self,
        parent: QWidget,
        jobs: Jobs,
        path: Path,
        then: Callable[[Picture], object],
        proposed: Picture | None = None,
    ) -> None:
        """For the album of the file at `path`. The archive is asked only once its button is pressed."""
        super().__init__(parent, jobs, tr("Choose a cover"), 760, 480)
        self._path, self.pictures = path, list[Picture]()
        line = self.fontMetrics().height()
        self._side = _SIDE_IN_LINES * line
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Covers"))
        self.list.setViewMode(QListView.ViewMode.IconMode)
        self.list.setMovement(QListView.Movement.Static)
        self.list.setResizeMode(QListView.ResizeMode.Adjust)
        self.list.setWordWrap(True)
        self.list.setIconSize(QSize(self._side, self._side))
        self.list.setGridSize(QSize(self._side + 4 * line, self._side + 5 * line))
        self.ask_button = button(tr("&Ask the Cover Art Archive"), self._ask_the_archive, "web")
        self.outcome, self.use_button = Remark(scale=1.0), button(tr("Use this cover"), self.accept)
        heading = Line(tr("A cover for {name}", name=readable(f"{path.parent.name} / {path.name}")), heading=1.2)
        sent = Remark(TO_THE_ARCHIVE)
        archive, foot = row(self.ask_button, sent, grows=sent), self.bottom_row(self.use_button)
        self.setLayout(column(heading, self.list, self.outcome, archive, foot, grows=self.list))
        self.use_button.setEnabled(False)
        self.list.itemDoubleClicked.connect(lambda _item: self.accept())
        self.accepted.connect(lambda: then(self.pictures[self.list.currentRow()]))

        def at_hand(workspace: Workspace, path: Path, progress: Progress) -> Iterator[Picture]:
            yield from filter(None, [proposed])
            yield from covers_at_hand(workspace, path, progress)

        self._search(at_hand, tr("Looking in its files and folder"), tr("Its files and its folder have no picture."))

    def _ask_the_archive(self) -> None:
        none = tr("The archive has no other cover for it, or its album was not surely found.")
        self._search(covers_in_the_archive, tr("Asking the archive"), none)

    def _search(self, search: _Search, label: str, if_none: str) -> None:
        path, known, pixels = self._path, len(self.pictures), round(self._side * self.devicePixelRatioF())

        def work(workspace: Workspace, progress: Progress) -> Iterator[_Shown]:
            for picture in search(workspace, path, progress):
                if thumbnail := thumbnail_of(picture.path, pixels):
                    yield picture, thumbnail

        def ended(job: Job[_Shown]) -> None:
            has_found_none = len(self.pictures) == known and not (job.error or job.stopped)
            self.outcome.setText(if_none if has_found_none else "")
            self.ask_button.setEnabled(True)

        self.ask_button.setEnabled(False)
        self.run(work, self._add, ended, label)

    def _add(self, shown: _Shown) -> None:
        picture, thumbnail = shown
        if any(each.path == picture.path for each in self.pictures):
            return
        self.pictures.append(picture)
        lines = picture.description, readable(in_words(picture.whence))
        icon, pixmap = QIcon(), pixmap_of(thumbnail)
        for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):  # Qt would tint the chosen one
            icon.addPixmap(pixmap, mode)
        QListWidgetItem(icon, "\n".join(lines), self.list).setToolTip(tooltip(*lines))
        if self.list.currentRow() < 0:
            self.list.setCurrentRow(0)
            self.list.setFocus()
        self.use_button.setEnabled(True)
