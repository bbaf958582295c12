"""Typing into the list's cells."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QToolTip, QWidget

from earmark.decide.sources.typed import objection
from earmark.gui.files.columns import COLUMNS
from earmark.gui.files.lines import Row
from earmark.gui.files.model import FileModel
from earmark.gui.look.style import set_role
from earmark.gui.parts.listing import Index
from earmark.gui.parts.plain import tooltip
from earmark.model.fields import FIELD_LABELS
from earmark.model.plain_text import joined
from earmark.wording.reasons import in_words

_MOVES = {Qt.Key.Key_Return: (1, 0), Qt.Key.Key_Enter: (1, 0), Qt.Key.Key_Down: (1, 0), Qt.Key.Key_Up: (-1, 0)}
_MOVES |= {Qt.Key.Key_Tab: (0, 1), Qt.Key.Key_Backtab: (0, -1)}


class CellEditor(QLineEdit):
    def __init__(self, parent: QWidget, row: Row, name: str) -> None:
        super().__init__(joined(row.shown.get(name, [])), parent, frame=False)
        self.row, self.name, self.is_saved = row, name, False
        self.setAccessibleName(FIELD_LABELS[name])
        self.textEdited.connect(self._check)

    @property
    def objection(self) -> str:
        return in_words(objection(self.name, self.text())) if self.isModified() else ""

    def _check(self) -> None:
        why = self.objection
        set_role(self, "wrong" if why else "")
        QToolTip.showText(self.mapToGlobal(QPoint(0, self.height() // 2)), tooltip(why), self)


class CellDelegate(QStyledItemDelegate):
    typed = Signal(object, str, str)  # the row, the field and the text
    moved = Signal(int, int)  # down, and across

    def __init__(self, table: QTableView, files: FileModel) -> None:
        super().__init__(table)
        self._table, self._files = table, files

    def createEditor(self, parent: QWidget, _option: QStyleOptionViewItem, index: Index) -> QWidget:
        row = self._files.line(index.row())
        assert isinstance(row, Row)
        return CellEditor(parent, row, COLUMNS[index.column()].name)

    def setEditorData(self, _editor: QWidget, _index: Index) -> None:
        """A rescan must not wipe what is being typed."""

    def setModelData(self, editor: QWidget, _model: QAbstractItemModel, _index: Index) -> None:
        self._save(editor)

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        """Qt drops an editor without a word when its row moves."""
        self._save(editor)
        super().destroyEditor(editor, index)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(editor, CellEditor) and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Escape:
                editor.is_saved = True
            elif move := _MOVES.get(Qt.Key(event.key())):
                if not editor.objection:
                    editor.setModified(editor.isModified() or (move == (1, 0) and self._is_filling()))
                    self._save(editor)
                    self.closeEditor.emit(editor, self.EndEditHint.NoHint)
                    self.moved.emit(*move)
                return True
        return super().eventFilter(editor, event)

    def _is_filling(self) -> bool:
        selection = self._table.selectionModel().selection()
        return selection.count() > 1 or (selection.count() == 1 and selection.first().height() > 1)

    def _save(self, editor: QWidget) -> None:
        if isinstance(editor, CellEditor) and editor.isModified() and not (editor.is_saved or editor.objection):
            editor.is_saved = True
            self.typed.emit(editor.row, editor.name, editor.text())
