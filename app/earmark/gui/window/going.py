"""The commands that go to a place or a view."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from earmark import system
from earmark.gui.collection.keeper import Keeper
from earmark.gui.files.checkups import Checkups
from earmark.gui.files.kinds import Kind
from earmark.gui.files.places import ALL_MUSIC, DUPLICATES, OVERVIEW, Place
from earmark.gui.files.selection import Selection
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import action
from earmark.gui.running.jobs import Lane
from earmark.gui.window.navigation import Navigation
from earmark.model.language import tr
from earmark.workflows.collection.collection import Collection
from earmark.workflows.upkeep.duplicate_search import hear_and_compare

_BY_KEY = (Kind.NEW, Kind.READY, Kind.REVIEW, Kind.NAMELESS, Kind.BROKEN, Kind.LEFT_ALONE)  # from Ctrl+3 on


class Going(QObject):
    copies_wanted = Signal(object, str)  # only those of these files, which are in words

    def __init__(
        self, window: QWidget, keeper: Keeper, checkups: Checkups, selection: Selection, navigation: Navigation
    ) -> None:
        super().__init__(window)
        self._window, self._keeper, self._checkups = window, keeper, checkups
        self._selection, self._navigation = selection, navigation
        self.overview = action(self, tr("O&verview"), partial(navigation.go_to, OVERVIEW), "Ctrl+0")
        self.lists = [
            action(self, Place(kind).name, partial(navigation.go_to, Place(kind)), f"Ctrl+{number}")
            for number, kind in enumerate(_BY_KEY, 3)
        ]
        self.duplicates = action(self, tr("Find &duplicates"), self._find_duplicates, "Ctrl+D")
        self.health = action(self, tr("Check the &health"), self._check)
        self.flagged = QAction(tr("Show only &flagged files"), self, checkable=True)
        self.flagged.triggered.connect(lambda is_on: navigation.go_to(Place(Kind.FLAGGED) if is_on else ALL_MUSIC))
        navigation.moved.connect(lambda: self.flagged.setChecked(navigation.place == Place(Kind.FLAGGED)))

    def _find_duplicates(self) -> None:
        if not self._selection.files.rows:
            choose_folder(self._window, tr("Find duplicates in"), self._find_duplicates_in)
            return
        is_narrowed = self._selection.is_narrowed and self._navigation.shows_a_list
        subjects = self._selection.subjects() if is_narrowed else None
        self._navigation.go_to(DUPLICATES)
        if subjects:
            self.copies_wanted.emit({row.path for row in subjects.rows}, subjects.in_words)
        self._hear_visitors()

    def _find_duplicates_in(self, folder: Path) -> None:
        self._keeper.add([folder], self._find_duplicates, just_for_now=True)

    def _check(self) -> None:
        self._navigation.go_to(OVERVIEW)
        self._checkups.start_afresh()
        self._hear_visitors()

    def _hear_visitors(self) -> None:
        """Files that are open just for now are heard in full only when that is asked for."""
        rows = [row for row in self._selection.files.rows.values() if row.is_at_hand]

        def work(collection: Collection) -> None:
            paths = [row.path for row in collection.progress.checked(rows) if not system.host.is_only_online(row.path)]
            hear_and_compare(collection.workspace, paths, collection.progress)

        if any(row.file.is_just_for_now for row in rows):
            self._keeper.run(work, lambda _: self._checkups.outdate(), lane=Lane.ASKED, label=tr("Listening"))
