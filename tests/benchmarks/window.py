"""How the window responds with 50,000 rows and a scan running: `xvfb-run python tests/benchmarks/window.py`."""

import gc
import shutil
import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

from functools import partial

from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.files.filters import ALBUMS, FILES
from earmark.gui.review.dialog import ReviewDialog
from heard_collection import write_heard_collection
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication
from tables import print_table

from driving import click, drop, opened, pause, settle, until
from earmark.gui.running.jobs import Lane
from earmark.gui.window.application import start_application
from earmark.gui.window.main_window import MainWindow
from earmark.workflows.demo.collection import make_demo

ROWS = 50_000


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
    files, table, tabs = window.files, window.table, window.filters.tabs
    yield "Longest stall while looking for changes", longest_stall(lambda: settle(window))
    reference, messy = make_demo(scratch)
    shutil.rmtree(messy / "Downloads")
    window.librarian.learn([reference])
    until(lambda: not window.jobs.is_busy(Lane.ASKED), 300)  # comparing all files with these goes on
    for number in range(500):
        shutil.copytree(messy, scratch / "more" / str(number))
    drop(window, scratch / "more")
    yield "Longest stall while rows arrive", longest_stall(lambda: until(lambda: len(files.rows) == ROWS + 6500, 300))
    commands = {
        "Longest stall while scrolling and selecting": lambda: scroll(window),
        "Sorting by title": lambda: (table.sortByColumn(2, Qt.SortOrder.DescendingOrder), pause(1)),
        "Filtering by status": lambda: (tabs.setCurrentIndex(1), pause(0.1), tabs.setCurrentIndex(0)),
        "Searching": lambda: (window.filters.search.setText("song a"), pause(0.4), window.filters.search.clear()),
        "Selecting every row": lambda: (table.selectAll(), pause(1), table.clearSelection()),
        "Opening Fix all": lambda: (click(window.fix_button), opened(window, ConfirmDialog).close()),
        "Opening Review": lambda: (
            until(window.review_button.isEnabled, 300),
            click(window.review_button),
            opened(window, ReviewDialog).close(),
        ),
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
        write_heard_collection(Path(scratch, "home"), Path(scratch, "music"), ROWS)
        window = MainWindow(Path(scratch, "home"))
        window.show()
        gc.freeze()  # as the application does
        pause(0.1)
        rows = list(measure(window, Path(scratch)))
        window.close_anyway()
        until(lambda: not window.isVisible())
    print_table(f"{ROWS:,} rows on {QApplication.platformName()}", ["Measure", "Result"], rows)


if __name__ == "__main__":
    main()
