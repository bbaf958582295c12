"""The status filters, with their counts, the search box, and the choice of view."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QTabBar, QWidget

from earmark.gui.files.arrangement import Tab
from earmark.gui.files.model import FileModel
from earmark.gui.parts.colours import LOOKS
from earmark.gui.parts.controls import row, search_box
from earmark.gui.parts.plain import tooltip
from earmark.model.language import tr
from earmark.model.verdict import Status
from earmark.workflows.collection.query import parse_query

ALBUMS, FILES = range(2)


class _Tab(NamedTuple):
    name: str
    shows: Tab
    count: Callable[[FileModel], int]
    is_always_there: bool = True


def _of_status(status: Status) -> _Tab:
    if status == Status.CORRECT:
        return _Tab(
            LOOKS[status].word,
            lambda row: row.status == status and not row.file.marks.is_left_alone,
            lambda files: files.counts.correct,
        )
    return _Tab(
        LOOKS[status].word,
        lambda row: row.status == status,
        lambda files: files.counts[status],
        is_always_there=status != Status.WAITING,
    )


_TABS = (
    _Tab(tr("All"), None, lambda files: files.counts.total()),
    *map(_of_status, Status),
    _Tab(tr("New"), lambda row: row.file.marks.is_new, lambda files: files.counts.new, False),
    _Tab(tr("Left alone"), lambda row: row.file.marks.is_left_alone, lambda files: files.counts.left_alone, False),
)


class Filters(QWidget):
    def __init__(self, files: FileModel) -> None:
        super().__init__()
        self._files = files
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.setAccessibleName(tr("Show files by status"))
        for _ in _TABS:
            self.tabs.addTab("")
        self.search = search_box(tr("Search"), 150, self._apply)
        self.search.setToolTip(tooltip(tr("Words, or artist:ida, missing:cover, bitrate<192, year>1990, format:flac")))
        self.views = QTabBar(drawBase=False, expanding=False)
        self.views.setAccessibleName(tr("Albums or files"))
        for name in (tr("Albums"), tr("Files")):
            self.views.addTab(name)
        self.views.currentChanged.connect(lambda view: files.group(view == ALBUMS))
        files.group(True)
        self.setLayout(layout := row(self.tabs, None, self.views))
        layout.setContentsMargins(0, 0, 0, 0)
        self.tabs.currentChanged.connect(self._apply)
        self.recount()

    def recount(self) -> None:
        for number, tab in enumerate(_TABS):
            count = tab.count(self._files)
            self.tabs.setTabText(number, f"{tab.name}  {count:,}")
            is_shown = tab.is_always_there or count > 0
            if not is_shown and number == self.tabs.currentIndex():
                self.tabs.setCurrentIndex(0)
            if is_shown != self.tabs.isTabVisible(number):
                self.tabs.setTabVisible(number, is_shown)

    def clear(self) -> None:
        self.search.clear()
        self.tabs.setCurrentIndex(0)
        self._apply()

    def _apply(self) -> None:
        self._files.show_only(_TABS[self.tabs.currentIndex()].shows, parse_query(self.search.text()))
