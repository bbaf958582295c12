"""Tidy, with a tick box for each rule."""

from collections.abc import Callable
from operator import attrgetter

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from earmark.decide.sources.tidy import MATTERS_OF_TASTE, RULES
from earmark.gui.collection.drafts import Drafts
from earmark.gui.editing.preview import Plan, PreviewDialog
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Subjects
from earmark.gui.parts.controls import column
from earmark.gui.running.jobs import Jobs
from earmark.model.language import tr
from earmark.model.tags import Tags
from earmark.wording.labels import RULE_LABELS
from earmark.workflows.change.drafting import tidy_drafts

_ACROSS = 3


class TidyDialog(PreviewDialog):
    def __init__(self, parent: QWidget, jobs: Jobs, drafts: Drafts, subjects: Subjects) -> None:
        super().__init__(parent, jobs, drafts, tr("Tidy"), subjects)
        self.rules = {rule: QCheckBox(RULE_LABELS[rule]) for rule in RULES}
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        for number, (rule, box) in enumerate(self.rules.items()):
            box.setChecked(rule not in MATTERS_OF_TASTE)
            box.toggled.connect(self.outdate)
            grid.addWidget(box, *divmod(number, _ACROSS))
        self.setLayout(column(grid, self.summary, self.preview, self.closing_buttons(self.go), grows=self.preview))
        self.go.setFocus()
        self.outdate()

    def starts_from(self) -> Callable[[Row], Tags]:
        """Without Fix all's guesses, so that Save can write what Tidy finds."""
        return attrgetter("as_recognised")

    def plan(self) -> Plan:
        rules = {rule for rule, box in self.rules.items() if box.isChecked()}
        return lambda files, drafts, left_alone, progress: tidy_drafts(files, drafts, rules, left_alone, progress)
