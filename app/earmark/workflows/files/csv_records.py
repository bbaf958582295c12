"""CSV that a spreadsheet opens safely."""

import codecs
import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

from earmark.model.fields import FIELDS
from earmark.model.plain_text import joined, readable
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.verdict import Verdict
from earmark.wording.reasons import in_words
from earmark.workflows.files.exporting import saving

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_csv(path: Path, rows: Iterable[Sequence[str | float]], progress: Progress = UNWATCHED) -> None:
    with saving(path) as file:
        # The byte-order mark tells Excel the encoding. Quotes keep it from splitting a cell at a semicolon.
        writer = csv.writer(codecs.getwriter("utf-8-sig")(file), quoting=csv.QUOTE_NONNUMERIC)
        for row in rows:
            progress.check()
            writer.writerow([_as_text(cell) if isinstance(cell, str) else cell for cell in row])


def export_results(path: Path, verdicts: Sequence[Verdict], progress: Progress = UNWATCHED) -> None:
    used = set().union(*(verdict.tags.keys() | verdict.changes.keys() for verdict in verdicts))
    fields = [name for name in FIELDS if name in used]

    def cells(verdict: Verdict) -> list[str]:
        row = [str(verdict.path), verdict.status.value, in_words(verdict.reason)]
        changes = verdict.changes
        for name in fields:
            change = changes.get(name)
            row += [joined(verdict.tags.get(name, [])), joined(change.new) if change else ""]
        return row

    headings = ["path", "status", "reason", *(heading for name in fields for heading in (name, f"new {name}"))]
    write_csv(path, (cells(each) if each else headings for each in (None, *verdicts)), progress)


def _as_text(text: str) -> str:
    text = readable(text)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
