"""The manual keeps up with the program."""

import re
from dataclasses import fields
from pathlib import Path

import click
import pytest

from earmark.cli.commands import earmark
from earmark.model.settings import Settings

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs/command-line.md").read_text("utf-8")


def commands(group, words="earmark"):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from commands(command, f"{words} {name}")
        else:
            yield f"{words} {name}", command


def test_every_command_option_and_setting_is_documented():
    names = [f"`{setting.name}`" for setting in fields(Settings)]
    for words, command in commands(earmark):
        names += [f"`{words}", *(option.opts[0] for option in command.params if isinstance(option, click.Option))]
    assert [name for name in names if name not in MANUAL] == []


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
