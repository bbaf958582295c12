"""Reading files' tags without listening to them."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from earmark.model.edits import FileEdit
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags, Tags, exact_changes
from earmark.tags.reading import read_tags
from earmark.tags.source import as_file_errors
from earmark.workflows.discover import discover

Read = tuple[Path, FileTags, Stamp]


def stamp_of(path: Path) -> Stamp:
    with as_file_errors(path):
        try:
            return Stamp.of(path)
        except FileNotFoundError as error:
            cause = tr("it is a link to a file that does not exist") if path.is_symlink() else tr("it does not exist")
            raise FileError(path, cause) from error


def read_stamped(path: Path) -> tuple[FileTags, Stamp]:
    """The stamp is taken first, so that a change during the reading shows later."""
    stamp = stamp_of(path)
    return read_tags(path), stamp


def read_all(paths: Iterable[Path], progress: Progress = UNWATCHED) -> Iterator[Read | FileError]:
    files, errors = discover(paths, progress)
    yield from errors
    for done, path in enumerate(files):
        progress.report(done, len(files))
        try:
            yield path, *read_stamped(path)
        except FileError as error:
            yield error


def edit_by_hand(path: Path, file_tags: FileTags, stamp: Stamp, values: Tags) -> FileEdit:
    return FileEdit(path, stamp, file_tags.tags, exact_changes(file_tags.tags, values))
