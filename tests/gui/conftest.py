import gc
import shutil
import sys
from dataclasses import replace

import pytest

from driving import drop, settle, until
from earmark import system
from earmark.gui.window.main_window import MainWindow
from earmark.workflows.identify.hearing import opened_heard_files
from earmark.workflows.identify.scan import scan
from earmark.workflows.workers.hearing import hear
from earmark.workflows.workspace import Workspace
from gui.block_font import block_font
from workflows.helpers import tagged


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
    """What a real scan and a real hearing of the messy folder found, by each file's place in it."""
    with Workspace(shutil.copytree(taught_original, tmp_path_factory.mktemp("heard") / "home")) as workspace:
        paths = [verdict.path for verdict in scan(workspace, [demo_files[1]]) if verdict.status != "error"]
        return {path.relative_to(demo_files[1]): (workspace.files.examination(path), hear(path)) for path in paths}


@pytest.fixture
def window(taught, messy, heard, new_window):
    """With the demo's messy folder in the collection, as a flat list. Filling the store first saves seconds."""
    with Workspace(taught) as workspace, opened_heard_files(workspace) as heard_files:
        for name, (examination, hearing) in heard.items():
            stamp = system.host.stamp(messy / name)
            workspace.files.note_examined(messy / name, replace(examination, stamp=stamp))
            heard_files.put(messy / name, replace(hearing, stamp=stamp))
    drop(window := new_window(), messy)
    window.views.grid.trigger()
    settle(window)
    return window


@pytest.fixture
def downloads(music):
    """Files that are too short to hear, and so are listed in a moment. Four are ready, and one needs a name."""
    tagged(music / "Bo Finch - Thistledown.mp3")
    tagged(music / "junk.mp3", title="Slipway (Official Video)", artist="Cy Wetherby")
    tagged(music / "best.mp3", title="Kelp", artist="Björk Lind")
    tagged(music / "plain.mp3", title="Shingle", artist="Bjork Lind")
    tagged(music / "band.mp3", title="Low Water", artist="The Lanterns")
    tagged(music / "turned.mp3", title="Tar Paper", artist="Lanterns, The")
    tagged(music / "audio (3).mp3")
    return music


@pytest.fixture
def showing(new_window):
    """Opens a window on a folder, as a flat list."""

    def show(folder):
        drop(window := new_window(), folder)
        window.views.grid.trigger()
        settle(window)
        return window

    return show


@pytest.fixture
def sound(monkeypatch):
    """Qt plays without a device too, and tells its position."""
    for module in list(sys.modules.values()):
        if module.__name__.startswith("earmark.gui") and hasattr(module, "why_no_playback"):
            monkeypatch.setattr(module, "why_no_playback", lambda: "")
