"""The command line. Commands import their workflows when they run, so that `--help` is quick."""

from earmark.cli.commands import main

__all__ = ["main"]
