"""The track list of a long recording, as a timeline and a table."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from earmark.gui.look.colours import colours
from earmark.gui.parts.choosing import choose_target
from earmark.gui.parts.controls import button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Line, tooltip
from earmark.gui.parts.playback import Player, why_no_playback
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Job, Jobs
from earmark.model.language import clock, tr
from earmark.wording.reasons import in_words
from earmark.workflows.monitor.tracklist import Slot, save_csv, save_cue, tracklist


class TracklistDialog(Tool):
    def __init__(self, parent: QWidget, jobs: Jobs, player: Player, path: Path) -> None:
        super().__init__(parent, jobs, tr("Track list"), 900, 520)
        self._path, self._player, self._is_done = path, player, False
        widths = {"#": 5, tr("Start"): 9, tr("End"): 9, tr("Title"): 32, tr("Artist"): 26, tr("Speed"): 14}
        self.slots: Listing[tuple[int, Slot]] = Listing(tr("Tracks"), widths, _cells)
        self.strip, self.note = _Strip(self.slots), Line(quiet=True)
        self.play_button = button(tr("&Play or stop"), self._play, "play")
        self.play_button.setToolTip(tooltip(why_no_playback()))
        self.cue_button = button(
            tr("Save &cue sheet…"), lambda: self._save(".cue", lambda to, slots: save_cue(to, slots, path))
        )
        self.csv_button = button(tr("Save CS&V…"), lambda: self._save(".csv", save_csv))
        bottom = self.bottom_row(None, self.play_button, self.cue_button, self.csv_button)
        self.setLayout(column(Line(path.name, heading=1.2), self.strip, self.slots, self.note, bottom))
        self.slots.on_selection(self._refresh)
        self.finished.connect(player.stop)
        self.run(lambda space, progress: tracklist(space, path, progress), self._add, self._ended, tr("Seconds heard"))
        self._refresh()

    def _add(self, slot: Slot) -> None:
        self.slots.append((len(self.slots.items) + 1, slot))
        self._refresh()

    def _ended(self, _job: Job[Slot]) -> None:
        self._is_done = True
        self._refresh()

    def _refresh(self) -> None:
        for control in (self.cue_button, self.csv_button):
            control.setEnabled(self._is_done and bool(self.slots.items))
        self.play_button.setEnabled(bool(self.slots.items) and not why_no_playback())
        self.strip.update()

    def _play(self) -> None:
        player, chosen = self._player, self.slots.selected()
        player.stop() if player.path else player.play(self._path, chosen[0][1].start_s if chosen else 0.0)

    def _save(self, suffix: str, save: Callable[[Path, list[Slot]], None]) -> None:
        slots = [slot for _, slot in self.slots.items]

        def chosen(path: Path) -> None:
            saved = tr("Saved {path}", path=path)
            self.jobs.fetch(lambda *_: save(path, slots), lambda _: self.note.setText(saved), self)

        choose_target(self, tr("Save the track list"), str(self._path.with_suffix(suffix)), chosen)


class _Strip(QWidget):
    """Numbered blocks for known tracks, hatching for the rest."""

    def __init__(self, table: Listing[tuple[int, Slot]]) -> None:
        super().__init__()
        self._table = table
        self.setFixedHeight(2 * self.fontMetrics().height() + 8)
        self.setAccessibleName(tr("Timeline"))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for number, (_, slot) in enumerate(self._table.items):
            if self._box(slot).contains(event.position()):
                self._table.selectRow(number)

    def paintEvent(self, _event: QPaintEvent) -> None:
        now, chosen = colours(), set(self._table.selected_numbers())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), now.paper)
            for place, (number, slot) in enumerate(self._table.items):
                box = self._box(slot).adjusted(1, 1, -1, -1)
                if slot.candidate:
                    painter.fillRect(box, now.accent)
                    painter.setPen(now.on_accent)
                    if box.width() > self.fontMetrics().horizontalAdvance(str(number)):
                        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number))
                else:
                    painter.fillRect(box, QBrush(now.quiet, Qt.BrushStyle.BDiagPattern))
                if place in chosen:
                    painter.setPen(QPen(now.ink, 2))
                    painter.drawRect(box)

    def _box(self, slot: Slot) -> QRectF:
        scale = self.width() / max(1.0, self._table.items[-1][1].end_s)
        return QRectF(slot.start_s * scale, 0, (slot.end_s - slot.start_s) * scale, self.height())


def _cells(item: tuple[int, Slot]) -> tuple[str, ...]:
    number, slot = item
    times = str(number), clock(slot.start_s), clock(slot.end_s)
    if not (found := slot.candidate):
        return *times, tr("? Unknown"), "", ""
    flag = f"  ⚑ {found.reference.flag}" if found.reference and found.reference.flag else ""
    return *times, slot.text("title") + flag, slot.text("artist"), in_words(found.reason)
