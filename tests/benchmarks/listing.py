"""Dropping a collection on an empty library: `xvfb-run python tests/benchmarks/listing.py [FILES]`."""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

sys.path.append(str(Path(__file__).parents[1]))

import mutagen
from PySide6.QtCore import QEventLoop, QTimer
from tables import print_table
from tagged_files import write_collection

from driving import drop, settle
from earmark.gui.window.application import start_application
from earmark.gui.window.main_window import MainWindow


def seconds_until(condition):
    """In a real event loop, as the application runs."""
    began, loop, timer = time.perf_counter(), QEventLoop(), QTimer(interval=10)
    timer.timeout.connect(lambda: condition() and loop.quit())
    timer.start()
    loop.exec()
    return time.perf_counter() - began


def measure(music, home, count):
    began = time.perf_counter()
    assert sum(bool(mutagen.File(path).tags) for path in music.rglob("*.mp3")) == count
    theirs = time.perf_counter() - began
    (window := MainWindow(home)).show()
    settle(window)
    drop(window, music)
    first = seconds_until(lambda: window.overview.isVisible() and window.files.rowCount())
    ours = first + seconds_until(lambda: len(window.files.rows) == count)
    window.close_anyway()
    seconds_until(lambda: not window.isVisible())
    return first, ours, theirs, ours / theirs


def main(count):
    start_application()
    sys.excepthook = sys.__excepthook__
    with tempfile.TemporaryDirectory() as scratch:
        write_collection(music := Path(scratch, "music"), count)
        runs = [measure(music, Path(scratch, f"home{run}"), count) for run in range(3 if count < 50_000 else 1)]
    row = [f"{median(column):.2f}" for column in zip(*runs, strict=True)]
    print_table(f"{count:,} files", ["First row, s", "All listed, s", "mutagen, s", "Ratio"], [row])


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
