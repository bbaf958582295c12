"""An unexpected error: said plainly, with a log to copy."""

import platform
import traceback
from importlib.metadata import version
from types import TracebackType

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QWidget

from earmark.gui.parts.controls import Dialog, button, column
from earmark.gui.parts.plain import Text
from earmark.model.language import tr
from earmark.model.plain_text import readable
from earmark.workflows.log import log_error


class CrashDialog(Dialog):
    def __init__(self, parent: QWidget | None, trace: str) -> None:
        super().__init__(parent, tr("Unexpected error"), 720, 420)
        about = f"Earmark {version('earmark')}, Python {platform.python_version()}, Qt {qVersion()}"
        self.log = QPlainTextEdit(readOnly=True)
        self.log.setPlainText("\n".join(map(readable, [about, platform.platform(), "", *trace.splitlines()])))
        self.log.setAccessibleName(tr("Log"))
        self.copy_button = button(tr("&Copy the log"), lambda: QApplication.clipboard().setText(self.log.toPlainText()))
        heading = Text(tr("Something went wrong inside Earmark"), heading=1.2)
        note = Text(tr("No music file is ever left half-written. Please include this log when you report the error."))
        self.setLayout(column(heading, note, self.log, self.closing_buttons(None, self.copy_button)))


def show_unexpected(_kind: type[BaseException], error: BaseException, _trace: TracebackType | None) -> None:
    """For `sys.excepthook`. An error that repeats opens one dialog."""
    log_error(trace := "".join(traceback.format_exception(error)))
    windows = [window for window in QApplication.topLevelWidgets() if window.isVisible()]
    if windows and not any(isinstance(window, CrashDialog) for window in windows):
        CrashDialog(QApplication.activeWindow() or windows[0], trace).open()
