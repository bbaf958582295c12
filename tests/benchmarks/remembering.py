"""What remembering a collection costs: `xvfb-run python tests/benchmarks/remembering.py [FILES…]`. Linux only.

The files are real but very short, so what a hearing would find is entered for them: four albums in five are their own
references, and the rest are copies with junk in their titles. `--heard 1000` hears that many files for real instead.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

sys.path.append(str(Path(__file__).parents[1]))

RUNS = 5
REST_S = 5  # longer than setting up the watch of 10,000 folders, and the quiet that it then waits for


def seconds(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def walk_and_stat(top):
    for folder, _, names in os.walk(top):
        for name in names:
            os.stat(os.path.join(folder, name))  # noqa: PTH116, PTH118 - as fast as Python can


def looking_for_changes(home, music):
    from earmark.workflows.collection.collection import Collection
    from earmark.workflows.workspace import Workspace

    def look():
        with Workspace(home) as workspace:
            Collection(workspace).refresh()
            Collection(workspace).listen()

    pairs = [(seconds(look), seconds(lambda: walk_and_stat(music))) for _ in range(3 * RUNS)]
    ours, theirs = (median(column) for column in zip(*pairs, strict=True))
    return f"{ours / theirs:.2f}× ({ours:.2f} s)"


def in_the_window(home, count):
    """Runs `earmark window` in new processes. The clock starts before Python does; its bytecode is cached, as usual."""
    environment = os.environ | {
        "EARMARK_HOME": str(home),
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(home.parent / "bytecode"),
    }
    runs = []
    for _ in range(RUNS):
        command = [sys.executable, __file__, "--window", str(time.time()), str(count)]
        runs.append(json.loads(subprocess.check_output(command, env=environment)))
    start_s, settling_s, megabytes = (median(column) for column in zip(*runs, strict=True))
    return f"{start_s:.2f} s", f"{settling_s:.2f} s", f"{megabytes:.0f} MB"


def be_the_window(began, count):
    from earmark import cli
    from earmark.gui.window import application

    def measure(qt):
        (window,) = application._windows
        while not (window.overview.isVisible() and len(window.files.rows) == count and window.files.rowCount()):
            qt.processEvents()
        window.repaint()
        start_s = time.time() - began
        print(json.dumps([start_s, *use(window)]), flush=True)
        os._exit(0)

    application._run = measure
    cli.main(["window"])


def wait_until_at_rest(window):
    """Past the first look, and the one that follows when watching has begun."""
    from driving import until

    last_change = [time.monotonic()]
    window.jobs.changed.connect(lambda: last_change.append(time.monotonic()))
    until(lambda: not window.jobs.active and time.monotonic() - last_change[-1] > REST_S, 300)


def use(window):
    """Edits a reference, and then scrolls, sorts and searches, which is what takes memory."""
    from PySide6.QtCore import Qt

    from driving import pause, until
    from earmark.gui.files.columns import TITLE_COLUMN
    from earmark.gui.files.kinds import Kind
    from earmark.workflows.references.editing import retag

    wait_until_at_rest(window)
    row, title = window.files.of_kind(Kind.READY)[0], [f"Edited at {time.time()}"]
    track = row.verdict.best.reference.id

    def edit():
        window.librarian.edit(lambda workspace: retag(workspace, [track], {"title": title}))
        until(lambda: window.files.rows[row.id].to_be["title"] == title and not window.jobs.active, 300)

    settling_s = seconds(edit)
    window.views.albums.trigger()
    window.table.sortByColumn(TITLE_COLUMN, Qt.SortOrder.AscendingOrder)
    window.files.catch_up()
    for step in range(50):
        window.table.verticalScrollBar().setValue(step * window.files.rowCount() // 50)
        pause(0.01)
    window.toolbar.search.setText("sea 7")
    pause(0.5)
    window.files.catch_up()
    return settling_s, peak_megabytes()


def peak_megabytes():
    """This program's own. `getrusage` would count that of its parent, which has built the collection."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) / 1000


def remembering(count):
    from heard_collection import write_heard_collection

    with tempfile.TemporaryDirectory() as scratch:
        home, music = Path(scratch, "home"), Path(scratch, "music")
        write_heard_collection(home, music, count)
        start, settling, memory = in_the_window(home, count)
        return [f"{count:,}", start, looking_for_changes(home, music), settling, memory]


def duplicates_afterwards(count):
    from processes import earmark
    from tools import make_file

    with tempfile.TemporaryDirectory() as scratch:
        (music := Path(scratch, "music")).mkdir()
        with ProcessPoolExecutor() as pool:
            list(pool.map(make_file, [music] * count, range(count), chunksize=50))
        first = earmark(home := Path(scratch, "home"), "collection", "add", music)
        search = earmark(home, "duplicates", music)
    found = f"{len(search.rows):,} of {count // 10:,}"
    return [f"{count:,}", f"{first.seconds:.1f} s", f"{search.seconds:.2f} s", found]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", metavar="FILES", type=int, nargs="*", default=[10_000, 100_000])
    parser.add_argument("--heard", type=int, metavar="FILES")
    parser.add_argument("--window", type=float, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.window:
        be_the_window(options.window, options.counts[0])
    from tables import print_table

    if options.heard:
        headings = ["Files", "First pass", "Duplicates afterwards", "Pairs found"]
        print_table("Hearing once", headings, [duplicates_afterwards(options.heard)])
    else:
        headings = ["Files", "Start to a full list", "Look, against walk and stat", "After an edit", "Memory"]
        print_table("Remembering", headings, [remembering(count) for count in options.counts])


if __name__ == "__main__":
    main()
