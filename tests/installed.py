"""python tests/installed.py: fixes the demo, and undoes that, with whichever Earmark this Python has installed."""

import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from earmark.gui.dialogs.confirm import ConfirmDialog

from driving import answer, click, opened, settle, until
from earmark.gui.window.application import show, start_application
from earmark.gui.window.demo import DemoWindow
from earmark.model.verdict import Status


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.mp3")}


def main():
    subprocess.run([Path(sys.executable).with_name("earmark"), "--version"], check=True)
    start_application()
    with tempfile.TemporaryDirectory() as scratch:
        window = show(DemoWindow(folder := Path(scratch)))
        settle(window)
        before, counts = contents(folder), window.files.counts
        ready, correct = counts[Status.FIXABLE], counts[Status.CORRECT]
        click(window.fix_button)
        click(opened(window, ConfirmDialog).write_button)
        until(lambda: counts[Status.CORRECT] > correct)
        settle(window)
        assert ready >= 6 and (counts[Status.FIXABLE], counts[Status.CORRECT]) == (0, ready + correct), counts
        click(window.undo_button)
        answer(window, "Undo")
        settle(window)
        assert contents(folder) == before
        window.close()
    print(f"Python {sys.version.split()[0]}, PyAV {version('av')}: fixed {ready} files of the demo, and restored them")


if __name__ == "__main__":
    main()
