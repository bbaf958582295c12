"""The files that Duplicates and Health are asked about, as heard."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from earmark.decide.upkeep.best_copy import Copy
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.store.collection.hearings import HeardFile
from earmark.workflows.files.discover import absolute, discover
from earmark.workflows.identify.hearing import HeardFiles


def heard_under(
    heard: HeardFiles, paths: Iterable[Path], progress: Progress
) -> Iterator[tuple[Path, HeardFile] | FileError]:
    """Each music file at or under the paths, once. What the collection has heard is not decoded again."""
    roots = [absolute(path) for path in paths]
    files, errors = discover(roots, progress)
    yield from errors
    for path, known in heard.of_all(one_name_each(files), progress):
        yield known if isinstance(known, FileError) else (path, known)
    heard.forget_vanished(roots, files)


def copy_of(path: Path, known: HeardFile) -> Copy:
    hearing = known.hearing
    return Copy(
        path, known.stamp, known.file_tags, hearing.duration_s, hearing.audible_s, hearing.encoding, hearing.condition
    )


def one_name_each(files: list[Path]) -> list[Path]:
    """A link and its target are one file: trashing either as a duplicate would gain nothing, or lose both."""
    by_identity: dict[object, Path] = {}
    for path in sorted(files, key=os.path.islink):
        identity: object = path
        with suppress(OSError):
            status = path.stat()
            identity = (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)
        by_identity.setdefault(identity, path)
    return list(by_identity.values())
