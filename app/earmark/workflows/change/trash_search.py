"""Finding a file again in the trash, where it may have another name, and where a stranger may have its old one."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from earmark import system
from earmark.model.changes.edits import Entry
from earmark.model.errors import FileError
from earmark.store.history.journal import Recipe, spellings_of, with_real_folders
from earmark.tags.replace import digest_of


def place_in_trash(entry: Entry, recipe: Recipe) -> Path | None:
    """Where the very file lies that this entry trashed; None if it is gone."""
    return next((place for place in _places_to_try(entry, recipe) if _holds_it(place, recipe)), None)


def is_from_elsewhere(entry: Entry) -> bool:
    """Whether the trash says that what lies at the entry's target came from another place.

    Journals up to format 3 noted a trashing as a plain move, with nothing else to know the file by.
    """
    origin = entry.moved_to and system.host.trashed_from(entry.moved_to)
    if not origin:
        return False
    return all(path.parts[-len(origin.parts) :] != origin.parts for path in spellings_of(entry.path))


def _places_to_try(entry: Entry, recipe: Recipe) -> Iterator[Path]:
    """The likeliest first. A file keeps its time of modification in the trash."""
    if entry.moved_to:
        yield entry.moved_to
    folders = system.host.trash_folders(with_real_folders(entry.path))
    yield from (folder / entry.path.name for folder in folders)
    for folder in folders:
        with suppress(OSError), os.scandir(folder) as listing:
            times_ns = {each.name: each.stat(follow_symlinks=False).st_mtime_ns for each in listing}
            yield from (folder / name for name, time_ns in times_ns.items() if time_ns == recipe.modified_ns)


def _holds_it(place: Path, recipe: Recipe) -> bool:
    with suppress(OSError, FileError):
        return digest_of(place) == recipe.new_digest
    return False
