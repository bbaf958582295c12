"""`complete`."""

from collections import defaultdict
from pathlib import Path

import click

from earmark.cli.session import Session, confirmation_options, listens, paths_argument, with_session
from earmark.model.changes.edits import Outcome, Result
from earmark.model.language import sentences, tr
from earmark.model.plain_text import readable
from earmark.model.suggestions import COMPLETIONS, Source


def _kinds(_context: click.Context, _option: click.Parameter, lists: tuple[str, ...]) -> frozenset[Source]:
    names = [name.strip().lower() for each in lists for name in each.split(",") if name.strip()]
    unknown = [name for name in names if name not in COMPLETIONS]
    if unknown or not names:
        wrong = f"there is no {unknown[0]!r}" if unknown else "it is empty"
        raise click.BadParameter(readable(f"{wrong}. Choose from: {', '.join(COMPLETIONS)}"))
    return frozenset(map(Source, names))


@click.command()
@paths_argument
@click.option(
    "--with",
    "kinds",
    metavar="WHAT[,WHAT...]",
    multiple=True,
    required=True,
    callback=_kinds,
    help=f"Any of {', '.join(COMPLETIONS)}. All but loudness ask an online service.",
)
@click.option("--lrc", "wants_lrc", is_flag=True, help="Also save timed lyrics beside each file.")
@click.option("--replace", "replaces", is_flag=True, help="Also replace what the files have, unless you typed it.")
@confirmation_options
@listens
@with_session
def complete(
    session: Session,
    paths: tuple[Path, ...],
    kinds: frozenset[Source],
    wants_lrc: bool,
    replaces: bool,
    yes: bool,
    dry_run: bool,
) -> None:
    """Add the covers, genres, credits, lyrics or loudness that files lack."""
    from earmark.cli.changing import report, write_confirmed
    from earmark.decide.completion.edits import edits_of
    from earmark.model.completion import Addition, Wish
    from earmark.wording.completion import GENRES_CREDIT, WHAT_IS_SENT
    from earmark.workflows.completion import completing
    from earmark.workflows.files.discover import discover

    if wants_lrc and Source.LYRICS not in kinds:
        raise click.UsageError("--lrc needs --with lyrics.")
    output = session.output
    for text in dict.fromkeys(WHAT_IS_SENT[kind] for kind in COMPLETIONS if kind in kinds & WHAT_IS_SENT.keys()):
        output.note(text)
    if Source.GENRES in kinds:
        output.note(GENRES_CREDIT)
    files, errors = discover(paths, output)
    found = list(completing.complete(session.workspace, files, Wish(kinds, replaces, wants_lrc), output))
    edits = edits_of(each for each in found if isinstance(each, Addition))
    shortfalls = [Outcome.of_error(error.path, error) for error in errors] + completing.shortfalls(found)
    report(session, _one_for_each_file(session, shortfalls, {edit.path for edit in edits}))
    if edits:
        write_confirmed(session, edits, tr("Complete"), yes=yes, dry_run=dry_run, with_sources=True)
    else:
        output.summary("Nothing was added.")


def _one_for_each_file(session: Session, shortfalls: list[Outcome], edited: set[Path]) -> list[Outcome]:
    """A file that gets something has its row once that is written, so what it does not get is only remarked on."""
    by_path: dict[Path, list[Outcome]] = defaultdict(list)
    for outcome in shortfalls:
        by_path[outcome.path].append(outcome)
    rows = []
    for path, outcomes in by_path.items():
        has_failed = any(each.result == Result.ERROR for each in outcomes)
        reason = sentences(*(each.reason for each in outcomes))
        if path not in edited:
            rows.append(Outcome(path, Result.ERROR if has_failed else Result.SKIPPED, reason))
        else:
            (session.output.warn if has_failed else session.output.note)(f"{path}: {reason}")
    return rows


COMMANDS = (complete,)
