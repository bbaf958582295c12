"""Reading files' tags without listening to them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from earmark import system
from earmark.decide.text.code_pages import repairs_for
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags, Tags
from earmark.tags.reading import read_tags
from earmark.tags.source import as_file_errors
from earmark.workflows.files.discover import discover, is_music_name

Read = tuple[Path, FileTags, Stamp]

_MOST_NEIGHBOURS = 40


def stamp_of(path: Path) -> Stamp:
    with as_file_errors(path):
        try:
            return system.host.stamp(path)
        except FileNotFoundError as error:
            cause = tr("it is a link to a file that does not exist") if path.is_symlink() else tr("it does not exist")
            raise FileError(path, cause) from error


def read_stamped(path: Path) -> tuple[FileTags, Stamp]:
    """The stamp is taken first, so that a change during the reading shows later."""
    stamp = stamp_of(path)
    return with_repairs(path, read_tags(path)), stamp


def with_repairs(path: Path, found: FileTags) -> FileTags:
    """The file's tags with the readings of any that are garbled."""
    repairs = repairs_for(found.tags, lambda: tags_beside(path))
    return replace(found, repairs=repairs) if repairs else found


def tags_beside(path: Path) -> list[Tags]:
    """Of a sample of the files in its folder."""
    try:
        return _tags_in(path.parent, stamp_of(path.parent))
    except FileError:
        return []


@lru_cache(8)
def _tags_in(folder: Path, _stamp: Stamp) -> list[Tags]:
    found = []
    with suppress(OSError):
        names = sorted(filter(is_music_name, os.listdir(folder)))  # noqa: PTH208
        for name in names[:: len(names) // _MOST_NEIGHBOURS + 1]:
            with suppress(FileError):
                if not system.host.is_only_online(folder / name):
                    found.append(read_tags(folder / name).tags)
    return found


def read_all(paths: Iterable[Path], progress: Progress = UNWATCHED) -> Iterator[Read | FileError]:
    files, errors = discover(paths, progress)
    yield from errors
    for done, path in enumerate(files):
        progress.report(done, len(files))
        try:
            yield path, *read_stamped(path)
        except FileError as error:
            yield error
