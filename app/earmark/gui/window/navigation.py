"""Going from place to place: which page is shown, and which files."""

from PySide6.QtCore import QObject, Signal

from earmark.gui.files.model import FileModel
from earmark.gui.files.places import ALL_MUSIC, DUPLICATES, OVERVIEW, Place
from earmark.workflows.collection.query import parse_query


class Navigation(QObject):
    moved = Signal()

    def __init__(self, files: FileModel) -> None:
        super().__init__(files)
        self._files = files
        self.place = OVERVIEW
        self.search_text = ""

    @property
    def shows_a_list(self) -> bool:
        return self.place not in (OVERVIEW, DUPLICATES)

    def go_to(self, place: Place) -> None:
        """A search narrows one place, and ends when the person leaves that."""
        if place != self.place:
            self._show(place, "")

    def go_to_a_list(self) -> None:
        if not self.shows_a_list:
            self.go_to(ALL_MUSIC)

    def search(self, text: str) -> None:
        if text != self.search_text:
            self._show(self.place if self.shows_a_list else ALL_MUSIC, text)

    def _show(self, place: Place, search: str) -> None:
        shown_before = self._files.view.place, self.search_text
        self.place, self.search_text = place, search
        listed = ALL_MUSIC if place.is_overview else place
        if (listed, search) != shown_before:
            self._files.show_only(listed, parse_query(search))
        self.moved.emit()
