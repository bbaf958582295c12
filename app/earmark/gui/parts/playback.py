"""Playing a file. Qt's sound libraries are optional: without them, only this is lost."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication, QObject, QUrl, Signal

from earmark.model.language import tr

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QMediaPlayer


@cache
def why_no_sound_libraries() -> str:
    try:
        import PySide6.QtMultimedia  # noqa: F401
    except ImportError as error:
        return tr("Sound needs a library that is missing: {error}", error=error)
    return ""


@cache
def why_no_playback() -> str:
    """Empty if sound can be played. Asking the system is slow, so the answer is kept until a device comes or goes."""
    if reason := why_no_sound_libraries():
        return reason
    from PySide6.QtMultimedia import QMediaDevices

    devices = QMediaDevices(QCoreApplication.instance())
    devices.audioOutputsChanged.connect(lambda: why_no_playback.cache_clear())
    devices.audioOutputsChanged.connect(devices.deleteLater)
    return "" if QMediaDevices.audioOutputs() else tr("There is no sound device to play on")


class Player(QObject):
    changed = Signal()  # what is playing, its length, or whether it is paused
    moved = Signal(float)  # seconds
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        """It loads the sound libraries. That can deadlock with a job that imports, so it is made before any."""
        super().__init__(parent)
        why_no_playback()
        self.path: Path | None = None  # what is playing
        self.position_s = self.duration_s = 0.0
        self.is_paused = False
        self._start_s: float | None = None  # a player can seek only once it has loaded
        self._media: QMediaPlayer | None = None
        self._descriptor: int | None = None

    def play(self, path: Path, start_s: float = 0.0) -> None:
        media = self._media = self._media or self._made()
        if path == self.path and self._start_s is None:
            self.seek(start_s)
            self.pause(is_paused=False)
            return
        self.stop()
        self.path, self._start_s, self.position_s = path, start_s, start_s
        media.setSource(QUrl.fromLocalFile(self._name_for_qt(path)))
        self.changed.emit()

    def seek(self, time_s: float) -> None:
        self.position_s = time_s
        if self._start_s is not None:
            self._start_s = time_s
        elif self._media and self.path:
            self._media.setPosition(round(time_s * 1000))

    def pause(self, *, is_paused: bool) -> None:
        if self._media and self.path and is_paused != self.is_paused:
            self.is_paused = is_paused
            if self._start_s is None:
                self._media.pause() if is_paused else self._media.play()
            self.changed.emit()

    def stop(self) -> None:
        """Also lets go of the file, which Windows would not let us replace."""
        if self._media and self.path:
            self.path = self._start_s = None
            self.position_s, self.duration_s, self.is_paused = 0.0, 0.0, False
            self._media.stop()
            self._media.setSource(QUrl())
            if self._descriptor is not None:
                os.close(self._descriptor)
                self._descriptor = None
            self.changed.emit()

    def _name_for_qt(self, path: Path) -> str:
        """Qt cannot spell a name that is not UTF-8, so such a file is opened for it."""
        if os.name == "posix" and not str(path).isprintable():
            with suppress(OSError):  # the player then reports it
                self._descriptor = os.open(path, os.O_RDONLY)
                return f"/dev/fd/{self._descriptor}"
        return str(path)

    def _made(self) -> "QMediaPlayer":
        from PySide6.QtMultimedia import QAudioOutput, QMediaPlayer

        media = QMediaPlayer(self)
        media.setAudioOutput(QAudioOutput(media))
        media.mediaStatusChanged.connect(self._status_changed)
        media.positionChanged.connect(self._position_changed)
        media.errorOccurred.connect(self._error)
        return media

    def _status_changed(self, status: "QMediaPlayer.MediaStatus") -> None:
        if self._media and status == status.LoadedMedia and (start_s := self._start_s) is not None:
            self._media.setPosition(round(start_s * 1000))
            self._start_s, self.duration_s = None, self._media.duration() / 1000
            self._media.pause() if self.is_paused else self._media.play()
            self.changed.emit()
        elif status == status.EndOfMedia:
            self.stop()

    def _position_changed(self, milliseconds: int) -> None:
        if self.path and self._start_s is None:
            self.position_s = milliseconds / 1000
            self.moved.emit(self.position_s)

    def _error(self, _code: object, cause: str) -> None:
        if path := self.path:
            self.stop()
            self.failed.emit(tr("{path} cannot be played: {cause}", path=path, cause=cause))
