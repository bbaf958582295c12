"""Picking the code page of garbled tags, with a preview."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from earmark.decide.editing.edits import edit_repairing
from earmark.gui.parts.controls import Dialog, button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import tr
from earmark.model.plain_text import joined
from earmark.model.verdict import Verdict
from earmark.wording.labels import CODE_PAGE_LABELS


class CodePageDialog(Dialog):
    def __init__(self, parent: QWidget, verdicts: list[Verdict], then: Callable[[str], object]) -> None:
        """`then` gets the code page, or an empty text for the detected ones."""
        super().__init__(parent, tr("Repair garbled text"), 860, 440)
        self.choice = QComboBox(maxVisibleItems=len(CODE_PAGE_LABELS) + 1)
        self.choice.addItem(tr("As detected"), "")
        for page, name in CODE_PAGE_LABELS.items():
            self.choice.addItem(name, page)
        widths = {tr("File"): 22, tr("Field"): 14, tr("Now"): 32, tr("Repaired"): 30}
        self.preview: Listing[tuple[Verdict, str]] = Listing(tr("Preview"), widths, self._cells)
        self.preview.show_items(
            [(each, name) for each in verdicts for name, values in each.tags.items() if not "".join(values).isascii()]
        )
        note = tr("Old taggers stored text without saying in which alphabet. Pick the one that reads rightly.")
        form = QFormLayout()
        form.addRow(tr("&Code page"), self.choice)
        self.go = button(tr("Repair"), self.accept)
        self.go.setEnabled(bool(self.preview.items))
        heading = Text(note if self.preview.items else tr("These files hold only plain letters: nothing is garbled."))
        self.setLayout(column(heading, form, self.preview, self.closing_buttons(self.go)))
        self.choice.currentIndexChanged.connect(lambda _index: self.preview.viewport().update())
        self.accepted.connect(lambda: then(self.choice.currentData()))

    def _cells(self, item: tuple[Verdict, str]) -> tuple[str, ...]:
        verdict, name = item
        change = edit_repairing(verdict.path, verdict.file_tags, verdict.stamp, self.choice.currentData()).changes.get(
            name
        )
        repaired = joined(change.new) if change else tr("(stays as it is)")
        return verdict.path.name, FIELD_LABELS[name], joined(verdict.tags[name]), repaired
