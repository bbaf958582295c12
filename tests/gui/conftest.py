import gc
import shutil
from dataclasses import replace

import pytest

from driving import drop, settle, until
from earmark import system
from earmark.gui.files.filters import FILES
from earmark.gui.window.main_window import MainWindow
from earmark.workflows.identify.scan import scan
from earmark.workflows.workspace import Workspace
from gui.block_font import block_font


@pytest.fixture(scope="session", autouse=True)
def same_font_everywhere(qapp):
    qapp.setFont(block_font())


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
        window.close_anyway()
        until(lambda window=window: not window.isVisible())
        window.deleteLater()
    qtbot.wait(1)
    gc.collect()
    gc.enable()


@pytest.fixture(scope="session")
def heard(taught_original, demo_files, tmp_path_factory):
    """What a real scan of the messy folder found, by each file's place in it."""
    with Workspace(shutil.copytree(taught_original, tmp_path_factory.mktemp("heard") / "home")) as workspace:
        paths = [verdict.path for verdict in scan(workspace, [demo_files[1]])]
        return {path.relative_to(demo_files[1]): found for path in paths if (found := workspace.cache.get(path))}


@pytest.fixture
def window(taught, messy, heard, new_window):
    """With the demo's messy folder scanned, as a flat list. Filling the cache first saves a second in each test."""
    with Workspace(taught) as workspace:
        for name, found in heard.items():
            workspace.cache.put(messy / name, replace(found, stamp=system.host.stamp(messy / name)))
    drop(window := new_window(), messy)
    window.filters.views.setCurrentIndex(FILES)
    settle(window)
    return window
