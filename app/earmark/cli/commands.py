"""The `earmark` command: its subcommands, and how it ends."""

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import click

from earmark import system
from earmark.cli import (
    bulk,
    collection,
    comparing,
    complete,
    covers,
    history,
    identify,
    monitoring,
    references,
    serve,
    settings,
    tags,
    upkeep,
    window,
)

_INTERRUPTED = 130


class _WindowByDefault(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        words = [word for word in args if word != "--json"]
        if not words or (words[0] not in self.commands and words[0] not in ("-h", "--help", "--version")):
            args = ["window", *args]
        elif args[0] == "--json":
            args = [*words, "--json"]
        return super().parse_args(ctx, args)


@click.group(cls=_WindowByDefault, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="earmark")
def earmark() -> None:
    """Recognise music files by ear and mend their tags.

    Without a command, `earmark [PATH...]` opens the window and scans the paths.
    """


for _module in (
    window,
    collection,
    references,
    identify,
    complete,
    history,
    tags,
    bulk,
    covers,
    upkeep,
    monitoring,
    comparing,
    serve,
    settings,
):
    for _command in _module.COMMANDS:
        earmark.add_command(_command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Runs the command line and exits with its status."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # a service that is stopped still saves its work
    gc.set_threshold(100_000)  # a scan makes many objects, and few cycles
    has_console = sys.stderr is not None
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # started from a shortcut on Windows
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = earmark.main(arguments, "earmark", standalone_mode=False, windows_expand_args=False)
    except click.ClickException as error:
        error.show() if has_console else system.host.alert(error.format_message())
        status = 2
    except (click.Abort, KeyboardInterrupt):
        click.echo("Interrupted.", err=True)
        status = _INTERRUPTED
    atexit.register(gc.freeze)  # or Python spends a tenth of a second looking for garbage as it ends
    sys.exit(status or 0)
