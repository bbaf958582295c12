"""`duplicates`, `organize` and `check`."""

from pathlib import Path

import click

from earmark.cli.session import PATH, Session, confirmation_options, paths_argument, with_session
from earmark.model.errors import FileError
from earmark.model.language import sentence, tr
from earmark.wording.reasons import in_words


@click.command()
@paths_argument
@click.option("--share-tags", is_flag=True, help="Give every copy the best copy's tags.")
@click.option("--trash", is_flag=True, help="Move all but the best copy to the trash.")
@click.option("--across-albums", is_flag=True, help="Count one recording on two albums as a duplicate too.")
@confirmation_options
@with_session
def duplicates(
    session: Session,
    paths: tuple[Path, ...],
    share_tags: bool,
    trash: bool,
    across_albums: bool,
    yes: bool,
    dry_run: bool,
) -> None:
    """Find files that hold the same recording. Needs no reference."""
    from earmark import system
    from earmark.cli.changing import Step, confirmed, note_other_libraries, report, write_confirmed
    from earmark.decide.upkeep.best_copy import Hold
    from earmark.decide.upkeep.duplicates import shared_tags
    from earmark.store.history.journal import OpenBatch
    from earmark.wording.upkeep import WHY_HELD
    from earmark.workflows.change.trashing import NO_TRASH, OWN_FOLDER
    from earmark.workflows.files.discover import absolute
    from earmark.workflows.upkeep.duplicate_removal import refreshed, trash_others
    from earmark.workflows.upkeep.duplicate_search import find_duplicates

    output, groups = session.output, []
    for found in find_duplicates(session.workspace, paths, output):
        if isinstance(found, FileError):
            output.warn(str(found))
            continue
        if found.hold and not (across_albums and found.hold == Hold.OTHER_ALBUMS):
            output.summary(f"{WHY_HELD[found.hold]}, and so left alone:", *(str(copy.path) for copy in found.copies))
            continue
        groups.append(found)
        record = {
            "paths": [str(copy.path) for copy in found.copies],
            "keep": str(found.keep.path),
            "reason": in_words(found.reason),
            "album": found.album or None,
        }
        output.row(
            record,
            f"Keep {found.keep.path} ({in_words(found.reason)})",
            *(f"same {copy.path}" for copy in found.others),
        )
    output.summary(f"{len(groups):,} recording(s) with more than one copy.")
    if share_tags:
        edits = shared_tags(groups, session.workspace.settings.fields)
        written = write_confirmed(session, edits, tr("Share tags"), yes=yes, dry_run=dry_run)
        groups = [refreshed(group, written) for group in groups]
    if trash:
        plan = [
            Step(copy.path, ["→ trash" if system.host.can_recycle(copy.path) else f"→ {OWN_FOLDER}. {NO_TRASH}"], {})
            for group in groups
            for copy in group.others
        ]
        note_other_libraries(session, [step.path for step in plan])
        if confirmed(session, plan, f"Move {len(plan):,} file(s) to the trash?", yes=yes, dry_run=dry_run):
            batch, roots = OpenBatch(tr("Duplicates")), map(absolute, paths)
            report(session, trash_others(session.workspace, groups, batch, roots, output))


@click.command()
@paths_argument
@click.option("--to", "target", metavar="DIR", type=PATH, required=True, help="The folder to move them into.")
@click.option("--pattern", help="By default, '{albumartist}/{album}/{tracknumber} {title}'.")
@click.option("--copy", "copies", is_flag=True, help="Copy instead of moving, as for a phone or a stick.")
@confirmation_options
@with_session
def organize(
    session: Session, paths: tuple[Path, ...], target: Path, pattern: str | None, copies: bool, yes: bool, dry_run: bool
) -> None:
    """Rename and move files by their tags, as one batch."""
    from earmark.cli.changing import Step, confirmed, note_other_libraries, report
    from earmark.decide.editing.file_names import DEFAULT_PATTERN
    from earmark.model.changes.edits import Aim, Outcome, Result
    from earmark.store.history.journal import OpenBatch
    from earmark.workflows.files.discover import absolute
    from earmark.workflows.files.reading import read_all
    from earmark.workflows.upkeep.organising import organise, plan_moves

    found = list(read_all(paths, session.output))
    files = [each for each in found if not isinstance(each, FileError)]
    aim = Aim(absolute(target), DEFAULT_PATTERN if pattern is None else pattern, copies)
    plan = plan_moves(session.workspace, files, aim, session.output)
    targets = {move.path: move.target for move in plan}

    def details(outcome: Outcome) -> dict[str, object]:
        return {"to": (to := targets.get(outcome.path)) and str(to)}

    left = [Outcome(each.path, Result.ERROR, sentence(each.cause)) for each in found if isinstance(each, FileError)]
    report(
        session,
        left + [Outcome(move.path, Result.SKIPPED, in_words(move.obstacle)) for move in plan if move.obstacle],
        details,
    )
    moves = [move for move in plan if not move.obstacle]
    steps = [Step(move.path, [f"→ {move.target}"], {"to": str(move.target), "status": "planned"}) for move in moves]
    note_other_libraries(session, [] if copies else [step.path for step in steps])
    if confirmed(session, steps, f"{'Copy' if copies else 'Move'} {len(steps):,} file(s)?", yes=yes, dry_run=dry_run):
        batch, roots = OpenBatch(tr("Copy") if copies else tr("Organise")), [*map(absolute, paths)]
        report(session, organise(session.workspace, plan, aim, batch, roots, session.output), details)


@click.command()
@paths_argument
@with_session
def check(session: Session, paths: tuple[Path, ...]) -> None:
    """Report incomplete or untidy albums, and files that are damaged or not what they seem. Changes nothing."""
    from earmark.workflows.upkeep import checking

    count = 0
    for found in checking.check(session.workspace, paths, session.output):
        if isinstance(found, FileError):
            session.output.warn(str(found))
            continue
        count += 1
        record = {
            "paths": list(map(str, found.paths)),
            "problem": found.problem.value,
            "reason": in_words(found.reason),
        }
        place = found.paths[0].parent if found.paths[1:] else found.paths[0]
        session.output.row(
            record, str(place), f"{in_words(found.reason)}. Try `earmark {_REMEDIES.get(found.problem, 'duplicates')}`."
        )
    session.output.summary(f"{count:,} finding(s).")


_REMEDIES = {"missing_tracks": "identify --musicbrainz", "mixed_tags": "tidy", "no_cover": "cover set"}
COMMANDS = (duplicates, organize, check)
