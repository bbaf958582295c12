"""Learning, rescanning and long files, through the command: `python tests/benchmarks/collection.py FOLDER`.

The folder holds MP3s. `--times 10` makes each collection ten times as large. Needs `fpcalc`.
"""

import argparse
import shutil
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import median

from processes import earmark
from tables import print_table

from earmark.workflows.demo.collection import encode_mp3
from earmark.workflows.demo.composer import compose
from earmark.workflows.files.reading import stamp_of
from earmark.workflows.workspace import Workspace


def learning(scratch, paths):
    (folder := scratch / "references").mkdir()
    copies = [shutil.copy(path, folder / f"Song {number}.mp3") for number, path in enumerate(paths)]
    earmark(scratch / "tagging", "tags", "from-names", folder, "--pattern", "{title}", "--yes")
    ratios = []
    for attempt in range(3 if len(paths) < 500 else 1):
        began = time.perf_counter()
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda path: subprocess.run(["fpcalc", "-length", "0", path], capture_output=True), copies))
        theirs = time.perf_counter() - began
        ratios.append(theirs / earmark(scratch / f"home{attempt}", "reference", "add", folder).seconds)
    return [f"Learning {len(copies)} MP3s, against `fpcalc -length 0` two at a time", f"{median(ratios):.2f}× as fast"]


def taught(scratch, seconds):
    encode_mp3(song := scratch / f"{seconds}.mp3", compose(seconds, seconds))
    audio = song.read_bytes()
    earmark(home := scratch / f"taught{seconds}", "tags", "set", song, "--tag", "title=Song", "--yes")
    earmark(home, "reference", "add", song)
    return home, audio


def rescanning(scratch, count):
    """The files are all alike, so what was heard of one is entered for the rest."""
    home, audio = taught(scratch, 21)
    (first := scratch / "first.mp3").write_bytes(audio)
    earmark(home, "identify", first)
    with Workspace(home) as workspace:
        heard = workspace.files.examination(first)
        for number in range(count):
            (folder := scratch / "collection" / str(number // 12)).mkdir(parents=True, exist_ok=True)
            (path := folder / f"{number}.mp3").write_bytes(audio)
            workspace.files.note_examined(path, replace(heard, stamp=stamp_of(path)))
    judging, *runs = (earmark(home, "identify", scratch / "collection") for _ in range(4))
    assert all([row["status"] for row in run.rows] == ["fixable"] * count for run in runs)
    result = f"{median(run.seconds for run in runs):.2f} s; {judging.seconds:.2f} s"
    return [f"Rescan of {count:,} unchanged files, start-up included; and if they must be judged again", result]


def long_file(scratch):
    home, audio = taught(scratch, 240)
    peaks = []
    for copies in (1, 150):
        (path := scratch / "long.mp3").write_bytes(audio * copies)
        run = earmark(home, "identify", "--thorough", path, watch_memory=True)
        assert run.rows[0]["match"]
        peaks.append(run.megabytes)
    return ["Memory for a 10-hour file, against a 4-minute one", f"{peaks[1] / peaks[0]:.2f}× ({peaks[1]:.0f} MB)"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--times", type=int, default=1)
    options = parser.parse_args()
    paths = sorted(options.folder.rglob("*.mp3"))[:120] * options.times
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        rows = [learning(scratch, paths), rescanning(scratch, 10_000 * options.times)]
        print_table("A collection", ["Measure", "Result"], rows + ([long_file(scratch)] if options.times == 1 else []))


if __name__ == "__main__":
    main()
