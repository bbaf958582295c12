"""Reading files and comparing them with the library, in the workers, unless that has been done already."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.reference import Reference
from earmark.model.verdict import Examination
from earmark.workflows.files.reading import read_stamped, stamp_of
from earmark.workflows.libraries import Server, generation_of, without_server
from earmark.workflows.workers.pool import Call, in_workers
from earmark.workflows.workers.tasks import examine, needs_whole_file
from earmark.workflows.workspace import Workspace

PROBED_WHOLE_BYTES = 16 << 20  # in a larger file, seeking to the probes is quicker than reading it through

Examined = tuple[Path, Examination | FileError]


@dataclass(frozen=True, slots=True)
class ScanOptions:
    use_cache: bool = True
    thorough: bool = False
    fields: tuple[str, ...] | None = None  # instead of the settings'
    server: str | None = None  # likewise; empty for none
    learn: bool = False  # the well-tagged files among them
    fresh: frozenset[Path] = frozenset()  # examined by this very scan, and so reused even without the cache


def examinations(
    workspace: Workspace, files: list[Path], options: ScanOptions, server: Server | None, progress: Progress
) -> Iterator[Examined]:
    """Each file's examination, or what is wrong with the file. Those that are remembered come first."""
    progress.report(0, len(files))
    for done, examined in enumerate(_remembered_or_new(workspace, files, options, server, progress), 1):
        yield examined
        progress.report(done, len(files))


def remembered(workspace: Workspace, path: Path) -> Examination | None:
    """The file's last examination, whether or not the file has changed since."""
    with workspace.only_saving_time():
        return workspace.files.examination(path)
    return None


def remember(workspace: Workspace, path: Path, examination: Examination) -> None:
    with workspace.only_saving_time():
        workspace.files.note_examined(path, examination)


def is_in_question(workspace: Workspace, examination: Examination) -> bool:
    """Whether probes no longer suffice, because the file's title or its reference's has been edited since."""

    def reference_of(track: int) -> Reference | None:
        served = examination.served.get(track)
        return Reference(track, served.tags, 0.0) if served else workspace.references.get(track)

    return needs_whole_file(examination.file_tags, examination.recognition, reference_of)


def _remembered_or_new(
    workspace: Workspace, files: list[Path], options: ScanOptions, server: Server | None, progress: Progress
) -> Iterator[Examined]:
    workspace.indexer.update(progress)
    generation = generation_of(workspace.references.generation, server)
    thorough = options.thorough or workspace.settings.thorough
    calls: list[Call] = []
    read_ahead: dict[Path, int] = {}
    for path in files:
        try:
            earlier = (
                _of_the_same_file(workspace, path, thorough) if options.use_cache or path in options.fresh else None
            )
        except FileError as error:
            yield path, error
            continue
        if earlier and earlier.generation == generation and not is_in_question(workspace, earlier):
            yield path, earlier
            continue
        progress.check()
        calls.append((path, (workspace.home, thorough, earlier, server)))
        may_need_no_audio = earlier and earlier.recognition.probes
        if not may_need_no_audio:
            read_ahead[path] = PROBED_WHOLE_BYTES

    has_warned = False
    with closing(in_workers(examine, calls, workspace.settings.worker_count, progress, read_ahead)) as results:
        for path, found in results:
            if isinstance(found, Examination):
                remember(workspace, path, found)
                if found.server_trouble and server and not has_warned:
                    progress.warn(without_server(found.server_trouble))
                    has_warned = True
            yield path, found


def _of_the_same_file(workspace: Workspace, path: Path, thorough: bool) -> Examination | None:
    """The last examination, if the file is unchanged and that was thorough enough. The library may have changed."""
    earlier = remembered(workspace, path)
    if not earlier or earlier.stamp != stamp_of(path) or (thorough and not earlier.recognition.thorough):
        return None
    if not earlier.stamp.changed_ns:  # on this drive, an edit that keeps size and time would not show
        return replace(earlier, file_tags=read_stamped(path)[0])
    return earlier
