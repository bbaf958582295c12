"""Timing the `earmark` command, and watching its memory. Linux only."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak of all its processes together, without mapped files
    rows: list


def earmark(home, *arguments, watch_memory=False):
    command = [sys.executable, "-m", "earmark", *map(str, arguments), "--json"]
    began, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(command, stdout=output, env=os.environ | {"EARMARK_HOME": str(home)}) as process:
            while watch_memory and process.poll() is None:
                peak = max(peak, _private_kb(process.pid))
                time.sleep(0.02)
        seconds = time.perf_counter() - began
        assert process.returncode in (0, 1), command
        output.seek(0)
        return Run(seconds, peak / 1000, [json.loads(line) for line in output])


def _private_kb(pid):
    with suppress(OSError):
        children = [
            int(child) for file in Path(f"/proc/{pid}/task").glob("*/children") for child in file.read_text().split()
        ]
        own = re.findall(r"RssAnon:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
        return sum(map(int, own)) + sum(map(_private_kb, children))
    return 0
