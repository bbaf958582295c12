"""What each column of the file list shows, and how it sorts."""

from collections.abc import Callable
from typing import NamedTuple

from earmark.gui.parts.colours import LOOKS
from earmark.model.language import clock, tr
from earmark.model.tags import FIELD_LABELS, NUMBER_FIELDS
from earmark.model.verdict import Status, Verdict


class Row:
    __slots__ = ("folder", "is_flagged", "key", "path", "ticked", "tie_break", "verdict", "words")

    def __init__(self, verdict: Verdict, *, ticked: bool) -> None:
        self.verdict, self.ticked = verdict, ticked
        self.path, self.folder = str(verdict.path), str(verdict.path.parent)
        self.is_flagged = bool(flags := verdict.flags)
        values = [flags, *verdict.tags.values(), *(change.new for change in verdict.changes.values())]
        self.words = "\n".join([self.path, verdict.reason, *(text for each in values for text in each)]).casefold()
        self.tie_break = f"\0{self.path.casefold()}\0{self.path}"
        self.key = ""  # its place in the present order


class Cell(NamedTuple):
    text: str
    under: str = ""  # a second, quieter line
    is_change: bool = False  # `text` is to replace `under`


class Column(NamedTuple):
    name: str
    heading: str
    letters: int  # its first width; 0 if it starts hidden
    cell: Callable[[Verdict], Cell]
    order: Callable[[Row], str]


def _field(name: str, letters: int) -> Column:
    def cell(verdict: Verdict) -> Cell:
        change = verdict.changes.get(name)
        return (
            Cell("; ".join(change.new), "; ".join(change.old), True)
            if change
            else Cell("; ".join(verdict.tags.get(name, [])))
        )

    def order(row: Row) -> str:
        change = row.verdict.changes.get(name)
        text = " ".join(change.new if change else row.verdict.file_tags.tags.get(name, ()))
        return text.zfill(9) if name in NUMBER_FIELDS else text.casefold()

    return Column(name, FIELD_LABELS[name], letters, cell, order)


def _status(verdict: Verdict) -> Cell:
    look = LOOKS[verdict.status]
    return Cell(f"{look.symbol} {look.word}")


def _file(verdict: Verdict) -> Cell:
    return Cell(verdict.path.name, " · ".join([*(f"⚑ {flag}" for flag in verdict.flags), verdict.reason]))


_RANKS = {status: str(rank) for rank, status in enumerate(Status)}
COLUMNS = (
    Column("status", tr("Status"), 13, _status, lambda row: _RANKS[row.verdict.status]),
    Column("file", tr("File"), 24, _file, lambda row: row.folder),
    _field("title", 18),
    _field("artist", 17),
    _field("album", 14),
    *(_field(name, 0) for name in ("albumartist", "tracknumber", "discnumber", "date", "genre")),
    Column(
        "length",
        tr("Length"),
        0,
        lambda verdict: Cell(clock(verdict.duration_s) if verdict.duration_s else ""),
        lambda row: f"{row.verdict.duration_s:09.1f}",
    ),
    Column("folder", tr("Folder"), 0, lambda verdict: Cell(str(verdict.path.parent)), lambda row: row.folder),
    Column("reason", tr("Reason"), 0, lambda verdict: Cell(verdict.reason), lambda row: row.verdict.reason),
)
STATUS_COLUMN, FILE_COLUMN = 0, 1
