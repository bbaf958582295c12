"""The window's colours. They are worked out from the system's palette, be it light, dark or of high contrast."""

from enum import Enum
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette

_Role = QPalette.ColorRole


class _Shades(NamedTuple):
    on_light: str  # for text
    on_dark: str
    solid: str  # for an area, in either theme


class Tone(Enum):
    """What a colour means. It never says so alone: a word, an icon or a shape goes with it."""

    ACCENT = _Shades("#1f4fc4", "#93b6ff", "#2f62dd")  # what Earmark would change
    OWN = _Shades("#7129b5", "#d7b0ff", "#8b4fd0")  # what the person has
    GOOD = _Shades("#176b36", "#7bd69a", "#38a462")
    DOUBT = _Shades("#8a4f00", "#f5c262", "#e79f27")
    BAD = _Shades("#b3261e", "#ff9d96", "#d9534a")
    NEUTRAL = _Shades("#565c67", "#b9bec7", "#a3a9b4")


class Colours(NamedTuple):
    paper: QColor
    ink: QColor
    quiet: QColor  # text of less weight
    panel: QColor  # the ground of the sidebar and of notes
    hover: QColor  # of what the pointer is on
    line: QColor  # between parts
    edge: QColor  # of a control
    accent: QColor
    on_accent: QColor
    selected: QColor
    is_dark: bool
    is_high_contrast: bool

    def text(self, tone: Tone) -> QColor:
        if self.is_high_contrast:
            return self.ink
        return QColor(tone.value.on_dark if self.is_dark else tone.value.on_light)

    def solid(self, tone: Tone) -> QColor:
        return self.ink if self.is_high_contrast else QColor(tone.value.solid)

    def wash(self, tone: Tone) -> QColor:
        """A ground for text of that tone. With high contrast there is none, and an outline stands for it."""
        return (
            self.paper if self.is_high_contrast else mixed(self.paper, self.solid(tone), 0.2 if self.is_dark else 0.11)
        )


@cache
def colours() -> Colours:
    """Those of the application's palette. `style` clears them when that changes."""
    return colours_of(QGuiApplication.palette())


def colours_of(palette: QPalette) -> Colours:
    paper = palette.color(_Role.Base)
    ink = mixed(paper, palette.color(_Role.Text), palette.color(_Role.Text).alphaF())
    is_dark = paper.lightness() < ink.lightness()
    if _wants_high_contrast(palette):
        accent, on_accent = palette.color(_Role.Highlight), palette.color(_Role.HighlightedText)
        return Colours(
            paper=paper,
            ink=ink,
            quiet=ink,
            panel=paper,
            hover=paper,
            line=ink,
            edge=ink,
            accent=accent,
            on_accent=on_accent,
            selected=paper,
            is_dark=is_dark,
            is_high_contrast=True,
        )
    accent = QColor(Tone.ACCENT.value.solid)
    cool = mixed(ink, accent, 0.2)  # greys with a little of the accent look less dull
    return Colours(
        paper=paper,
        ink=mixed(paper, cool, 0.95) if not is_dark else ink,
        quiet=mixed(paper, cool, 0.72 if is_dark else 0.66),
        panel=mixed(paper, cool, 0.06 if is_dark else 0.04),
        hover=mixed(paper, cool, 0.11 if is_dark else 0.075),
        line=mixed(paper, cool, 0.16 if is_dark else 0.11),
        edge=mixed(paper, cool, 0.32 if is_dark else 0.24),
        accent=accent,
        on_accent=QColor("white"),
        selected=mixed(paper, accent, 0.3 if is_dark else 0.15),
        is_dark=is_dark,
        is_high_contrast=False,
    )


def mixed(ground: QColor, colour: QColor, share: float) -> QColor:
    """The opaque colour that lies this share of the way from the ground to the other."""
    parts = ((ground.red(), colour.red()), (ground.green(), colour.green()), (ground.blue(), colour.blue()))
    red, green, blue = (round(start + (end - start) * share) for start, end in parts)
    return QColor(red, green, blue)


def faded(colour: QColor, opacity: float) -> QColor:
    colour = QColor(colour)
    colour.setAlphaF(opacity)
    return colour


def _wants_high_contrast(palette: QPalette) -> bool:
    """Qt says so from 6.10. Before that it shows in the palette, whose windows, boxes and buttons have one colour."""
    hints = QGuiApplication.styleHints()
    if (
        hasattr(hints, "accessibility")
        and hints.accessibility().contrastPreference() == Qt.ContrastPreference.HighContrast
    ):
        return True
    grounds = {palette.color(role).rgb() for role in (_Role.Window, _Role.Base, _Role.Button)}
    return len(grounds) == 1 and palette.color(_Role.Text).alpha() == 255  # macOS has one too, under faint text
