"""What the window shows before it has any files."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QWidget

from earmark.gui.parts.controls import column, panel, row, scrolling
from earmark.gui.parts.plain import Text
from earmark.gui.window.icon import icon
from earmark.model.language import tr, trn

_EXPLANATION = tr(
    "Earmark remembers the folder, and works out its tags from the sound, the file names and your well-tagged music. "
    "Nothing is written until you confirm it."
)


class Welcome(QFrame):
    def __init__(self, ways_in: list[QPushButton], once_taught: list[QPushButton], recent: QPushButton) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        picture = QLabel()
        picture.setPixmap(icon().pixmap(96, 96))
        self.heading, self.text = Text(heading=1.6), Text()
        self._ways_in, self._once_taught = panel(column(*ways_in)), panel(column(*once_taught))
        for label in (picture, self.heading, self.text):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for each in (*ways_in, *once_taught, recent):
            each.setMinimumSize(300, 34)
        choices = [row(None, part, None) for part in (self._ways_in, self._once_taught, recent)]
        middle: QWidget = panel(layout := column(None, picture, self.heading, self.text, *choices, None))
        layout.setSpacing(14)
        middle.setFixedWidth(520)
        self.setLayout(column(scrolling(panel(row(None, middle, None)))))
        self._waiting_text = ""
        self.show_library(None)

    def hold(self, text: str) -> None:
        """Shows this instead of the ways in, while the library is being filled."""
        self._waiting_text = text

    def show_library(self, references: int | None, *, has_server: bool = False) -> None:
        self._ways_in.setVisible(references == 0 and not self._waiting_text and not has_server)
        self._once_taught.setVisible(bool(references) or has_server)
        if self._waiting_text and not references:
            self.heading.setText(self._waiting_text)
        elif has_server:
            self.heading.setText(tr("Drop a folder of music here"))
            self.text.setText(tr("Earmark also searches your library server. Nothing is written until you confirm it."))
        elif references == 0:
            self.heading.setText(tr("Drop your Music folder here"))
            self.text.setText(_EXPLANATION)
        elif references:
            self.heading.setText(tr("Drop a folder of music here"))
            known = trn("Earmark knows {count} recording.", "Earmark knows {count} recordings.", references)
            self.text.setText(f"{known} {tr('Nothing is written until you confirm it.')}")
