"""How the window responds with a scan running: `xvfb-run -s "-screen 0 1600x1000x24" python …/window.py [FILES]`."""

import gc
import shutil
import sys
import tempfile
import time
from functools import partial
from io import BytesIO
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

import numpy as np
from heard_collection import write_heard_collection
from PIL import Image
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid
from tables import print_table

from driving import click, drop, go_to, settle
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.editing.tidy import TidyDialog
from earmark.gui.files.columns import FILE_COLUMN, TITLE_COLUMN
from earmark.gui.files.counts import folder_key
from earmark.gui.files.kinds import Kind
from earmark.gui.files.places import Place
from earmark.gui.naming.queue import NamingQueue
from earmark.gui.review.queue import ReviewQueue
from earmark.gui.running.jobs import Lane
from earmark.gui.window.application import start_application
from earmark.gui.window.main_window import MainWindow
from earmark.workflows.demo.collection import make_demo

COPIES = 1200  # of the demo's 13 messy files, which are being heard meanwhile
COVERS = 1000  # albums with a picture of 1,000 × 1,000 pixels


def until(condition, seconds=300):
    """In a real event loop, as the application runs."""
    deadline, loop, timer = time.monotonic() + seconds, QEventLoop(), QTimer(interval=10)
    timer.timeout.connect(lambda: (condition() or time.monotonic() > deadline) and loop.quit())
    timer.start()
    loop.exec()
    found = condition()
    assert found, "waited in vain"
    return found


def pause(seconds):
    end = time.monotonic() + seconds
    until(lambda: time.monotonic() > end)


def longest_stall(command):
    """The longest gap, in milliseconds, in the ticks of a fast timer."""
    ticks, timer = [time.perf_counter()], QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    command()
    pause(0.4)
    timer.stop()
    return 1000 * max(map(float.__sub__, ticks[1:], ticks))


def in_turn(*steps):
    """Each step, and then time for what it set going."""

    def run():
        for step in steps:
            step()
            pause(0.3)

    return run


def scroll(window):
    stride = window.files.rowCount() // 150
    for step in range(150):
        window.table.verticalScrollBar().setValue(step * stride)
        window.table.selectRow(step * stride)
        pause(0.02 if step % 3 else 0.1)  # the inspector follows only after a rest


def scroll_past_covers(window):
    for step in range(60):
        window.table.verticalScrollBar().setValue(step * 6)
        pause(0.1)
    assert sum(map(bool, window.upkeep._thumbnails.values())) > 50, "no covers were loaded"


def open_and_close(window, command, kind, *steps):
    until(command.isEnabled)
    command.trigger()
    dialog = until(lambda: next((each for each in window.findChildren(kind) if each.isVisible()), None))
    pause(0.3)
    in_turn(*(partial(step, dialog) for step in steps), lambda: isValid(dialog) and dialog.close())()


def open_a_folder(window, folder):
    window.navigation.go_to(Place(folder=folder_key(folder)))
    pause(1)
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_Left):
        QTest.keyClick(window.sidebar.places, key)
        pause(0.5)


def write_some(window):
    window.toolbar.search.setText('album:"album 1" www')
    pause(0.5)
    until(lambda: not window.files.is_arranging)
    open_and_close(
        window, window.commands.writing.fix_all, ConfirmDialog, lambda dialog: QTimer.singleShot(200, dialog.accept)
    )
    until(lambda: window.bar.message.text().startswith("Wrote"))
    pause(5)


def in_a_list(window):
    table, search, do = window.table, window.toolbar.search, window.commands
    by_title = partial(table.sortByColumn, TITLE_COLUMN, Qt.SortOrder.DescendingOrder)
    by_file = partial(table.sortByColumn, FILE_COLUMN, Qt.SortOrder.AscendingOrder)

    def arranged():
        until(lambda: not window.files.is_arranging)

    yield "Scrolling and selecting", in_turn(arranged, partial(scroll, window))
    yield "Sorting", in_turn(by_title, arranged, by_file, arranged)
    yield (
        "Going to another list",
        in_turn(partial(go_to, window, Kind.READY), arranged, partial(go_to, window, Kind.ALL), arranged),
    )
    yield "Searching", in_turn(partial(search.setText, "song a"), arranged, search.clear, arranged)
    yield "Selecting every row", in_turn(table.selectAll, partial(pause, 1), table.clearSelection)
    untick, show_all = (
        (lambda dialog: dialog.groups.toggle(0)),
        (lambda dialog: QTest.keyClick(dialog.groups, Qt.Key.Key_Right)),
    )
    yield (
        "Opening Fix all, and unticking",
        partial(open_and_close, window, do.writing.fix_all, ConfirmDialog, untick, show_all),
    )


def measure(window, scratch, count):
    do = window.commands
    yield "Looking for changes, and the first checkup", longest_stall(lambda: settle(window))
    reference, messy = make_demo(scratch)
    shutil.rmtree(messy / "Downloads")
    window.librarian.learn([reference])
    until(lambda: not window.jobs.is_busy(Lane.ASKED))  # comparing all files with these goes on
    for number in range(COPIES):
        shutil.copytree(messy, scratch / "more" / str(number))
    drop(window, scratch / "more")
    yield "Files arriving", longest_stall(lambda: until(lambda: len(window.files.rows) == count + 13 * COPIES, 600))
    for name, view in (("Albums", window.views.albums), ("Files", window.views.grid)):
        yield f"{name}: Showing the view", longest_stall(in_turn(view.trigger, partial(pause, 1)))
        for what, command in in_a_list(window):
            yield f"{name}: {what}", longest_stall(command)
    others = {
        "Opening a folder of thousands": in_turn(
            window.views.albums.trigger, partial(open_a_folder, window, scratch / "music")
        ),
        "Covers loading": partial(scroll_past_covers, window),
        "The Overview, and Duplicates": in_turn(
            window.going.overview.trigger, partial(go_to, window, Kind.DUPLICATE), window.going.overview.trigger
        ),
        "Opening Review": partial(
            open_and_close, window, do.reviewing.all, ReviewQueue, lambda dialog: click(dialog.skip_button)
        ),
        "Opening Needs a name": partial(open_and_close, window, do.naming.name, NamingQueue),
        "Tidy's preview": partial(
            open_and_close, window, do.editor.tidy, TidyDialog, lambda dialog: until(dialog.summary.text)
        ),
        "Writing what a search found": partial(write_some, window),
    }
    for what, command in others.items():
        yield what, longest_stall(command)
    assert window.keeper.is_listening, "the scan ended too soon"


def write_covers(music):
    noise = np.random.default_rng(0).integers(0, 255, (250, 250, 3), np.uint8)
    Image.fromarray(noise).resize((1000, 1000)).save(picture := BytesIO(), "JPEG")
    for folder in sorted(music.iterdir(), key=str)[:COVERS]:
        (folder / "cover.jpg").write_bytes(picture.getvalue())


def main(count):
    start_application()
    sys.excepthook = sys.__excepthook__
    with tempfile.TemporaryDirectory() as scratch:
        write_heard_collection(Path(scratch, "home"), Path(scratch, "music"), count)
        write_covers(Path(scratch, "music"))
        window = MainWindow(Path(scratch, "home"))
        window.show()
        gc.freeze()  # as the application does
        pause(0.1)
        rows = [(what, f"{stall_ms:.0f} ms") for what, stall_ms in measure(window, Path(scratch), count)]
        window.close_anyway()
        until(lambda: not window.isVisible())
    print_table(f"{count:,} files on {QApplication.platformName()}", ["While", "Longest stall"], rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
