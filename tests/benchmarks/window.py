"""How the window responds with 50,000 rows and a scan running: `xvfb-run python tests/benchmarks/window.py`."""

import shutil
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from random import Random

sys.path.append(str(Path(__file__).parents[1]))

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication
from tables import print_table

from driving import click, drop, opened, pause, settle, until
from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.files.filters import ALBUMS, FILES
from earmark.gui.review.dialog import ReviewDialog
from earmark.gui.running.jobs import Job
from earmark.gui.window.application import start_application
from earmark.gui.window.main_window import MainWindow
from earmark.model.tags import Change
from earmark.workflows.demo.collection import make_demo

ROWS = 50_000


def varied(models, job):
    random = Random(0)
    for number in range(ROWS):
        job.check()
        model, word = random.choice(models), f"{random.getrandbits(40):x}"
        changes = model.changes and model.changes | {
            "title": Change([], [f"Song {word}"]),
            "album": Change([], [f"Album {number // 10}"]),
        }
        yield replace(model, path=Path(f"/music/album {number // 10}/{word}.mp3"), changes=changes)


def longest_stall(command):
    """The longest gap, in milliseconds, in the ticks of a fast timer."""
    ticks, timer = [time.perf_counter()], QTimer(interval=2)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    command()
    pause(0.4)
    timer.stop()
    return f"{1000 * max(map(float.__sub__, ticks[1:], ticks)):.0f} ms"


def scroll(window):
    stride = window.files.rowCount() // 150
    for step in range(150):
        window.table.verticalScrollBar().setValue(step * stride)
        window.table.selectRow(step * stride)
        pause(0.03)


def measure(window, scratch):
    reference, messy = make_demo(scratch)
    window.librarian.learn([reference])
    drop(window, messy)
    settle(window)
    files, table, tabs = window.files, window.table, window.filters.tabs
    models = files.verdicts()
    loading = Job(lambda _, job: varied(models, job), files.put)
    yield (
        "Longest stall while the rows arrive",
        longest_stall(lambda: (window.jobs.start(loading), settle(window))),
    )
    for number in range(500):
        shutil.copytree(messy, scratch / "more" / str(number))
    drop(window, scratch / "more")
    until(lambda: len(files.rows) > ROWS + 30, 99)
    commands = {
        "Longest stall while scrolling and selecting": lambda: scroll(window),
        "Sorting by title": lambda: (table.sortByColumn(2, Qt.SortOrder.DescendingOrder), pause(1)),
        "Filtering by status": lambda: (tabs.setCurrentIndex(1), pause(0.1), tabs.setCurrentIndex(0)),
        "Searching": lambda: (window.filters.search.setText("song a"), pause(0.4), window.filters.search.clear()),
        "Selecting every row": lambda: (table.selectAll(), pause(1), table.clearSelection()),
        "Opening Fix all": lambda: (click(window.fix_button), opened(window, ConfirmDialog).close()),
        "Opening Review": lambda: (click(window.review_button), opened(window, ReviewDialog).close()),
    }
    for view in (ALBUMS, FILES):
        show = partial(window.filters.views.setCurrentIndex, view)
        for name, command in ({"Showing the view": lambda show=show: (show(), pause(1))} | commands).items():
            yield f"{window.filters.views.tabText(view)}: {name}", longest_stall(command)
    assert window.jobs.active, "the scan ended too soon"


def main():
    start_application()
    sys.excepthook = sys.__excepthook__
    with tempfile.TemporaryDirectory() as scratch:
        window = MainWindow(Path(scratch, "home"))
        window.show()
        rows = list(measure(window, Path(scratch)))
        window.close_anyway()
        until(lambda: not window.isVisible())
    print_table(f"{ROWS:,} rows on {QApplication.platformName()}", ["Measure", "Result"], rows)


if __name__ == "__main__":
    main()
