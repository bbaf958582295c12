"""python tests/installed.py: fixes the demo, and undoes that, with whichever Earmark this Python has installed."""

import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from driving import answer, click, opened, settle, until
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.window.application import show, start_application
from earmark.gui.window.demo import DemoWindow


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.mp3")}


def main():
    subprocess.run([Path(sys.executable).with_name("earmark"), "--version"], check=True)
    start_application()
    with tempfile.TemporaryDirectory() as scratch:
        window = show(DemoWindow(folder := Path(scratch)))
        settle(window)
        before, counts = contents(folder), window.files.counts
        ready, correct = counts[Kind.READY], counts[Kind.IN_ORDER]
        click(window.bar.fix_button)
        click(opened(window, ConfirmDialog).write_button)
        until(lambda: counts[Kind.IN_ORDER] > correct)
        settle(window)
        assert ready >= 6 and (counts[Kind.READY], counts[Kind.IN_ORDER]) == (0, ready + correct)
        click(window.bar.undo_button)
        answer(window, "Undo")
        settle(window)
        assert contents(folder) == before
        window.close()
    print(f"Python {sys.version.split()[0]}, PyAV {version('av')}: fixed {ready} files of the demo, and restored them")


if __name__ == "__main__":
    main()
