"""Opening the window, on the user's files or on the demo."""

import os
import shlex
import sys
import tempfile
from difflib import get_close_matches
from pathlib import Path

import click

from earmark.cli.session import PATH, NamedPath, Session, with_session, with_wildcards
from earmark.model.errors import EarmarkError

_COMMAND_LINE = "The command line works without it: see `earmark --help`."


def _check_window() -> None:
    """Qt would abort the process instead of explaining."""
    if sys.platform not in ("win32", "darwin") and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        raise EarmarkError(f"There is no display to open the window on. {_COMMAND_LINE}")
    try:
        import earmark.gui.window.application  # noqa: F401
    except ImportError as error:
        raise EarmarkError(f"Qt cannot be loaded ({error}); the README lists what it needs. {_COMMAND_LINE}") from error


@click.command()
@click.argument("paths", metavar="[PATH...]", nargs=-1, type=PATH, callback=with_wildcards)
@with_session
def window(session: Session, paths: tuple[Path, ...]) -> None:
    """Open the window and scan the paths. This is the default."""
    for path in paths:
        if not os.path.lexists(path):
            group = click.get_current_context().find_root().command
            close = get_close_matches(str(path), group.commands if isinstance(group, click.Group) else [], 1)
            raise EarmarkError(f"There is no command or file called {path}." + "".join(f" Try `{c}`." for c in close))
    _check_window()
    from earmark.gui.window.application import run_window

    run_window(session.workspace.home, list(paths))


@click.command()
@click.argument("folder", metavar="[DIR]", required=False, type=NamedPath(file_okay=False, path_type=Path))
@click.option("--no-window", is_flag=True, help="Only make the files.")
@with_session
def demo(session: Session, folder: Path | None, no_window: bool) -> None:
    """Make some music and messy copies of it, and open them with a throwaway library."""
    from earmark.workflows.demo.collection import make_demo
    from earmark.workflows.files.discover import absolute

    if not no_window:
        try:
            _check_window()
        except EarmarkError as error:
            raise EarmarkError(f"{error} `earmark demo DIR --no-window` makes the demo's files.") from error
        from earmark.gui.window.application import run_demo

        run_demo(folder and absolute(folder))
        return
    folder = absolute(folder or Path(tempfile.mkdtemp(prefix="earmark-demo-")))
    reference, messy = make_demo(folder, session.output)
    lines = (
        "The demo is ready. Try it with a library of its own:",
        f"export EARMARK_HOME={shlex.quote(str(folder / 'home'))}",
        f"earmark fix --all {shlex.quote(str(folder))}",
    )
    session.output.row({"reference": str(reference), "messy": str(messy)}, *lines)


COMMANDS = (window, demo)
