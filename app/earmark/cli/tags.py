"""`tags show` and `tags set`."""

from pathlib import Path

import click

from earmark.cli.session import Session, confirmation_options, paths_argument, tag_option, with_session
from earmark.model.errors import FileError
from earmark.model.language import joined, sentence, tr
from earmark.model.tags import FIELD_LABELS, Tags


@click.group()
def tags() -> None:
    """Show tags, or edit them by hand."""


@tags.command()
@paths_argument
@with_session
def show(session: Session, paths: tuple[Path, ...]) -> None:
    """Show each file's tags, with the repaired reading of text in an old encoding."""
    from earmark.workflows.reading import read_all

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
        shown = {"path": str(path), "tags": stored.tags, "repairs": stored.repairs, "cover": stored.has_cover}
        session.output.row(shown, str(path), *(lines or ["No tags"]))


@tags.command("set")
@paths_argument
@tag_option
@confirmation_options
@with_session
def set_tags(session: Session, paths: tuple[Path, ...], values: Tags, yes: bool, dry_run: bool) -> None:
    """Set fields in every file, as one batch."""
    from earmark.cli.changing import report, write_confirmed
    from earmark.model.edits import Outcome
    from earmark.workflows.reading import edit_by_hand, read_all

    found = list(read_all(paths, session.output))
    report(session, [Outcome.of_error(error.path, error) for error in found if isinstance(error, FileError)])
    edits = [edit_by_hand(*read, values) for read in found if not isinstance(read, FileError)]
    write_confirmed(session, edits, tr("Edit by hand"), yes=yes, dry_run=dry_run)


COMMANDS = (tags,)
