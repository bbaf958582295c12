"""`identify`, `fix` and `accept`."""

import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from earmark.cli.output import change_lines
from earmark.cli.session import (
    F,
    Session,
    check_field,
    confirmation_options,
    listens,
    paths_argument,
    server_option,
    with_session,
)
from earmark.model.reasons import Why
from earmark.model.suggestions import Source
from earmark.model.tags import name_of
from earmark.wording.advice import could_not_help, need_a_name
from earmark.wording.reasons import in_words

if TYPE_CHECKING:
    from earmark.model.changes.edits import Outcome
    from earmark.model.verdict import Verdict


def scan_options(function: F) -> F:
    options = (
        click.option("--all", "with_all", is_flag=True, help="Ask every offline source, as the window does."),
        click.option("--no-cache", is_flag=True, help="Reuse nothing from this or any earlier scan."),
        click.option("--thorough", is_flag=True, help="Compare every second of each file, not only probes."),
        click.option("--learn", is_flag=True, help="First learn the well-tagged files among them, in the same pass."),
        server_option,
        click.option("--flagged", is_flag=True, help="Only the files that match a flagged reference, and errors."),
        click.option("--online", is_flag=True, help="Look unknown files up at AcoustID and MusicBrainz."),
        click.option("--musicbrainz", is_flag=True, help="Look albums up by their names and lengths."),
        click.option("--hints", is_flag=True, help="Guess unknown files' tags from their names, for review."),
        click.option("--hint-pattern", default="", help="Guess by a pattern such as '{artist} - {title}'."),
    )
    for option in reversed(options):
        function = option(function)
    return function


def _verdicts(
    session: Session,
    paths: tuple[Path, ...],
    fields: tuple[str, ...] | None = None,
    *,
    with_all: bool,
    no_cache: bool,
    thorough: bool,
    learn: bool,
    server: str | None,
    flagged: bool,
    online: bool,
    musicbrainz: bool,
    hints: bool,
    hint_pattern: str,
) -> Iterator["Verdict"]:
    from earmark.workflows.identify.every_source import only_read, with_every_source, without_the_ear
    from earmark.workflows.identify.examining import ScanOptions
    from earmark.workflows.identify.scan import scan

    workspace, output = session.workspace, session.output
    wanted = {Source.MUSICBRAINZ: musicbrainz, Source.ACOUSTID: online}
    catalogues = [source for source, is_wanted in wanted.items() if is_wanted and not flagged]
    is_ear_off = with_all and Source.EAR not in workspace.settings.sources
    options = ScanOptions(not no_cache, thorough, fields, server, learn or (with_all and not is_ear_off))
    verdicts = only_read(paths, output) if is_ear_off and not catalogues else scan(workspace, paths, options, output)
    if is_ear_off:
        verdicts = without_the_ear(workspace, verdicts)

    if Source.MUSICBRAINZ in catalogues and not workspace.settings.album_lookup:
        _turn_on_lookup(session)
    pattern = None if flagged else hint_pattern or ("" if hints and not with_all else None)
    if catalogues or pattern is not None:
        from earmark.workflows.lookup.asking import with_other_sources  # it loads an HTTP library

        verdicts = with_other_sources(workspace, verdicts, catalogues, pattern, fields, output, use_cache=not no_cache)
    if with_all:
        verdicts = with_every_source(workspace, paths, verdicts, fields, output)
    return (each for each in verdicts if not flagged or each.flags or each.status == "error")


def _turn_on_lookup(session: Session) -> None:
    from earmark.workflows.lookup.musicbrainz import WHAT_IS_SENT

    settings, question = session.workspace.settings, "MusicBrainz asks for an e-mail or web address to reach you at"
    session.output.note(WHAT_IS_SENT)
    contact = settings.contact
    if not contact and sys.stdin is not None and sys.stdin.isatty():
        contact = click.prompt(question, "", show_default=False, err=True).strip()
    elif not contact:
        session.output.note(f"{question}: earmark settings contact=ADDRESS")
    session.workspace.save(replace(settings, album_lookup=True, contact=contact))


def print_verdict(session: Session, verdict: "Verdict", *, with_sources: bool = False) -> None:
    from earmark.workflows.files.json_records import verdict_record

    lines = []
    if not session.output.as_json:
        name = name_of(verdict.best.tags) if verdict.best and not verdict.is_mix else ""
        reason = in_words(verdict.reason)
        sources = {each.field: each.source for each in verdict.opinion.suggestions if with_sources}
        lines = [
            str(verdict.path),
            f"{name}: {reason}" if name else reason,
            *(f"Flagged: {flag}" for flag in verdict.flags),
            *change_lines(verdict.changes, sources),
            *map(in_words, verdict.opinion.notes),
            *(f"Reference's {line}" for line in change_lines(verdict.corrections)),
        ]
    session.output.row(verdict_record(verdict, with_sources=with_sources), *lines, status=verdict.status)


