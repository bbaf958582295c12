"""Starting Qt, and running windows until the last is closed."""

import gc
import os
import signal
import sys
from importlib.metadata import version
from pathlib import Path

from PySide6.QtCore import (
    QLibraryInfo,
    QLocale,
    QLoggingCategory,
    Qt,
    QTimer,
    QtMsgType,
    QTranslator,
    qInstallMessageHandler,
)
from PySide6.QtWidgets import QApplication

from earmark.gui.dialogs.crash import show_unexpected
from earmark.gui.look.icons import application_icon
from earmark.gui.running.jobs import window_first
from earmark.gui.window.demo import DemoWindow
from earmark.gui.window.main_window import MainWindow
from earmark.model.language import tr

_SWITCH_INTERVAL_S = 0.0001  # how long the window waits for the interpreter while a job holds it
_COLLECT_MS = 10  # the garbage collector walks all that is new since its last run, and sorting unpacks many rows

_windows: list[MainWindow] = []


def run_window(home: Path, paths: list[Path]) -> None:
    application = start_application()
    window = show(MainWindow(home))
    gc.freeze()  # the program and the collection's rows are no garbage, and walking them would stall the window
    if paths:
        window.commands.collection.add(paths)
    _run(application)


def run_demo(folder: Path | None) -> None:
    application = start_application()
    show(DemoWindow(folder))
    _run(application)


def show(window: MainWindow) -> MainWindow:
    _windows.append(window)
    window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    window.closed.connect(lambda: _windows.remove(window))
    window.commands.demo_requested.connect(lambda: show(DemoWindow()))
    window.show()
    return window


def start_application() -> QApplication:
    QLoggingCategory.setFilterRules("qt.multimedia.*=false")
    usual_handler = qInstallMessageHandler(_explain_failure_to_start)
    application = QApplication(["earmark"])
    qInstallMessageHandler(usual_handler)
    application.setApplicationName("Earmark")
    application.setApplicationVersion(version("earmark"))
    application.setDesktopFileName("earmark")
    application.setWindowIcon(application_icon())
    translator = QTranslator(application)
    if translator.load(QLocale(), "qtbase", "_", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        application.installTranslator(translator)
    sys.excepthook = show_unexpected
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    _collect_on_the_main_thread(application)
    return application


def _explain_failure_to_start(kind: QtMsgType, _context: object, text: str) -> None:
    """Qt aborts the process after a fatal message."""
    if kind != QtMsgType.QtFatalMsg:
        print(text, file=sys.stderr)
        return
    advice = tr("The window cannot be opened on this display. The command line works without it: see `earmark --help`.")
    print(advice, file=sys.stderr, flush=True)
    os._exit(2)


def _collect_on_the_main_thread(application: QApplication) -> None:
    """Python would collect in any thread, destroying widgets there, and would pause to walk every row."""
    gc.disable()
    timer = QTimer(application, interval=_COLLECT_MS)
    timer.timeout.connect(_collect_the_young)
    timer.start()
    application.applicationStateChanged.connect(_collect_all_unseen)


def _collect_the_young() -> None:
    with window_first():
        gc.collect(1)


def _collect_all_unseen(state: Qt.ApplicationState) -> None:
    if state != Qt.ApplicationState.ApplicationActive and not any(each.jobs.active for each in _windows):
        gc.collect()


def _run(application: QApplication) -> None:
    was_interrupted = False

    def close_all(*_: object) -> None:
        nonlocal was_interrupted
        was_interrupted = True
        for window in list(_windows):
            window.close_anyway()

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, close_all)
    application.exec()
    if was_interrupted:
        raise KeyboardInterrupt
