"""Colours and status marks that suit both a light and a dark theme."""

from typing import NamedTuple

from PySide6.QtGui import QColor, QPalette

from earmark.model.language import tr
from earmark.model.verdict import Status


class Look(NamedTuple):
    symbol: str
    word: str
    filter_name: str
    on_light: str
    on_dark: str


LOOKS = {
    Status.FIXABLE: Look("●", tr("Ready"), tr("Ready to fix"), "#0b62c4", "#74b4ff"),
    Status.REVIEW: Look("▲", tr("Review"), tr("Review"), "#9a5b00", "#f2b84b"),
    Status.UNKNOWN: Look("?", tr("Unknown"), tr("Unknown"), "#62666d", "#aeb3bb"),
    Status.CORRECT: Look("✓", tr("Correct"), tr("Correct"), "#1a7336", "#69cf8a"),
    Status.ERROR: Look("✕", tr("Error"), tr("Errors"), "#c02626", "#ff8f87"),
}


def status_colour(status: Status, palette: QPalette) -> QColor:
    is_dark = palette.color(QPalette.ColorRole.Base).lightness() < 128
    return QColor(LOOKS[status].on_dark if is_dark else LOOKS[status].on_light)


def faded(colour: QColor, opacity: float) -> QColor:
    colour = QColor(colour)
    colour.setAlphaF(opacity)
    return colour


def muted(palette: QPalette) -> QColor:
    return faded(palette.color(QPalette.ColorRole.Text), 0.66)
