"""The ways to name what the library does not know: online lookup, and guesses from file names."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from earmark.decide.text.paths import hint_for
from earmark.gui.controller import Controller, Report
from earmark.gui.lookup.guess_dialog import HintsDialog
from earmark.gui.lookup.online_dialog import OnlineDialog
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import action
from earmark.gui.running.jobs import Job, Lane
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.model.verdict import Offer, Source, Status, Verdict
from earmark.workflows.identify.judging import judge_for
from earmark.workflows.lookup.acoustid import look_up
from earmark.workflows.workspace import Workspace

_Found = tuple[Verdict, Offer]


class UnknownFiles(QObject):
    def __init__(self, window: QWidget, controller: Controller) -> None:
        super().__init__(window)
        self._window, self._controller = window, controller
        self.online = action(self, "", self._ask_to_go_online)
        self.guess = action(self, tr("&Guess from file names…"), self._ask_for_pattern)
        self.take_back = action(self, tr("&Take back the guesses"), self._take_back)
        self._guessed: set[Path] = set()

    def enable(self) -> None:
        count = self._controller.files.counts[Status.UNKNOWN]
        text = trn("Look up {count} unknown file &online…", "Look up {count} unknown files &online…", count)
        self.online.setText(text if count else tr("Look music up &online…"))
        self.guess.setEnabled(count > 0 or bool(self._guessed))
        self.take_back.setEnabled(bool(self._guessed))

    def _ask_to_go_online(self) -> None:
        controller, unknown = self._controller, self._controller.files.counts[Status.UNKNOWN]

        def scan_first(folder: Path) -> None:
            controller.scan([folder], then=self._look_up)

        def proceed() -> None:
            if unknown:
                self._look_up()
            else:
                choose_folder(self._window, tr("Choose the music to look up"), scan_first)

        def agreed(key: str, contact: str) -> None:
            settings = controller.settings = replace(controller.settings, acoustid_key=key, contact=contact)
            controller.jobs.perform(lambda workspace: workspace.save(settings), proceed)

        OnlineDialog(self._window, controller.settings, unknown, agreed).open()

    def _look_up(self) -> None:
        unknown = [verdict for verdict in self._controller.files.verdicts() if verdict.is_unrecognised]
        self._offer(lambda workspace, progress: look_up(workspace, unknown, progress), tr("Looking up online"))

    def _ask_for_pattern(self) -> None:
        listed = self._controller.files.verdicts()
        unknown = [v for v in listed if v.status == Status.UNKNOWN or (v.path in self._guessed and v.is_unrecognised)]

        def guess(pattern: str) -> None:
            self._take_back()
            found = ((verdict, offer) for verdict in unknown if (offer := hint_for(verdict, pattern)))
            self._offer(lambda *_: found, tr("Guessing"))

        if unknown:
            HintsDialog(self._window, unknown, guess).open()

    def _take_back(self) -> None:
        if self._guessed:
            while self._guessed:
                self._controller.offers.pop(self._guessed.pop(), None)
            self._controller.rescan()

    def _offer(self, find: Callable[[Workspace, Progress], Iterable[_Found]], label: str) -> None:
        controller, offered = self._controller, set()

        def work(workspace: Workspace, progress: Progress) -> Iterator[_Found]:
            judge = judge_for(workspace)
            for verdict, offer in find(workspace, progress):
                progress.check()
                yield judge.with_offer(verdict, offer), offer

        def show(found: _Found) -> None:
            verdict, offer = found
            controller.offers[verdict.path] = offer
            is_guess = any(each.source == Source.PATH for each in offer.candidates)
            self._guessed.add(verdict.path) if is_guess else self._guessed.discard(verdict.path)
            listed = controller.files.verdict(verdict.path)
            if listed and listed.is_unrecognised and listed.stamp == verdict.stamp:
                controller.files.put(verdict)
            if offer.candidates and verdict.status == Status.REVIEW:
                offered.add(verdict.path)

        def ended(job: Job[_Found]) -> None:
            if offered or not job.error:
                text = trn("{count} file now waits in Review.", "{count} files now wait in Review.", len(offered))
                controller.reported.emit(Report(text if offered else tr("Nothing was found for the unknown files.")))

        controller.jobs.start(Job(work, show, ended, label=label, lane=Lane.LISTEN))
