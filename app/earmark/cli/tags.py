"""`tags …`: showing and editing."""

from pathlib import Path

import click

from earmark.cli.session import Session, confirmation_options, paths_argument, tag_option, with_session
from earmark.decide.text.code_pages import CODE_PAGES
from earmark.model.errors import FileError
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import sentence, tr
from earmark.model.plain_text import joined
from earmark.model.tags import Tags


@click.group()
def tags() -> None:
    """Show tags, or edit them by hand."""


@tags.command()
@paths_argument
@click.option("--all", "with_other", is_flag=True, help="Also the frames and whole tags that are not fields.")
@with_session
def show(session: Session, paths: tuple[Path, ...], with_other: bool) -> None:
    """Show each file's tags, with the repaired reading of text in an old encoding."""
    from earmark.tags.inventory import read_frames
    from earmark.workflows.files.reading import read_all

    for found in read_all(paths, session.output):
        if isinstance(found, FileError):
            record = {"path": str(found.path), "tags": {}, "status": "error", "reason": sentence(found.cause)}
            session.output.row(record, str(found.path), sentence(found.cause), status="error")
            continue
        path, stored, _ = found
        lines = [
            f"{FIELD_LABELS[name]}: {joined(values)}"
            + (f"  (repaired: {joined(stored.repairs[name])})" if name in stored.repairs else "")
            for name, values in stored.tags.items()
        ]
        shown: dict[str, object] = {
            "path": str(path),
            "tags": stored.tags,
            "repairs": stored.repairs,
            "cover": stored.has_cover,
        }
        if with_other:
            other = [frame for frame in read_frames(path) if not frame.is_field]
            shown["other"] = [{"key": frame.key, "value": frame.value} for frame in other]
            lines += [f"{frame.key} = {frame.value}" for frame in other]
        session.output.row(shown, str(path), *(lines or ["No tags"]))


@tags.command("set")
@paths_argument
@tag_option
@confirmation_options
@with_session
def set_tags(session: Session, paths: tuple[Path, ...], values: Tags, yes: bool, dry_run: bool) -> None:
    """Set fields in every file, as one batch."""
    from earmark.cli.changing import readable_files, write_confirmed
    from earmark.decide.editing.edits import edit_by_hand

    edits = [edit_by_hand(*read, values) for read in readable_files(session, paths)]
    write_confirmed(session, edits, tr("Edit by hand"), yes=yes, dry_run=dry_run)


@tags.command()
@paths_argument
@click.option("--code-page", type=click.Choice(list(CODE_PAGES)), help="By default, the one that is detected.")
@confirmation_options
@with_session
def repair(session: Session, paths: tuple[Path, ...], code_page: str | None, yes: bool, dry_run: bool) -> None:
    """Rewrite garbled text, which was stored in an old code page, as Unicode."""
    from earmark.cli.changing import readable_files, write_confirmed
    from earmark.decide.editing.edits import edit_repairing
    from earmark.workflows.identify.left_alone import LeftAlone

    files, left_alone = readable_files(session, paths), LeftAlone(session.workspace)
    is_by_hand = code_page is not None  # a detected one is Earmark's proposal
    edits = [edit_repairing(*read, code_page or "") for read in files if is_by_hand or read[0] not in left_alone]
    if edits := [edit for edit in edits if edit.changes]:
        write_confirmed(session, edits, tr("Repair text"), yes=yes, dry_run=dry_run)
    else:
        session.output.summary("Nothing to repair.")


@tags.command()
@paths_argument
@click.option("--key", "keys", metavar="KEY", multiple=True, required=True, help="As `tags show --all` gives it.")
@confirmation_options
@with_session
def remove(session: Session, paths: tuple[Path, ...], keys: tuple[str, ...], yes: bool, dry_run: bool) -> None:
    """Remove frames or whole tags, as one batch. All else stays byte for byte."""
    from earmark.cli.changing import readable_files, write_drafts
    from earmark.model.changes.draft import Draft
    from earmark.tags.inventory import read_frames

    files = readable_files(session, paths)
    held = {path: frozenset(each.key for each in read_frames(path) if each.is_among(keys)) for path, *_ in files}
    drafts = {path: Draft(removals=found) for path, found in held.items()}
    write_drafts(session, files, drafts, tr("Remove frames"), yes=yes, dry_run=dry_run)


COMMANDS = (tags,)
