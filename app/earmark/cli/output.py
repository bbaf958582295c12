"""Printing for people or for scripts. Text from tags and file names is never markup or terminal codes."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Self

import click

from earmark.model.plain_text import joined, readable
from earmark.model.progress import Progress
from earmark.model.tags import Change
from earmark.wording.labels import PART_LABELS

if TYPE_CHECKING:
    from rich.progress import Progress as Bar

_MOST_LINES = 3  # of one value, that a plan shows whole
_COLOURS = {
    "fixable": "green",
    "written": "green",
    "moved": "green",
    "added": "green",
    "review": "yellow",
    "skipped": "yellow",
    "error": "red",
}


class Output(Progress):
    def __init__(self, as_json: bool) -> None:
        self.as_json = as_json
        self.failed = self.has_met_fault = False
        self._bar: Bar | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._hide_bar()

    def row(self, record: Mapping[str, object], *lines: str, status: str = "") -> None:
        """One result: the record for scripts, the lines for people. Further lines are indented under the first."""
        self.failed |= record.get("status") == "error"
        if self.as_json:
            print(json.dumps(record), flush=True)
        else:
            self._print(lines, status, to_error=False)

    def note(self, *lines: str, status: str = "") -> None:
        """For the person, even when a script reads the results."""
        self._print(lines, status, to_error=True)

    def summary(self, *lines: str) -> None:
        """For the person, unless a script reads the results."""
        if not self.as_json:
            self._print(lines, "", to_error=False)

    def confirm(self, question: str) -> bool:
        self._hide_bar()
        return click.confirm(question, err=True)

    def report(self, done: int, total: int) -> None:
        if done >= total:
            self._hide_bar()
        elif not self.as_json and sys.stderr.isatty():
            if not self._bar:
                self._bar = _started_bar()
            self._bar.update(self._bar.task_ids[0], completed=done, total=total)

    @contextmanager
    def stage(self, label: str) -> Iterator[None]:
        self.note(f"{label}…")
        yield

    def warn(self, text: str) -> None:
        self.failed = True
        self.note(text)

    def fault(self, text: str) -> None:
        if not self.has_met_fault:
            self.note(text)
        self.has_met_fault = True

    def _print(self, lines: Iterable[str], status: str, *, to_error: bool) -> None:
        stream = sys.stderr if to_error else sys.stdout
        label = f"{status:9}" if status else ""
        text = ("\n" + " " * (len(label) or 2)).join(map(readable, lines))
        if self._bar and stream.isatty():
            from rich.text import Text

            self._bar.console.print(Text.assemble((label, _COLOURS.get(status, "")), text), soft_wrap=True)
        else:
            click.echo((label and click.style(label, _COLOURS.get(status))) + text, stream)

    def _hide_bar(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None


def change_lines(changes: dict[str, Change], origins: Mapping[str, str] | None = None) -> list[str]:
    """`origins` says of a field what changed it."""
    lines = []
    for name, change in changes.items():
        line = f"{PART_LABELS.get(name, name)}: {_in_one_line(change.old)} → {_in_one_line(change.new)}"
        lines.append(f"{line}  [{origins[name]}]" if origins and name in origins else line)
    return lines


def _in_one_line(values: list[str]) -> str:
    """Of a long text such as lyrics, only its beginning."""
    lines = "\n".join(values).splitlines()
    if len(lines) > max(_MOST_LINES, len(values)):
        return f"{readable(lines[0])} … ({len(lines):,} lines)"
    return joined(values) or "—"


def _started_bar() -> "Bar":
    from rich import progress
    from rich.console import Console

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    bar = progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
    )
    bar.add_task("")
    bar.start()
    return bar
