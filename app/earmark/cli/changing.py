"""Commands that change music files show their plan, ask, and report each file."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import click

from earmark.cli.output import change_lines
from earmark.cli.session import Session
from earmark.decide.editing.drafts import edit_of
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import COVER, FileEdit, Outcome, Result
from earmark.model.errors import FileError
from earmark.store.history.journal import OpenBatch
from earmark.wording.reasons import in_words
from earmark.wording.upkeep import would_lose_track
from earmark.workflows.change.saving import save
from earmark.workflows.change.writing import has_other_links
from earmark.workflows.files.discover import absolute
from earmark.workflows.files.json_records import Record, changes_record, outcome_record
from earmark.workflows.files.other_libraries import programs_that_go_by_path
from earmark.workflows.files.reading import Read, read_all


class Step(NamedTuple):
    path: Path
    lines: list[str]
    details: Record


def confirmed(session: Session, plan: Sequence[Step], question: str, *, yes: bool, dry_run: bool) -> bool:
    """If not, each file of the plan is reported as skipped."""
    output, can_ask = session.output, sys.stdin is not None and sys.stdin.isatty()
    asking = can_ask and not (yes or dry_run)
    if asking or not output.as_json:
        for step in plan:
            (output.note if output.as_json else output.summary)(str(step.path), *step.lines)
    if not plan or (yes and not dry_run) or (asking and output.confirm(question)):
        return True
    if dry_run:
        reason = "Dry run: nothing was changed"
    else:
        reason = "Not confirmed" if can_ask else "Nothing was changed: there is no terminal to ask on. Add --yes"
    if output.as_json:
        for step in plan:
            output.row(outcome_record(Outcome(step.path, Result.SKIPPED, reason)) | step.details)
    if not (dry_run or can_ask):
        raise click.ClickException(reason + ".")
    output.summary(reason + ".")
    return False


def note_other_libraries(session: Session, going: Sequence[Path]) -> None:
    """Before files are moved, renamed or trashed."""
    if going and (programs := programs_that_go_by_path(map(absolute, going))):
        session.output.note(would_lose_track(programs))


def report(
    session: Session, outcomes: Iterable[Outcome], details: Callable[[Outcome], Record] = lambda _: {}
) -> set[Path]:
    """Gives the files that were written."""
    counts: Counter[str] = Counter()
    written = set()
    for outcome in outcomes:
        if outcome.result == Result.NOTED:
            session.output.warn(f"{outcome.path}: {outcome.reason}")
            continue
        record = outcome_record(outcome) | details(outcome)
        if outcome.result == Result.WRITTEN:
            written.add(outcome.path)
        counts[record["status"]] += 1
        session.output.row(record, str(outcome.path), *filter(None, [outcome.reason]), status=record["status"])
    if counts:
        session.output.summary(", ".join(f"{count:,} {status}" for status, count in counts.items()) + ".")
    return written


def readable_files(session: Session, paths: Iterable[Path]) -> list[Read]:
    """The others are reported."""
    found = list(read_all(paths, session.output))
    report(session, [Outcome.of_error(error.path, error) for error in found if isinstance(error, FileError)])
    return [read for read in found if not isinstance(read, FileError)]


def step_of(session: Session, edit: FileEdit, *remarks: str, with_sources: bool = False) -> Step:
    rules, notes = {name: ", ".join(each) for name, each in edit.rules.items()}, [*map(in_words, edit.notes)]
    sources = edit.sources if with_sources else {}
    lines = [*remarks, *change_lines(edit.changes, sources or rules)]
    found = edit.described
    lines += change_lines(found, {part: in_words(edit.suggestions[part].reason) for part in found})
    if edit.cover and COVER not in found and (session.workspace.settings.covers or edit.is_own_cover):
        lines.append("Cover: set")
    lines += [*(f"Removed: {key}" for key in sorted(edit.removals)), *[f"→ {edit.new_name}"] * bool(edit.new_name)]
    lines += [*notes, *["Its hard link will be broken"] * has_other_links(edit.path)]
    details: Record = {"changes": changes_record(edit.changes | found, sources), "notes": notes}
    for name in rules.keys() & edit.changes.keys():
        details["changes"][name]["rule"] = rules[name]
    return Step(edit.path, lines, details | ({"to": str(edit.path.with_name(edit.new_name))} if edit.new_name else {}))


def write_drafts(
    session: Session,
    files: list[Read],
    drafts: Mapping[Path, Draft],
    description: str,
    roots: Sequence[Path] = (),
    *,
    yes: bool,
    dry_run: bool,
) -> None:
    """Playlists and links under the `roots` follow a new name."""
    edits = [edit_of(*read, drafts[read[0]]) for read in files if read[0] in drafts]
    if edits := [edit for edit in edits if edit.parts or edit.notes]:
        write_confirmed(session, edits, description, roots, yes=yes, dry_run=dry_run)
    else:
        session.output.summary("Nothing to change.")


def write_confirmed(
    session: Session,
    edits: list[FileEdit],
    description: str,
    roots: Sequence[Path] = (),
    *,
    yes: bool,
    dry_run: bool,
    with_sources: bool = False,
) -> set[Path]:
    plan = [step_of(session, edit, with_sources=with_sources) for edit in edits]
    note_other_libraries(session, [edit.path for edit in edits if edit.new_name])
    if confirmed(session, plan, f"Write {len(plan):,} file(s)?", yes=yes, dry_run=dry_run):
        details = {step.path: step.details for step in plan}
        outcomes = save(session.workspace, edits, OpenBatch(description), session.output, roots)
        return report(session, outcomes, lambda outcome: details.get(outcome.path, {}))
    return set()
