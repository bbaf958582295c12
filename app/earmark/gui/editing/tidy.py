"""Tidy, with a tick box for each rule."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from earmark.decide.sources.tidy import MATTERS_OF_TASTE, RULES
from earmark.gui.controller import Controller
from earmark.gui.editing.preview import Plan, PreviewDialog
from earmark.gui.files.lines import Row
from earmark.gui.parts.controls import column
from earmark.model.language import tr
from earmark.workflows.change.drafting import tidy_drafts

_ACROSS = 3


class TidyDialog(PreviewDialog):
    def __init__(self, parent: QWidget, controller: Controller, rows: list[Row]) -> None:
        super().__init__(parent, controller, tr("Tidy"), rows)
        self.rules = {rule: QCheckBox(label) for rule, label in RULES.items()}
        grid = QGridLayout()
        for number, (rule, box) in enumerate(self.rules.items()):
            box.setChecked(rule not in MATTERS_OF_TASTE)
            box.toggled.connect(self.outdate)
            grid.addWidget(box, *divmod(number, _ACROSS))
        self.setLayout(column(grid, self.summary, self.preview, self.closing_buttons(self.go)))
        self.go.setFocus()
        self.outdate()

    def plan(self) -> Plan:
        skip = {rule for rule, box in self.rules.items() if not box.isChecked()}
        return lambda files, drafts, progress: tidy_drafts(files, drafts, skip, progress, RULES)
