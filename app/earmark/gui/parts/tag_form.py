"""A form for the tags of one file or many. A field that is to change shows its old value, its source and a cross."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFocusEvent, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from earmark.decide.sources.typed import objection, typed_values
from earmark.gui.look.colours import Tone
from earmark.gui.look.drawing import SMALL, scaled
from earmark.gui.look.style import set_role
from earmark.gui.parts.controls import IconLabel, column, mark_button, padded, row
from earmark.gui.parts.plain import Line, Remark, tooltip
from earmark.model.fields import FIELD_LABELS, LINES, OBSCURE, USUAL, fields_of, fields_with
from earmark.model.language import tr, trn
from earmark.model.plain_text import joined
from earmark.model.tags import Tags
from earmark.wording.reasons import in_words

_OBSCURE, _USUAL = fields_with(OBSCURE), fields_with(USUAL)
_OF_SEVERAL_LINES = fields_of(LINES)
_LONGEST_VALUE = 2**24  # characters; a box would cut a longer one short, and Qt's own limit is 32,767


class Pending(NamedTuple):
    """A change that waits in a field."""

    old: str
    source: str  # in words
    icon: str
    is_own: bool


class _Box(QLineEdit):
    def __init__(self, name: str) -> None:
        super().__init__(maxLength=_LONGEST_VALUE)
        self.setAccessibleName(name)
        self.setAcceptDrops(False)  # a dropped folder is for the window

    def show_text(self, text: str) -> None:
        self.setText(text)
        self.setCursorPosition(0)


class _Lines(QPlainTextEdit):
    """For lyrics. It answers as a one-line box does."""

    textEdited = Signal(str)
    editingFinished = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(tabChangesFocus=True)
        self.setAccessibleName(name)
        self.setAcceptDrops(False)
        self.textChanged.connect(lambda: self.textEdited.emit(self.text()))

    def text(self) -> str:
        return self.toPlainText()

    def show_text(self, text: str) -> None:
        with QSignalBlocker(self):
            self.setPlainText(text)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()


class Field(QWidget):
    """A box with its marks, and under it the old value and a note."""

    taken_back = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        label = FIELD_LABELS[name]
        self.box = _Lines(label) if name in _OF_SEVERAL_LINES else _Box(label)
        self.pending: Pending | None = None
        self.source = IconLabel("pencil-outline", Tone.NEUTRAL, scale=0.95)
        self.cross = mark_button(tr("Take back the change to {field}", field=label), "close", self.taken_back.emit)
        self.old, self.note = Line(quiet=True), Remark()
        struck = scaled(self.font(), SMALL)
        struck.setStrikeOut(True)
        self.old.setFont(struck)
        self._marks = QWidget(self)
        self._marks.setLayout(padded(row(self.source, self.cross, spacing=2)))
        self.setLayout(padded(column(self.box, padded(column(self.old, self.note, spacing=1), across=8), spacing=2)))
        self._marks.raise_()
        for part in (self._marks, self.old, self.note):
            part.hide()

    def show_pending(self, pending: Pending | None, note: str) -> None:
        set_role(self.box, "" if not pending else "own" if pending.is_own else "proposed")
        self.show_note(note, "quiet")
        if pending == self.pending:
            return
        self.pending = pending
        self._marks.setVisible(pending is not None)
        self.old.setVisible(bool(pending and pending.old))
        if isinstance(self.box, QLineEdit):
            self.box.setTextMargins(0, 0, self._marks.sizeHint().width() if pending else 0, 0)
        self.box.setAccessibleDescription(
            tr("{source}; was: {old}", source=pending.source, old=pending.old) if pending else ""
        )
        if pending:
            self.old.setText(pending.old)
            self.source.show_icon(pending.icon, Tone.NEUTRAL)
            self.source.setToolTip(tooltip(pending.source))
            self.source.setAccessibleName(pending.source)

    def show_note(self, note: str, role: str) -> None:
        if note != self.note.text():
            set_role(self.note, role)
            self.note.setText(note)
            self.note.setVisible(bool(note))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """The marks lie on the box's right end."""
        size = self._marks.sizeHint()
        line = self.box.sizeHint().height() if isinstance(self.box, QLineEdit) else size.height() + 6
        self._marks.setGeometry(self.width() - size.width() - 3, 0, size.width(), line)


