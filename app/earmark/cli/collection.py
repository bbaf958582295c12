"""`collection …`: the music that Earmark remembers."""

import functools
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from earmark.cli.output import change_lines
from earmark.cli.session import Session, listens, paths_argument, with_session
from earmark.model.errors import FileError
from earmark.model.language import sentence
from earmark.model.tags import name_of

if TYPE_CHECKING:
    from earmark.workflows.collection.collection import Collection
    from earmark.workflows.collection.entries import Entry


@click.group()
def collection() -> None:
    """Manage the folders that Earmark remembers, here and in the window."""


def _with_collection(command: Callable[..., None]) -> Callable[..., int]:
    """Gives a command the Collection. If the store proves damaged, it is mended, and the command begins again."""

    @with_session
    @functools.wraps(command)
    def run(session: Session, **arguments: Any) -> None:
        from earmark.workflows.collection.collection import Collection
        from earmark.workflows.collection.mending import despite_damage

        music = Collection(session.workspace, session.output)
        despite_damage(session.workspace, session.output, lambda: command(session, music, **arguments))

    return run


def _for_each(session: Session, paths: Iterable[Path], change: Callable[[Path], object]) -> list[Path]:
    """Gives the paths for which the change worked. The others are reported."""
    from earmark.workflows.files.discover import absolute

    changed = []
    for path in map(absolute, paths):
        try:
            change(path)
            changed.append(path)
        except FileError as error:
            _report(session, error)
    return changed


def _report(session: Session, error: FileError) -> None:
    record = {"path": str(error.path), "status": "error", "reason": sentence(error.cause)}
    session.output.row(record, str(error.path), sentence(error.cause), status="error")


def _report_files(session: Session, path: Path, status: str, count: int) -> None:
    session.output.row(
        {"path": str(path), "status": status, "files": count}, f"{path}: {count:,} file(s)", status=status
    )


@collection.command()
@paths_argument
@listens
@_with_collection
def add(session: Session, music: "Collection", paths: tuple[Path, ...]) -> None:
    """Remember folders, and read and hear them. No music file changes."""
    from earmark.wording.advice import holds_no_songs

    added = _for_each(session, paths, music.add)
    for error in music.refresh():
        _report(session, error)
    music.listen()
    for path in added:
        _report_files(session, path, "added", music.count_under(path))
    for found in music.folders_to_ask_about():
        if any(found.folder.is_relative_to(path) for path in added):
            advice = "`earmark collection leave` leaves it alone, and `earmark collection songs` says otherwise."
            session.output.summary(f"{holds_no_songs(found.folder, found.kind)} {advice}")


@collection.command()
@paths_argument
@_with_collection
def remove(session: Session, music: "Collection", paths: tuple[Path, ...]) -> None:
    """Forget folders, and what they taught. No music file changes."""
    _for_each(session, paths, lambda path: _report_files(session, path, "removed", music.remove(path)))


@collection.command()
@_with_collection
def folders(session: Session, music: "Collection") -> None:
    """List the folders that were added."""
    for path in music.folders:
        count = music.count_under(path)
        session.output.row({"path": str(path), "files": count}, f"{path}: {count:,} file(s)")


@collection.command("list")
@click.argument("terms", metavar="[TERM...]", nargs=-1)
@click.option("--new", "only_new", is_flag=True, help="Only the files that have come since `collection seen`.")
@click.option("--stored", is_flag=True, help="Do not look for changes first.")
@_with_collection
def list_files(session: Session, music: "Collection", terms: tuple[str, ...], only_new: bool, stored: bool) -> None:
    """List the files, or those that a search finds, as in the window's search box."""
    from earmark.workflows.collection.mending import has_lost_files
    from earmark.workflows.collection.query import found_by

    if stored and not has_lost_files(session.workspace):
        music.settle()
    else:
        for error in music.refresh():
            session.output.warn(str(error))
        music.listen(waits=False)
    entries = [each for each in found_by(music, terms) if each.file.marks.is_new or not only_new]
    for entry in entries:
        _print(session, entry)
    counts = Counter(entry.status for entry in entries)
    session.output.summary((", ".join(f"{count:,} {name}" for name, count in counts.items()) or "No files") + ".")


def _print(session: Session, entry: "Entry") -> None:
    from earmark.wording.reasons import in_words
    from earmark.workflows.collection.entries import entry_record

    lines = []
    if not session.output.as_json:
        name, reason = name_of(entry.verdict.tags), in_words(entry.verdict.reason)
        place = entry.file.location + ("  (new)" if entry.file.marks.is_new else "")
        lines = [place, f"{name}: {reason}" if name else reason, *change_lines(entry.changes)]
    session.output.row(entry_record(entry), *lines, status=entry.status)


@collection.command()
@_with_collection
def seen(session: Session, music: "Collection") -> None:
    """Nothing is new any more."""
    count = music.mark_seen()
    session.output.row({"files": count}, f"{count:,} file(s) are no longer new.")


@collection.command()
@paths_argument
@click.option("--no-longer", is_flag=True, help="Let the sources propose changes again.")
@_with_collection
def leave(session: Session, music: "Collection", paths: tuple[Path, ...], no_longer: bool) -> None:
    """Leave files or folders alone: nothing is proposed for them, in any command. Editing by hand still works."""
    music.refresh()  # a file may have come or moved since the last look
    status = "freed" if no_longer else "left"
    _for_each(
        session,
        paths,
        lambda path: _report_files(session, path, status, music.leave_path_alone(path, is_left=not no_longer)),
    )
    music.settle()


@collection.command()
@paths_argument
@click.option("--no-longer", is_flag=True, help="Let Earmark judge by their look again.")
@_with_collection
def songs(session: Session, music: "Collection", paths: tuple[Path, ...], no_longer: bool) -> None:
    """Say that folders hold songs, though they look like samples, a studio project, audiobooks, podcasts or memos."""
    music.refresh()
    _for_each(
        session,
        paths,
        lambda path: _report_files(session, path, "noted", music.note_what_it_holds(path, holds_songs=not no_longer)),
    )
    music.settle()


COMMANDS = (collection,)
