"""A dialog that runs one job at a time and shows its progress."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from PySide6.QtWidgets import QBoxLayout, QPushButton, QWidget

from earmark.gui.parts.activity import Activity
from earmark.gui.parts.controls import Dialog, row
from earmark.gui.running.jobs import Job, Jobs
from earmark.model.progress import Progress
from earmark.workflows.workspace import Workspace

T = TypeVar("T")


class Tool(Dialog):
    def __init__(self, parent: QWidget, jobs: Jobs, title: str, width: int, height: int) -> None:
        super().__init__(parent, title, width, height)
        self.jobs = jobs
        self.activity = Activity(jobs, lambda job: job.owner is self)

    def bottom_row(self, main: QPushButton | None = None, *others: QPushButton) -> QBoxLayout:
        layout = row(self.activity, self.closing_buttons(main, *others))
        layout.setStretch(0, 1)
        return layout

    def run(
        self,
        work: Callable[[Workspace, Progress], Iterable[T]],
        on_item: Callable[[T], object],
        on_end: Callable[[Job[T]], object],
        label: str,
    ) -> None:
        self.jobs.start(Job(work, on_item, on_end, label=label, owner=self))
