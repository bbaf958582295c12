"""Which columns each view has, in what order, and how wide. They share the width until the person sizes one."""

from dataclasses import dataclass, field

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction

from earmark.gui.files.columns import COLUMNS, EDITABLE, NUMBER_OF, STATUS_COLUMN, TICK_COLUMN, TRACK_COLUMN
from earmark.gui.files.kinds import LOOKS
from earmark.gui.look.drawing import pill_width
from earmark.gui.music.measures import Measures
from earmark.gui.parts.listing import RowTable

_LEAST_SCALE = 0.5  # of a text column's usual width; narrower than that, the list scrolls instead
_LEAST_FOR_EXTRAS = 0.6  # below that, the albums go without the columns that matter least
_EXTRAS = ("length", "file", "note", "artist")  # the first is the first to go
_OF_FIXED_WIDTH = ("status", "tracknumber", "length", "format", "bitrate", "samplerate", "size", "tick")


@dataclass(slots=True)
class Columns:
    """One view's."""

    names: list[str]
    widths: dict[str, int] = field(default_factory=dict)  # none, while they share the width


_OF_ALBUMS = ("tracknumber", "title", "artist", "length", "status", "file")
_OF_THE_GRID = ("status", "tracknumber", "title", "artist", "album", "bitrate", "folder", "file")


class ColumnLayout(QObject):
    def __init__(self, table: RowTable) -> None:
        super().__init__(table)
        self._table, self._header = table, table.horizontalHeader()
        self.of_albums, self.of_grid = Columns([*_OF_ALBUMS]), Columns([*_OF_THE_GRID])
        self._is_grouped = True
        self._has_notes = self._is_dragging = self._is_applying = False
        self.toggles = {each.name: self._toggle_for(each.name) for each in COLUMNS if each.heading}
        self._headings = self._header.viewport()
        self._headings.installEventFilter(self)
        table.viewport().installEventFilter(self)  # a list that opens full gets its scroll bar after its header's size
        self._header.sectionResized.connect(self._note_widths)
        self._header.sectionMoved.connect(self._note_order)

    @property
    def current(self) -> Columns:
        return self.of_albums if self._is_grouped else self.of_grid

    def show_view(self, *, is_grouped: bool) -> None:
        self._is_grouped = is_grouped
        self.apply()

    def show_notes(self, *, are_wanted: bool) -> None:
        """For a list whose point is why each file is in it."""
        if are_wanted != self._has_notes:
            self._has_notes = are_wanted
            self.apply()

    def share_the_width(self) -> None:
        self.current.widths.clear()
        self.apply()

    def apply(self) -> None:
        widths, header = self._widths(), self._header
        self._is_applying = True
        for position, name in enumerate(widths):
            header.moveSection(header.visualIndex(NUMBER_OF[name]), position)
        for number, column in enumerate(COLUMNS):
            header.setSectionHidden(number, column.name not in widths)
            if column.name in widths:
                header.resizeSection(number, widths[column.name])
        for name, toggle in self.toggles.items():
            toggle.setChecked(name in self.current.names)
        self._is_applying = False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.Resize and not self._is_applying:
            self.apply()
        elif watched is self._headings and kind in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonRelease):
            self._is_dragging = kind == QEvent.Type.MouseButtonPress
        return False

    def _widths(self) -> dict[str, int]:
        """Of the columns to show, in their order."""
        names = ["tick", *dict.fromkeys([*self.current.names, *["note"] * self._has_notes])]
        if own := self.current.widths:
            return {name: self._usual(name) if name == "tick" else own.get(name, self._usual(name)) for name in names}
        for extra in _EXTRAS if self._is_grouped else ():
            if extra in names and self._scale_for(names) < _LEAST_FOR_EXTRAS:
                names.remove(extra)
        scale = max(_LEAST_SCALE, self._scale_for(names))
        return {name: int(self._usual(name) * (1 if name in _OF_FIXED_WIDTH else scale)) for name in names}

    def _scale_for(self, names: list[str]) -> float:
        fixed = sum(self._usual(name) for name in names if name in _OF_FIXED_WIDTH)
        texts = sum(self._usual(name) for name in names if name not in _OF_FIXED_WIDTH)
        return (self._table.viewport().width() - fixed) / max(1, texts)

    def _usual(self, name: str) -> int:
        measures, number = Measures.of(self._table), NUMBER_OF[name]
        if number == TICK_COLUMN:
            return measures.gutter(is_grouped=self._is_grouped)
        if number == STATUS_COLUMN:
            return max(pill_width(self._table.font(), look.word) for look in LOOKS.values()) + 2 * measures.margin
        if number == TRACK_COLUMN and self._is_grouped:
            return measures.cover + 2 * measures.margin  # so that titles stand under their album's
        return COLUMNS[number].letters * self._table.fontMetrics().horizontalAdvance("n") + 4

    def _toggle_for(self, name: str) -> QAction:
        def toggled(is_shown: bool) -> None:
            names = [each for each in self.current.names if each != name]
            is_field = NUMBER_OF[name] in EDITABLE
            at = 1 + max(
                (at for at, each in enumerate(names) if NUMBER_OF[each] in EDITABLE or not is_field), default=-1
            )
            self.current.names = [*names[:at], *[name] * is_shown, *names[at:]]
            self.apply()

        toggle = QAction(COLUMNS[NUMBER_OF[name]].heading, self, checkable=True)
        toggle.triggered.connect(toggled)
        return toggle

    def _note_widths(self) -> None:
        if self._is_dragging and not self._is_applying:
            sizes = {name: self._header.sectionSize(NUMBER_OF[name]) for name in self.current.names}
            self.current.names = [name for name, size in sizes.items() if size]
            self.current.widths = {name: size for name, size in sizes.items() if size}

    def _note_order(self) -> None:
        if not self._is_applying:
            self.current.names.sort(key=lambda name: self._header.visualIndex(NUMBER_OF[name]))