class TagForm(QWidget):
    edited = Signal()
    left = Signal()  # a box, by Enter or by focus
    taken_back = Signal(str)  # the change to this field

    def __init__(self, names: Sequence[str] = tuple(FIELD_LABELS)) -> None:
        """A form of one field has no labels."""
        super().__init__()
        self.fields = {name: Field(name) for name in names}
        self.boxes = {name: field.box for name, field in self.fields.items()}
        self._labels = {name: Remark(FIELD_LABELS[name]) for name in names} if names[1:] else {}
        self._touched: set[str] = set()
        self._shown: dict[str, str | None] = {}  # None where the values are mixed
        self._visible = set(names)
        grid = QGridLayout()
        grid.setSpacing(7)
        grid.setColumnStretch(1, 1)
        for number, (name, field) in enumerate(self.fields.items()):
            field.box.textEdited.connect(lambda _text, name=name: self._touch(name))
            field.box.editingFinished.connect(self.left)
            field.taken_back.connect(lambda name=name: self.taken_back.emit(name))
            grid.addWidget(field, number, 1)
            if label := self._labels.get(name):
                label.setFixedWidth(label.fontMetrics().horizontalAdvance(FIELD_LABELS["albumartist"] + "nn"))
                label.setMinimumHeight(self.fontMetrics().height() + 12)
                grid.addWidget(label, number, 0, Qt.AlignmentFlag.AlignTop)
        self.all_fields = QCheckBox(tr("Show all fields"))
        self.all_fields.toggled.connect(self._arrange)
        self.setLayout(padded(column(grid, self.all_fields)))
        # The crosses come last, so that Tab goes from box to box whatever was just typed.
        crosses = [field.cross for field in self.fields.values()]
        for first, then in pairwise([*self.boxes.values(), self.all_fields, *crosses]):
            self.setTabOrder(first, then)
        if self._labels:
            self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)
            self._arrange()
        else:
            self.all_fields.hide()

    @property
    def is_being_edited(self) -> bool:
        return any(self.boxes[name].hasFocus() for name in self._touched)

    def show_tags(self, all_tags: Sequence[Tags], *, are_all: bool = True) -> None:
        """Unless they `are_all` that the form is for, it cannot say how many values a field has."""
        self._touched.clear()
        self._shown = {}
        present = set().union(*all_tags)
        for name, box in self.boxes.items():
            values = {tuple(tags.get(name, ())) for tags in all_tags} if name in present else set()
            if values:
                self._shown[name] = None if len(values) > 1 else _as_text(name, [*next(iter(values))])
            if box.text() != (text := self._shown.get(name) or ""):
                box.show_text(text)
            mixed = trn("{count} value", "{count} different values", len(values)) if are_all else tr("Different values")
            box.setPlaceholderText(mixed if len(values) > 1 else "")
        self._arrange()

    def show_pending(self, changes: Mapping[str, Pending], notes: Mapping[str, str]) -> None:
        """A note stands under its field. A value that cannot be taken keeps its own."""
        for name, field in self.fields.items():
            if not (name in self._touched and objection(name, field.box.text())):
                field.show_pending(changes.get(name), notes.get(name, ""))
        self._arrange()

    def typed(self) -> Tags:
        """The fields that the user changed to something valid. An empty list removes one."""
        return {
            name: typed_values(name, box.text())
            for name, box in self.boxes.items()
            if name in self._touched and box.text() != self._shown.get(name, "") and not objection(name, box.text())
        }

    def settle(self, values: Tags) -> None:
        """These have been taken, and count as shown from now on."""
        self._shown |= {name: self.boxes[name].text() for name in values}

    def forget_typing(self) -> None:
        self._touched.clear()

    def _touch(self, name: str) -> None:
        self._touched.add(name)
        field = self.fields[name]
        field.box.setPlaceholderText(tr("(will be removed)") if self._shown.get(name, "") != "" else "")
        why = in_words(objection(name, field.box.text()))
        set_role(field.box, "wrong" if why else "own")
        field.show_note(why and f"▲ {why}", "wrong")
        self.edited.emit()

    def _arrange(self) -> None:
        for name, label in self._labels.items():
            field = self.fields[name]
            has_news = name in self._touched or field.pending is not None or bool(field.note.text())
            is_wanted = name in _USUAL or (name not in _OBSCURE and (name in self._shown or has_news))
            is_shown = self.all_fields.isChecked() or is_wanted
            if is_shown != (name in self._visible):
                self._visible ^= {name}
                label.setVisible(is_shown)
                field.setVisible(is_shown)


def _as_text(name: str, values: list[str]) -> str:
    return "\n".join(values) if name in _OF_SEVERAL_LINES else joined(values)
