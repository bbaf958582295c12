"""Every frame and tag that the selected files hold, with a way to remove any."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.lines import Row
from earmark.gui.parts.controls import action, button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Jobs
from earmark.model.changes.edits import Frame
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.tags.inventory import read_frames
from earmark.workflows.workspace import Workspace


class FramesDialog(Tool):
    def __init__(self, parent: QWidget, jobs: Jobs, drafts: Drafts, rows: list[Row]) -> None:
        super().__init__(parent, jobs, tr("All frames"), 820, 480)
        self._drafts, self._rows, self._held = drafts, rows, dict[int, set[str]]()
        self._counts: Counter[str] = Counter()
        widths = {tr("Frame"): 30, tr("Value"): 36, tr("Files"): 6, tr("Kind"): 10}
        self.frames: Listing[Frame] = Listing(tr("Frames"), widths, self._cells)
        self.remove_button = button(tr("&Remove or keep"), self._toggle)
        self.addAction(action(self, "", self.remove_button.click, "Del"))
        note = Text(tr("What you remove here goes when you save. All else stays byte for byte."))
        self.setLayout(column(note, self.frames, self.bottom_row(None, self.remove_button)))
        self.frames.on_selection(lambda: self.remove_button.setEnabled(bool(self.frames.selected())))
        jobs.fetch(self._read, self._show, self, tr("Reading"))

    def _read(self, _workspace: Workspace, progress: Progress) -> tuple[dict[int, set[str]], list[Frame]]:
        held, frames = {}, dict[str, Frame]()
        for done, row in enumerate(self._rows):
            progress.report(done, len(self._rows))
            with suppress(FileError):
                found = read_frames(row.path)
                held[row.id] = {frame.key for frame in found}
                for frame in found:
                    is_mixed = frames.get(frame.key, frame).value != frame.value
                    frames[frame.key] = frame._replace(value=tr("(mixed values)")) if is_mixed else frame
        return held, sorted(frames.values(), key=lambda frame: (frame.is_field, not frame.is_whole_tag))

    def _show(self, found: tuple[dict[int, set[str]], list[Frame]]) -> None:
        self._held, self._counts = found[0], Counter(key for keys in found[0].values() for key in keys)
        self.frames.show_items(found[1])
        self.frames.selectRow(0)
        self.frames.setFocus()

    def _is_removed(self, key: str) -> bool:
        number = next(number for number, keys in self._held.items() if key in keys)
        return key in self._drafts.of(number).removals

    def _cells(self, frame: Frame) -> tuple[str, ...]:
        kind = tr("Whole tag") if frame.is_whole_tag else tr("Field") if frame.is_field else ""
        return (
            frame.key,
            frame.value,
            f"{self._counts[frame.key]:,}",
            tr("✕ To be removed") if self._is_removed(frame.key) else kind,
        )

    def _toggle(self) -> None:
        keys, drafts = {frame.key for frame in self.frames.selected()}, self._drafts
        removes, changed = not all(map(self._is_removed, keys)), {}
        for number, held in self._held.items():
            draft = drafts.of(number)
            changed[number] = replace(
                draft, removals=draft.removals | (keys & held) if removes else draft.removals - keys
            )
        drafts.change(tr("removing frames"), changed)
        self.frames.viewport().update()
