"""A strip with Play, the name of what is playing, and a slider for the position."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSlider, QStyle, QWidget

from earmark.gui.look.colours import Tone
from earmark.gui.look.icons import icon
from earmark.gui.parts.controls import icon_size, mark_button, padded, row
from earmark.gui.parts.plain import Line, Remark
from earmark.gui.parts.playback import Player, why_no_playback
from earmark.model.language import clock, tr

_STEP_S, _LONG_STEP_S = 5, 30  # for an arrow key, and for Page Up and Page Down


class _Position(QSlider):
    """In seconds. A click goes straight to its spot."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setSliderPosition(
            QStyle.sliderValueFromPosition(0, self.maximum(), round(event.position().x()), self.width())
        )
        self.triggerAction(QSlider.SliderAction.SliderMove)
        super().mousePressEvent(event)


class PlayerStrip(QWidget):
    def __init__(self, player: Player, idle_text: str = "") -> None:
        super().__init__()
        self._player, self._idle_text = player, idle_text
        self._offered: Path | None = None
        self._obstacle = why_no_playback()
        self.button = mark_button(tr("Play or pause"), "play", self.toggle)
        self.button.setIconSize(icon_size(self, 1.4))
        self.name, self.time = Line(quiet=True), Remark(wrap=False)
        self.slider = _Position(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(_STEP_S)
        self.slider.setPageStep(_LONG_STEP_S)
        self.slider.setAccessibleName(tr("Position in the song"))
        self.time.setMinimumWidth(self.time.fontMetrics().horizontalAdvance("00:00 / 00:00"))
        self.time.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(layout := padded(row(self.button, self.name, self.slider, self.time)))
        layout.setStretchFactor(self.name, 2)
        layout.setStretchFactor(self.slider, 3)
        self.slider.actionTriggered.connect(self._seek)
        player.changed.connect(self._show)
        player.moved.connect(self._show_position)
        self._show()

    def offer(self, path: Path | None) -> None:
        """What Play begins, while nothing is playing."""
        if path != self._offered:
            self._offered, self._obstacle = path, why_no_playback()
            self._show()

    def toggle(self) -> None:
        if self._player.path:
            self._player.pause(is_paused=not self._player.is_paused)
        elif self._offered and not self._obstacle:
            self._player.play(self._offered)

    def _seek(self, _action: int) -> None:
        self._player.seek(self.slider.sliderPosition())

    def _show(self) -> None:
        player = self._player
        path = player.path or self._offered
        is_sounding = player.path is not None and not player.is_paused
        self.button.setIcon(icon("pause-circle" if is_sounding else "play-circle", Tone.ACCENT))
        self.button.setEnabled(player.path is not None or (path is not None and not self._obstacle))
        self.name.setText(
            player.path.name if player.path else self._obstacle or (path.name if path else self._idle_text)
        )
        self.slider.setEnabled(player.path is not None)
        if player.duration_s or not player.path:  # it stays as it is while the next copy loads
            self.slider.setMaximum(round(player.duration_s))
        self._show_position(player.position_s)

    def _show_position(self, time_s: float) -> None:
        if not self.slider.isSliderDown():
            self.slider.setValue(round(time_s))
        self.time.setText(f"{clock(time_s)} / {clock(self._player.duration_s)}" if self._player.duration_s else "")
