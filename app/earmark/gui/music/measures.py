"""The sizes in the list, which all follow the height of its font."""

from typing import NamedTuple

from PySide6.QtWidgets import QWidget


class Measures(NamedTuple):
    unit: int  # the font's height
    margin: int
    arrow: int
    box: int  # with the room around it
    cover: int
    album_height: int

    @classmethod
    def of(cls, widget: QWidget) -> "Measures":
        unit = widget.fontMetrics().height()
        return cls(
            unit, margin=6, arrow=unit + 6, box=unit + 10, cover=round(2.5 * unit), album_height=round(3.5 * unit)
        )

    def gutter(self, *, is_grouped: bool) -> int:
        """The width of the column that holds the arrows and the tick boxes."""
        return self.box_left(is_grouped=is_grouped) + self.box

    def box_left(self, *, is_grouped: bool) -> int:
        return 2 + (self.arrow if is_grouped else self.margin)

    def row_height(self, *, has_old_values: bool) -> int:
        return (2 if has_old_values else 1) * self.unit + 12
