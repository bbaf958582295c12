"""Files and folders that the user picks or drops."""

import os
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote_to_bytes

from PySide6.QtCore import QEvent, QObject, QStandardPaths, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QDropEvent
from PySide6.QtWidgets import QFileDialog, QWidget

from earmark.model.language import tr
from earmark.workflows.files.discover import AUDIO_SUFFIXES

MUSIC = tr("Music ({patterns});;All files (*)", patterns=" ".join(f"*{suffix}" for suffix in AUDIO_SUFFIXES))

_last_folder = ""  # where the next dialog opens


def choose_folder(parent: QWidget, title: str, then: Callable[[Path], object]) -> None:
    dialog = _dialog(parent, title, "", QFileDialog.FileMode.Directory, lambda paths: then(paths[0]))
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    dialog.open()


def choose_file(parent: QWidget, title: str, kinds: str, then: Callable[[Path], object]) -> None:
    _dialog(parent, title, kinds, QFileDialog.FileMode.ExistingFile, lambda paths: then(paths[0])).open()


def choose_music(parent: QWidget, title: str, then: Callable[[list[Path]], object]) -> None:
    _dialog(parent, title, MUSIC, QFileDialog.FileMode.ExistingFiles, then).open()


def choose_target(parent: QWidget, title: str, name: str, then: Callable[[Path], object]) -> None:
    suffix = Path(name).suffix
    dialog = _dialog(parent, title, f"*{suffix}", QFileDialog.FileMode.AnyFile, lambda paths: then(paths[0]))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(name)
    dialog.open()


def music_folder() -> Path | None:
    """The system's, if there is one. A desktop that has none names the home folder."""
    music = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.MusicLocation))
    return music if music.is_absolute() and music != Path.home() and os.path.isdir(music) else None  # noqa: PTH112


def show_in_file_manager(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromEncoded(path.parent.as_uri().encode()))


def _local_path(url: QUrl) -> Path:
    """Qt's own decoding loses the bytes of a name that is not UTF-8."""
    if "\N{REPLACEMENT CHARACTER}" in (name := url.toLocalFile()) and os.name == "posix":
        name = os.fsdecode(unquote_to_bytes(url.path(QUrl.ComponentFormattingOption.FullyEncoded)))
    return Path(name)


def _dialog(
    parent: QWidget, title: str, kinds: str, mode: QFileDialog.FileMode, then: Callable[[list[Path]], object]
) -> QFileDialog:
    dialog = QFileDialog(parent, title, _last_folder or str(music_folder() or Path.home()), kinds)
    dialog.setFileMode(mode)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: _note_folder(dialog))
    dialog.accepted.connect(lambda: then([Path(name) for name in dialog.selectedFiles()]))
    return dialog


def _note_folder(dialog: QFileDialog) -> None:
    global _last_folder
    _last_folder = str(Path(dialog.selectedFiles()[0]).parent)


class DropTarget(QObject):
    """Makes a widget take local files and folders."""

    def __init__(self, widget: QWidget, then: Callable[[list[Path]], object]) -> None:
        super().__init__(widget)
        self._then = then
        widget.setAcceptDrops(True)
        widget.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):
            return False
        paths = [_local_path(url) for url in event.mimeData().urls() if url.isLocalFile()]
        if not paths:
            return False
        event.setDropAction(Qt.DropAction.CopyAction)  # after a move, a file manager deletes the originals
        event.accept()
        if event.type() == QEvent.Type.Drop:
            self._then(paths)
        return True
