"""Two files, by all three methods."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from earmark.gui.parts.choosing import MUSIC, choose_file
from earmark.gui.parts.controls import button, column, row
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.pictures import Pictures
from earmark.gui.parts.plain import Line
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Jobs, LatestJob
from earmark.model.language import tr
from earmark.workflows.identify.comparing import METHOD_NAMES, Comparison, compare
from earmark_engine.fingerprint.bands import FRAME_S


class CompareDialog(Tool):
    def __init__(self, parent: QWidget, jobs: Jobs, paths: list[Path]) -> None:
        super().__init__(parent, jobs, tr("Compare two files"), 820, 400)
        self._paths = dict(enumerate(paths[:2]))
        self._job = LatestJob(jobs, self)
        self._names = [Line(), Line()]
        self.choose_buttons = [
            button(text, partial(self._choose, side)) for side, text in enumerate((tr("File &A…"), tr("File &B…")))
        ]
        widths = {tr("Method"): 20, tr("Verdict"): 13, tr("Distance"): 10, tr("B, against A"): 30}
        self.results: Listing[Comparison] = Listing(tr("Verdicts"), widths, _cells)
        self.pictures, self.slider = Pictures("B", "A"), QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName(tr("Position in file B"))
        self.slider.valueChanged.connect(self.pictures.move_to)
        rows = [row(*pair) for pair in zip(self.choose_buttons, self._names, strict=True)]
        for each in rows:
            each.setStretch(1, 1)
        self.setLayout(column(*rows, self.results, self.pictures, self.slider, self.bottom_row()))
        self._compare()

    def _choose(self, side: int) -> None:
        def chosen(path: Path) -> None:
            self._paths[side] = path
            self._compare()

        choose_file(self, tr("Choose a file to compare"), MUSIC, chosen)

    def _compare(self) -> None:
        self._job.stop()
        for side, name in enumerate(self._names):
            name.setText(str(self._paths.get(side, tr("Not chosen yet"))))
        self.results.show_items([])
        self.pictures.show_pair(None)
        self.slider.hide()
        if len(paths := dict(self._paths)) < 2:
            return

        self._job.stream(
            lambda _, progress: (compare(paths[0], paths[1], method, progress) for method in METHOD_NAMES),
            self._show,
            tr("Comparing"),
        )

    def _show(self, found: Comparison) -> None:
        self.results.append(found)
        if found.pictures:
            self.pictures.show_pair(found.pictures)
            self.slider.setRange(0, round(len(found.pictures.ours) * FRAME_S))
            self.slider.setValue(self.slider.maximum() // 3)
            self.slider.show()


def _cells(found: Comparison) -> tuple[str, ...]:
    return (
        METHOD_NAMES[found.method],
        tr("✓ Same") if found.same else tr("✕ Different"),
        f"{found.distance:.3f}",
        found.reason,
    )
