"""The report on the collection. Each line leads to the tool that mends it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from earmark.decide.upkeep.health import Ailment, Problem
from earmark.gui.parts.controls import button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Job, Jobs
from earmark.model.errors import FileError
from earmark.model.language import tr, trn
from earmark.model.reasons import Why, because
from earmark.wording.reasons import in_words
from earmark.workflows.upkeep.checking import check

_WORDS = {
    Problem.DAMAGED: (tr("Damaged"), tr("Look for a better copy…")),
    Problem.CUT_SHORT: (tr("Cut short"), tr("Look for a better copy…")),
    Problem.FAKE_LOSSLESS: (tr("Lossless in name only"), tr("Look for a better copy…")),
    Problem.MISSING_TRACKS: (tr("Missing tracks"), tr("See the track list…")),
    Problem.MIXED_TAGS: (tr("Mixed tags"), tr("Tidy…")),
    Problem.NO_COVER: (tr("No cover"), tr("Choose a cover…")),
    Problem.NO_NAME: (tr("No name"), tr("Look them up…")),
    Problem.REPEATED_TRACKS: (tr("Repeated track numbers"), tr("Number the tracks…")),
    Problem.IMPOSSIBLE_YEAR: (tr("Impossible year"), tr("Select the files")),
    Problem.ARTIST_SPELLINGS: (tr("Several spellings"), tr("Select the files")),
}


class HealthDialog(Tool):
    def __init__(self, parent: QWidget, jobs: Jobs, paths: list[Path], mend: Callable[[Ailment], object]) -> None:
        super().__init__(parent, jobs, tr("Health of the collection"), 940, 520)
        self.summary = Text(tr("Listening to every file…"), heading=1.1)
        self.findings: Listing[Ailment] = Listing(
            tr("Findings"), {tr("Problem"): 20, tr("Where"): 44, tr("Reason"): 20}, _cells
        )
        self.findings.setSelectionMode(self.findings.SelectionMode.SingleSelection)
        self.mend_button = button(tr("Mend…"), lambda: mend(self.findings.selected()[0]))
        self.setLayout(column(self.summary, self.findings, self.bottom_row(None, self.mend_button)))
        self.findings.on_selection(self._enable)
        self.findings.activated.connect(lambda _index: self.mend_button.click())
        self.run(lambda space, progress: check(space, paths, progress), self._add, self._ended, tr("Checking"))
        self._enable()

    def _add(self, found: Ailment | FileError) -> None:
        self.findings.append(
            Ailment((found.path,), Problem.DAMAGED, because(Why.FAILED, cause=found.cause))
            if isinstance(found, FileError)
            else found
        )

    def _ended(self, job: Job[Ailment | FileError]) -> None:
        count = len(self.findings.items)
        text = trn("{count} finding.", "{count} findings.", count) if count else tr("All is well.")
        self.findings.selectRow(max(0, self.findings.currentIndex().row()))
        self.summary.setText(tr("The check did not finish.") if job.stopped or job.error else text)

    def _enable(self) -> None:
        chosen = self.findings.selected()
        self.mend_button.setEnabled(bool(chosen))
        self.mend_button.setText(_WORDS[chosen[0].problem][1] if chosen else tr("Mend…"))


def _cells(found: Ailment) -> tuple[str, ...]:
    return (
        _WORDS[found.problem][0],
        str(found.paths[0].parent if found.paths[1:] else found.paths[0]),
        in_words(found.reason),
    )
