"""The Tools menu, but for Duplicates and Health, which are places in the window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.tracklist import TracklistDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection, Subjects
from earmark.gui.parts.choosing import MUSIC, choose_file, choose_folder
from earmark.gui.parts.controls import action
from earmark.gui.parts.plain import message
from earmark.gui.parts.playback import Player
from earmark.gui.running.jobs import Job
from earmark.gui.tools.compare import CompareDialog
from earmark.gui.tools.listen import ListenDialog
from earmark.gui.tools.organise import OrganiseDialog
from earmark.gui.tools.similar import SimilarDialog
from earmark.model.language import tr, trn
from earmark.workflows.monitor.watching import arrivals

_Role = QMessageBox.ButtonRole


class Tools(QObject):
    def __init__(
        self,
        window: QWidget,
        writer: Writer,
        player: Player,
        selection: Selection,
        write: Callable[[list[Row]], object],
    ) -> None:
        """`write` asks whether to write what is pending in some files."""
        super().__init__(window)
        self._window, self._writer, self._selection, self._write = window, writer, selection, write
        self._jobs = jobs = writer.jobs
        self._watching: Job[list[Path]] | None = None
        self.organise = action(self, tr("&Organise into folders…"), self._organise, "Ctrl+G")
        self.tracklist = action(
            self,
            tr("&Track list of a mix…"),
            lambda: self._with_one_file(lambda path: TracklistDialog(window, jobs, player, path).open()),
        )
        self.watch = action(
            self, tr("&Watch a folder…"), lambda: choose_folder(window, tr("Watch a folder"), self._watch)
        )
        self.stop_watching = action(self, tr("Stop watchin&g"), self._stop_watching)
        self.listen = action(self, tr("What is &playing?"), lambda: ListenDialog(window, jobs).open())
        self.compare = action(self, tr("&Compare two files…"), self._compare)
        self.similar = action(
            self,
            tr("&Sounds like…"),
            lambda: self._with_one_file(lambda path: SimilarDialog(window, jobs, path).open()),
        )

    def enable(self) -> None:
        self.organise.setEnabled(bool(self._selection.files.rows))
        self.stop_watching.setEnabled(self._watching in self._jobs.active)

    def _organise(self) -> None:
        """Files are placed by the values in the list. Writing those first is offered, as names are read from paths."""
        subjects = self._selection.subjects()
        if not subjects.are_selected:  # a friend's files are not moved in with the rest unasked
            own = [row for row in subjects.rows if not row.file.is_just_for_now]
            subjects = Subjects(own or subjects.rows, are_selected=False)

        def show() -> None:
            OrganiseDialog(self._window, self._writer, subjects).open()

        if count := sum(Kind.PENDING in row.kinds for row in subjects.rows):
            text = trn(
                "{count} of these files has unwritten changes. Organise places it by its new values.",
                "{count} of these files have unwritten changes. Organise places them by their new values.",
                count,
            )
            box = message(self._window, text, QMessageBox.Icon.Question)
            box.setDefaultButton(write := box.addButton(tr("Write them first…"), _Role.AcceptRole))
            write.clicked.connect(lambda: self._write(subjects.rows))
            box.addButton(tr("Go on without writing"), _Role.ActionRole).clicked.connect(lambda: show())
            box.addButton(QMessageBox.StandardButton.Cancel)
            box.open()
        elif subjects.rows:
            show()

    def _compare(self) -> None:
        CompareDialog(self._window, self._jobs, [row.path for row in self._selection.rows()[:2]]).open()

    def _with_one_file(self, show: Callable[[Path], object]) -> None:
        if len(selected := self._selection.rows()) == 1:
            show(selected[0].path)
        else:
            choose_file(self._window, tr("Choose a file"), MUSIC, show)

    def _watch(self, folder: Path) -> None:
        def arrived(paths: list[Path]) -> None:
            if paths:
                self._writer.keeper.add(paths, lambda: None, just_for_now=True)
            else:
                self._jobs.report(tr("New files in {path} join the list, for you to confirm.", path=folder))

        self._stop_watching()
        label = tr("Watching {name}", name=folder.name)
        self._watching = self._jobs.start(
            Job(lambda _, job: arrivals(folder, job, lambda: job.put([])), arrived, label=label)
        )

    def _stop_watching(self) -> None:
        if self._watching:
            self._watching.stop()
