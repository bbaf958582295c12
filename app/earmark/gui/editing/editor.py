"""The editor's commands: Tidy, the bulk tools, covers, and copying tags."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from earmark.decide.text.code_pages import read_as
from earmark.gui.collection.drafts import Drafts
from earmark.gui.dialogs.code_page import CodePageDialog
from earmark.gui.editing.bulk import BulkDialog
from earmark.gui.editing.covers import Covers
from earmark.gui.editing.frames import FramesDialog
from earmark.gui.editing.tidy import TidyDialog
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection
from earmark.gui.parts.controls import action
from earmark.gui.running.jobs import Jobs
from earmark.model.changes.draft import NO_DRAFT
from earmark.model.language import tr
from earmark.model.tags import Tags, unmeasured
from earmark.wording.labels import TOOL_LABELS

_KEYS = {"replace": "Ctrl+H", "number": "Ctrl+K", "rename": "Ctrl+Shift+R", "case": "Ctrl+Shift+K"}


class Editor(QObject):
    def __init__(self, window: QWidget, jobs: Jobs, drafts: Drafts, selection: Selection) -> None:
        super().__init__(window)
        self._window, self._jobs, self._drafts, self._selection = window, jobs, drafts, selection
        self._copied = Tags()
        self.covers = Covers(window, jobs, drafts, selection)
        self.tidy = action(
            self, tr("&Tidy…"), lambda: TidyDialog(window, jobs, drafts, selection.subjects()).open(), "Ctrl+T"
        )
        self.tools = {
            name: action(self, f"{label}…", partial(self._open_tool, name), _KEYS.get(name, ""))
            for name, label in TOOL_LABELS.items()
        }
        self.frames = action(self, tr("All fra&mes…"), self._show_frames, "Ctrl+M")
        self.repair = action(self, tr("Repair &garbled text…"), self._repair)
        self.copy_tags = action(self, tr("&Copy tags"), self._copy_tags, "Ctrl+Shift+C")
        self.paste_tags = action(
            self, tr("&Paste tags"), lambda: drafts.type(selection.rows(), self._copied), "Ctrl+Shift+V"
        )
        self.revert = action(
            self, tr("&Discard the edits"), lambda: drafts.alter(tr("discarding"), selection.rows(), lambda _: NO_DRAFT)
        )

    def enable(self, selected: list[Row]) -> None:
        for command in (self.tidy, *self.tools.values()):
            command.setEnabled(bool(self._selection.files.rows))
        for command in (self.frames, self.repair, self.copy_tags, self.revert, *self.covers.actions):
            command.setEnabled(bool(selected))
        self.paste_tags.setEnabled(bool(selected and self._copied))

    def _open_tool(self, name: str) -> None:
        field = self._selection.field if self._selection.field != "tracknumber" else ""
        BulkDialog(self._window, self._jobs, self._drafts, self._selection.subjects(), name, field).open()

    def _show_frames(self) -> None:
        FramesDialog(self._window, self._jobs, self._drafts, self._selection.subjects().rows).open()

    def _repair(self) -> None:
        verdicts = {row.id: row.verdict for row in self._selection.subjects().rows}

        def repair(page: str) -> None:
            readings = {
                number: read_as(v.tags, page) if page else v.file_tags.repairs for number, v in verdicts.items()
            }
            self._drafts.type_each(tr("repairing text"), readings)

        CodePageDialog(self._window, list(verdicts.values()), repair).open()

    def _copy_tags(self) -> None:
        self._copied = unmeasured(self._selection.rows()[0].to_be)
        self.paste_tags.setEnabled(True)
