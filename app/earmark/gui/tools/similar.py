"""The references that a file sounds like, and its lasting identifier."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from earmark.gui.parts.controls import column, row, text_box
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Line, Text
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Jobs
from earmark.model.errors import FileError
from earmark.model.language import sentence, tr, trn
from earmark.model.plain_text import joined
from earmark.model.progress import Progress
from earmark.model.reference import Reference
from earmark.workflows.references.similarity import Neighbours, identifiers, similar
from earmark.workflows.workspace import Workspace

_SHOWN = 50


class SimilarDialog(Tool):
    def __init__(self, parent: QWidget, jobs: Jobs, path: Path) -> None:
        super().__init__(parent, jobs, tr("Sounds like"), 780, 500)
        self._path = path
        widths = {tr("Distance"): 10, tr("Title"): 30, tr("Artist"): 24, tr("Album"): 20}
        self.nearest: Listing[tuple[Reference, float]] = Listing(tr("Nearest references"), widths, _cells)
        self.note = Text(tr("The first time, Earmark has to listen to every reference."))
        self.identifier = text_box(tr("Identifier of this audio"))
        self.identifier.setReadOnly(True)
        self.identifier.setToolTip(tr("Other copies of this audio get the same one on this computer"))
        naming = row(Text(tr("Identifier of this audio"), wrap=False), self.identifier)
        self.setLayout(column(Line(path.name, heading=1.2), self.note, self.nearest, naming, self.bottom_row()))
        jobs.fetch(self._find, self._show, self, tr("Listening"))

    def _find(self, workspace: Workspace, progress: Progress) -> tuple[str, Neighbours] | FileError:
        (found,) = identifiers(workspace, [self._path], progress)
        if isinstance(found, FileError):
            return found
        return found[1], similar(workspace, self._path, _SHOWN, progress)

    def _show(self, found: tuple[str, Neighbours] | FileError) -> None:
        if isinstance(found, FileError):
            self.note.setText(f"▲ {sentence(found.cause)}")
            return
        name, (nearest, left_out) = found
        self.identifier.setText(name)
        self.nearest.show_items(nearest)
        text = tr("References, nearest in sound first.") if nearest else tr("There are no references to compare with.")
        missing = trn(
            "{count} is left out: its audio is not on this computer.",
            "{count} are left out: their audio is not on this computer.",
            left_out,
        )
        self.note.setText(f"{text} {missing}" if left_out else text)


def _cells(item: tuple[Reference, float]) -> list[str]:
    return [f"{item[1]:.2f}", *(joined(item[0].tags.get(name, [])) for name in ("title", "artist", "album"))]
