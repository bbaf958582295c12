"""The editor's commands: cells and the clipboard, steps back and forward, and the tools."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QWidget

from earmark.decide.sources.typed import objection, typed_values
from earmark.decide.text.code_pages import read_as
from earmark.gui.collection.drafts import Drafts
from earmark.gui.dialogs.code_page import CodePageDialog
from earmark.gui.editing.bulk import BulkDialog
from earmark.gui.editing.covers import Covers
from earmark.gui.editing.frames import FramesDialog
from earmark.gui.editing.tidy import TidyDialog
from earmark.gui.files.columns import COLUMNS
from earmark.gui.files.details import Details
from earmark.gui.files.lines import Row
from earmark.gui.files.table import FileTable
from earmark.gui.parts.controls import action
from earmark.gui.running.jobs import Jobs
from earmark.model.changes.draft import NO_DRAFT
from earmark.model.language import tr, trn
from earmark.model.plain_text import joined
from earmark.model.tags import Tags
from earmark.model.verdict import Status
from earmark.wording.labels import TOOL_LABELS

_KEYS = {"replace": "Ctrl+H", "number": "Ctrl+K", "rename": "Ctrl+Shift+R", "case": "Ctrl+Shift+K"}
_MOST_PASTED = 10_000_000  # characters


class Editor(QObject):
    def __init__(self, window: QWidget, jobs: Jobs, drafts: Drafts, table: FileTable, details: Details) -> None:
        super().__init__(window)
        self._window, self._jobs, self._table, self._details = window, jobs, table, details
        self._drafts, self._copied = drafts, Tags()
        self.covers = Covers(window, jobs, drafts, table)
        self.tidy = action(
            self, tr("&Tidy…"), lambda: TidyDialog(window, jobs, drafts, self._subjects()).open(), "Ctrl+T"
        )
        self.tools = {
            name: action(self, f"{label}…", partial(self._open_tool, name), _KEYS.get(name, ""))
            for name, label in TOOL_LABELS.items()
        }
        self.frames = action(self, tr("All fra&mes…"), self._show_frames, "Ctrl+M")
        self.repair = action(self, tr("Repair &garbled text…"), self._repair)
        self.copy_tags = action(self, tr("&Copy tags"), self._copy_tags, "Ctrl+Shift+C")
        self.paste_tags = action(
            self, tr("&Paste tags"), lambda: self._drafts.type(table.selected_rows(), self._copied), "Ctrl+Shift+V"
        )
        self.revert = action(
            self,
            tr("&Discard the edits"),
            lambda: self._drafts.alter(tr("discarding"), table.selected_rows(), lambda _: NO_DRAFT),
        )
        table.typed.connect(lambda rows, name, text: self._drafts.type(rows, {name: typed_values(name, text)}))
        table.copy_asked.connect(self._copy_column)
        table.paste_asked.connect(self._paste_cells)
        details.frames_button.clicked.connect(self.frames.trigger)

    def enable(self) -> None:
        counts, has_selection = self._table.files.counts, bool(self._details.rows)
        for command in (self.tidy, *self.tools.values()):
            command.setEnabled(counts.total() > counts[Status.ERROR])
        for command in (self.frames, self.repair, self.copy_tags, self.revert, *self.covers.actions):
            command.setEnabled(has_selection)
        self.paste_tags.setEnabled(has_selection and bool(self._copied))

    def finish_editing(self) -> None:
        self._table.finish_editing()
        self._details.finish_editing()
        self._table.files.catch_up()

    def _subjects(self) -> list[Row]:
        """The selected files, or all that are shown if at most one is."""
        self.finish_editing()
        rows = self._table.selected_rows()
        rows = rows if len(rows) > 1 else [row for row in self._table.files.rows.values() if row.is_listed]
        return sorted((row for row in rows if row.is_at_hand), key=lambda row: row.location)

    def _open_tool(self, name: str) -> None:
        field = self._table.current_field if self._table.current_field != "tracknumber" else ""
        BulkDialog(self._window, self._jobs, self._drafts, self._subjects(), name, field).open()

    def _show_frames(self) -> None:
        FramesDialog(
            self._window, self._jobs, self._drafts, [row for row in self._table.selected_rows() if row.is_at_hand]
        ).open()

    def _repair(self) -> None:
        verdicts = {row.id: row.verdict for row in self._table.selected_rows() if row.is_at_hand}

        def repair(page: str) -> None:
            readings = {
                number: read_as(v.tags, page) if page else v.file_tags.repairs for number, v in verdicts.items()
            }
            self._drafts.type_each(tr("repairing text"), readings)

        CodePageDialog(self._window, list(verdicts.values()), repair).open()

    def _copy_tags(self) -> None:
        self._copied = self._table.selected_rows()[0].to_be
        self.enable()

    def _copy_column(self) -> None:
        name, rows = self._table.current_field, self._table.selected_rows()
        QApplication.clipboard().setText(
            "\n".join(joined(row.shown.get(name, [])) if name else row.location for row in rows)
        )

    def _paste_cells(self) -> None:
        """Lines go down from the current cell, and tabs across. One value fills the selection."""
        table, files, text = self._table, self._table.files, QApplication.clipboard().text()
        if not text and QApplication.clipboard().mimeData().hasImage():
            self.covers.paste.trigger()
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
