"""Scripts written for any release go on working. The records are never made anew: a release adds one."""

import json
import shutil
from pathlib import Path

from cli.interface import answers, spellings
from earmark.cli.commands import earmark as root

RECORDS = sorted(Path(__file__).with_name("released").iterdir())


def test_every_command_option_key_and_exit_status_is_still_there(earmark, demo_files, trash, tmp_path, monkeypatch):
    def run(*arguments):
        ending = earmark(*arguments)
        return ending.status, ending.rows

    monkeypatch.chdir(shutil.copytree(demo_files[0].parent, tmp_path / "demo"))
    now = {"spellings": list(spellings(root)), **answers(run)}
    lost = {}
    for record in RECORDS:
        for name, promised in json.loads(record.read_text("utf-8")).items():
            if missing := set(promised) - set(now[name]):
                lost[record.stem, name] = missing
    assert (len(RECORDS) > 1, lost) == (True, {})
