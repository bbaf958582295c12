"""What each column of the file list shows, and how it sorts."""

from collections.abc import Callable
from typing import NamedTuple

from earmark.gui.files.kinds import LOOKS, Kind, standing_of
from earmark.gui.files.lines import Row
from earmark.model.collection import Presence
from earmark.model.fields import FIELD_LABELS, FIELDS, LINES, NUMBER, NUMBER_FIELDS, fields_of
from earmark.model.language import clock, size, tr
from earmark.model.reasons import Why
from earmark.model.tags import Tags, first
from earmark.model.verdict import Claim, Status
from earmark.wording.reasons import in_words
from earmark.workflows.collection.query import MEASURES, format_of

_NUMERIC = NUMBER_FIELDS | fields_of(NUMBER)


class Cell(NamedTuple):
    text: str
    old: str | None = None  # what it is to replace
    origin: str = ""  # of a change that recognition did not make


class Column(NamedTuple):
    name: str
    heading: str
    letters: int  # its usual width
    cell: Callable[[Row], Cell]
    order: Callable[[Row], str]


def place_of(tags: Tags) -> str:
    return first(tags, "discnumber").lstrip("0").rjust(3, "0").replace("000", "001") + first(tags, "tracknumber").zfill(
        5
    )


def _field(name: str, letters: int = 13, heading: str = "") -> Column:
    def cell(row: Row) -> Cell:
        text, change = "; ".join(row.shown.get(name, ())), row.changes.get(name)
        return Cell(text, "; ".join(change.old), row.origin_of(name)) if change else Cell(text)

    def order(row: Row) -> str:
        if name == "tracknumber":
            return place_of(row.shown) if name in row.shown else "~"
        text = " ".join(row.shown.get(name, ()))[:200]
        return text.zfill(9) if name in _NUMERIC else text.casefold()

    return Column(name, heading or FIELD_LABELS[name], letters, cell, order)


def _measure(name: str, heading: str, letters: int, words: Callable[[float], str]) -> Column:
    value = MEASURES[name]
    return Column(
        name,
        heading,
        letters,
        lambda row: Cell(words(value(row)) if value(row) else ""),
        lambda row: f"{value(row):015.1f}",
    )


def _file(row: Row) -> Cell:
    return Cell(row.draft.name, row.path.name, tr("Renamed")) if row.draft.name else Cell(row.path.name)


def _note(row: Row) -> Cell:
    """A reason stands in the row only where it is news."""
    verdict, draft = row.verdict, row.draft
    is_news = verdict.status in (Status.REVIEW, Status.ERROR) or bool(verdict.corrections)
    is_news = is_news or (verdict.status == Status.UNKNOWN and verdict.reason.kind not in _NO_NEWS)
    is_news = is_news or verdict.opinion.claim == Claim.FIELDS
    notes = [f"⚑ {flag}" for flag in verdict.flags]
    if is_news or row.file.presence != Presence.HERE:
        notes.append(in_words(verdict.reason))
    notes += [in_words(each.reason) for each in row.health.symptoms]
    if row.file.is_just_for_now:
        notes.append(tr("Open just for now"))
    if draft.cover:
        notes.append(tr("New cover"))
    if draft.removals:
        notes.append(tr("Removes {keys}", keys=", ".join(sorted(draft.removals))))
    return Cell(" · ".join(notes))


_NO_NEWS = (Why.NEEDS_A_TITLE, Why.NEEDS_AN_ARTIST)
_RANKS = {kind: chr(ord("a") + rank) for rank, kind in enumerate(LOOKS)}
_FIRST = (_field("tracknumber", 4, "#"), _field("title", 22), _field("artist", 17), _field("album", 16))
COLUMNS = (
    Column("status", tr("Status"), 15, lambda row: Cell(row.look.word), lambda row: _RANKS[standing_of(row.kinds)]),
    *_FIRST,
    *(_field(name) for name in FIELDS if all(name != column.name for column in _FIRST)),
    _measure("length", tr("Time"), 7, clock),
    Column("format", tr("Format"), 8, lambda row: Cell(format_of(row)), format_of),
    _measure("bitrate", tr("Bit rate"), 9, lambda rate: f"{rate:.0f}"),
    _measure("samplerate", tr("Sample rate"), 12, lambda rate: tr("{rate:g} kHz", rate=rate / 1000)),
    _measure("size", tr("Size"), 9, size),
    Column("folder", tr("Folder"), 15, lambda row: Cell(row.folder), lambda row: row.folder),
    Column("file", tr("File"), 16, _file, lambda row: row.folder),
    Column("note", tr("Note"), 20, _note, lambda row: in_words(row.verdict.reason)),
    Column("tick", "", 0, lambda _row: Cell(""), lambda row: str(int(Kind.PENDING not in row.kinds))),
)
NUMBER_OF = {column.name: number for number, column in enumerate(COLUMNS)}
STATUS_COLUMN, TRACK_COLUMN, TITLE_COLUMN, FILE_COLUMN, TICK_COLUMN = (
    NUMBER_OF[name] for name in ("status", "tracknumber", "title", "file", "tick")
)
EDITABLE = frozenset(NUMBER_OF[name] for name in FIELDS if name not in fields_of(LINES))
