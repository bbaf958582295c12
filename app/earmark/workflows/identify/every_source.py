"""Fix all for any paths: what the ear and the catalogues found, with what every other source adds."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from earmark import system
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.verdict import FileFacts, Status, Verdict
from earmark.workflows.files.reading import read_all, read_stamped
from earmark.workflows.identify.judging import Judge
from earmark.workflows.identify.left_alone import LeftAlone
from earmark.workflows.workspace import Workspace


def with_every_source(
    workspace: Workspace, scanned: Iterable[Verdict], fields: Sequence[str] | None, progress: Progress
) -> Iterator[Verdict]:
    """A scan's verdicts as the window would have them. They come once all are scanned, as each rests on the rest."""
    files = []
    for verdict in scanned:
        if verdict.status == Status.ERROR:
            yield verdict
        else:
            files.append(FileFacts.judged(verdict))
    judge = Judge(workspace, fields)
    asked_about = {file.path for file in files}
    for ruling in judge.rulings([*files, *_bystanders(judge, asked_about, progress)], progress):
        yield from (verdict for verdict in ruling.verdicts if verdict.path in asked_about)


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


def _bystanders(judge: Judge, paths: set[Path], progress: Progress) -> Iterator[FileFacts]:
    """The files that lie beside these and were not asked about. They are only witnesses."""
    names: dict[tuple[str, ...], set[str]] = {}
    for path in paths:
        names.setdefault(path.parts[:-1], set()).add(path.name)
    for parts, given in names.items():
        folder = Path(*parts)
        for name in progress.checked(judge.knowledge.surroundings.inside(folder).songs):
            if name not in given and not system.host.is_only_online(folder / name):
                with suppress(FileError):
                    yield FileFacts(folder / name, *read_stamped(folder / name), is_left_alone=True)
