"""Icons, by their names in Material Design Icons 6, whose font QtAwesome ships.

Only that package's data is used. On Windows its code would install ten fonts into the user's account.
"""

import json
from collections.abc import Callable
from functools import cache, lru_cache
from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPainterPath, QPixmap

from earmark.gui.look.colours import Colours, Tone, colours, faded

_FONT, _NAMES = "materialdesignicons6-webfont-[0-9]*.ttf", "materialdesignicons6-webfont-charmap-*.json"
_BASELINE = 7 / 8  # of the font's square, from its top


def application_icon() -> QIcon:
    return QIcon(str(files("earmark_resources") / "earmark.svg"))


def icon(name: str, tone: Tone | None = None) -> QIcon:
    """In that tone, or else as text is."""
    return icon_in(name, lambda now: now.text(tone) if tone else now.ink)


def icon_in(name: str, colour: Callable[[Colours], QColor]) -> QIcon:
    """It takes its colour when it is drawn, and so follows a change of theme."""
    return QIcon(_Engine(name, colour))


def draw_icon(painter: QPainter, area: QRect, name: str, colour: QColor) -> None:
    """As large as the area allows, in its middle."""
    side = min(area.width(), area.height())
    square = QRect(area.x() + (area.width() - side) // 2, area.y() + (area.height() - side) // 2, side, side)
    painter.drawPixmap(square, _pixmap(name, colour.rgba(), round(side * painter.device().devicePixelRatioF())))


class _Engine(QIconEngine):
    def __init__(self, name: str, colour: Callable[[Colours], QColor]) -> None:
        super().__init__()
        self._name, self._usual = name, colour

    def paint(self, painter: QPainter, area: QRect, mode: QIcon.Mode, _state: QIcon.State) -> None:
        draw_icon(painter, area, self._name, self._colour(mode))

    def pixmap(self, size: QSize, mode: QIcon.Mode, _state: QIcon.State) -> QPixmap:
        """In a space that is wider than tall, it stands at the left. That keeps a button's words off it."""
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.drawPixmap(0, 0, _pixmap(self._name, self._colour(mode).rgba(), min(size.width(), size.height())))
        return pixmap

    def clone(self) -> "_Engine":
        return _Engine(self._name, self._usual)

    def _colour(self, mode: QIcon.Mode) -> QColor:
        return faded(colours().ink, 0.4) if mode == QIcon.Mode.Disabled else self._usual(colours())


@lru_cache(512)
def _pixmap(name: str, rgba: int, pixels: int) -> QPixmap:
    family, letters = _icon_font()
    font, outline, pixmap = QFont(family), QPainterPath(), QPixmap(max(1, pixels), max(1, pixels))
    font.setPixelSize(max(1, pixels))
    outline.addText(QPoint(0, round(_BASELINE * pixels)), font, chr(int(letters[name], 16)))
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillPath(outline, QColor.fromRgba(rgba))
    return pixmap


@cache
def _icon_font() -> tuple[str, dict[str, str]]:
    """Its family, and the code of each icon."""
    folder = Path(str(distribution("QtAwesome").locate_file("qtawesome/fonts")))
    number = QFontDatabase.addApplicationFontFromData(max(folder.glob(_FONT)).read_bytes())
    families = QFontDatabase.applicationFontFamilies(number)  # none, where Windows is set to block such fonts
    return "".join(families[:1]), json.loads(max(folder.glob(_NAMES)).read_bytes())
