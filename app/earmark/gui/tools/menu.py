"""The Tools menu. A tool works on the selected files, or on the whole list if at most one is selected."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark.gui.controller import Controller
from earmark.gui.files.table import FileTable
from earmark.gui.parts.banner import Banner
from earmark.gui.parts.choosing import MUSIC, choose_file, choose_folder
from earmark.gui.parts.controls import action, button
from earmark.gui.parts.plain import message
from earmark.gui.running.jobs import Job
from earmark.gui.tools.compare import CompareDialog
from earmark.gui.tools.duplicates import DuplicatesDialog
from earmark.gui.tools.health import HealthDialog
from earmark.gui.tools.listen import ListenDialog
from earmark.gui.tools.organise import OrganiseDialog
from earmark.gui.tools.similar import SimilarDialog
from earmark.gui.tools.tracklist import TracklistDialog
from earmark.model.language import tr, trn
from earmark.model.verdict import Status, Verdict
from earmark.workflows.monitor.watching import arrivals


class Tools(QObject):
    mending_asked = Signal(object)  # for an Ailment
    saving_asked = Signal()

    def __init__(self, window: QWidget, controller: Controller, table: FileTable) -> None:
        super().__init__(window)
        self._window, self._controller, self._table = window, controller, table
        self._watching: Job[list[Path]] | None = None
        self.duplicates = action(self, tr("Find &duplicates…"), self._find_duplicates, "Ctrl+D")
        self.organise = action(self, tr("&Organise into folders…"), self._organise, "Ctrl+G")
        self.health = action(self, tr("Check the &health…"), self._check)
        self.tracklist = action(self, tr("&Track list of a mix…"), lambda: self._with_one_file(TracklistDialog))
        self.watch = action(
            self, tr("&Watch a folder…"), lambda: choose_folder(window, tr("Watch a folder"), self._watch)
        )
        self.listen = action(self, tr("What is &playing?"), lambda: ListenDialog(window, controller).open())
        self.compare = action(self, tr("&Compare two files…"), self._compare)
        self.similar = action(self, tr("&Sounds like…"), lambda: self._with_one_file(SimilarDialog))
        self.flagged = QAction(tr("Show only &flagged files"), self, checkable=True)
        self.flagged.toggled.connect(controller.files.show_only_flagged)
        self.watch_banner = Banner(button(tr("Stop watching"), self._stop_watching))
        self.flag_banner = Banner(button(tr("Show all"), self.flagged.toggle))
        self.flagged.toggled.connect(self._say_flagged)

    def entries(self) -> list[QAction | None]:
        return [
            self.duplicates,
            self.organise,
            self.health,
            None,
            self.tracklist,
            self.watch,
            self.listen,
            None,
            self.flagged,
            None,
            self.compare,
            self.similar,
        ]

    def enable(self) -> None:
        counts = self._controller.files.counts
        self.health.setEnabled(counts.total() > 0)
        self.organise.setEnabled(counts.total() > counts[Status.ERROR])

    def _chosen(self) -> list[Verdict]:
        selected = self._table.selected()
        verdicts = selected if len(selected) > 1 else self._controller.files.verdicts()
        return sorted((each for each in verdicts if each.status != Status.ERROR), key=lambda each: str(each.path))

    def _find_duplicates(self) -> None:
        def search(paths: list[Path]) -> None:
            DuplicatesDialog(self._window, self._controller, paths).open()

        if verdicts := self._chosen():
            search([verdict.path for verdict in verdicts])
        else:
            choose_folder(self._window, tr("Find duplicates in"), lambda folder: search([folder]))

    def _check(self) -> None:
        HealthDialog(self._window, self._controller, self._controller.files.paths(), self.mending_asked.emit).open()

    def _organise(self) -> None:
        """Files are placed by the tags on the disk, which are not those in the list while changes are pending."""

        def show() -> None:
            OrganiseDialog(self._window, self._controller, [(v.path, v.file_tags, v.stamp) for v in chosen]).open()

        chosen, rows = self._chosen(), self._controller.files.rows
        self._controller.files.catch_up()
        if count := sum(rows[verdict.path].is_pending for verdict in chosen):
            text = trn(
                "{count} file has changes that are not saved. Organise would place it by its old tags.",
                "{count} files have changes that are not saved. Organise would place them by their old tags.",
                count,
            )
            box = message(self._window, text, QMessageBox.Icon.Question)
            box.setDefaultButton(save := box.addButton(tr("Save first…"), QMessageBox.ButtonRole.AcceptRole))
            save.clicked.connect(lambda: self.saving_asked.emit())
            box.addButton(tr("Use the old tags"), QMessageBox.ButtonRole.DestructiveRole).clicked.connect(
                lambda: show()
            )
            box.addButton(QMessageBox.StandardButton.Cancel)
            box.open()
        elif chosen:
            show()

    def _compare(self) -> None:
        CompareDialog(self._window, self._controller, [verdict.path for verdict in self._table.selected()]).open()

    def _with_one_file(self, dialog: type[TracklistDialog | SimilarDialog]) -> None:
        def show(path: Path) -> None:
            dialog(self._window, self._controller, path).open()

        if len(selected := self._table.selected()) == 1:
            show(selected[0].path)
        else:
            choose_file(self._window, tr("Choose a file"), MUSIC, show)

    def _watch(self, folder: Path) -> None:
        def arrived(paths: list[Path]) -> None:
            if paths:
                self._controller.scan(paths)
            else:
                self.watch_banner.say(tr("Watching {path}. New files join the list, for you to confirm.", path=folder))

        def ended(job: Job[list[Path]]) -> None:
            if job is self._watching:
                self.watch_banner.hide()

        self._stop_watching()
        self._watching = Job(lambda _, job: arrivals(folder, job, lambda: job.put([])), arrived, ended)
        self._controller.jobs.start(self._watching)

    def _stop_watching(self) -> None:
        if self._watching:
            self._watching.stop()

    def _say_flagged(self, is_on: bool) -> None:
        self.flag_banner.say(tr("Showing only the files that match a flagged reference."))
        self.flag_banner.setVisible(is_on)
