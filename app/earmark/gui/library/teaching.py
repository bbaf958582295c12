"""What the listed files can do for the library: be learned, and correct their references."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from earmark.gui.controller import Controller, Report
from earmark.gui.dialogs.confirm import changes_in_words
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import Dialog, action, button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text, message
from earmark.gui.running.jobs import Job, Lane
from earmark.model.language import tr, trn
from earmark.model.verdict import Status, Verdict
from earmark.workflows.identify.self_teaching import has_much_to_teach
from earmark.workflows.references.editing import correct


class Teaching(QObject):
    added = Signal(list)

    def __init__(self, window: QWidget, controller: Controller) -> None:
        super().__init__(window)
        self._window, self._controller = window, controller
        self.add_and_learn = action(self, tr("Add folder and lear&n from it…"), self._choose_folder)
        self.correct = action(self, tr("&Correct references from better files…"), self._ask_to_correct)

    def add(self, paths: list[Path]) -> None:
        """With an empty library, the folder itself may be the teacher."""
        controller = self._controller
        self.added.emit(paths)
        scan = partial(controller.scan, paths, intake=controller.list_files(paths))

        def peeked(is_promising: bool) -> None:
            self._offer_to_learn(scan) if is_promising else scan()

        if controller.reference_count or controller.settings.server or controller.jobs.is_busy(Lane.LISTEN):
            scan()
        else:
            job: Job[bool] = Job(
                lambda space, progress: [not space.references.count() and has_much_to_teach(paths, progress)],
                peeked,
                label=tr("Looking at the tags"),
                lane=Lane.LISTEN,
            )
            controller.jobs.start(job)

    def enable(self) -> None:
        self.correct.setEnabled(self._controller.files.correcting_count > 0)

    def _choose_folder(self) -> None:
        choose_folder(self._window, tr("Add a folder of music"), lambda top: self._controller.scan([top], learn=True))

    def _offer_to_learn(self, scan: Callable[..., object]) -> None:
        text = tr(
            "Learn from this music?\n\nSome of it is well tagged. Earmark can remember those files by ear, and fix "
            "the badly tagged copies from them. Nothing is written until you confirm it."
        )
        box = message(self._window, text, QMessageBox.Icon.Question)
        learn = box.addButton(tr("Learn from it"), QMessageBox.ButtonRole.AcceptRole)
        box.addButton(tr("Only list it"), QMessageBox.ButtonRole.RejectRole)
        box.setDefaultButton(learn)
        box.finished.connect(lambda _result: scan(learn=box.clickedButton() is learn))
        box.open()

    def _ask_to_correct(self) -> None:
        controller = self._controller
        better = [verdict for verdict in controller.files.verdicts(Status.CORRECT) if verdict.corrections]

        def corrected() -> None:
            text = trn("Corrected {count} reference.", "Corrected {count} references.", len(better))
            controller.reported.emit(Report(text))
            controller.after_library_change()

        dialog = CorrectionsDialog(self._window, better)
        dialog.accepted.connect(lambda: controller.jobs.perform(lambda space: correct(space, better), corrected))
        dialog.open()


class CorrectionsDialog(Dialog):
    def __init__(self, parent: QWidget, better: list[Verdict]) -> None:
        super().__init__(parent, tr("Correct references"), 820, 400)
        self.files: Listing[Verdict] = Listing(
            tr("Corrections"),
            {tr("From the file"): 24, tr("Changes to its reference"): 40},
            lambda verdict: (verdict.path.name, changes_in_words(verdict.corrections)),
        )
        self.files.show_items(better)
        self.go = button(trn("Correct {count} reference", "Correct {count} references", len(better)), self.accept)
        note = Text(tr("Only the library changes. No music file is written."))
        self.setLayout(column(note, self.files, self.closing_buttons(self.go)))
