"""What is playing?"""

from PySide6.QtWidgets import QWidget

from earmark.gui.parts.controls import button, column
from earmark.gui.parts.plain import Text
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Job, Jobs
from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.model.plain_text import joined
from earmark.model.progress import Progress
from earmark.model.tags import name_of
from earmark.wording.reasons import in_words
from earmark.workflows.monitor.listening import listen
from earmark.workflows.workspace import Workspace

_Answer = tuple[str, str]


class ListenDialog(Tool):
    def __init__(self, parent: QWidget, jobs: Jobs) -> None:
        super().__init__(parent, jobs, tr("What is playing?"), 600, 180)
        self.answer, self.detail = Text(heading=1.4), Text()
        self.again_button = button(tr("Listen &again"), self._listen)
        self.setLayout(column(self.answer, self.detail, None, self.bottom_row(None, self.again_button)))
        self._listen()

    def _listen(self) -> None:
        self._show((tr("Listening…"), tr("The microphone is on. No sound is stored or sent.")))
        self.again_button.setEnabled(False)
        self.run(_hear, self._show, self._ended, tr("Seconds"))

    def _show(self, answer: _Answer) -> None:
        self.answer.setText(answer[0])
        self.detail.setText(answer[1])

    def _ended(self, job: Job[_Answer]) -> None:
        self.again_button.setEnabled(True)
        if job.stopped or job.error:
            self._show((tr("Stopped"), ""))


def _hear(workspace: Workspace, progress: Progress) -> list[_Answer]:
    try:
        found, _ = listen(workspace, progress)
    except EarmarkError as error:
        return [(tr("Earmark cannot listen"), str(error))]
    if not found:
        return [(tr("Nothing was recognised"), tr("Earmark knows only its references. Moving closer may help."))]
    return [
        (name_of(found.tags), " · ".join(filter(None, [joined(found.tags.get("album", [])), in_words(found.reason)])))
    ]
