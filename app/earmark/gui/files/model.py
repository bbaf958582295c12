"""The scanned files with their pending changes, as Qt's views see them."""

import time
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, QTimer, Signal

from earmark.decide.albums.grouping import album_folder
from earmark.decide.text.names import album_title, name_key
from earmark.gui.files.arrangement import Arrangement, Order
from earmark.gui.files.columns import COLUMNS, EDITABLE, FILE_COLUMN, STATUS_COLUMN, TITLE_COLUMN, TRACK_COLUMN
from earmark.gui.files.lines import AlbumLine, Line, Missing, Row
from earmark.gui.files.query import Query
from earmark.gui.parts.listing import ROOT, Index, Role
from earmark.gui.parts.plain import from_to, shortened, tooltip
from earmark.gui.running.jobs import window_first
from earmark.model.changes.draft import NO_DRAFT, Draft
from earmark.model.language import tr
from earmark.model.tags import first
from earmark.model.verdict import Status, Verdict

_PLAIN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_TURN_S = 0.012  # of a long chore, before the window has its turn
_FEW = 300
_folder_of = lru_cache(1024)(album_folder)


class FileModel(QAbstractTableModel):
    counted = Signal()
    displaced = Signal(Path)  # a row has gone to another place
    outdated = Signal(Path)  # a file was written while it was being heard

    def __init__(self, parent: QObject, drafts: Mapping[Path, Draft] | None = None) -> None:
        super().__init__(parent)
        self.counts: Counter[Status] = Counter()
        self.pending_count = self.drafted_count = self.correcting_count = 0
        self.rows: dict[Path, Row] = {}
        self.albums: dict[str, AlbumLine] = {}
        self.unsettled: set[Path] = set()  # folders whose albums may have changed
        self.arriving = 0  # drops whose tags are still being read
        self.view = Arrangement(self._inserting, self._removing)
        self._drafts = {} if drafts is None else drafts
        self._in_folder: dict[Path, dict[Path, Row]] = {}
        self._chores: deque[Iterator[object]] = deque()
        self._order: Order = FILE_COLUMN, False, False
        self._is_working = False
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._work)
        self._stale: set[AlbumLine] = set()
        self._painting = QTimer(self, singleShot=True, interval=0)
        self._painting.timeout.connect(self._repaint_albums)

    def paths(self) -> list[Path]:
        return list(self.rows)

    def verdict(self, path: Path) -> Verdict | None:
        return row.verdict if (row := self.rows.get(path)) else None

    def verdicts(self, status: Status | None = None) -> list[Verdict]:
        """Whether or not a filter hides them."""
        return [row.verdict for row in self.rows.values() if status in (None, row.verdict.status)]

    def in_folder(self, folder: Path) -> list[Row]:
        """With its discs."""
        return list(self._in_folder.get(_folder_of(folder), {}).values())

    @window_first()
    def pending(self) -> list[Row]:
        self.catch_up()
        return [row for row in self.rows.values() if row.is_pending]

    def line(self, number: int) -> Line:
        return self.view.lines[self.view.flipped(number)]

    def rows_at(self, numbers: Iterable[int]) -> list[Row]:
        """An album's line stands for its files."""
        lines = self.view.lines[::-1] if self.view.is_falling else self.view.lines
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

    def number_of(self, path: Path) -> int | None:
        """Its album is opened if need be."""
        self.catch_up()
        if not (row := self.rows.get(path)) or not row.is_listed:
            return None
        if self.view.is_grouped:
            self.view.set_open(row.album, True)
        return self.view.number_of(row)

    def put(self, verdict: Verdict, album: str = "") -> None:
        """Adds the file, or replaces what was known of it."""
        if self._chores:
            self._chores.append(map(self._put, [verdict], [album]))
        else:
            self._put(verdict, album)

    def _put(self, verdict: Verdict, album: str) -> None:
        path, folder = verdict.path, _folder_of(verdict.path.parent)
        old = self.rows.get(path)
        if old and (old.verdict.status == Status.WAITING) != (verdict.status == Status.WAITING):
            if verdict.stamp != old.verdict.stamp and Status.ERROR not in (verdict.status, old.verdict.status):
                self.outdated.emit(path)
            if verdict.status == Status.WAITING:
                return
        name = verdict.album or album or (old.album.name if old else _likely_album(verdict, folder))
        line = self.albums.get(name) or self.albums.setdefault(name, AlbumLine(name))
        new = Row(verdict, line, self._drafts.get(path, NO_DRAFT), ticked=old.ticked if old else True)
        new.encoding = old.encoding if old else None
        if old:
            self._leave(old)
        self.rows[path] = line.rows[path] = self._in_folder.setdefault(folder, {})[path] = new
        self._count(new, 1)
        if old and self.view.swap(old, new):
            self._repaint(new)
        else:
            if old and old.is_listed:
                self.view.hide(old)
                self.displaced.emit(path)
            if self.view.passes(new):
                self.view.show(new)
        for each in {line, old.album} if old else (line,):
            self._album_changed(each)
        if not album:
            self.unsettled.add(folder)
        self.counted.emit()

    def regroup(self, path: Path, album: str) -> None:
        if self._chores:  # its row may be about to change
            self.unsettled.add(_folder_of(path.parent))
        elif (row := self.rows.get(path)) and not row.verdict.album and row.album.name != album:
            was_in_sight = row.album.is_open and (not row.album.is_loose or album.endswith("|"))  # it has no name
            self.put(row.verdict, album)
            if was_in_sight:
                self.view.set_open(self.albums[album], True)

    def remove(self, paths: Iterable[Path]) -> None:
        self.catch_up()
        for row in filter(None, (self.rows.pop(path, None) for path in paths)):
            self._leave(row)
            del self._in_folder[_folder_of(row.verdict.path.parent)][row.verdict.path]
            row.album.outdate()
        self.albums = {name: album for name, album in self.albums.items() if album.rows}
        self.rebuild()
        self.counted.emit()

    def tick(self, rows: Iterable[Row], *, ticked: bool) -> None:
        for row in rows:
            if row.ticked != ticked:
                self.pending_count -= row.is_pending
                row.ticked = ticked
                self.pending_count += row.is_pending
        self._repaint_all()

    def take_drafts(self, paths: list[Path]) -> None:
        def chore() -> Iterator[None]:
            for path in paths:
                if row := self.rows.get(path):
                    self._count(row, -1)
                    row.take(self._drafts.get(path, NO_DRAFT))
                    self._count(row, 1)
                    row.album.outdate()
                    if len(paths) < _FEW:
                        self.view.refresh_missing(row.album)
                yield
            self._repaint_all()

        self._begin(chore())

    def catch_up(self) -> None:
        self._work(float("inf"))

    def show_only(self, status: Status | None, query: Query) -> None:
        self.view.status, self.view.query = status, query
        self.rebuild()

    def show_only_flagged(self, is_on: bool) -> None:
        self.view.only_flagged = is_on
        self.rebuild()

    def group(self, by_album: bool) -> None:
        self._order = *self._order[:2], by_album
        self.rebuild()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder, self._order[2]
        self.rebuild()

    def set_open(self, album: AlbumLine, is_open: bool) -> None:
        self.catch_up()
        self.view.set_open(album, is_open)

    def rebuild(self) -> None:
        def chore() -> Iterator[None]:
            yield from self.view.rebuilding(
                [*self.rows.values()], [*self.albums.values()], self._order, self._resetting()
            )

        self._begin(chore())

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.view.lines)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> str | None:
        is_heading = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return COLUMNS[section].heading if is_heading else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.column() in EDITABLE and isinstance(line := self.line(index.row()), Row):
            return _PLAIN if line.verdict.status == Status.ERROR else _PLAIN | Qt.ItemFlag.ItemIsEditable
        return _PLAIN

    def tick_state(self, line: Line) -> Qt.CheckState | None:
        """None for a line with nothing to tick."""
        rows = line.rows.values() if isinstance(line, AlbumLine) else [line] if isinstance(line, Row) else []
        ticks = {row.ticked for row in rows if row.verdict.status == Status.FIXABLE}
        if len(ticks) != 1:
            return Qt.CheckState.PartiallyChecked if ticks else None
        return Qt.CheckState.Checked if ticks.pop() else Qt.CheckState.Unchecked

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role not in (Role.DisplayRole, Role.ToolTipRole, Role.CheckStateRole):
            return None
        line, column = self.line(index.row()), index.column()
        if role == Role.CheckStateRole:
            return self.tick_state(line) if column == STATUS_COLUMN else None
        if isinstance(line, AlbumLine):
            texts = [line.folder, " · ".join(filter(None, line.summary[:3]))]
        elif isinstance(line, Missing):
            cells = {
                STATUS_COLUMN: tr("Missing"),
                TRACK_COLUMN: first(line.tags, "tracknumber"),
                TITLE_COLUMN: first(line.tags, "title"),
            }
            texts = [cells.get(column, "")]
        elif role == Role.ToolTipRole and column not in EDITABLE:
            texts = [line.path, line.verdict.reason]
        else:
            cell = COLUMNS[column].cell(line)
            texts = [cell.origin, cell.text if cell.old is None else from_to(cell.old or "—", cell.text or "—")]
        return shortened(texts[-1]) if role == Role.DisplayRole else tooltip(*texts)

    def _begin(self, chore: Iterator[object]) -> None:
        self._chores.append(chore)
        if len(self._chores) == 1:
            self._work()

    @window_first()
    def _work(self, turn_s: float = _TURN_S) -> None:
        """Views answer a chore's signals by asking for more, which must not start it again."""
        if self._is_working or not self._chores:
            return
        self._is_working, deadline, done = True, time.monotonic() + turn_s, object()
        try:
            while self._chores and (time.monotonic() < deadline or len(self.rows) < _FEW):
                if next(self._chores[0], done) is done:
                    self._chores.popleft()
        finally:
            self._is_working = False
        self._timer.start() if self._chores else self._timer.stop()
        if not self._chores:
            self.counted.emit()

    def _leave(self, row: Row) -> None:
        self._count(row, -1)
        del row.album.rows[row.verdict.path]

    def _album_changed(self, album: AlbumLine) -> None:
        album.outdate()
        self.view.refresh_missing(album)
        if not album.rows:
            del self.albums[album.name]
        elif self.view.is_grouped:
            self._stale.add(album)
            self._painting.start()

    def _repaint_albums(self) -> None:
        """Once for all the files that came to each."""
        while self._stale:
            self._repaint(self._stale.pop())

    def _repaint(self, line: Line) -> None:
        if (number := self.view.number_of(line)) is not None:
            self.dataChanged.emit(self.index(number, 0), self.index(number, len(COLUMNS) - 1))

    def _repaint_all(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(COLUMNS) - 1))
        self.counted.emit()

    def _count(self, row: Row, change: int) -> None:
        self.counts[row.verdict.status] += change
        self.pending_count += change * row.is_pending
        self.drafted_count += change * row.is_drafted
        self.correcting_count += change * bool(row.verdict.corrections)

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


def _likely_album(verdict: Verdict, folder: Path) -> str:
    """Until the folder has been looked at as a whole."""
    change = verdict.changes.get("album") if verdict.status == Status.FIXABLE else None
    return f"{folder}|{name_key(album_title(''.join((change.new if change else verdict.tags.get('album', ()))[:1])))}"
