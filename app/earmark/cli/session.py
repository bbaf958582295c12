"""What every command shares: the workspace, the output, and the meaning of errors."""

import functools
import glob
import os
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import click

from earmark import system
from earmark.cli.output import Output
from earmark.model.fields import FIELDS
from earmark.model.plain_text import readable
from earmark.model.tags import Tags

if TYPE_CHECKING:
    from earmark.workflows.workspace import Workspace

F = TypeVar("F", bound=Callable[..., Any])


class NamedPath(click.Path):
    """An empty argument, as from an unset shell variable, would otherwise mean all of the current folder."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "":
            self.fail("the path is empty", param, ctx)
        return super().convert(value, param, ctx)


PATH = NamedPath(path_type=Path, readable=False)


def with_wildcards(_context: click.Context, _argument: click.Parameter, paths: Iterable[Path]) -> tuple[Path, ...]:
    return expanded(paths)


def expanded(paths: Iterable[Path]) -> tuple[Path, ...]:
    """Wildcards, where no shell has seen to them. Brackets are plain text: names are full of them."""
    if system.host.shell_expands_wildcards:
        return tuple(paths)
    return tuple(match for path in paths for match in _matching(path) or [path])


def _matching(pattern: Path) -> list[Path]:
    from earmark.workflows.files.discover import is_left_out, is_music_name

    if os.path.lexists(pattern) or not set("*?") & set(str(pattern).removeprefix(pattern.anchor)):
        return []
    found = sorted(map(Path, glob.glob(str(pattern).replace("[", "[[]"))))  # noqa: PTH207
    is_any_kind = not pattern.suffix.strip(".*")  # then covers and logs are not meant
    files = [each for each in found if not each.is_dir() and (is_music_name(each.name) or not is_any_kind)]
    return files + [each for each in found if each.is_dir() and not is_left_out(each)]


paths_argument = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH, callback=with_wildcards)
server_option = click.option(
    "--server", metavar="URL", help="Search this library server too, instead of the settings'."
)


class Session:
    def __init__(self, workspace: "Workspace", output: Output) -> None:
        self.workspace, self.output = workspace, output


def with_session(function: Callable[..., None]) -> Callable[..., int]:
    """Gives a command `--json` and a Session, and turns what it reports or raises into an exit status."""

    @click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
    @functools.wraps(function)
    def run(as_json: bool, **arguments: object) -> int:
        from earmark.workflows.change.restarting import recover
        from earmark.workflows.log import log_error, start_log
        from earmark.workflows.trouble import explanation
        from earmark.workflows.workspace import Workspace, default_home

        log = start_log(home := default_home())
        try:
            with Output(as_json) as output, Workspace(home, output) as workspace:
                recover(workspace)
                function(Session(workspace, output), **arguments)
        except (click.ClickException, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            if text := explanation(error, home):
                raise click.ClickException(readable(text)) from error
            log_error(traceback.format_exc())
            raise click.ClickException(readable(f"Unexpected {error!r}. The details are in {log}")) from error
        return 2 if output.has_met_fault else int(output.failed)

    return run


def listens(function: F) -> F:
    """For a command that will soon need a worker. It goes above `with_session`, which takes a while."""

    @functools.wraps(function)
    def run(**arguments: object) -> object:
        from earmark.workflows.workers.pool import warm_up

        warm_up()
        return function(**arguments)

    return cast(F, run)


def confirmation_options(function: F) -> F:
    function = click.option("--dry-run", is_flag=True, help="Only show the plan.")(function)
    return click.option("--yes", "-y", is_flag=True, help="Go ahead without asking.")(function)


def check_field(name: str) -> str:
    if (name := name.strip().lower()) not in FIELDS:
        raise click.BadParameter(readable(f"there is no field called {name!r}. The fields are: {', '.join(FIELDS)}"))
    return name


def tag_option(function: F) -> F:
    def parse(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> Tags:
        tags: Tags = {}
        for name, equals, value in (pair.partition("=") for pair in pairs):
            if not equals:
                raise click.BadParameter(readable(f"{name!r} is not of the form FIELD=VALUE"))
            if any("\ud800" <= letter <= "\udfff" for letter in value):
                raise click.BadParameter(readable(f"the value of {name} is not valid text"))
            tags.setdefault(check_field(name), []).extend([value] if value.strip() else [])
        return tags

    text = "Repeat a field for several values. An empty value removes it."
    option = click.option(
        "--tag", "values", metavar="FIELD=VALUE", multiple=True, required=True, callback=parse, help=text
    )
    return option(function)
