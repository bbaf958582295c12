"""The commands that complete files."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.writer import Writer
from earmark.gui.completing.cover_chooser import CoverChooser
from earmark.gui.completing.dialog import CompleteDialog
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection
from earmark.gui.parts.controls import action
from earmark.model.language import tr
from earmark.model.suggestions import COMPLETIONS, Source


class Completing(QObject):
    def __init__(
        self, window: QWidget, writer: Writer, selection: Selection, set_cover: Callable[[Path], object]
    ) -> None:
        """`set_cover` gives a picture to the selected files, as a change that waits to be saved."""
        super().__init__(window)
        self._window, self._writer, self._selection, self._set_cover = window, writer, selection, set_cover
        self.complete = action(self, tr("Co&mplete…"), self._open, "Ctrl+Shift+M")
        self.only = {kind: action(self, tr("Complete…"), partial(self._open, kind)) for kind in COMPLETIONS}
        self.find_cover = action(self, tr("Fin&d a cover…"), self._find_cover)

    def enable(self, selected: list[Row]) -> None:
        self.complete.setEnabled(bool(self._selection.files.rows))
        self.find_cover.setEnabled(bool(selected) and selected[0].is_at_hand)

    def _open(self, only: Source | None = None) -> None:
        """There is one dialog. One that is still looking, or whose result is unseen, comes to the front instead."""
        for dialog in self._window.findChildren(CompleteDialog):
            if dialog.isVisible() and dialog.has_work_to_lose:
                dialog.raise_()
                dialog.activateWindow()
                return
            dialog.close()
        subjects = self._selection.subjects()
        if subjects.rows:
            CompleteDialog(self._window, self._writer, subjects, only).show()
        else:
            self._writer.jobs.report(tr("There is nothing to complete here."))

    def _find_cover(self) -> None:
        first, *others = self._selection.rows()
        if any(row.album is not first.album or row.album.is_loose for row in others):
            self._writer.jobs.report(
                tr("Select one album or one song to choose its cover. Complete does many at once.")
            )
            return
        CoverChooser(self._window, self._writer.jobs, first.path, lambda picture: self._set_cover(picture.path)).open()
