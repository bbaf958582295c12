"""The status filters, with their counts, and the search box."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabBar, QWidget

from earmark.gui.files.model import FileModel
from earmark.gui.parts.colours import LOOKS
from earmark.gui.parts.controls import row, text_box
from earmark.model.language import tr
from earmark.model.verdict import Status

_STATUSES = (None, *Status)


class Filters(QWidget):
    def __init__(self, files: FileModel) -> None:
        super().__init__()
        self._files = files
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.setAccessibleName(tr("Show files by status"))
        for _ in _STATUSES:
            self.tabs.addTab("")
        self.search = text_box(tr("Search"), hint=tr("Search…"))
        self.search.setClearButtonEnabled(True)
        self.search.setAcceptDrops(False)
        self.search.setMaximumWidth(240)
        self.setLayout(layout := row(self.tabs, None, self.search))
        layout.setContentsMargins(0, 0, 0, 0)
        typing = QTimer(self, singleShot=True, interval=150)
        typing.timeout.connect(self._apply)
        self.search.textChanged.connect(lambda _text: typing.start())
        self.tabs.currentChanged.connect(self._apply)
        self.recount()

    def recount(self) -> None:
        counts = self._files.counts
        for number, status in enumerate(_STATUSES):
            name, count = (LOOKS[status].filter_name, counts[status]) if status else (tr("All"), counts.total())
            self.tabs.setTabText(number, f"{name}  {count:,}")

    def _apply(self) -> None:
        self._files.show_only(_STATUSES[self.tabs.currentIndex()], self.search.text())
