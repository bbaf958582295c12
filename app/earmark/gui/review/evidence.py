"""The evidence for one candidate: the timeline, playback at the aligned spot, and the details."""

import os
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QWidget

from earmark.gui.look.icons import icon
from earmark.gui.parts.controls import button, column, panel, row
from earmark.gui.parts.pictures import Pictures
from earmark.gui.parts.plain import Line, Text
from earmark.gui.parts.playback import Player, why_no_playback
from earmark.gui.review.timeline import Timeline
from earmark.gui.running.jobs import Jobs, LatestJob
from earmark.model.errors import FileError
from earmark.model.language import sentence, tr
from earmark.model.progress import Progress
from earmark.model.verdict import Candidate, Verdict
from earmark.workflows.identify.comparing import Comparison
from earmark.workflows.identify.evidence import fingerprints, second_opinion
from earmark.workflows.workspace import Workspace
from earmark_engine.search.results import Match
from earmark_engine.search.side_by_side import SideBySide, recording_time, reference_time


class Evidence(QWidget):
    def __init__(self, jobs: Jobs, player: Player) -> None:
        super().__init__()
        self._player = player
        self._file = Path()
        self._reference_file: Path | None = None
        self._match: Match | None = None
        self._start_s: float | None = None  # of the reference, in an album image
        self._is_on_reference = False
        self._loading = LatestJob(jobs, self)
        self.timeline, self.pictures = Timeline(), Pictures(tr("This file"), tr("Known song"))
        self.file_button = button(tr("This file (P)"), lambda: self.toggle(reference=False), "play")
        self.reference_button = button(tr("Known song (R)"), lambda: self.toggle(reference=True), "play")
        self.obstacle, self.figures, self.opinion = Line(quiet=True), Text(), Line()
        self.details_box = QCheckBox(tr("Details (D)"))
        self._details = panel(column(self.pictures, self.figures, self.opinion))
        controls = row(self.file_button, self.reference_button, self.obstacle, self.details_box)
        controls.setStretch(2, 1)
        self.setLayout(layout := column(self.timeline, controls, self._details))
        layout.setContentsMargins(0, 0, 0, 0)
        self.details_box.toggled.connect(self._load_details)
        self.timeline.sought.connect(self._sought)
        self._player.changed.connect(self._label_buttons)
        self._player.moved.connect(self._played_to)

    def show_candidate(self, verdict: Verdict, candidate: Candidate) -> None:
        self._player.stop()
        self._file, self._match = verdict.path, candidate.match
        source = candidate.reference and candidate.reference.path
        self._start_s = candidate.reference.start_s if candidate.reference else None
        self._reference_file = source if source and os.path.isfile(source) else None  # noqa: PTH113 - never raises
        for widget in (self.timeline, self.reference_button, self.details_box):
            widget.setVisible(candidate.match is not None)
        if candidate.match:
            self.timeline.show_match(candidate.match)
            self.pictures.move_to(self.timeline.time_s)
        no_sound, is_gone = why_no_playback(), candidate.match and not self._reference_file
        self.obstacle.setText(no_sound or (tr("The known song's file is not on this computer") if is_gone else ""))
        self.file_button.setEnabled(not no_sound)
        self.reference_button.setEnabled(not no_sound and bool(candidate.match) and not is_gone)
        self._label_buttons()
        self._load_details()

    def toggle(self, *, reference: bool) -> None:
        if self._player.path and self._is_on_reference == reference:
            self._player.stop()
        else:
            self._is_on_reference = reference
            self._play()

    def _play(self) -> None:
        time_s = self.timeline.time_s if self._match else 0.0
        if self._is_on_reference and self._match and self._reference_file:
            self._player.play(
                self._reference_file, (self._start_s or 0) + max(0.0, reference_time(self._match, time_s))
            )
        else:
            self._player.play(self._file, time_s)
        self._label_buttons()

    def _sought(self, time_s: float) -> None:
        self.pictures.move_to(time_s)
        if self._player.path:
            self._play()

    def _played_to(self, time_s: float) -> None:
        if self._match:
            self.timeline.move_to(
                recording_time(self._match, time_s - (self._start_s or 0)) if self._is_on_reference else time_s
            )
            self.pictures.move_to(self.timeline.time_s)

    def _label_buttons(self) -> None:
        playing = self._is_on_reference if self._player.path else None
        self.file_button.setIcon(icon("stop" if playing is False else "play"))
        self.reference_button.setIcon(icon("stop" if playing else "play"))

    def _load_details(self) -> None:
        self._loading.stop()
        path, reference_file, match = self._file, self._reference_file if self._start_s is None else None, self._match
        self._details.setVisible(bool(match) and self.details_box.isChecked())
        self.pictures.show_pair(None)
        if not match or not self.details_box.isChecked():
            return

        def listen(workspace: Workspace, progress: Progress) -> Iterator[SideBySide | str]:
            try:
                yield fingerprints(workspace, path, match, progress)
            except FileError as error:
                yield sentence(error.cause)
                return
            yield _in_words(second_opinion(path, reference_file, match, progress) if reference_file else None)

        def show(found: SideBySide | str) -> None:
            self.opinion.setText(found) if isinstance(found, str) else self.pictures.show_pair(found)

        self.figures.setText(_figures(match))
        self.opinion.setText(tr("Asking for a second opinion…"))
        self._loading.stream(listen, show)


def _in_words(opinion: Comparison | None) -> str:
    if not opinion:
        return tr("A second opinion needs the reference's audio.")
    verdict = tr("the same recording") if opinion.same else tr("not the same")
    return tr(
        "Second opinion, by spectral flatness: {verdict} (distance {distance:.2f})",
        verdict=verdict,
        distance=opinion.distance,
    )


def _figures(match: Match) -> str:
    return tr(
        "Bit error rate {rate:.3f} (unrelated music: 0.5) · speed {speed:.3f} · offset {offset:+.1f} s · "
        "{ours:.0%} of the file matches {theirs:.0%} of the reference",
        rate=match.bit_error_rate,
        speed=match.speed,
        offset=match.offset_s,
        ours=match.coverage,
        theirs=match.reference_coverage,
    )
