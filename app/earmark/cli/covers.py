"""`cover …`."""

from collections.abc import Iterator
from pathlib import Path

import click

from earmark.cli.session import PATH, Session, confirmation_options, paths_argument, with_session
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import COVER, Outcome
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.tags import Cover


@click.group()
def cover() -> None:
    """Show, set, shrink, remove or save front covers."""


def _covers(session: Session, paths: list[Path]) -> Iterator[tuple[Path, Cover | None]]:
    from earmark.cli.changing import report
    from earmark.tags.reading import read_cover

    for path in paths:
        try:
            yield path, read_cover(path)
        except FileError as error:
            report(session, [Outcome.of_error(path, error)])


@cover.command()
@paths_argument
@with_session
def show(session: Session, paths: tuple[Path, ...]) -> None:
    """Show each cover's size and type."""
    from earmark.cli.changing import readable_files
    from earmark.workflows.files.pictures import description, dimensions

    for path, found in _covers(session, [read[0] for read in readable_files(session, paths)]):
        width, height = dimensions(found) if found else (0, 0)
        facts = found and {"type": found.mime, "width": width, "height": height, "bytes": len(found.data)}
        session.output.row(
            {"path": str(path), "cover": facts}, str(path), description(found, width, height) if found else "No cover"
        )


@cover.command("set")
@paths_argument
@click.option("--image", metavar="FILE", type=PATH, required=True, help="A JPEG or PNG picture.")
@confirmation_options
@with_session
def set_cover(session: Session, paths: tuple[Path, ...], image: Path, yes: bool, dry_run: bool) -> None:
    """Give every file this front cover, in place of its own."""
    from earmark.cli.changing import readable_files, write_drafts
    from earmark.workflows.files.pictures import load_picture

    draft, files = Draft(cover=load_picture(image.absolute())), readable_files(session, paths)
    write_drafts(session, files, {read[0]: draft for read in files}, tr("Set the cover"), yes=yes, dry_run=dry_run)


@cover.command()
@paths_argument
@confirmation_options
@with_session
def remove(session: Session, paths: tuple[Path, ...], yes: bool, dry_run: bool) -> None:
    """Remove the front cover. Other pictures stay."""
    from earmark.cli.changing import readable_files, write_drafts

    draft, files = Draft(removals=frozenset({COVER})), readable_files(session, paths)
    write_drafts(session, files, {read[0]: draft for read in files}, tr("Remove the cover"), yes=yes, dry_run=dry_run)


@cover.command()
@paths_argument
@click.option(
    "--size",
    "side",
    type=click.IntRange(16, 10_000),
    default=600,
    show_default=True,
    help="The longer side, in pixels.",
)
@confirmation_options
@with_session
def shrink(session: Session, paths: tuple[Path, ...], side: int, yes: bool, dry_run: bool) -> None:
    """Make larger covers this small, as JPEGs."""
    from earmark.cli.changing import readable_files, write_drafts
    from earmark.workflows.files.pictures import shrunk_covers

    files = readable_files(session, paths)
    smaller = shrunk_covers(_covers(session, [read[0] for read in files]), side)
    drafts = {path: Draft(cover=each) for path, each in smaller.items()}
    write_drafts(session, files, drafts, tr("Shrink the cover"), yes=yes, dry_run=dry_run)


@cover.command()
@paths_argument
@click.option("--to", "target", metavar="FILE", type=PATH, help="By default, cover.jpg or cover.png in each folder.")
@with_session
def save(session: Session, paths: tuple[Path, ...], target: Path | None) -> None:
    """Save covers as pictures. Only a file named with --to is ever replaced."""
    from earmark.cli.changing import readable_files, report
    from earmark.model.changes.edits import Result
    from earmark.workflows.files.pictures import save_picture

    for path, found in _covers(session, [read[0] for read in readable_files(session, paths)]):
        to = (
            target.absolute()
            if target
            else path.with_name("cover.png" if found and found.mime == "image/png" else "cover.jpg")
        )
        if not found or (not target and to.exists()):
            report(
                session, [Outcome(path, Result.SKIPPED, f"{to.name} is already there" if found else "It has no cover")]
            )
            continue
        save_picture(to, found)
        session.output.row({"path": str(path), "to": str(to), "status": "written"}, str(to), status="written")
        if target:
            return


COMMANDS = (cover,)
