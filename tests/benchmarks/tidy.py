"""Tidy's plan for 10,000 files, against reading their tags: `python tests/benchmarks/tidy.py`."""

import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

from tables import print_table
from tagged_files import write_collection

from earmark.decide.sources.tidy import MATTERS_OF_TASTE, RULES
from earmark.model.progress import UNWATCHED
from earmark.workflows.change.drafting import tidy_drafts
from earmark.workflows.files.reading import read_all

with tempfile.TemporaryDirectory() as scratch:
    write_collection(Path(scratch), 10_000)
    began = time.perf_counter()
    files = [read[:2] for read in read_all([Path(scratch)])]
    read_s = time.perf_counter() - began
    drafts = tidy_drafts(files, {}, set(RULES) - MATTERS_OF_TASTE, left_alone=(), progress=UNWATCHED)
    whole_s = time.perf_counter() - began
print_table(
    f"{len(drafts):,} files would change",
    ["Reading", "Reading and planning", "Ratio"],
    [[f"{read_s:.2f} s", f"{whole_s:.2f} s", f"{whole_s / read_s:.2f}"]],
)
