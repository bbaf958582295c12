"""Fix all for any paths: what the ear and the catalogues found, with what every other source adds."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from earmark import system
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.verdict import FileFacts, Status, Verdict
from earmark.workflows.files.discover import absolute
from earmark.workflows.files.reading import read_all, read_stamped
from earmark.workflows.identify.judging import Judge
from earmark.workflows.identify.left_alone import LeftAlone
from earmark.workflows.workspace import Workspace


def with_every_source(
    workspace: Workspace,
    paths: Iterable[Path],
    scanned: Iterable[Verdict],
    fields: Sequence[str] | None,
    progress: Progress,
) -> Iterator[Verdict]:
    """The verdicts of a scan of these paths, as the window would have them. Each rests on all, so they come last."""
    files = []
    for verdict in scanned:
        if verdict.status == Status.ERROR:
            yield verdict
        else:
            files.append(FileFacts.judged(verdict))
    judge = Judge(workspace, fields)
    folders = {path.parent for path in map(absolute, paths) if not os.path.isdir(path)}  # noqa: PTH112 - never raises
    bystanders = {file.path: file for file in _bystanders(judge, folders, files, progress)}
    for ruling in judge.rulings([*files, *bystanders.values()], progress):
        yield from (verdict for verdict in ruling.verdicts if not (bystanders and verdict.path in bystanders))


def without_the_ear(workspace: Workspace, scanned: Iterable[Verdict]) -> Iterator[Verdict]:
    """A scan's verdicts with only the lengths kept of what was heard, for when the ear is switched off."""
    judge, left_alone = Judge(workspace), LeftAlone(workspace)
    for each in scanned:
        facts = FileFacts(each.path, each.file_tags, each.stamp, each.duration_s)
        yield each if each.status == Status.ERROR else left_alone.heeded(judge.verdict(facts))


def only_read(paths: Iterable[Path], progress: Progress) -> Iterator[Verdict]:
    """In place of a scan, where nothing needs the files' sound."""
    for found in read_all(paths, progress):
        yield Verdict.failed(found.path, found.cause) if isinstance(found, FileError) else Verdict.waiting(*found)


def _bystanders(judge: Judge, folders: set[Path], files: list[FileFacts], progress: Progress) -> Iterator[FileFacts]:
    """The files in these folders that were not asked about. They are only witnesses."""
    asked_about = {file.path for file in files} if folders else set()
    for folder in folders & {path.parent for path in asked_about}:
        for name in progress.checked(judge.knowledge.surroundings.inside(folder).songs):
            path = folder / name
            if path not in asked_about and not system.host.is_only_online(path):
                with suppress(FileError):
                    yield FileFacts(path, *read_stamped(path), is_left_alone=True)
