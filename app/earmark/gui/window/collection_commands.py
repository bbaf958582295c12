"""What the person can say of the collection: which folders it has, what to leave alone, and what has been seen."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.folders import FoldersDialog
from earmark.gui.collection.keeper import Keeper
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection
from earmark.gui.parts.choosing import choose_folder, choose_music
from earmark.gui.parts.controls import action, ask
from earmark.model.language import tr, trn
from earmark.model.reasons import Why
from earmark.workflows.collection.collection import Collection

_MOST_ASKED = 100  # selected rows, for whether a command applies


class CollectionCommands(QObject):
    added = Signal(list)  # these paths
    leaving = Signal()  # files are about to be left alone, or freed

    def __init__(self, window: QWidget, keeper: Keeper, selection: Selection) -> None:
        super().__init__(window)
        self._window, self._keeper, self._selection, self._files = window, keeper, selection, selection.files
        self.add_folder = action(self, tr("Add &folder…"), self._choose_folder, "Ctrl+O")
        self.open_files = action(
            self,
            tr("Open fi&les just for now…"),
            lambda: choose_music(window, tr("Open files"), self.add),
            "Ctrl+Shift+O",
        )
        self.open_folder = action(self, tr("Open a folder just for &now…"), self._choose_folder_for_now)
        self.folders = action(self, tr("Fol&ders…"), lambda: FoldersDialog(window, keeper, self.add_folder).open())
        self.clear = action(self, tr("&Clear the list…"), self._ask_to_clear)
        self.remove = action(self, tr("Rem&ove from the list"), lambda: self._remove(selection.rows()))
        self.leave = action(self, "", self._toggle_leaving, "Ctrl+Shift+L")
        self.leave_folder = action(self, "", self._toggle_leaving_folders)
        self.songs = action(self, tr("This folder holds songs"), self._say_they_are_songs)
        self.seen = action(self, tr("&Mark all as seen"), lambda: keeper.change(Collection.mark_seen))
        self._are_left_alone = False

    def add(self, paths: list[Path], then: Callable[[], object] = lambda: None, *, just_for_now: bool = False) -> None:
        """`then` follows once they have been heard."""
        self.added.emit(paths)
        self._keeper.add(paths, then, just_for_now=just_for_now)

    def enable(self, selected: list[Row]) -> None:
        self._are_left_alone = bool(selected) and all(row.file.marks.is_left_alone for row in selected[:_MOST_ASKED])
        self.leave.setText(tr("No longer leave alone") if self._are_left_alone else tr("Leave alone"))
        self.leave_folder.setText(
            tr("No longer leave the folder alone") if self._are_left_alone else tr("Leave the whole folder alone")
        )
        self.remove.setEnabled(bool(selected))
        for command in (self.leave, self.leave_folder):
            command.setEnabled(any(not row.file.is_just_for_now for row in selected[:_MOST_ASKED]))
        asked = selected[:_MOST_ASKED]
        self.songs.setEnabled(any(row.verdict.reason.kind == Why.NOT_A_SONG for row in asked))
        self.clear.setEnabled(bool(self._files.rows or self._keeper.folders))
        self.seen.setEnabled(self._files.counts[Kind.NEW] > 0)

    def _choose_folder(self) -> None:
        choose_folder(self._window, tr("Add a folder of music"), lambda folder: self.add([folder]))

    def _choose_folder_for_now(self) -> None:
        title = tr("Open a folder just for now")
        choose_folder(self._window, title, lambda folder: self.add([folder], just_for_now=True))

    def _ask_to_clear(self) -> None:
        def clear() -> None:
            visitors = [row.path for row in self._files.rows.values() if row.file.is_just_for_now]
            self._keeper.remove([*self._keeper.folders, *visitors])

        question = tr("Forget all your folders, and what they taught? No music file is touched.")
        ask(self._window, question, tr("Forget them"), clear)

    def _remove(self, rows: list[Row]) -> None:
        self._keeper.remove(row.path for row in rows if not row.is_drafted)
        if kept := sum(row.is_drafted for row in rows):
            text = trn(
                "{count} file stays, as it has unsaved changes.",
                "{count} files stay, as they have unsaved changes.",
                kept,
            )
            self._keeper.jobs.report(text)

    def _toggle_leaving(self) -> None:
        ids, is_left = [row.id for row in self._selection.rows()], not self._are_left_alone
        self.leaving.emit()
        self._keeper.change(lambda collection: collection.leave_alone(ids, is_left=is_left))

    def _toggle_leaving_folders(self) -> None:
        rows, is_left = self._selection.rows(), not self._are_left_alone
        folders = {row.path.parent for row in rows if not row.file.is_just_for_now}

        def leave(collection: Collection) -> None:
            for folder in folders:
                collection.leave_path_alone(folder, is_left=is_left)

        self.leaving.emit()
        self._keeper.change(leave)

    def _say_they_are_songs(self) -> None:
        folders = {row.path.parent for row in self._selection.rows() if not row.file.is_just_for_now}

        def note(collection: Collection) -> None:
            for folder in folders:
                collection.note_what_it_holds(folder, holds_songs=True)

        self._keeper.change(note)
