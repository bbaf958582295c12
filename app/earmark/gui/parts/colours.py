"""Colours and status marks that suit both a light and a dark theme."""

from typing import NamedTuple

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QWidget

from earmark.model.collection import Presence
from earmark.model.language import tr
from earmark.model.verdict import Status
from earmark.store.collection.listing import File


class Look(NamedTuple):
    symbol: str
    word: str
    on_light: str
    on_dark: str


LOOKS = {
    Status.FIXABLE: Look("●", tr("Ready"), "#0b62c4", "#74b4ff"),
    Status.REVIEW: Look("▲", tr("Review"), "#9a5b00", "#f2b84b"),
    Status.UNKNOWN: Look("?", tr("Needs a name"), "#62666d", "#aeb3bb"),
    Status.CORRECT: Look("✓", tr("In order"), "#1a7336", "#69cf8a"),
    Status.ERROR: Look("✕", tr("Damaged"), "#c02626", "#ff8f87"),
    Status.WAITING: Look("…", tr("Waiting"), "#62666d", "#aeb3bb"),
}


_ABSENT = LOOKS[Status.WAITING]._replace(symbol="○", word=tr("Absent"))
_ONLINE = LOOKS[Status.WAITING]._replace(symbol="○", word=tr("Online"))
_LEFT_ALONE = LOOKS[Status.CORRECT]._replace(symbol="–", word=tr("Left alone"))


def look_of(file: File) -> Look:
    """That of its status, unless there is more to say."""
    if file.presence != Presence.HERE:
        return _ONLINE if file.presence == Presence.ONLINE else _ABSENT
    return _LEFT_ALONE if file.marks.is_left_alone and file.status != Status.ERROR else LOOKS[file.status]


def status_colour(status: Status, palette: QPalette) -> QColor:
    return QColor(LOOKS[status].on_dark if _is_dark(palette) else LOOKS[status].on_light)


def draft_colour(palette: QPalette) -> QColor:
    """For what a person or a tool has changed."""
    return QColor("#d2a8ff" if _is_dark(palette) else "#7a2fbf")


def _is_dark(palette: QPalette) -> bool:
    return palette.color(QPalette.ColorRole.Base).lightness() < 128


def faded(colour: QColor, opacity: float) -> QColor:
    colour = QColor(colour)
    colour.setAlphaF(opacity)
    return colour


def muted(palette: QPalette) -> QColor:
    return faded(palette.color(QPalette.ColorRole.Text), 0.66)


def mark_as_wrong(box: QWidget, is_wrong: bool) -> None:
    palette = QPalette()
    if is_wrong:
        palette.setColor(QPalette.ColorRole.Text, status_colour(Status.ERROR, box.palette()))
    box.setPalette(palette)
