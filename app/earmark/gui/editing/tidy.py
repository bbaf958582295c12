"""Tidy, with a tick box for each rule."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from earmark.decide.sources.tidy import MATTERS_OF_TASTE, RULES
from earmark.gui.collection.drafts import Drafts
from earmark.gui.editing.preview import Plan, PreviewDialog
from earmark.gui.files.lines import Row
from earmark.gui.parts.controls import column
from earmark.gui.running.jobs import Jobs
from earmark.model.language import tr
from earmark.wording.labels import RULE_LABELS
from earmark.workflows.change.drafting import tidy_drafts

_ACROSS = 3


class TidyDialog(PreviewDialog):
    def __init__(self, parent: QWidget, jobs: Jobs, drafts: Drafts, rows: list[Row]) -> None:
        super().__init__(parent, jobs, drafts, tr("Tidy"), rows)
        self.rules = {rule: QCheckBox(RULE_LABELS[rule]) for rule in RULES}
        grid = QGridLayout()
        for number, (rule, box) in enumerate(self.rules.items()):
            box.setChecked(rule not in MATTERS_OF_TASTE)
            box.toggled.connect(self.outdate)
            grid.addWidget(box, *divmod(number, _ACROSS))
        self.setLayout(column(grid, self.summary, self.preview, self.closing_buttons(self.go)))
        self.go.setFocus()
        self.outdate()

    def finds_what_fix_all_does(self) -> bool:
        return True

    def plan(self) -> Plan:
        rules = {rule for rule, box in self.rules.items() if box.isChecked()}
        return lambda files, drafts, left_alone, progress: tidy_drafts(files, drafts, rules, left_alone, progress)
