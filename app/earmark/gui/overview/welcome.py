"""What the window shows before it has any music: one large place to drop a folder."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from earmark.gui.parts.choosing import music_folder
from earmark.gui.parts.controls import (
    IconLabel,
    button,
    button_for,
    column,
    framed,
    make_main,
    menu_button,
    padded,
    panel,
    row,
)
from earmark.gui.parts.plain import Remark, Text, tooltip
from earmark.model.language import tr

_EXPLANATION = tr(
    "Earmark works out what each file is, from its sound, its name and your well-tagged music. "
    "Nothing is written until you confirm it."
)


class Welcome(QWidget):
    def __init__(
        self, add: Callable[[list[Path]], object], choose: QAction, others: list[QAction], recent: QMenu
    ) -> None:
        super().__init__()
        self.heading, self.text = Text(heading=1.8), Remark(_EXPLANATION, scale=1.08)
        folder = music_folder()
        self.music_button = button(tr("Add my Music folder"), lambda: folder and add([folder]))
        self.music_button.setToolTip(tooltip(str(folder)))
        self.choose_button = button_for(choose, tr("Choose a folder…"))
        self.recent_button = menu_button(tr("Recent folders"), recent, role="link")
        where = Remark(str(folder or ""))
        for label in (self.heading, self.text, where):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        first = row(None, self.music_button, self.choose_button, None)
        more = row(None, *(button_for(each, role="link") for each in others), self.recent_button, None)
        self._ways_in = panel(column(first, where, more, spacing=10))
        picture = row(None, IconLabel("folder-music-outline", scale=4.5), None)
        inside = column(None, picture, self.heading, self.text, self._ways_in, None, spacing=12)
        self.setLayout(padded(column(framed("drop", padded(inside, across=48, down=8))), across=24, down=20))
        make_main(self.music_button if folder else self.choose_button)
        self.music_button.setVisible(folder is not None)
        where.setVisible(folder is not None)
        self.hold("")

    def hold(self, text: str) -> None:
        """Shows this in place of the ways in; with no text, those again."""
        self.heading.setText(text or tr("Drop your Music folder here"))
        self.text.setVisible(not text)
        self._ways_in.setVisible(not text)
