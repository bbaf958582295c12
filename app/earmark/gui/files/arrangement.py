"""Which lines the list shows, in what order. A proxy model would call into Python for every row."""

import os
import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager
from operator import attrgetter, itemgetter

from earmark.gui.files.albums import summary_of
from earmark.gui.files.columns import COLUMNS, FILE_COLUMN, TRACK_COLUMN, place_of
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import AlbumLine, Line, Missing, Row
from earmark.gui.files.places import ALL_MUSIC
from earmark.workflows.collection.query import Query

_DIGITS = re.compile(r"\d+")
_FIRST = itemgetter(0)
_SLICE = 250  # rows; each may have to be unpacked
_MOST_OPENED = 300  # files that a search shows without their albums being opened by hand
_OF_SINGLE_FILES = (Kind.NEW, Kind.NAMELESS, Kind.BROKEN, Kind.FLAGGED, Kind.EDITED)
_KEY = attrgetter("key")

Order = tuple[int, bool, bool]  # the column, whether it falls, and whether by album
Announcing = Callable[[int, int], AbstractContextManager[object]]  # the first line and the number of lines


class Arrangement:
    def __init__(self, inserting: Announcing, removing: Announcing) -> None:
        self._inserting, self._removing = inserting, removing
        self.lines: list[Line] = []  # always rising; a falling order reads it backwards
        self.place = ALL_MUSIC
        self.query = Query()
        self.column, self.is_falling, self.is_grouped = FILE_COLUMN, False, False

    @property
    def _is_narrowed(self) -> bool:
        """Whether single files were asked for, and not an album's worth."""
        return bool(self.query) or self.place.kind in _OF_SINGLE_FILES

    def flipped(self, number: int) -> int:
        return len(self.lines) - 1 - number if self.is_falling else number

    def number_of(self, line: Line) -> int | None:
        place = bisect_left(self.lines, line.key, key=_KEY)
        return self.flipped(place) if place < len(self.lines) and self.lines[place] is line else None

    def passes(self, row: Row) -> bool:
        return bool(self.passing([row]))

    def passing(self, rows: Collection[Row]) -> list[Row]:
        kind, folder = self.place.kind, self.place.folder
        found = [row for row in rows if kind in row.kinds]
        if folder is not None:
            found = [row for row in found if row.file.location.startswith(folder + os.sep)]
        return list(filter(self.query.finds, found)) if self.query else found

    def rebuilding(
        self, rows: list[Row], albums: list[AlbumLine], order: Order, resetting: AbstractContextManager[object]
    ) -> Iterator[None]:
        """A slice at a time, so that the window need not wait. The lines stay as they are until the last."""
        column, is_falling, is_grouped = order
        listed: list[Row] = []
        for album in albums:
            album.shown = 0
        for start in range(0, len(rows), _SLICE):
            for row in (piece := rows[start : start + _SLICE]):
                row.is_listed = False
            listed += (passing := self.passing(piece))
            for row in passing:
                row.is_listed = True
                row.album.shown += 1
            yield
        for row in listed if self._is_narrowed and len(listed) < _MOST_OPENED else ():
            row.album.is_open = True
        keyed: list[tuple[str, Row]] = []
        for start in range(0, len(listed), _SLICE):
            piece = [row for row in listed[start : start + _SLICE] if row.album.is_open or not is_grouped]
            keyed += sorted(((_key_of(row, column, is_grouped), row) for row in piece), key=_FIRST)
            yield
        keyed.sort(key=_FIRST)
        yield
        with resetting:
            self.column, self.is_falling, self.is_grouped = column, is_falling, is_grouped
            self.lines = [line for _, line in keyed]
            for key, row in keyed:
                row.key = key
            for album in albums:
                album.missing_lines = self._missing(album) if album.is_open else []
                if is_grouped and album.shown:
                    album.key = self._heading_key(album)
                    self.lines += [album, *album.missing_lines]
            if is_grouped:
                self.lines.sort(key=_KEY)

    def show(self, row: Row) -> None:
        album, row.is_listed = row.album, True
        album.shown += 1
        if self.is_grouped and album.shown == 1:
            album.key = self._heading_key(album)
            self._insert(album)
        if album.is_open or not self.is_grouped:
            row.key = _key_of(row, self.column, self.is_grouped)
            self._insert(row)

    def hide(self, row: Row) -> None:
        row.is_listed = False
        row.album.shown -= 1
        self._remove(row)
        if not row.album.shown:
            self._remove(row.album)

    def swap(self, old: Row, new: Row) -> bool:
        """Puts the new in the old one's place, if that is its place too."""
        if old.album is not new.album or not old.is_listed or not self.passes(new):
            return False
        if (number := self.number_of(old)) is not None:
            is_news = old.status != new.status or old.location != new.location or old.shown != new.shown
            # With no news, an edited row stays where it was edited.
            if is_news and old.key != _key_of(new, self.column, self.is_grouped):
                return False
            new.key, self.lines[self.flipped(number)] = old.key, new
        new.is_listed = True
        return True

    def set_open(self, album: AlbumLine, is_open: bool) -> None:
        if album.is_open == is_open:
            return
        album.is_open = is_open
        if self.is_grouped and album.shown:
            start, end = (bisect_left(self.lines, album.prefix + letter, key=_KEY) for letter in "bc")
            rows = [row for row in album.rows.values() if row.is_listed] if is_open else []
            for row in rows:
                row.key = _key_of(row, self.column, self.is_grouped)
            album.missing_lines = self._missing(album)
            count, first = len(rows) + len(album.missing_lines) or end - start, (self.number_of(album) or 0) + 1
            with (self._inserting if is_open else self._removing)(first, count):
                self.lines[start:end] = sorted([*rows, *album.missing_lines], key=_KEY)

    def refresh_missing(self, album: AlbumLine) -> None:
        if (lines := self._missing(album)) != album.missing_lines:
            for line in album.missing_lines:
                self._remove(line)
            album.missing_lines = lines
            for line in lines:
                self._insert(line)

    def _missing(self, album: AlbumLine) -> list[Missing]:
        if not (self.is_grouped and album.is_open and album.shown) or album.is_loose or self.query:
            return []
        prefix = album.prefix + ("b" if self.column in (FILE_COLUMN, TRACK_COLUMN) else "b\U0010ffff")
        return [
            Missing(tags, f"{prefix}{place_of(tags)}\0{at:03}") for at, tags in enumerate(summary_of(album).missing)
        ]

    def _heading_key(self, album: AlbumLine) -> str:
        return album.prefix + ("c" if self.is_falling else "a")

    def _insert(self, line: Line) -> None:
        place = bisect_left(self.lines, line.key, key=_KEY)
        with self._inserting(len(self.lines) - place if self.is_falling else place, 1):
            self.lines.insert(place, line)

    def _remove(self, line: Line) -> None:
        if (number := self.number_of(line)) is not None:
            with self._removing(number, 1):
                del self.lines[self.flipped(number)]


def _order_of(row: Row, column: int) -> str:
    if row.ordered_by != column:
        row.ordered_by, row.order = column, f"{COLUMNS[column].order(row)}\0{_padded(row.location)}\0{row.location}"
    return row.order


def _padded(path: str) -> str:
    """So that "track 2" comes before "track 10"."""
    head, _, name = path.casefold().replace("\\", "/").rpartition("/")
    return head + "/" + _DIGITS.sub(lambda digits: digits[0].zfill(6), name)


def _key_of(row: Row, column: int, is_grouped: bool) -> str:
    """One string, which sorts several times faster than a tuple."""
    if not is_grouped:
        return _order_of(row, column)
    column = TRACK_COLUMN if column == FILE_COLUMN and not row.album.is_loose else column
    return f"{row.album.prefix}b{_order_of(row, column)}"
