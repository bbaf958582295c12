"""The Tools menu. A tool works on the selected files, or on the whole list if at most one is selected."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark import system
from earmark.gui.collection.writer import Writer
from earmark.gui.files.lines import Row
from earmark.gui.files.table import FileTable
from earmark.gui.parts.banner import Banner
from earmark.gui.parts.choosing import MUSIC, choose_file, choose_folder
from earmark.gui.parts.controls import action, button
from earmark.gui.parts.plain import message
from earmark.gui.parts.playback import Player
from earmark.gui.running.jobs import Job
from earmark.gui.tools.compare import CompareDialog
from earmark.gui.tools.duplicates import DuplicatesDialog
from earmark.gui.tools.health import HealthDialog
from earmark.gui.tools.listen import ListenDialog
from earmark.gui.tools.organise import OrganiseDialog
from earmark.gui.tools.similar import SimilarDialog
from earmark.gui.tools.tracklist import TracklistDialog
from earmark.model.collection import Presence
from earmark.model.language import tr, trn
from earmark.model.verdict import Status
from earmark.workflows.monitor.watching import arrivals


class Tools(QObject):
    mending_asked = Signal(object)  # for an Ailment
    saving_asked = Signal()

    def __init__(self, window: QWidget, writer: Writer, player: Player, table: FileTable) -> None:
        super().__init__(window)
        self._window, self._writer, self._table = window, writer, table
        self._jobs, self._files = writer.jobs, table.files
        self._watching: Job[list[Path]] | None = None
        self.duplicates = action(self, tr("Find &duplicates…"), self._find_duplicates, "Ctrl+D")
        self.organise = action(self, tr("&Organise into folders…"), self._organise, "Ctrl+G")
        self.health = action(self, tr("Check the &health…"), self._check)
        self.tracklist = action(
            self,
            tr("&Track list of a mix…"),
            lambda: self._with_one_file(lambda path: TracklistDialog(window, writer.jobs, player, path).open()),
        )
        self.watch = action(
            self, tr("&Watch a folder…"), lambda: choose_folder(window, tr("Watch a folder"), self._watch)
        )
        self.listen = action(self, tr("What is &playing?"), lambda: ListenDialog(window, writer.jobs).open())
        self.compare = action(self, tr("&Compare two files…"), self._compare)
        self.similar = action(
            self,
            tr("&Sounds like…"),
            lambda: self._with_one_file(lambda path: SimilarDialog(window, writer.jobs, path).open()),
        )
        self.flagged = QAction(tr("Show only &flagged files"), self, checkable=True)
        self.flagged.toggled.connect(self._files.show_only_flagged)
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
        counts = self._files.counts
        self.health.setEnabled(counts.total() > 0)
        self.organise.setEnabled(counts.total() > counts[Status.ERROR])

    def _chosen(self) -> list[Row]:
        selected = self._table.selected_rows()
        rows = selected if len(selected) > 1 else self._files.rows.values()
        return sorted((row for row in rows if row.is_at_hand), key=lambda row: row.location)

    def _find_duplicates(self) -> None:
        def search(paths: list[Path]) -> None:
            DuplicatesDialog(self._window, self._writer, paths).open()

        if rows := self._chosen():
            self._with_paths_of(rows, search)
        else:
            choose_folder(self._window, tr("Find duplicates in"), lambda folder: search([folder]))

    def _check(self) -> None:
        rows = [row for row in self._files.rows.values() if row.file.presence == Presence.HERE]
        self._with_paths_of(
            rows, lambda paths: HealthDialog(self._window, self._jobs, paths, self.mending_asked.emit).open()
        )

    def _with_paths_of(self, rows: list[Row], then: Callable[[list[Path]], object]) -> None:
        """Without those that a cloud drive has taken off the disk since they were listed."""
        self._jobs.fetch(
            lambda _, job: [row.path for row in job.checked(rows) if not system.host.is_only_online(row.path)],
            then,
            self,
        )

    def _organise(self) -> None:
        """Files are placed by the tags on the disk, which are not those in the list while changes are pending."""

        def show() -> None:
            self._jobs.fetch(
                lambda _, job: [(row.path, row.verdict.file_tags, row.verdict.stamp) for row in job.checked(chosen)],
                lambda files: OrganiseDialog(self._window, self._writer, files).open(),
                self,
            )

        self._files.catch_up()
        chosen = self._chosen()
        if len(self._table.selected_rows()) <= 1:  # a friend's files are not moved in with the rest unasked
            chosen = [row for row in chosen if not row.file.is_just_for_now] or chosen
        if count := sum(row.is_pending for row in chosen):
            text = trn(
                "{count} file has changes that are not saved. Organise would place it by its old tags.",
                "{count} files have changes that are not saved. Organise would place them by their old tags.",
                count,
            )
            box = message(self._window, text, QMessageBox.Icon.Question)
            box.setDefaultButton(save := box.addButton(tr("Write them first…"), QMessageBox.ButtonRole.AcceptRole))
            save.clicked.connect(lambda: self.saving_asked.emit())
            box.addButton(tr("Use the old tags"), QMessageBox.ButtonRole.DestructiveRole).clicked.connect(
                lambda: show()
            )
            box.addButton(QMessageBox.StandardButton.Cancel)
            box.open()
        elif chosen:
            show()

    def _compare(self) -> None:
        CompareDialog(self._window, self._jobs, [row.path for row in self._table.selected_rows()[:2]]).open()

    def _with_one_file(self, show: Callable[[Path], object]) -> None:
        if len(selected := self._table.selected_rows()) == 1:
            show(selected[0].path)
        else:
            choose_file(self._window, tr("Choose a file"), MUSIC, show)

    def _watch(self, folder: Path) -> None:
        def arrived(paths: list[Path]) -> None:
            if paths:
                self._writer.keeper.add(paths, lambda: None, just_for_now=True)
            else:
                self.watch_banner.say(tr("Watching {path}. New files join the list, for you to confirm.", path=folder))

        def ended(job: Job[list[Path]]) -> None:
            if job is self._watching:
                self.watch_banner.hide()

        self._stop_watching()
        self._watching = Job(lambda _, job: arrivals(folder, job, lambda: job.put([])), arrived, ended)
        self._jobs.start(self._watching)

    def _stop_watching(self) -> None:
        if self._watching:
            self._watching.stop()

    def _say_flagged(self, is_on: bool) -> None:
        self.flag_banner.say(tr("Showing only the files that match a flagged reference."))
        self.flag_banner.setVisible(is_on)
