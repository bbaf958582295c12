"""Copying a column of the list, and pasting cells into it, as in a spreadsheet."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from earmark.decide.sources.typed import objection, typed_values
from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.columns import COLUMNS
from earmark.gui.files.lines import Row
from earmark.gui.music.table import FileTable
from earmark.gui.running.jobs import Jobs
from earmark.model.language import tr, trn
from earmark.model.plain_text import joined
from earmark.model.tags import Tags

_MOST_PASTED = 10_000_000  # characters


class CellClipboard(QObject):
    picture_pasted = Signal()

    def __init__(self, table: FileTable, drafts: Drafts, jobs: Jobs) -> None:
        super().__init__(table)
        self._table, self._drafts, self._jobs = table, drafts, jobs
        table.copy_asked.connect(self._copy_column)
        table.paste_asked.connect(self._paste_cells)

    def _copy_column(self) -> None:
        name, rows = self._table.current_field, self._table.selected_rows()
        QApplication.clipboard().setText(
            "\n".join(joined(row.shown.get(name, [])) if name else row.location for row in rows)
        )

    def _paste_cells(self) -> None:
        """Lines go down from the current cell, and tabs across. One value fills the selection."""
        table, files, text = self._table, self._table.files, QApplication.clipboard().text()
        if not text and QApplication.clipboard().mimeData().hasImage():
            self.picture_pasted.emit()
            return
        if not table.current_field or len(text) > _MOST_PASTED:
            self._jobs.report(tr("Go to a cell of a field, such as Title, and paste there."))
            return
        lines, rows = [line.split("\t") for line in text.splitlines()], table.selected_rows()
        if len(lines) == 1:
            lines *= len(rows)
        elif len(rows) < 2:
            below = map(files.line, range(table.currentIndex().row(), files.rowCount()))
            rows = [line for line in below if isinstance(line, Row)]
        columns = table.fields_in_sight()
        names = [COLUMNS[column].name for column in columns[columns.index(table.currentIndex().column()) :]]
        values: dict[int, Tags] = {}
        refused = sum(map(len, lines[len(rows) :]))
        for row, cells in zip(rows, lines, strict=False):
            pairs = [(name, cell) for name, cell in zip(names, cells, strict=False) if not objection(name, cell)]
            if row.is_at_hand:
                values[row.id] = {name: typed_values(name, cell) for name, cell in pairs}
            refused += len(cells) - len(pairs)
        self._drafts.type_each(tr("pasting"), values)
        if refused:
            self._jobs.report(
                trn(
                    "{count} value did not fit, and was left out.",
                    "{count} values did not fit, and were left out.",
                    refused,
                )
            )
