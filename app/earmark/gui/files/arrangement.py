"""Which lines the list shows, in what order. A proxy model would call into Python for every row."""

import os
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager
from heapq import merge
from itertools import islice
from operator import attrgetter
from typing import NamedTuple, TypeVar

from earmark.gui.files.albums import summary_of
from earmark.gui.files.columns import COLUMNS, FILE_COLUMN, TRACK_COLUMN, place_of
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import AlbumLine, Line, Missing, Row
from earmark.gui.files.places import ALL_MUSIC
from earmark.gui.running.chores import END_OF_TURN
from earmark.workflows.collection.query import Query

T = TypeVar("T")
_DIGITS = re.compile(r"\d+")
_SLICE = 80  # rows; each may have to be unpacked
_MERGED_AT_ONCE = 2000  # lines
_MOST_OPENED = 300  # files that a search shows without their albums being opened by hand
_OF_SINGLE_FILES = (Kind.NEW, Kind.NAMELESS, Kind.BROKEN, Kind.FLAGGED, Kind.EDITED)
_KEY = attrgetter("key")

Announcing = Callable[[int, int], AbstractContextManager[object]]  # the first line and the number of lines


class Order(NamedTuple):
    column: int = FILE_COLUMN
    is_falling: bool = False
    is_grouped: bool = False


class Arrangement:
    def __init__(self, inserting: Announcing, removing: Announcing) -> None:
        self._inserting, self._removing = inserting, removing
        self.lines: list[Line] = []  # always rising; a falling order reads it backwards
        self.place = ALL_MUSIC
        self.query = Query()
        self.order = Order()

    @property
    def is_grouped(self) -> bool:
        return self.order.is_grouped

    @property
    def _is_narrowed(self) -> bool:
        """Whether single files were asked for, and not an album's worth."""
        return bool(self.query) or self.place.kind in _OF_SINGLE_FILES

    def flipped(self, number: int) -> int:
        return len(self.lines) - 1 - number if self.order.is_falling else number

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
    ) -> Iterator[object]:
        """A slice at a time, so that the window need not wait. The lines stay in their places until the last."""
        listed: list[Row] = []
        yield from self._sifting(rows, albums, listed)
        if self._is_narrowed and len(listed) < _MOST_OPENED:
            for row in listed:
                row.album.is_open = True
        runs: list[list[Line]] = []
        for piece in _slices(listed, _SLICE):
            runs.append(sorted(_keyed(piece, order), key=_KEY))
            yield None
        for some in _slices(albums, _SLICE):
            runs.append(sorted(self._headings(some, order), key=_KEY))
            yield None
        lines: list[Line] = []
        merged = merge(*runs, key=_KEY)
        while more := list(islice(merged, _MERGED_AT_ONCE)):
            lines += more
            yield None
        yield END_OF_TURN  # the views take a while over what follows
        with resetting:
            self.order, self.lines = order, lines
        yield END_OF_TURN

    def _sifting(self, rows: list[Row], albums: list[AlbumLine], listed: list[Row]) -> Iterator[None]:
        """Adds the rows that pass the filter to `listed`, and marks them."""
        shown: Counter[AlbumLine] = Counter()
        for piece in _slices(rows, _SLICE):
            passing = self.passing(piece)
            for row in piece:
                row.is_listed = False
            for row in passing:
                row.is_listed = True
                shown[row.album] += 1
            listed += passing
            yield
        for album in albums:
            album.shown = shown.get(album, 0)

    def _headings(self, albums: list[AlbumLine], order: Order) -> Iterator[Line]:
        """The lines of the albums themselves, and of the tracks that the open ones lack."""
        for album in albums:
            album.missing_lines = self._missing(album, order)
            if order.is_grouped and album.shown:
                album.key = _heading_key(album, order)
                yield album
                yield from album.missing_lines

    def show(self, row: Row) -> None:
        album, row.is_listed = row.album, True
        album.shown += 1
        if self.is_grouped and album.shown == 1:
            album.key = _heading_key(album, self.order)
            self._insert(album)
        if album.is_open or not self.is_grouped:
            row.key = _key_of(row, self.order)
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
            if is_news and old.key != _key_of(new, self.order):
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
                row.key = _key_of(row, self.order)
            album.missing_lines = self._missing(album, self.order)
            count, first = len(rows) + len(album.missing_lines) or end - start, (self.number_of(album) or 0) + 1
            with (self._inserting if is_open else self._removing)(first, count):
                self.lines[start:end] = sorted([*rows, *album.missing_lines], key=_KEY)

    def refresh_missing(self, album: AlbumLine) -> None:
        if (lines := self._missing(album, self.order)) != album.missing_lines:
            for line in album.missing_lines:
                self._remove(line)
            album.missing_lines = lines
            for line in lines:
                self._insert(line)

    def _missing(self, album: AlbumLine, order: Order) -> list[Missing]:
        if not (order.is_grouped and album.is_open and album.shown) or album.is_loose or self._is_narrowed:
            return []
        prefix = album.prefix + ("b" if order.column in (FILE_COLUMN, TRACK_COLUMN) else "b\U0010ffff")
        return [
            Missing(tags, f"{prefix}{place_of(tags)}\0{at:03}") for at, tags in enumerate(summary_of(album).missing)
        ]

    def _insert(self, line: Line) -> None:
        place = bisect_left(self.lines, line.key, key=_KEY)
        with self._inserting(len(self.lines) - place if self.order.is_falling else place, 1):
            self.lines.insert(place, line)

    def _remove(self, line: Line) -> None:
        if (number := self.number_of(line)) is not None:
            with self._removing(number, 1):
                del self.lines[self.flipped(number)]


def _slices(items: list[T], size: int) -> Iterator[list[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def _keyed(rows: list[Row], order: Order) -> Iterator[Row]:
    """Those that get a line, each with its new key."""
    for row in rows:
        if row.album.is_open or not order.is_grouped:
            row.key = _key_of(row, order)
            yield row


def _heading_key(album: AlbumLine, order: Order) -> str:
    return album.prefix + ("c" if order.is_falling else "a")


def _order_of(row: Row, column: int) -> str:
    if row.ordered_by != column:
        row.ordered_by, row.order = column, f"{COLUMNS[column].order(row)}\0{_padded(row.location)}\0{row.location}"
    return row.order


def _padded(path: str) -> str:
    """So that "track 2" comes before "track 10"."""
    head, _, name = path.casefold().replace("\\", "/").rpartition("/")
    return head + "/" + _DIGITS.sub(lambda digits: digits[0].zfill(6), name)


def _key_of(row: Row, order: Order) -> str:
    """One string, which sorts several times faster than a tuple."""
    if not order.is_grouped:
        return _order_of(row, order.column)
    column = TRACK_COLUMN if order.column == FILE_COLUMN and not row.album.is_loose else order.column
    return f"{row.album.prefix}b{_order_of(row, column)}"
