"""A dialog that runs one job at a time and shows its progress."""

from PySide6.QtWidgets import QBoxLayout, QPushButton, QWidget

from earmark.gui.controller import Controller
from earmark.gui.parts.activity import Activity
from earmark.gui.parts.controls import Dialog, row


class Tool(Dialog):
    def __init__(self, parent: QWidget, controller: Controller, title: str, width: int, height: int) -> None:
        super().__init__(parent, title, width, height)
        self.controller = controller
        self.activity = Activity(controller.jobs, lambda job: job.owner is self)

    def bottom_row(self, main: QPushButton | None = None, *others: QPushButton) -> QBoxLayout:
        layout = row(self.activity, self.closing_buttons(main, *others))
        layout.setStretch(0, 1)
        return layout
