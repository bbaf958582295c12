"""The files that an operation left alone, and why."""

from PySide6.QtWidgets import QWidget

from earmark.gui.parts.controls import Dialog, button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.gui.running.reports import Report
from earmark.model.changes.edits import Outcome
from earmark.model.language import tr


class OutcomesDialog(Dialog):
    def __init__(self, parent: QWidget, report: Report) -> None:
        super().__init__(parent, tr("What happened"), 780, 380)
        self._report = report
        self.files: Listing[Outcome] = Listing(
            tr("Files"),
            {tr("File"): 24, tr("Reason"): 48, tr("Folder"): 20},
            lambda outcome: (outcome.path.name, outcome.reason, str(outcome.path.parent)),
        )
        self.files.show_items(report.notes)
        self._failed = {outcome.path for outcome in report.notes if outcome.failed}
        self.retry_button = button(tr("&Retry"), self._retry)
        self.setLayout(
            column(Text(report.text, heading=1.1), self.files, self.closing_buttons(None, self.retry_button))
        )
        self.retry_button.setVisible(bool(report.retry and self._failed))

    def _retry(self) -> None:
        self.accept()
        if self._report.retry:
            self._report.retry(self._failed)
