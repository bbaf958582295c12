"""The sidebar, which says where the person is, and how many files each other place has."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QAction, QFontMetrics, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QFrame, QLabel, QPushButton

from earmark.gui.files.counts import folder_key
from earmark.gui.files.kinds import Kind
from earmark.gui.files.model import FileModel
from earmark.gui.files.places import OVERVIEW, Place
from earmark.gui.look.colours import Tone, colours
from earmark.gui.look.drawing import RIGHT, SMALL, draw_arrow, draw_text, emphasised, scaled
from earmark.gui.look.icons import application_icon, draw_icon
from earmark.gui.look.style import set_role
from earmark.gui.parts.controls import button, column, icon_size, padded, row
from earmark.gui.parts.drawn_list import DrawnList
from earmark.gui.parts.plain import Text
from earmark.gui.sidebar.entries import ADD_A_FOLDER, Entry, fixed_entries, folders_shown, new_since, of_folder
from earmark.model.language import tr

_ROOMY, _TIGHT = "New since Wednesday 888", "Needs a name 8,888"  # what the sidebar has room for
_MOST_SHARE = 0.18  # of the window's width, unless that is too tight
_MOST_INDENTS = 5  # deeper folders would have no room for their names


class PlaceList(DrawnList):
    chosen = Signal(Place)
    folder_wanted = Signal()

    def __init__(self, files: FileModel) -> None:
        super().__init__(tr("Places and folders"), 1.9)
        self._files, self._fixed = files, fixed_entries()
        self.place = OVERVIEW
        self.last_seen: date | None = None
        self._opened: set[str] = set()
        self._folders: list[tuple[str, int]] = []
        self._texts_drawn: dict[int, list[str]] = {}
        self._listed_for: tuple[list[str], int] = [], -1
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.refresh([])

    def entry_at(self, number: int) -> Entry:
        if number < len(self._fixed):
            return self._fixed[number]
        number -= len(self._fixed)
        return of_folder(*self._folders[number]) if number < len(self._folders) else ADD_A_FOLDER

    def count_of(self, place: Place) -> int:
        return self._files.counts[place.kind] if place.folder is None else self._files.folders[place.folder]

    def refresh(self, roots: Iterable[Path]) -> None:
        wanted = sorted(map(folder_key, roots), key=str.casefold), self._files.folders.version
        if wanted != self._listed_for:
            self._listed_for = wanted
            self._list_folders()
        in_sight = self.lines_in(self.viewport().rect())
        if any(self.texts_at(number) != self._texts_drawn.get(number) for number in in_sight):
            self.viewport().update()

    def show_place(self, place: Place) -> None:
        self.place = place
        if (number := self._number_of(place)) >= 0:
            self.selectRow(number)
        self.viewport().update()

    def texts_at(self, number: int) -> list[str]:
        entry = self.entry_at(number)
        has_count = entry.place is not None and not entry.place.is_overview
        return [entry.name, f"{self.count_of(entry.place):,}" if entry.place and has_count else ""]

    def can_be_chosen(self, number: int) -> bool:
        return bool(self.entry_at(number).icon)

    def is_marked(self, number: int) -> bool:
        return self.entry_at(number).place == self.place

    def draw_line(self, painter: QPainter, area: QRect, number: int) -> None:
        entry, now, font, unit = self.entry_at(number), colours(), self.font(), self.unit
        self._texts_drawn[number] = self.texts_at(number)
        if not entry.icon:
            draw_text(painter, area.adjusted(11, unit // 2, 0, 0), entry.name, emphasised(font, SMALL), now.quiet)
            return
        is_marked = self.is_marked(number)
        ink, mark = now.text(Tone.ACCENT) if is_marked else now.ink, self._mark_area(area, entry)
        folder = entry.place.folder if entry.place else None
        if folder is not None and self._files.folders.inside(folder):
            draw_arrow(painter, mark, is_open=folder in self._opened)
        else:
            draw_icon(painter, mark, entry.icon, ink if is_marked else now.quiet)
        count = self.count_of(entry.place) if entry.place and not entry.place.is_overview else 0
        words, count_text = (
            QRect(mark.right() + 9, area.top(), area.right() - mark.right() - 18, area.height()),
            f"{count:,}",
        )
        if count:
            draw_text(painter, words, count_text, scaled(font, SMALL), now.quiet, RIGHT)
            words.setWidth(words.width() - self.fontMetrics().horizontalAdvance(count_text) - 2)
        font, name = emphasised(font) if is_marked else font, entry.name
        if entry.place == Place(Kind.NEW) and count:
            longer = new_since(self.last_seen, date.today())
            name = longer if QFontMetrics(font).horizontalAdvance(longer) < words.width() else name
        draw_text(painter, words, name, font, ink)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        number = self.rowAt(round(event.position().y()))
        if number < 0 or not self.can_be_chosen(number):
            return
        entry = self.entry_at(number)
        is_on_the_arrow = event.position().x() <= self._mark_area(self.viewport().rect(), entry).right() + 4
        if not (is_on_the_arrow and self._toggle(entry)):
            self.selectRow(number)
            self._choose(entry)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (number := self.rowAt(round(event.position().y()))) >= 0:
            self._toggle(self.entry_at(number))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, before = event.key(), self.current
        entry = self.entry_at(max(0, before))
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            is_open = entry.place is not None and entry.place.folder in self._opened
            if is_open == (key == Qt.Key.Key_Left):
                self._toggle(entry)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._choose(entry)
        else:
            super().keyPressEvent(event)
            if self.current != before and (place := self.entry_at(self.current).place):
                self.chosen.emit(place)

    def _choose(self, entry: Entry) -> None:
        if entry.place:
            self.chosen.emit(entry.place)
        else:
            self.folder_wanted.emit()

    def _toggle(self, entry: Entry) -> bool:
        """Opens or closes a folder. False for what has nothing inside."""
        folder = entry.place.folder if entry.place else None
        if folder is None or not self._files.folders.inside(folder):
            return False
        self._opened ^= {folder}
        self._list_folders()
        return True

    def _list_folders(self) -> None:
        at = self.entry_at(self.current).place if self.current >= 0 else self.place
        self._folders = list(folders_shown(self._listed_for[0], self._files.folders, self._opened))
        self.show_lines(len(self._fixed) + len(self._folders) + 1, self._number_of(at or self.place))

    def _number_of(self, place: Place) -> int:
        if place.folder is None:
            return next((number for number, entry in enumerate(self._fixed) if entry.place == place), -1)
        found = (number for number, (folder, _) in enumerate(self._folders, len(self._fixed)) if folder == place.folder)
        return next(found, -1)

    def _mark_area(self, area: QRect, entry: Entry) -> QRect:
        left = area.left() + 10 + min(entry.depth, _MOST_INDENTS) * (self.unit - 3)
        return QRect(left, area.top(), self.unit + 2, area.height())


class Sidebar(QFrame):
    def __init__(self, files: FileModel, history: QAction, settings: QAction) -> None:
        super().__init__()
        set_role(self, "sidebar")
        self.places = PlaceList(files)
        badge = QLabel()
        badge.setPixmap(application_icon().pixmap(icon_size(self, 1.5), self.devicePixelRatioF()))
        brand = padded(row(badge, Text("Earmark", heading=1.25, wrap=False), None), across=8, down=7)
        self.history_button = _foot_button(tr("History"), "history", history)
        self.settings_button = _foot_button(tr("Settings"), "cog-outline", settings)
        foot = row(self.history_button, self.settings_button, spacing=0)
        self.setLayout(padded(column(brand, self.places, foot, spacing=4, grows=self.places), across=8, down=8))
        self._foot_width = foot.sizeHint().width()

    def fit_into(self, window_width: int) -> None:
        """Where it is narrow, History and Settings have only their icons."""
        tight, roomy = (self.fontMetrics().horizontalAdvance(text) + 4 * self.places.unit for text in (_TIGHT, _ROOMY))
        width = max(tight, min(roomy, round(_MOST_SHARE * window_width)))
        self.setFixedWidth(width)
        for each in (self.history_button, self.settings_button):
            each.setText(each.accessibleName() if width > self._foot_width + self.places.unit else "")


def _foot_button(name: str, picture: str, command: QAction) -> QPushButton:
    made = button(name, command.trigger, picture, "flat")
    made.setAccessibleName(name)
    made.setToolTip(name)
    return made
