"""The report on a collection's health. It changes nothing."""

from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

from earmark.decide.upkeep.health import Ailment, Problem, ailments_of, album_ailments, name_ailments
from earmark.model.errors import FaultError, FileError
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reasons import Why, because
from earmark.workflows.files.sidecars import cover_beside
from earmark.workflows.identify.hearing import opened_heard_files
from earmark.workflows.upkeep.copies import copy_of, heard_under
from earmark.workflows.workspace import Workspace


def check(workspace: Workspace, paths: Iterable[Path], progress: Progress = UNWATCHED) -> Iterator[Ailment | FileError]:
    """What is wrong with each file and each album, and the files and folders that could not be checked."""
    copies = []
    with opened_heard_files(workspace) as heard:
        for found in heard_under(heard, paths, progress):
            if not isinstance(found, FileError):
                copies.append(copy_of(*found))
                yield from ailments_of(copies[-1])
            elif isinstance(found, FaultError) or not found.path.is_file():
                yield found
            else:
                yield Ailment((found.path,), Problem.DAMAGED, because(Why.FAILED, cause=found.cause))
    yield from album_ailments(copies, lambda path: bool(cover_beside(path)))
    yield from name_ailments(copies, date.today().year)
