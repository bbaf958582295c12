"""The middle of the window: the page for the present place, and beside a list the inspector."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from earmark.gui.duplicates.page import DuplicatesPage
from earmark.gui.files.places import DUPLICATES, Place
from earmark.gui.inspector.inspector import Inspector
from earmark.gui.music.page import MusicPage
from earmark.gui.overview.overview import Overview
from earmark.gui.overview.welcome import Welcome

_INSPECTOR_SHARE = 0.29  # of the width at first


class Centre(QStackedWidget):
    def __init__(
        self, welcome: Welcome, overview: Overview, music: MusicPage, inspector: Inspector, duplicates: DuplicatesPage
    ) -> None:
        super().__init__()
        self._welcome, self._overview, self._music, self._duplicates = welcome, overview, music, duplicates
        self.splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self.splitter.addWidget(music)
        self.splitter.addWidget(inspector)
        self.splitter.setStretchFactor(0, 1)
        for page in (welcome, overview, self.splitter, duplicates):
            self.addWidget(page)

    def share_out(self, width: int) -> None:
        self.splitter.setSizes([round(width * (1 - _INSPECTOR_SHARE)), round(width * _INSPECTOR_SHARE)])

    def show_place(self, place: Place, *, has_music: bool) -> None:
        """Brings the page forward, and up to date."""
        page: QWidget = self.splitter
        if not has_music:
            page = self._welcome
        elif place.is_overview:
            page = self._overview
            self._overview.refresh()
        elif place == DUPLICATES:
            page = self._duplicates
        else:
            self._music.show_place(place)
        self.setCurrentWidget(page)

    def main_control(self) -> QWidget | None:
        """Where the keys go when nothing else has them."""
        page = self.currentWidget()
        return (
            self._music.table if page is self.splitter else self._duplicates.sets if page is self._duplicates else None
        )