@click.command()
@paths_argument
@scan_options
@listens
@with_session
def identify(session: Session, paths: tuple[Path, ...], **options: Any) -> None:
    """Recognise files, and show what would change. Writes no music file."""
    counts: Counter[str] = Counter()
    verdicts = []
    for verdict in _verdicts(session, paths, **options):
        counts[verdict.status] += 1
        verdicts.append(verdict)
        print_verdict(session, verdict, with_sources=options["with_all"])
    session.output.summary((", ".join(f"{count:,} {name}" for name, count in counts.items()) or "No music files") + ".")
    _advise(session, verdicts, with_all=options["with_all"])


def _advise(session: Session, verdicts: list["Verdict"], *, with_all: bool) -> None:
    unknown = sum(each.status == "unknown" and each.reason.kind != Why.NOT_A_SONG for each in verdicts)
    if unknown and with_all:
        session.output.summary(f"{need_a_name(unknown)} Try --musicbrainz or --online, or `earmark tags set`.")
    elif unknown:
        session.output.summary(could_not_help(unknown))
    if count := sum(bool(verdict.corrections) for verdict in verdicts):
        session.output.summary(
            f"{count:,} file(s) have better tags than their references: see `earmark reference correct`."
        )


def _parse_fields(_context: click.Context, _option: click.Parameter, text: str | None) -> tuple[str, ...] | None:
    return None if text is None else tuple(map(check_field, text.split(",")))


@click.command()
@paths_argument
@click.option("--fields", metavar="FIELD,...", callback=_parse_fields, help="Write only these fields, and no cover.")
@click.option("--only-empty", is_flag=True, help="Fill only the fields that are empty or placeholders.")
@scan_options
@confirmation_options
@listens
@with_session
def fix(
    session: Session,
    paths: tuple[Path, ...],
    fields: tuple[str, ...] | None,
    only_empty: bool,
    yes: bool,
    dry_run: bool,
    **options: Any,
) -> None:
    """Fix all: write the changes that are sure. Without --all, only those of files that are recognised."""
    from earmark.cli.changing import report, write_confirmed
    from earmark.decide.editing.edits import narrowed, sure_edits
    from earmark.model.changes.edits import COVER, Outcome, Result
    from earmark.model.fields import FIELDS
    from earmark.model.language import tr
    from earmark.workflows.collection.collection import Collection

    verdicts = list(_verdicts(session, paths, fields, **options))
    edits = narrowed(sure_edits(verdicts), fields or (*FIELDS, COVER), only_empty=only_empty)
    planned = {edit.path for edit in edits}
    unticked = Collection(session.workspace).unticked_among(planned)
    edits = [edit for edit in edits if edit.path not in unticked]
    outcomes = [_not_fixed(verdict) for verdict in verdicts if verdict.path not in planned]
    outcomes += [Outcome(path, Result.SKIPPED, "You unticked it in the window") for path in sorted(unticked)]
    with_all = options["with_all"]
    report(session, outcomes, lambda _: {"changes": {}} if with_all else {})
    write_confirmed(session, edits, tr("Fix all"), yes=yes, dry_run=dry_run, with_sources=with_all)
    if not edits:
        session.output.summary("Nothing to fix.")
    _advise(session, verdicts, with_all=options["with_all"])


def _not_fixed(verdict: "Verdict") -> "Outcome":
    from earmark.model.changes.edits import Outcome, Result
    from earmark.model.verdict import Status

    reason = in_words(verdict.reason)
    if verdict.status == Status.ERROR:
        return Outcome(verdict.path, Result.ERROR, reason)
    if verdict.reason.kind != Why.LEFT_ALONE:
        why = {Status.CORRECT: "Already correct", Status.FIXABLE: "It has no empty fields to fill"}
        reason = why.get(verdict.status) or f"{verdict.status.title()}: {reason}"
    return Outcome(verdict.path, Result.SKIPPED, reason)


@click.command()
@paths_argument
@scan_options
@confirmation_options
@listens
@with_session
def accept(session: Session, paths: tuple[Path, ...], yes: bool, dry_run: bool, **options: Any) -> None:
    """Accept the first candidate of each file that needs review. Online matches are learned too."""
    from earmark.cli.changing import confirmed, report, step_of
    from earmark.decide.editing.choices import Choice
    from earmark.model.changes.edits import Outcome, Result
    from earmark.model.language import tr
    from earmark.model.verdict import Status
    from earmark.store.history.journal import OpenBatch
    from earmark.workflows.change import settling

    verdicts = list(_verdicts(session, paths, **options))
    report(session, [Outcome(v.path, Result.ERROR, in_words(v.reason)) for v in verdicts if v.status == Status.ERROR])
    choices = [Choice(v, v.candidates[0], v.changes) for v in verdicts if v.status == Status.REVIEW and not v.is_mix]
    plan = [
        step_of(session, choice.edit, in_words(choice.verdict.reason), with_sources=options["with_all"])
        for choice in choices
    ]
    if not plan:
        session.output.summary("Nothing to accept.")
    elif confirmed(session, plan, f"Accept {len(plan):,} file(s)?", yes=yes, dry_run=dry_run):
        report(session, settling.accept(session.workspace, choices, OpenBatch(tr("Review")), session.output))


COMMANDS = (identify, fix, accept)
