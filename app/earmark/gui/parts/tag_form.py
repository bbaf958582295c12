"""A form for the tags of one file or many."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFocusEvent, QTextCursor
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from earmark.decide.sources.typed import objection, typed_values
from earmark.gui.parts.colours import mark_as_wrong
from earmark.gui.parts.controls import column, text_box
from earmark.gui.parts.plain import Remark
from earmark.model.fields import FIELD_LABELS, LINES, OBSCURE, USUAL, fields_of, fields_with
from earmark.model.language import tr
from earmark.model.plain_text import joined
from earmark.model.tags import Tags
from earmark.wording.reasons import in_words

_SPACING = 6
_OBSCURE, _USUAL = fields_with(OBSCURE), fields_with(USUAL)
_OF_SEVERAL_LINES = fields_of(LINES)


class _Lines(QPlainTextEdit):
    """For lyrics. It answers as a one-line box does."""

    textEdited = Signal(str)
    editingFinished = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(tabChangesFocus=True)
        self.setMaximumHeight(120)
        self.setAccessibleName(name)
        self.textChanged.connect(lambda: self.textEdited.emit(self.text()))

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        with QSignalBlocker(self):
            self.setPlainText(text)

    def setCursorPosition(self, _position: int) -> None:
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()


class TagForm(QWidget):
    edited = Signal()
    left = Signal()  # a box, by Enter or by focus

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QLineEdit | _Lines] = {}
        self._notes: dict[str, Remark] = {}
        self._touched: set[str] = set()
        self._mistyped: set[str] = set()  # their notes have been given over to saying so
        self._shown: dict[str, str | None] = {}  # None where the values are mixed
        self._form = QFormLayout(verticalSpacing=3)
        # Qt forgets the spacing when it asks whether a row fits, so a box can overhang by that much.
        self._form.setHorizontalSpacing(_SPACING)
        self._form.setContentsMargins(0, 0, _SPACING, 0)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        for name, label in FIELD_LABELS.items():
            box = self.boxes[name] = _Lines(label) if name in _OF_SEVERAL_LINES else text_box(label)
            box.setAcceptDrops(False)  # a dropped folder is for the window
            box.setMinimumWidth(150)
            box.textEdited.connect(lambda _text, name=name: self._touch(name))
            box.editingFinished.connect(self.left)
            self._form.addRow(label, box)
            self._notes[name] = Remark()
            self._form.addRow(" ", self._notes[name])
        self.all_fields = QCheckBox(tr("Show all fields"))
        self.all_fields.toggled.connect(self._arrange)
        self.setLayout(layout := column(self._form, self.all_fields))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setAlignment(Qt.AlignmentFlag.AlignTop)

    def show_tags(self, all_tags: Sequence[Tags], notes: dict[str, str] | None = None) -> None:
        """A note stands under its field."""
        self._touched.clear()
        self._mistyped.clear()
        self._shown = {}
        for name in set().union(*all_tags):
            values = all_tags[0].get(name, [])
            self._shown[name] = (
                None if any(tags.get(name, []) != values for tags in all_tags) else _as_text(name, values)
            )
        for name, box in self.boxes.items():
            text = self._shown.get(name, "")
            if box.text() != (text or ""):
                box.setText(text or "")
                box.setCursorPosition(0)
            mark_as_wrong(box, False)
            box.setPlaceholderText(tr("(mixed values)") if text is None else "")
            self._notes[name].setText((notes or {}).get(name, ""))
        self._arrange()

    def mark(self, changed: set[str]) -> None:
        for name, box in self.boxes.items():
            font = self.font()
            font.setItalic(name in changed)
            box.setFont(font)

    def typed(self) -> Tags:
        """The fields that the user changed to something valid. An empty list removes one."""
        return {
            name: typed_values(name, box.text())
            for name, box in self.boxes.items()
            if name in self._touched and box.text() != self._shown.get(name, "") and not objection(name, box.text())
        }

    def _touch(self, name: str) -> None:
        self._touched.add(name)
        self.boxes[name].setPlaceholderText(tr("(will be removed)") if self._shown.get(name, "") != "" else "")
        mark_as_wrong(self.boxes[name], bool(why := in_words(objection(name, self.boxes[name].text()))))
        if why or name in self._mistyped:
            self._mistyped.add(name)
            self._notes[name].setText(why and f"▲ {why}")
            self._arrange()
        self.edited.emit()

    @property
    def is_being_edited(self) -> bool:
        return any(self.boxes[name].hasFocus() for name in self._touched)

    def settle(self, values: Tags) -> None:
        """These have been taken, and count as shown from now on."""
        self._shown |= {name: self.boxes[name].text() for name in values}

    def _arrange(self) -> None:
        for name, box in self.boxes.items():
            note = self._notes[name]
            is_shown = (
                self.all_fields.isChecked()
                or name in _USUAL
                or name in self._touched
                or (name in self._shown and name not in _OBSCURE)
                or bool(note.text())
            )
            self._form.setRowVisible(box, is_shown)
            self._form.setRowVisible(note, bool(note.text()))


def _as_text(name: str, values: list[str]) -> str:
    return "\n".join(values) if name in _OF_SEVERAL_LINES else joined(values)
