"""What the review queue needs of the pane that shows one of its items."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from earmark.gui.parts.plain import Line, Text


class Pane(QWidget):
    settled = Signal(list)  # the item is done with, and so are the files at these paths
    changed = Signal()  # what Accept is called, or whether it can be pressed

    def __init__(self) -> None:
        super().__init__()
        self.name, self.folder, self.reason = Line(heading=1.3), Line(quiet=True, is_path=True), Text(heading=1.0)

    @property
    def accepting(self) -> str:
        """The words for Accept; empty while there is nothing to accept."""
        raise NotImplementedError

    def accept(self) -> None:
        raise NotImplementedError

    def turn_down(self) -> None:
        raise NotImplementedError
