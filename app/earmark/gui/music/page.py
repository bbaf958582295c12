"""The page of a list: its name and what can be done about it, the list itself, and the player."""

from collections.abc import Mapping

from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from earmark.decide.sources.typed import typed_values
from earmark.decide.upkeep.health import Problem
from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.kinds import AnyKind, Kind
from earmark.gui.files.model import FileModel
from earmark.gui.files.places import ABOUT, Place
from earmark.gui.files.upkeep import Upkeep
from earmark.gui.music.clipboard import CellClipboard
from earmark.gui.music.table import FileTable
from earmark.gui.parts.controls import button, button_for, column, framed, padded, row
from earmark.gui.parts.plain import Line, tooltip
from earmark.gui.parts.playback import Player
from earmark.gui.parts.player_strip import PlayerStrip
from earmark.gui.running.jobs import Jobs
from earmark.model.language import tr, trn

_WITH_NOTES = (Kind.REVIEW, Kind.BROKEN, Kind.FLAGGED, *Problem)
_LEAST_LETTERS_FOR_WORDS = 75  # of the page's width; with less, the buttons for the two views have only their icons


class MusicPage(QWidget):
    def __init__(self, files: FileModel, upkeep: Upkeep, drafts: Drafts, jobs: Jobs, player: Player) -> None:
        super().__init__()
        self._files = files
        self.table, self.player_strip = FileTable(files, upkeep), PlayerStrip(player, tr("Select a song to play it"))
        self.clipboard = CellClipboard(self.table, drafts, jobs)
        self.name, self.about = Line(heading=1.1), Line(quiet=True)
        self.name.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.remedies: dict[AnyKind, QPushButton] = {}
        self.albums_button = self._view_button(tr("Albums"), "view-list-outline", "Ctrl+1", is_grouped=True)
        self.grid_button = self._view_button(tr("Files"), "table", "Ctrl+2", is_grouped=False)
        self._remedies = row(spacing=0)
        head = row(
            self.name,
            self.about,
            self._remedies,
            row(self.albums_button, self.grid_button, spacing=2),
            grows=self.about,
        )
        head.setContentsMargins(14, 6, 8, 0)
        strip = framed("bottom", padded(row(self.player_strip), across=10, down=3))
        self.setLayout(padded(column(head, self.table, strip, spacing=0, grows=self.table)))
        self.table.typed.connect(lambda rows, name, text: drafts.type(rows, {name: typed_values(name, text)}))
        self.show_albums(is_grouped=True)

    @property
    def is_grouped(self) -> bool:
        return self.albums_button.isChecked()

    def offer_remedies(self, remedies: Mapping[AnyKind, tuple[str, QAction]]) -> None:
        """For each kind of list, the words and the command of the button at its head."""
        for kind, (text, command) in remedies.items():
            self.remedies[kind] = made = button_for(command, text, role="link")
            self._remedies.addWidget(made)
            made.hide()

    def show_albums(self, *, is_grouped: bool) -> None:
        self.albums_button.setChecked(is_grouped)
        self.grid_button.setChecked(not is_grouped)
        self._files.group(is_grouped)

    def show_place(self, place: Place) -> None:
        self.table.columns.show_notes(are_wanted=place.kind in _WITH_NOTES)
        for kind, remedy in self.remedies.items():
            remedy.setVisible(kind == place.kind)
        self.refresh()

    def refresh(self) -> None:
        place, query = self._files.view.place, self._files.view.query
        self.name.setText(place.name)
        self.about.setText(" · ".join(filter(None, [self._count_in_words(), ABOUT[place.kind].sentence])))
        self.table.empty_text = tr("No file here fits the search.") if query else tr("There is nothing here.")

    def resizeEvent(self, _event: QResizeEvent) -> None:
        has_room = self.width() >= _LEAST_LETTERS_FOR_WORDS * self.fontMetrics().horizontalAdvance("n")
        for each in (self.albums_button, self.grid_button):
            each.setText(each.accessibleName() if has_room else "")

    def _count_in_words(self) -> str:
        """Files that were just dealt with stay in sight, though the sidebar no longer counts them."""
        view, shown = self._files.view, self._files.count_shown
        if view.query:
            return trn("{count} file found", "{count} files found", shown)
        left = self._files.counts[view.place.kind]
        if left < shown:
            return tr("{left:,} left of {shown:,}", left=left, shown=shown)
        return trn("{count} file", "{count} files", shown)

    def _view_button(self, text: str, picture: str, keys: str, *, is_grouped: bool) -> QPushButton:
        made = button(text, lambda: self.show_albums(is_grouped=is_grouped), picture, "flat")
        made.setCheckable(True)
        made.setAccessibleName(text)
        made.setToolTip(tooltip(f"{text} ({keys})"))
        return made
