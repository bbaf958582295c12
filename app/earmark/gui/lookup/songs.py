"""The ways to name single files that the library does not know: AcoustID, and guesses from file names."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.keeper import Keeper
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection
from earmark.gui.lookup.guess_dialog import HintsDialog
from earmark.gui.lookup.online_dialog import OnlineDialog
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import action
from earmark.gui.running.jobs import Lane
from earmark.gui.running.stored import Stored
from earmark.model.language import paragraph, tr, trn
from earmark.model.suggestions import Source
from earmark.model.verdict import Status
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.lookups import ask_acoustid


class UnknownFiles(QObject):
    def __init__(self, window: QWidget, keeper: Keeper, stored: Stored, selection: Selection) -> None:
        super().__init__(window)
        self._window, self._keeper, self._stored, self._files = window, keeper, stored, selection.files
        self._selection = selection
        self.online = action(self, tr("Look unknown songs up &online…"), self._ask_to_go_online)
        self.guess = action(self, tr("&Guess from file names…"), self._ask_for_pattern)
        self.take_back = action(self, tr("&Take back the guesses"), lambda: self._guess([], ""))

    def enable(self) -> None:
        has_guesses = self._files.counts[Kind.GUESSED] > 0
        self.guess.setEnabled(self._files.counts[Kind.UNRECOGNISED] > 0 or has_guesses)
        self.take_back.setEnabled(has_guesses)

    def _ask_to_go_online(self) -> None:
        stored, unknown = self._stored, self._selection.subjects(Kind.UNRECOGNISED)

        def add_first(folder: Path) -> None:
            self._keeper.add([folder], lambda: self._look_up([*self._files.rows.values()]))

        def proceed() -> None:
            if unknown.rows:
                self._look_up(unknown.rows)
            else:
                choose_folder(self._window, tr("Choose the music to look up"), add_first)

        def agreed(key: str, contact: str) -> None:
            stored.save(replace(stored.settings, acoustid_key=key, contact=contact), proceed)

        OnlineDialog(self._window, stored.settings, unknown, agreed).open()

    def _look_up(self, rows: list[Row]) -> None:
        def work(collection: Collection) -> list[Path]:
            answers = ask_acoustid(collection, {row.id for row in rows})
            return [path for answer in answers for path in answer.offers]

        self._keeper.run(work, self._say_how_many, lane=Lane.ASKED, label=tr("Looking up online"))

    def _ask_for_pattern(self) -> None:
        unknown = self._selection.subjects(Kind.UNRECOGNISED)
        if unknown.rows:
            HintsDialog(self._window, unknown, lambda pattern: self._guess(unknown.rows, pattern)).open()
        else:
            self._keeper.jobs.report(tr("Earmark knows all of these files already."))

    def _guess(self, rows: list[Row], pattern: str) -> None:
        def work(collection: Collection) -> list[Path]:
            collection.guess_names([row.id for row in rows], pattern)
            collection.settle()
            return [row.path for row in rows]

        self._keeper.run(work, self._say_how_many if rows else lambda _: None, lane=Lane.ASKED, label=tr("Guessing"))

    def _say_how_many(self, asked: list[Path]) -> None:
        rows = [row for path in asked if (row := self._files.at(path))]
        sure = sum(Source.ACOUSTID in row.kinds for row in rows)
        doubtful = sum(row.status == Status.REVIEW for row in rows)
        text = paragraph(
            trn("{count} file is sure.", "{count} files are sure.", sure) if sure else "",
            trn("{count} file now waits in Review.", "{count} files now wait in Review.", doubtful) if doubtful else "",
        )
        self._keeper.jobs.report(text or tr("Nothing was found for the unknown files."))
