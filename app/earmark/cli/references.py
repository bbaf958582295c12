"""`reference …`: the library of known recordings."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from earmark.cli.output import change_lines
from earmark.cli.session import (
    PATH,
    Session,
    confirmation_options,
    expanded,
    listens,
    paths_argument,
    tag_option,
    with_session,
)
from earmark.model.language import clock, size
from earmark.model.plain_text import joined, readable
from earmark.model.tags import Tags, name_of

if TYPE_CHECKING:
    from earmark.model.reference import Reference

_targets_argument = click.argument("targets", metavar="ID|PATH...", nargs=-1, required=True)


@click.group()
def reference() -> None:
    """Manage the library of recordings that Earmark recognises."""


def _named(session: Session, targets: tuple[str, ...]) -> list["Reference"]:
    """By number, or by the file or folder they were learned from."""
    from earmark.workflows.files.discover import absolute

    library = session.workspace.references
    named: dict[int, Reference] = {}
    for target in targets:
        found = [each for path in expanded([Path(target)]) for each in library.under(absolute(path))] if target else []
        if not found and target.isdecimal() and len(target) < 19:
            found = list(filter(None, [library.get(int(target))]))
        if not found:
            raise click.ClickException(readable(f"No reference has the number or path {target}."))
        named |= {each.id: each for each in found}
    return list(named.values())


def _print(session: Session, each: "Reference", status: str = "") -> None:
    from earmark.workflows.files.json_records import reference_record

    album, flag = joined(each.tags.get("album", [])), f"  [{each.flag}]" if each.flag else ""
    line = f"{each.id:>6}  {clock(each.duration_s):>6}  {name_of(each.tags)}{album and f' ({album})'}{flag}"
    session.output.row(reference_record(each) | ({"status": status} if status else {}), line, status=status)


@reference.command()
@paths_argument
@listens
@with_session
def add(session: Session, paths: tuple[Path, ...]) -> None:
    """Learn well-tagged files."""
    from earmark.cli.changing import report
    from earmark.workflows.references.learning import learn

    report(session, learn(session.workspace, paths, session.output))


@reference.command("list")
@click.argument("words", nargs=-1)
@click.option("--skipped", is_flag=True, help="List the files that taught nothing instead, and why.")
@click.option("--folders", is_flag=True, help="List the folders that a refresh looks through instead.")
@with_session
def list_references(session: Session, words: tuple[str, ...], skipped: bool, folders: bool) -> None:
    """List the references, or those whose tags hold the words."""
    if folders:
        for path in session.workspace.references.sources():
            session.output.row({"path": str(path)}, str(path))
        return
    if skipped:
        for path, reason in session.workspace.references.skipped().items():
            session.output.row({"path": str(path), "reason": reason}, str(path), reason)
        return
    for each in session.workspace.references.find(" ".join(words)):
        _print(session, each)


@reference.command()
@_targets_argument
@with_session
def remove(session: Session, targets: tuple[str, ...]) -> None:
    """Forget references, or whole folders, until they are added again. Their files are left alone."""
    from earmark.workflows.files.discover import absolute
    from earmark.workflows.references.editing import forget

    library = session.workspace.references
    paths = {target: absolute(Path(target)) for target in targets if target}
    empty = {target for target, path in paths.items() if path in library.sources() and not library.under(path)}
    named = _named(session, tuple(target for target in targets if target not in empty))
    folders = [
        path for target, path in paths.items() if target in empty or (library.under(path) and not library.at(path))
    ]
    singles = [each for each in named if not (each.path and any(map(each.path.is_relative_to, folders)))]
    forget(session.workspace, singles, folders)
    for each in named:
        _print(session, each, "removed")


@reference.command()
@paths_argument
@confirmation_options
@with_session
def correct(session: Session, paths: tuple[Path, ...], yes: bool, dry_run: bool) -> None:
    """Give references the tags of these files, where those are better. No music file changes."""
    from earmark.cli.changing import Step, confirmed
    from earmark.workflows.files.json_records import changes_record
    from earmark.workflows.identify.scan import scan
    from earmark.workflows.references import editing

    better = [each for each in scan(session.workspace, paths, progress=session.output) if each.corrections]
    plan = [
        Step(each.path, change_lines(each.corrections), {"changes": changes_record(each.corrections)})
        for each in better
    ]
    if not plan:
        session.output.summary("No reference needs correcting.")
    elif confirmed(session, plan, f"Correct {len(plan):,} reference(s)?", yes=yes, dry_run=dry_run):
        editing.correct(session.workspace, better)
        for verdict in better:
            if (
                verdict.best
                and verdict.best.reference
                and (now := session.workspace.references.get(verdict.best.reference.id))
            ):
                _print(session, now, "updated")


@reference.command()
@_targets_argument
@tag_option
@with_session
def edit(session: Session, targets: tuple[str, ...], values: Tags) -> None:
    """Change references' tags in the library. Their files are left alone."""
    from earmark.workflows.references.editing import retag

    retag(session.workspace, [each.id for each in _named(session, targets)], values)
    for each in _named(session, targets):
        _print(session, each, "updated")


