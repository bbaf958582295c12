"""The installed program on a real X server. `EARMARK` may name another installation to try."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from earmark.tags.reading import read_tags

PROGRAM = os.environ.get("EARMARK") or str(Path(sys.executable).with_name("earmark"))
pytestmark = pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool")


@pytest.fixture
def environment():
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x800x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield os.environ | {"DISPLAY": f":{server.stdout.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
        server.terminate()


def eventually(condition):
    deadline = time.monotonic() + 40
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


def test_the_demo_is_fixed_and_undone_by_real_keys(environment, tmp_path):
    def xdotool(*words):
        return subprocess.run(["xdotool", *words], env=environment, capture_output=True, text=True).stdout.split()

    def press(title, *keys):
        """False if no such window is open."""
        if found := xdotool("search", "--onlyvisible", "--name", f"^{title}"):
            xdotool("windowfocus", found[-1], "sleep", "0.2", "key", *keys)
        return bool(found)

    def fix_what_is_ready():
        press("Fix all", "Return") or press("Earmark demo", "ctrl+Return")
        return last.exists() and last.stat().st_size and read_tags(last).tags.get("title") == ["First Frost"]

    def undo():
        press("Earmark$", "Tab", "space") or press("Earmark demo", "ctrl+z")
        return read_tags(last).tags["title"] == ["Track 04"]

    last = tmp_path / "demo/messy/old rip/track04.mp3"
    with subprocess.Popen([PROGRAM, "demo", "demo"], env=environment, cwd=tmp_path, stderr=subprocess.PIPE) as program:
        try:
            eventually(fix_what_is_ready)
            eventually(undo)
            eventually(lambda: not (press("Earmark$", "Escape") or press("Earmark demo", "ctrl+q")))
            assert program.wait(30) == 0
            assert b"Traceback" not in program.stderr.read()
        finally:
            program.kill()


def test_a_display_that_does_not_answer_is_explained(tmp_path):
    environment = os.environ | {"DISPLAY": "nonsense", "QT_QPA_PLATFORM": "xcb"}
    ending = subprocess.run([PROGRAM], env=environment, capture_output=True, text=True, timeout=60)
    assert (ending.returncode, "The command line works without it" in ending.stderr) == (2, True)
