"""What the list works out in the background: the files' formats, and small covers."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QPixmap

from earmark.gui.files.columns import COLUMNS
from earmark.gui.files.lines import Row
from earmark.gui.files.model import FileModel
from earmark.gui.parts.cover_view import pixmap_of
from earmark.gui.running.jobs import Job, Jobs, window_first
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.tags import Cover
from earmark.workflows.collection.query import FROM_HEADERS, encoding_at_hand
from earmark.workflows.files.pictures import Thumbnail, thumbnail_of
from earmark.workflows.workspace import Workspace
from earmark_engine.audio.encoding import Encoding

_REST_MS = 40
_MOST_THUMBNAILS = 600
_MOST_WANTED = 150  # at once: the latest asked for, which fill a tall screen. The rest have been scrolled past


class Upkeep(QObject):
    """It reads only what is asked for as lines are drawn, unless a search or an order needs every file's format."""

    loaded = Signal()

    def __init__(self, jobs: Jobs, files: FileModel) -> None:
        super().__init__(files)
        self._jobs, self._files = jobs, files
        self._busy: set[str] = set()
        self._thumbnails: dict[Cover | Path, QPixmap | None] = {}
        self._wanted_covers: dict[Cover | Path, int] = {}
        self._wanted_headers: dict[Row, None] = {}
        self._timer = QTimer(self, singleShot=True, interval=_REST_MS)
        self._timer.timeout.connect(self._catch_up)
        files.counted.connect(self._soon)

    def thumbnail(self, source: Cover | Path, pixels: int) -> QPixmap | None:
        """None until it has been loaded."""
        if source not in self._thumbnails:
            self._wanted_covers[source] = pixels
            self._soon()
        return self._thumbnails.get(source)

    def want_headers(self, rows: Iterable[Row]) -> None:
        for row in rows:
            if row.encoding is None:
                self._wanted_headers[row] = None
                self._soon()

    def forget_thumbnails(self) -> None:
        self._thumbnails.clear()

    @property
    def _needs_all_headers(self) -> bool:
        view = self._files.view
        return view.query.needs_headers or COLUMNS[view.order.column].name in FROM_HEADERS

    def _soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    @window_first()
    def _catch_up(self) -> None:
        chores: dict[str, Callable[[], Job[Any] | None]] = {"covers": self._load_covers, "some": self._read_wanted}
        if self._needs_all_headers:
            chores["all"] = self._read_all
        for name, chore in chores.items():
            if name not in self._busy and (job := chore()):
                self._busy.add(name)
                job.on_end = partial(self._ended, name)
                self._jobs.start(job)

    def _ended(self, name: str, job: Job[Any]) -> None:
        self._busy.discard(name)
        if name == "all" and self._needs_all_headers and not job.stopped:
            self._files.rebuild()
        if not job.stopped:
            self._soon()

    def _read_wanted(self) -> Job[tuple[Row, Encoding]] | None:
        wanted, self._wanted_headers = list(self._wanted_headers)[-_MOST_WANTED:], {}
        return self._reading([row for row in wanted if row.encoding is None], "")

    def _read_all(self) -> Job[tuple[Row, Encoding]] | None:
        return self._reading([row for row in self._files.rows.values() if row.encoding is None], tr("Reading formats"))

    def _reading(self, rows: list[Row], label: str) -> Job[tuple[Row, Encoding]] | None:
        def work(_workspace: Workspace, progress: Progress) -> Iterator[tuple[Row, Encoding]]:
            for done, row in enumerate(rows):
                progress.report(done, len(rows))
                yield row, encoding_at_hand(row)

        def show(found: tuple[Row, Encoding]) -> None:
            row, encoding = found
            row.encoding, row.ordered_by = encoding, -1
            self.loaded.emit()

        return Job(work, show, label=label, owner=self) if rows else None

    def _load_covers(self) -> Job[tuple[Cover | Path, Thumbnail | None]] | None:
        asked, self._wanted_covers = list(self._wanted_covers.items())[-_MOST_WANTED:], {}
        wanted = [(source, side) for source, side in asked if source not in self._thumbnails]

        def work(_workspace: Workspace, progress: Progress) -> Iterator[tuple[Cover | Path, Thumbnail | None]]:
            for source, side in progress.checked(wanted):
                yield source, thumbnail_of(source, side)

        def show(found: tuple[Cover | Path, Thumbnail | None]) -> None:
            source, thumbnail = found
            if len(self._thumbnails) > _MOST_THUMBNAILS:
                del self._thumbnails[next(iter(self._thumbnails))]
            self._thumbnails[source] = pixmap_of(thumbnail) if thumbnail else None
            if thumbnail:
                self.loaded.emit()

        return Job(work, show, owner=self) if wanted else None