@reference.command()
@_targets_argument
@click.option("--text", default="do not share", show_default=True, help="What the flag says. Empty removes it.")
@with_session
def flag(session: Session, targets: tuple[str, ...], text: str) -> None:
    """Flag references, so that `identify --flagged` finds their copies under any name."""
    from earmark.workflows.references.editing import set_flag

    set_flag(session.workspace, [each.id for each in _named(session, targets)], text)
    for each in _named(session, targets):
        _print(session, each, "updated")


@reference.command()
@with_session
def refresh(session: Session) -> None:
    """Learn what is new or changed in the folders that were added."""
    from earmark.cli.changing import report
    from earmark.workflows.references import learning

    report(session, learning.refresh(session.workspace, session.output))


@reference.command()
@click.option("--scheme", help="Listen to every reference again, with these filters: for instance f1-t1.")
@with_session
def rebuild(session: Session, scheme: str | None) -> None:
    """Make the lookup table anew."""
    from earmark.cli.changing import report
    from earmark.workflows.references import learning

    report(session, learning.rebuild(session.workspace, scheme, session.output))
    session.output.summary(f"Rebuilt, with the scheme {session.workspace.references.scheme.name}.")


@reference.command()
@click.argument("file", type=PATH)
@with_session
def export(session: Session, file: Path) -> None:
    """Save the library as a pack: fingerprints and tags, with no audio and no paths."""
    from earmark.workflows.references.packs import export_pack

    count = export_pack(session.workspace, file := file.absolute(), session.output)
    record = {"path": str(file), "references": count, "bytes": file.stat().st_size}
    session.output.row(record, f"Saved {count:,} reference(s) in {file} ({size(file.stat().st_size)}).")


@reference.command("import")
@click.argument("file", type=PATH)
@with_session
def import_references(session: Session, file: Path) -> None:
    """Add a pack's references to the library."""
    from earmark.workflows.references.packs import import_pack

    added, known = import_pack(session.workspace, file := file.absolute(), session.output)
    record = {"path": str(file), "added": added, "known": known}
    session.output.row(record, f"Imported {added:,} reference(s); {known:,} were already known.")


@reference.command()
@with_session
def stats(session: Session) -> None:
    """Show the library's size."""
    found = session.workspace.references.stats()
    record = {
        "references": found.references,
        "duration": round(found.duration_s, 1),
        "bytes": found.disk_bytes,
        "scheme": found.scheme,
        "dormant": found.dormant,
    }
    lines = [
        f"{found.references:,} reference(s), {clock(found.duration_s)} of music",
        f"{size(found.disk_bytes)} in {session.workspace.home}",
        f"Scheme {found.scheme}" + (f"; {found.dormant:,} dormant in it" if found.dormant else ""),
    ]
    session.output.row(record, *lines)


COMMANDS = (reference,)
