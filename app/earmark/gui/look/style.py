"""Styling the standard widgets, and doing so again when the system's theme changes."""

from functools import cache
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from earmark.gui.look.colours import Colours, Tone, colours, mixed


@cache
def follow_the_theme(application: QApplication) -> None:
    """Fusion is the same on every system, and takes its palette from each."""
    application.setStyle("Fusion")
    _restyle(application)
    application.paletteChanged.connect(lambda _palette: QTimer.singleShot(0, lambda: _restyle(application)))


def set_role(widget: QWidget, role: str) -> None:
    """Gives the widget one of the looks that `style.qss` has for its kind; an empty role is the plain one."""
    if (widget.property("role") or "") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            widget.style().polish(widget)
            widget.update()


def _restyle(application: QApplication) -> None:
    colours.cache_clear()
    sheet = _sheet_in(colours())
    if sheet != application.styleSheet():
        application.setStyleSheet(sheet)


def _sheet_in(now: Colours) -> str:
    is_stark = now.is_high_contrast
    named = {
        name: getattr(now, name) for name in ("paper", "ink", "quiet", "panel", "hover", "line", "edge", "selected")
    }
    named |= {
        "accent": now.accent,
        "on_accent": now.on_accent,
        "accent_hover": mixed(now.accent, now.ink, 0.15),
        "link": now.text(Tone.ACCENT),
        "focus": now.accent if is_stark else now.text(Tone.ACCENT),
        "faint": mixed(now.paper, now.ink, 0.6 if is_stark else 0.42),
        "panel_edge": now.ink if is_stark else now.panel,
        "row": now.accent if is_stark else now.selected,
        "on_row": now.on_accent if is_stark else now.ink,
    }
    for tone in Tone:
        name = tone.name.lower()
        named.setdefault(name, now.text(tone))
        named[f"{name}_wash"] = now.wash(tone)
        named[f"{name}_edge"] = now.ink if is_stark else now.wash(tone)
    resources = files("earmark_resources")
    return Template((resources / "style.qss").read_text("utf-8")).safe_substitute(
        {name: colour.name() for name, colour in named.items()},
        marks=Path(str(resources / "marks" / "up.svg")).parent.as_posix().replace('"', '\\"'),
        tick="tick-white" if now.on_accent.lightness() > 127 else "tick-black",
    )
