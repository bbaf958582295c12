"""A bar of how many files have each status, with a legend that leads to them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from earmark.gui.files.counts import Counts
from earmark.gui.files.kinds import LOOKS, Kind
from earmark.gui.files.places import ABOUT, Place
from earmark.gui.look.colours import Colours, colours
from earmark.gui.look.drawing import draw_ground
from earmark.gui.look.icons import icon_in
from earmark.gui.parts.controls import button, column, padded
from earmark.gui.parts.flow import FlowLayout
from earmark.model.language import tr

_KINDS = (
    Kind.IN_ORDER, Kind.READY, Kind.REVIEW, Kind.NAMELESS, Kind.BROKEN, Kind.UNHEARD, Kind.LEFT_ALONE, Kind.ABSENT,
    Kind.ONLINE,
)  # fmt: skip
_HEIGHT, _GAP = 12, 3


class _Bar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.counts: dict[Kind, int] = {}
        self.setFixedHeight(_HEIGHT)
        self.setAccessibleName(tr("Share of the files with each status"))

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Each share has at least a dot, however small it is."""
        spare, left = self.width() - len(self.counts) * (_HEIGHT + _GAP) + _GAP, 0
        with QPainter(self) as painter:
            for kind, count in self.counts.items():
                width = _HEIGHT + spare * count // sum(self.counts.values())
                draw_ground(painter, QRect(left, 0, width, _HEIGHT), colours().solid(LOOKS[kind].tone), radius=4)
                left += width + _GAP


class Shares(QWidget):
    def __init__(self, go_to: Callable[[Place], object]) -> None:
        super().__init__()
        self._bar, legend = _Bar(), FlowLayout()
        self.links = {kind: button("", partial(go_to, Place(kind)), role="legend") for kind in _KINDS}
        for kind, link in self.links.items():
            link.setIcon(icon_in("circle", partial(Colours.solid, tone=LOOKS[kind].tone)))
            link.setIconSize(QSize(_HEIGHT + 2, _HEIGHT - 2))
            legend.addWidget(link)
        self.setLayout(padded(column(self._bar, legend, spacing=6)))

    def show_counts(self, counts: Counts) -> None:
        self._bar.counts = {kind: count for kind in _KINDS if (count := counts[kind])}
        self._bar.update()
        for kind, link in self.links.items():
            link.setText(f"{ABOUT[kind].name} {counts[kind]:,}")
            link.setVisible(kind in self._bar.counts)
