"""`tidy`, and the bulk tools under `tags`."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from earmark.cli.session import Session, check_field, confirmation_options, paths_argument, with_session
from earmark.cli.tags import tags
from earmark.model.changes.steps import Step
from earmark.model.language import tr
from earmark.model.plain_text import readable
from earmark.wording.labels import TOOL_LABELS


@click.command()
@paths_argument
@click.option("--skip", metavar="RULE,...", default="", help="Leave these rules out.")
@click.option("--case", "with_case", is_flag=True, help="Also give title case to names that are all in one case.")
@confirmation_options
@with_session
def tidy(session: Session, paths: tuple[Path, ...], skip: str, with_case: bool, yes: bool, dry_run: bool) -> None:
    """Clean junk out of tags, and make each album agree with itself. Listens to nothing."""
    from earmark.cli.changing import readable_files, write_drafts
    from earmark.decide.sources.tidy import MATTERS_OF_TASTE, RULES
    from earmark.workflows.change.drafting import tidy_drafts
    from earmark.workflows.identify.left_alone import LeftAlone

    skipped = {rule.strip().lower() for rule in skip.split(",")} - {""}
    if unknown := skipped - set(RULES):
        raise click.UsageError(readable(f"There is no rule called {min(unknown)}. The rules are: {', '.join(RULES)}"))
    files = readable_files(session, paths)
    skipped |= set() if with_case else MATTERS_OF_TASTE
    rules = [rule for rule in RULES if rule not in skipped]
    drafts = tidy_drafts([read[:2] for read in files], {}, rules, LeftAlone(session.workspace), session.output)
    write_drafts(session, files, drafts, tr("Tidy"), yes=yes, dry_run=dry_run)


def _run(session: Session, paths: tuple[Path, ...], steps: Sequence[Step], name: str, **confirming: bool) -> None:
    from earmark.cli.changing import readable_files, write_drafts
    from earmark.workflows.change.drafting import tool_drafts
    from earmark.workflows.files.discover import absolute
    from earmark.workflows.identify.left_alone import LeftAlone

    files = readable_files(session, paths)
    drafts = tool_drafts([read[:2] for read in files], {}, steps, LeftAlone(session.workspace), session.output)
    write_drafts(session, files, drafts, name, [*map(absolute, paths)], **confirming)


def _field(flag: str, name: str) -> Callable[[Any], Any]:
    return click.option(flag, name, metavar="FIELD", required=True, callback=lambda _c, _p, text: check_field(text))


def _tool(name: str, text: str, *options: Callable[[Any], Any]) -> None:
    def command(
        session: Session, paths: tuple[Path, ...], add_to: str, yes: bool, dry_run: bool, **values: Any
    ) -> None:
        step, kept = Step(name, **values), session.workspace.steps
        _run(session, paths, [step], TOOL_LABELS[name], yes=yes, dry_run=dry_run)
        if add_to:
            kept.keep(add_to, (*kept.load().series.get(add_to, ()), step))

    adding = click.option("--add-to", metavar="NAME", default="", help="Also add this step to a saved series.")
    wrappers: Sequence[Callable[[Any], Any]] = (
        with_session,
        confirmation_options,
        adding,
        *reversed(options),
        paths_argument,
    )
    tags.command(name, help=text)(functools.reduce(lambda made, wrap: wrap(made), wrappers, command))


_tool(
    "replace",
    "Find and replace in a field.",
    _field("--field", "field"),
    click.option("--find", required=True),
    click.option("--with", "replacement", required=True, help="With --regex, \\1 stands for the first group."),
    click.option("--regex", "is_regex", is_flag=True),
    click.option("--ignore-case", "ignores_case", is_flag=True),
)
_tool(
    "case",
    "Change the case of a field.",
    _field("--field", "field"),
    click.option("--style", type=click.Choice(["title", "words", "sentence", "lower", "upper"]), default="title"),
)
_tool(
    "number",
    "Number each album's tracks, in the natural order of their file names.",
    click.option("--start", type=click.IntRange(0, 9999), default=1, show_default=True),
    click.option("--total/--no-total", "with_total", default=True, help="Also write the number of tracks."),
)
_tool("swap", "Swap two fields.", _field("--field", "field"), _field("--with", "other"))
_tool("copy", "Copy one field into another.", _field("--field", "field"), _field("--to", "other"))
_tool(
    "from-names",
    "Read tags from file names.",
    click.option("--pattern", default="", help="By default, the common layouts."),
)
_tool(
    "rename",
    "Rename files from their tags, each in its folder.",
    click.option("--pattern", default="", help="By default, '{tracknumber} {title}'."),
)


@tags.command("run")
@paths_argument
@click.option("--series", metavar="NAME", required=True)
@confirmation_options
@with_session
def run_series(session: Session, paths: tuple[Path, ...], series: str, yes: bool, dry_run: bool) -> None:
    """Run a saved series of steps, as one batch."""
    if series not in (saved := session.workspace.steps.load().series):
        raise click.UsageError(readable(f"There is no series called {series}. Saved: {', '.join(saved) or 'none'}"))
    _run(session, paths, saved[series], series, yes=yes, dry_run=dry_run)


COMMANDS = (tidy,)
