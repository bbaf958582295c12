"""Each field now and proposed, with a tick box, an editable value, and the differing characters marked."""

from difflib import SequenceMatcher

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import (
    QKeyEvent,
    QPainter,
    QResizeEvent,
    QStandardItem,
    QStandardItemModel,
    QTextLayout,
    QTextOption,
)
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from earmark.decide.sources.typed import typed_values
from earmark.gui.look.colours import Tone, colours, faded
from earmark.gui.look.drawing import shortened
from earmark.gui.parts.listing import Index, RowTable
from earmark.gui.parts.plain import tooltip
from earmark.model.fields import FIELD_LABELS, USUAL, fields_with
from earmark.model.language import tr
from earmark.model.plain_text import joined
from earmark.model.tags import Change, Tags, exact_changes

FIELD, NOW, PROPOSED = range(3)
_ALWAYS = ("title", "artist", "album")
_USUAL = fields_with(USUAL)
_ALIKE = 0.5  # below this, shared letters are chance, and the whole value is marked


def differing(text: str, other: str) -> list[tuple[int, int]]:
    """The ranges of `text` that `other` lacks."""
    matcher = SequenceMatcher(None, text, other, autojunk=False)
    if text and matcher.ratio() < _ALIKE:
        return [(0, len(text))]
    return [(start, end) for kind, start, end, _, _ in matcher.get_opcodes() if kind != "equal" and end > start]


class FieldTable(RowTable):
    def __init__(self) -> None:
        self.cells = QStandardItemModel(0, 3)
        super().__init__(tr("Fields"), self.cells)
        self.cells.setParent(self)
        self.cells.setHorizontalHeaderLabels([tr("Write"), tr("In the file now"), tr("Proposed (F2 edits)")])
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(self.EditTrigger.DoubleClicked | self.EditTrigger.SelectedClicked)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(FIELD, QHeaderView.ResizeMode.Fixed)
        for side in (NOW, PROPOSED):
            self.setItemDelegateForColumn(side, _Marked(self))
        self.keep_room_for(len(_ALWAYS))
        self.names: list[str] = []
        self._current: Tags = {}
        self._wanted: Tags = {}
        self.cells.itemChanged.connect(self._item_changed)

    def propose(self, current: Tags, wanted: Tags, changes: dict[str, Change]) -> None:
        """Only the `changes` start ticked."""
        wanted = wanted | {name: change.new for name, change in changes.items()}
        self._current, self._wanted = current, wanted
        self.names = [
            name for name in FIELD_LABELS if name in wanted or name in _ALWAYS or name in current.keys() & _USUAL
        ]
        self.cells.setRowCount(0)
        for name in self.names:
            texts = (FIELD_LABELS[name], joined(current.get(name, [])), joined(self._values(name)))
            items = [QStandardItem(text) for text in texts]
            for number, item in enumerate(items):
                item.setEditable(number == PROPOSED)
                item.setToolTip(tooltip(item.text()))
            items[FIELD].setCheckable(True)
            items[FIELD].setCheckState(Qt.CheckState.Checked if name in changes else Qt.CheckState.Unchecked)
            self.cells.appendRow(items)
        widest = max(self.fontMetrics().horizontalAdvance(FIELD_LABELS[name]) for name in self.names)
        self.setColumnWidth(FIELD, widest + 3 * self.fontMetrics().height())  # with its tick box
        self.setCurrentIndex(self.cells.index(0, PROPOSED))

    def changes(self) -> dict[str, Change]:
        ticked = [name for number, name in enumerate(self.names) if self._is_ticked(number)]
        return exact_changes(self._current, {name: self._values(name) for name in ticked})

    def keyPressEvent(self, event: QKeyEvent) -> None:
        number = self.currentIndex().row()
        if event.key() == Qt.Key.Key_Space and number >= 0:
            state = Qt.CheckState.Unchecked if self._is_ticked(number) else Qt.CheckState.Checked
            self.cells.item(number, FIELD).setCheckState(state)
        elif event.key() == Qt.Key.Key_F2 and number >= 0:
            self.setCurrentIndex(index := self.cells.index(number, PROPOSED))
            self.edit(index)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Opening the details must not hide the field that Space would tick."""
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())

    def _values(self, name: str) -> list[str]:
        return self._wanted.get(name, self._current.get(name, []))

    def _is_ticked(self, number: int) -> bool:
        return self.cells.item(number, FIELD).checkState() == Qt.CheckState.Checked

    def _item_changed(self, item: QStandardItem) -> None:
        name = self.names[item.row()]
        if item.column() == PROPOSED and item.text() != joined(self._values(name)):
            self._wanted[name] = typed_values(name, item.text())
            self.cells.item(item.row(), FIELD).setCheckState(Qt.CheckState.Checked)
            self.viewport().update()


class _Marked(QStyledItemDelegate):
    def __init__(self, table: FieldTable) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        table, is_new = self._table, index.column() == PROPOSED
        table.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, option, painter, table)
        text = shortened(index.data() or "")
        other = shortened(table.cells.index(index.row(), NOW if is_new else PROPOSED).data() or "")
        shown = option.fontMetrics.elidedText(text, Qt.TextElideMode.ElideRight, option.rect.width() - 12)
        marks = []
        for start, end in differing(text, other):
            mark = QTextLayout.FormatRange()
            mark.start, mark.length = _units(text[:start]), _units(text[start:end])
            mark.format.setBackground(faded(colours().solid(Tone.GOOD if is_new else Tone.BAD), 0.2))
            mark.format.setFontUnderline(is_new)
            mark.format.setFontStrikeOut(not is_new)
            marks.append(mark)
        layout = QTextLayout(shown, option.font)
        layout.setTextOption(QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute))
        layout.setFormats(marks)
        layout.beginLayout()
        line = layout.createLine()
        line.setNumColumns(_units(shown))
        layout.endLayout()
        now, is_selected = colours(), bool(option.state & QStyle.StateFlag.State_Selected)
        painter.save()
        painter.setPen(now.on_accent if is_selected and now.is_high_contrast else now.ink)
        layout.draw(painter, QPointF(option.rect.x() + 6, option.rect.center().y() + 1 - line.height() / 2))
        painter.restore()


def _units(text: str) -> int:
    """Qt counts in UTF-16."""
    return len(text.encode("utf-16-le")) // 2
