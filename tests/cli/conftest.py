import io
import json
import sys
from typing import NamedTuple

import pytest

from earmark.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return [json.loads(line) for line in self.out.splitlines()]


class _Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def earmark(capsys, monkeypatch):
    """Runs the command line in this process. It has a terminal only if something is `typed` on it."""

    def run(*arguments, typed=None):
        monkeypatch.setattr(sys, "stdin", io.StringIO() if typed is None else _Terminal(typed))
        with pytest.raises(SystemExit) as ending:
            main(list(map(str, arguments)))
        return Run(ending.value.code, *capsys.readouterr())

    return run
