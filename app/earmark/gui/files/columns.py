"""What each column of the file list shows, and how it sorts."""

from collections.abc import Callable
from typing import NamedTuple

from earmark.gui.parts.colours import LOOKS
from earmark.model.language import clock, tr
from earmark.model.tags import FIELD_LABELS, NUMBER_FIELDS
from earmark.model.verdict import Status, Verdict


class Row:
    __slots__ = ("folder", "key", "path", "ticked", "verdict", "words")

    def __init__(self, verdict: Verdict, *, ticked: bool) -> None:
        self.verdict, self.ticked = verdict, ticked
        self.path, self.folder = str(verdict.path), str(verdict.path.parent)
        values = [*verdict.tags.values(), *(change.new for change in verdict.changes.values())]
        self.words = "\n".join([self.path, verdict.reason, *(text for each in values for text in each)]).casefold()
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
    def values(verdict: Verdict) -> list[str]:
        return verdict.changes[name].new if name in verdict.changes else verdict.tags.get(name, [])

    def cell(verdict: Verdict) -> Cell:
        change = verdict.changes.get(name)
        return Cell("; ".join(values(verdict)), "; ".join(change.old) if change else "", change is not None)

    def order(row: Row) -> str:
        text = " ".join(values(row.verdict))
        return text.zfill(9) if name in NUMBER_FIELDS else text.casefold()

    return Column(name, FIELD_LABELS[name], letters, cell, order)


def _status(verdict: Verdict) -> Cell:
    look = LOOKS[verdict.status]
    return Cell(f"{look.symbol} {look.word}")


_RANKS = {status: str(rank) for rank, status in enumerate(Status)}
COLUMNS = (
    Column("status", tr("Status"), 13, _status, lambda row: _RANKS[row.verdict.status]),
    Column("file", tr("File"), 24, lambda verdict: Cell(verdict.path.name, verdict.reason), lambda row: row.folder),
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
