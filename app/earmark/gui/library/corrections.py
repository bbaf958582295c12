"""Correcting references from files whose tags are better."""

from PySide6.QtWidgets import QWidget

from earmark.gui.library.librarian import Librarian
from earmark.gui.parts.controls import Dialog, button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text, changes_in_words
from earmark.model.language import tr, trn
from earmark.model.verdict import Verdict
from earmark.workflows.references.editing import correct


class CorrectionsDialog(Dialog):
    def __init__(self, parent: QWidget, librarian: Librarian, better: list[Verdict]) -> None:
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

        def accepted() -> None:
            librarian.edit(lambda workspace: correct(workspace, better))
            librarian.jobs.report(trn("Corrected {count} reference.", "Corrected {count} references.", len(better)))

        self.accepted.connect(accepted)
