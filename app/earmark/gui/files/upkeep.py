"""What the list works out in the background: the files' formats, and small covers."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QPixmap

from earmark.gui.files.lines import Row
from earmark.gui.files.model import FileModel
from earmark.gui.parts.cover_view import pixmap_of
from earmark.gui.running.jobs import Job, Jobs
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.tags import Cover
from earmark.workflows.collection.query import encoding_at_hand
from earmark.workflows.files.pictures import Thumbnail, thumbnail_of
from earmark.workflows.workspace import Workspace
from earmark_engine.audio.encoding import Encoding

_REST_MS = 40
_MOST_THUMBNAILS, _MOST_WANTED = 600, 60


class Upkeep(QObject):
    loaded = Signal()

    def __init__(self, jobs: Jobs, files: FileModel) -> None:
        super().__init__(files)
        self._jobs, self._files = jobs, files
        self._busy: set[str] = set()
        self._thumbnails: dict[Cover | Path, QPixmap | None] = {}
        self._wanted: dict[Cover | Path, int] = {}
        self._has_header_columns = False
        self._timer = QTimer(self, singleShot=True, interval=_REST_MS)
        self._timer.timeout.connect(self._catch_up)
        files.counted.connect(self._soon)
        files.modelReset.connect(self._soon)

    def need_headers(self, are_needed: bool) -> None:
        self._has_header_columns = are_needed
        self._soon()

    def thumbnail(self, source: Cover | Path, pixels: int) -> QPixmap | None:
        """None until it has been loaded."""
        if source not in self._thumbnails:
            self._wanted[source] = pixels
            self._soon()
        return self._thumbnails.get(source)

    def forget_thumbnails(self) -> None:
        self._thumbnails.clear()

    def _soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _catch_up(self) -> None:
        needs_headers = self._has_header_columns or self._files.view.query.needs_headers
        chores: dict[str, Callable[[], Job[Any] | None]] = {
            "covers": self._load_thumbnails,
        } | ({"headers": self._read_headers} if needs_headers else {})
        for name, chore in chores.items():
            if name not in self._busy and (job := chore()):
                self._busy.add(name)
                job.on_end = partial(self._ended, name)
                self._jobs.start(job)

    def _ended(self, name: str, job: Job[Any]) -> None:
        self._busy.discard(name)
        if name == "headers" and self._files.view.query.needs_headers and not job.stopped:
            self._files.rebuild()
        if not job.stopped:
            self._soon()

    def _read_headers(self) -> Job[tuple[Row, Encoding]] | None:
        rows = [row for row in self._files.rows.values() if row.encoding is None]

        def work(_workspace: Workspace, progress: Progress) -> Iterator[tuple[Row, Encoding]]:
            for done, row in enumerate(rows):
                progress.report(done, len(rows))
                yield row, encoding_at_hand(row)

        def show(found: tuple[Row, Encoding]) -> None:
            row, encoding = found
            row.encoding, row.ordered_by = encoding, -1
            self.loaded.emit()

        return Job(work, show, label=tr("Reading formats")) if rows else None

    def _load_thumbnails(self) -> Job[tuple[Cover | Path, Thumbnail | None]] | None:
        wanted, self._wanted = list(self._wanted.items())[-_MOST_WANTED:], {}

        def show(found: tuple[Cover | Path, Thumbnail | None]) -> None:
            if len(self._thumbnails) > _MOST_THUMBNAILS:
                del self._thumbnails[next(iter(self._thumbnails))]
            self._thumbnails[found[0]] = pixmap_of(found[1]) if found[1] else None
            self.loaded.emit()

        wanted = [pair for pair in wanted if pair[0] not in self._thumbnails]
        return (
            Job(lambda _, job: ((each, thumbnail_of(each, side)) for each, side in job.checked(wanted)), show)
            if wanted
            else None
        )
