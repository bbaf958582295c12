"""The collection's files with their pending changes, as Qt's views see them."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import cast

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, QTimer, Signal

from earmark.gui.files.arrangement import Arrangement, Order
from earmark.gui.files.columns import (
    COLUMNS,
    EDITABLE,
    FILE_COLUMN,
    TICK_COLUMN,
)
from earmark.gui.files.counts import Counts, FolderCounts
from earmark.gui.files.kinds import FOUND_BY_CHECKUP, AnyKind, Kind
from earmark.gui.files.line_texts import text_of, tooltip_of
from earmark.gui.files.lines import HEALTHY, AlbumLine, Health, Line, Row
from earmark.gui.files.places import ALL_MUSIC, Place
from earmark.gui.parts.listing import ROOT, Index, Role
from earmark.gui.running.chores import Chores
from earmark.model.changes.draft import NO_DRAFT, Draft
from earmark.model.verdict import Status
from earmark.store.collection.listing import File
from earmark.workflows.collection.query import Query

_PLAIN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_REPAINT_MS = 100  # for albums that files keep coming to
_FEW = 300  # rows; with fewer, a chore is done at once


class FileModel(QAbstractTableModel):
    counted = Signal()
    displaced = Signal(int)  # the row with this id has gone to another place

    def __init__(self, parent: QObject, drafts: Mapping[int, Draft] | None = None) -> None:
        super().__init__(parent)
        self.view = Arrangement(self._inserting, self._removing)
        self._drafts = {} if drafts is None else drafts
        self._health: Mapping[int, Health] = {}
        self._chores = Chores(self, are_short=lambda: len(self.rows) < _FEW)
        self._chores.finished.connect(self.counted)
        self._order = Order()
        self._is_rebuild_queued = False
        self._painting = QTimer(self, singleShot=True, interval=_REPAINT_MS)
        self._painting.timeout.connect(self._repaint_lines)
        self._clear()

    def at(self, path: Path) -> Row | None:
        return self._by_location.get(str(path))

    def of_kind(self, kind: AnyKind) -> list[Row]:
        """Whether or not they are shown."""
        self.catch_up()
        return [row for row in self.rows.values() if kind in row.kinds]

    def shown(self) -> list[Row]:
        """Those that the place and the search let through, also in albums that are closed."""
        self.catch_up()
        return [row for row in self.rows.values() if row.is_listed]

    @property
    def is_arranging(self) -> bool:
        return self._chores.are_waiting

    @property
    def count_shown(self) -> int:
        return sum(album.shown for album in self.albums.values())

    @property
    def count_to_fix(self) -> int:
        """Of the files that Fix all would write: the pending ones among those shown."""
        if self.view.place == ALL_MUSIC and not self.view.query:
            return len(self._pending)
        return sum(row.is_listed for row in self._pending)

    def beside(self, path: Path) -> list[Row]:
        """The rows of its folder, with its discs."""
        folder = row.album.folder if (row := self.at(path)) else None
        return [row for album in self.albums.values() if album.folder == folder for row in album.rows.values()]

    def line(self, number: int) -> Line:
        return self.view.lines[self.view.flipped(number)]

    def rows_at(self, numbers: Iterable[int]) -> list[Row]:
        """An album's line stands for its files."""
        lines = self.view.lines[::-1] if self.view.order.is_falling else self.view.lines
        if not self.view.is_grouped:  # every line is a file's, and 100,000 are too many to ask
            return cast("list[Row]", [lines[number] for number in numbers])
        rows: list[Row] = []
        album = None
        for number in numbers:
            if isinstance(line := lines[number], Row):
                if line.album is not album:
                    rows.append(line)
            elif isinstance(line, AlbumLine):
                album = line
                rows += [row for row in line.rows.values() if row.is_listed]
        return rows

    def number_of(self, file_id: int) -> int | None:
        """The number of a file's line. Its album is opened if need be."""
        self.catch_up()
        if not (row := self.rows.get(file_id)) or not row.is_listed:
            return None
        if self.view.is_grouped:
            self.view.set_open(row.album, True)
        return self.view.number_of(row)

    def load(self, files: Iterable[File]) -> None:
        """In place of all that it has. Sorting by a field takes a while, so they are first shown by their paths."""
        self.catch_up()
        self._clear()
        for file in files:
            self._enter(file)
        by_path = self._order._replace(column=FILE_COLUMN)
        self._chores.begin(self._rebuilding(by_path))
        self.catch_up()
        if self._order != by_path:
            self.rebuild()

    def put(self, file: File) -> None:
        """Adds the file, or replaces what was known of it."""
        if self._chores.are_waiting:
            self._chores.begin(map(self._put, [file]))
        else:
            self._put(file)

    def remove(self, ids: Iterable[int]) -> None:
        for file_id in ids:
            if self._chores.are_waiting:
                self._chores.begin(map(self._remove, [file_id]))
            else:
                self._remove(file_id)

    def tick(self, rows: Iterable[Row], *, is_ticked: bool) -> list[int]:
        """Gives the ids of those that it changed."""
        changed = [row for row in rows if row.is_ticked != is_ticked]
        for row in changed:
            with self._recounting(row):
                row.file = row.file._replace(marks=row.file.marks._replace(is_ticked=is_ticked))
        self._repaint_all()
        return [row.id for row in changed]

    def take_drafts(self, ids: list[int]) -> None:
        def chore() -> Iterator[None]:
            for file_id in ids:
                if row := self.rows.get(file_id):
                    with self._recounting(row):
                        row.take(self._drafts.get(file_id, NO_DRAFT))
                    if len(ids) < _FEW:
                        self.view.refresh_missing(row.album)
                yield
            self._repaint_all()

        self._chores.begin(chore())

    def take_health(self, health: Mapping[int, Health], changed: list[int]) -> None:
        """What the checkup has found, and the files for which that is news."""

        def chore() -> Iterator[None]:
            self._health = health
            for file_id in changed:
                if row := self.rows.get(file_id):
                    with self._recounting(row):
                        row.health = health.get(file_id, HEALTHY)
                    if self.view.place.kind in FOUND_BY_CHECKUP:
                        self._show_or_hide(row)
                yield
            self._repaint_all()

        self._chores.begin(chore())

    def catch_up(self) -> None:
        self._chores.finish()

    def show_only(self, place: Place, query: Query) -> None:
        self.view.place, self.view.query = place, query
        self.rebuild()

    def group(self, by_album: bool) -> None:
        self._order = self._order._replace(is_grouped=by_album)
        self.rebuild()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = self._order._replace(column=column, is_falling=order == Qt.SortOrder.DescendingOrder)
        self.rebuild()

    def set_open(self, album: AlbumLine, is_open: bool) -> None:
        self.catch_up()
        self.view.set_open(album, is_open)

    def rebuild(self) -> None:
        """One that has not begun yet will go by the latest wishes, so a second behind it would add nothing."""
        if not self._is_rebuild_queued:
            self._is_rebuild_queued = True
            self._chores.begin(self._rebuilding())

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.view.lines)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> str | None:
        is_heading = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return COLUMNS[section].heading if is_heading else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.column() in EDITABLE and isinstance(line := self.line(index.row()), Row):
            return _PLAIN | Qt.ItemFlag.ItemIsEditable if line.is_at_hand else _PLAIN
        return _PLAIN

    def tick_state(self, line: Line) -> Qt.CheckState | None:
        """None for a line with nothing to tick."""
        rows = line.rows.values() if isinstance(line, AlbumLine) else [line] if isinstance(line, Row) else []
        kinds = frozenset[AnyKind]().union(*{row.kinds for row in rows if row.is_listed})
        if Kind.TICKED in kinds:
            return Qt.CheckState.PartiallyChecked if Kind.UNTICKED in kinds else Qt.CheckState.Checked
        return Qt.CheckState.Unchecked if Kind.UNTICKED in kinds else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role not in (Role.DisplayRole, Role.ToolTipRole, Role.CheckStateRole):
            return None
        line, column = self.line(index.row()), index.column()
        if role == Role.CheckStateRole:
            return self.tick_state(line) if column == TICK_COLUMN else None
        return text_of(line, column) if role == Role.DisplayRole else tooltip_of(line, column)

    def _rebuilding(self, order: Order | None = None) -> Iterator[object]:
        self._is_rebuild_queued = False
        rows, albums = [*self.rows.values()], [*self.albums.values()]
        yield from self.view.rebuilding(rows, albums, order or self._order, self._resetting())

    def _clear(self) -> None:
        self.rows: dict[int, Row] = {}
        self.albums: dict[str, AlbumLine] = {}
        self._by_location: dict[str, Row] = {}
        self._pending: set[Row] = set()
        self.counts, self.folders = Counts(), FolderCounts()

    def _put(self, file: File) -> None:
        old = self.rows.get(file.id)
        if old and old.file == file:
            return
        if old:
            self._leave(old)
        new = self._enter(file)
        if old and old.is_at_hand and new.status != Status.WAITING:  # new sound is first of all Waiting
            new.encoding = old.encoding
        if old and old.album is not new.album and old.album.is_open and not old.album.is_loose:
            self.view.set_open(new.album, True)  # what was in sight stays so
        if old and self.view.swap(old, new):
            self._repaint(new)
        else:
            if old and old.is_listed:
                self.view.hide(old)
                self.displaced.emit(file.id)
            if self.view.passes(new):
                self.view.show(new)
        for album in {new.album, old.album} if old else (new.album,):
            self._album_changed(album)
        self.counted.emit()

    def _remove(self, file_id: int) -> None:
        if row := self.rows.get(file_id):
            self._leave(row)
            del self.rows[file_id]
            if row.is_listed:
                self.view.hide(row)
            self._album_changed(row.album)
            self.counted.emit()

    def _enter(self, file: File) -> Row:
        album = self.albums.get(file.album) or self.albums.setdefault(file.album, AlbumLine(file.album))
        row = Row(file, album, self._drafts.get(file.id, NO_DRAFT), self._health.get(file.id, HEALTHY))
        self.rows[file.id] = album.rows[file.id] = self._by_location[file.location] = row
        self.folders.add(file.location, 1)
        self._count_in(row)
        return row

    def _leave(self, row: Row) -> None:
        self.folders.add(row.location, -1)
        self._count_out(row)
        del row.album.rows[row.id]
        if self._by_location.get(row.location) is row:
            del self._by_location[row.location]

    def _count_in(self, row: Row) -> None:
        self.counts.mixtures[row.kinds] += 1
        if Kind.PENDING in row.kinds:
            self._pending.add(row)

    def _count_out(self, row: Row) -> None:
        self.counts.mixtures[row.kinds] -= 1
        self._pending.discard(row)

    @contextmanager
    def _recounting(self, row: Row) -> Iterator[None]:
        """Around a change to the row. It stays in the list, also if it is no longer of the kind that is shown."""
        self._count_out(row)
        yield
        row.recount()
        row.album.summary = None
        self._count_in(row)

    def _show_or_hide(self, row: Row) -> None:
        if self.view.passes(row) != row.is_listed:
            self.view.hide(row) if row.is_listed else self.view.show(row)

    def _album_changed(self, album: AlbumLine) -> None:
        album.summary = None
        self.view.refresh_missing(album)
        if not album.rows:
            del self.albums[album.name]
        elif self.view.is_grouped and not self._painting.isActive():
            self._painting.start()

    def _repaint_lines(self) -> None:
        if count := self.rowCount():
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(COLUMNS) - 1))

    def _repaint(self, line: Line) -> None:
        if (number := self.view.number_of(line)) is not None:
            self.dataChanged.emit(self.index(number, 0), self.index(number, len(COLUMNS) - 1))

    def _repaint_all(self) -> None:
        self._repaint_lines()
        self.counted.emit()

    @contextmanager
    def _resetting(self) -> Iterator[None]:
        self.beginResetModel()
        yield
        self.endResetModel()

    @contextmanager
    def _inserting(self, number: int, count: int) -> Iterator[None]:
        self.beginInsertRows(ROOT, number, number + count - 1)
        yield
        self.endInsertRows()

    @contextmanager
    def _removing(self, number: int, count: int) -> Iterator[None]:
        self.beginRemoveRows(ROOT, number, number + count - 1)
        yield
        self.endRemoveRows()
