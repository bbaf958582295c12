import gc

import pytest

from driving import drop, settle, until
from earmark.gui.main_window import MainWindow


@pytest.fixture
def new_window(qtbot, home):
    """Collection is held off, as in the application: it must not destroy widgets from a job's thread."""
    windows = []

    def make(kind=MainWindow, *arguments):
        windows.append(window := kind(*(arguments or [home])))
        window.show()
        settle(window)
        return window

    gc.disable()
    yield make
    for window in windows:
        window.close()
        until(lambda window=window: not window.isVisible())
        window.deleteLater()
    qtbot.wait(1)
    gc.collect()
    gc.enable()


@pytest.fixture
def window(taught, messy, new_window):
    """With the demo's messy folder scanned."""
    drop(window := new_window(), messy)
    settle(window)
    return window
