"""The ways to name single files that the library does not know: AcoustID, and guesses from file names."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.keeper import Keeper
from earmark.gui.files.lines import Row
from earmark.gui.files.model import FileModel
from earmark.gui.lookup.guess_dialog import HintsDialog
from earmark.gui.lookup.online_dialog import OnlineDialog
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import action
from earmark.gui.running.jobs import Lane
from earmark.gui.running.stored import Stored
from earmark.model.language import tr, trn
from earmark.model.suggestions import Source
from earmark.model.verdict import Status
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.lookups import look_up


class UnknownFiles(QObject):
    def __init__(self, window: QWidget, keeper: Keeper, stored: Stored, files: FileModel) -> None:
        super().__init__(window)
        self._window, self._keeper, self._stored, self._files = window, keeper, stored, files
        self.online = action(self, "", self._ask_to_go_online)
        self.guess = action(self, tr("&Guess from file names…"), self._ask_for_pattern)
        self.take_back = action(self, tr("&Take back the guesses"), lambda: self._guess([], ""))

    def enable(self) -> None:
        count, has_guesses = self._files.counts.unrecognised, self._files.counts.guessed > 0
        text = trn("Look up {count} unknown file &online…", "Look up {count} unknown files &online…", count)
        self.online.setText(text if count else tr("Look music up &online…"))
        self.guess.setEnabled(count > 0 or has_guesses)
        self.take_back.setEnabled(has_guesses)

    def _ask_to_go_online(self) -> None:
        stored, unknown = self._stored, self._files.counts.unrecognised

        def add_first(folder: Path) -> None:
            self._keeper.add([folder], self._look_up)

        def proceed() -> None:
            if unknown:
                self._look_up()
            else:
                choose_folder(self._window, tr("Choose the music to look up"), add_first)

        def agreed(key: str, contact: str) -> None:
            stored.save(replace(stored.settings, acoustid_key=key, contact=contact), proceed)

        OnlineDialog(self._window, stored.settings, unknown, agreed).open()

    def _look_up(self) -> None:
        def work(collection: Collection) -> list[Path]:
            return [path for answer in look_up(collection, Source.ACOUSTID) for path in answer.offers]

        self._keeper.run(work, self._say_how_many, lane=Lane.ASKED, label=tr("Looking up online"))

    def _ask_for_pattern(self) -> None:
        rows = [row for row in self._files.rows.values() if row.file.is_unrecognised]
        if rows:
            HintsDialog(self._window, rows, lambda pattern: self._guess(rows, pattern)).open()

    def _guess(self, rows: list[Row], pattern: str) -> None:
        def work(collection: Collection) -> list[Path]:
            collection.guess_names([row.id for row in rows], pattern)
            collection.settle()
            return [row.path for row in rows]

        self._keeper.run(work, self._say_how_many if rows else lambda _: None, lane=Lane.ASKED, label=tr("Guessing"))

    def _say_how_many(self, asked: list[Path]) -> None:
        count = sum(row.status == Status.REVIEW for row in filter(None, map(self._files.at, asked)))
        text = trn("{count} file now waits in Review.", "{count} files now wait in Review.", count)
        self._keeper.jobs.report(text if count else tr("Nothing was found for the unknown files."))
