"""The report on a collection's health. It changes nothing."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from earmark.decide.upkeep.health import Ailment, Problem, ailments_of, album_ailments
from earmark.model.errors import FaultError, FileError
from earmark.model.language import sentence
from earmark.model.progress import UNWATCHED, Progress
from earmark.workflows.files.discover import absolute, discover
from earmark.workflows.files.sidecars import cover_beside
from earmark.workflows.upkeep.duplicate_search import one_name_each
from earmark.workflows.upkeep.hearing import heard, opened_ears
from earmark.workflows.workspace import Workspace


def check(workspace: Workspace, paths: Iterable[Path], progress: Progress = UNWATCHED) -> Iterator[Ailment | FileError]:
    files, errors = discover(roots := [absolute(path) for path in paths], progress)
    yield from errors
    copies = []
    with opened_ears(workspace, progress) as ears:
        for found in heard(ears, one_name_each(files), roots, workspace.settings.worker_count, progress):
            if not isinstance(found, FileError):
                copies.append(found[1])
                yield from ailments_of(found[1])
            elif isinstance(found, FaultError) or not found.path.is_file():
                yield found
            else:
                yield Ailment((found.path,), Problem.DAMAGED, sentence(found.cause))
    yield from album_ailments(copies, lambda path: bool(cover_beside(path)))
