"""The way from any paths to verdicts: discover, read and listen (or remember), judge.

This is what commands do with the paths that they are given. It adds nothing to the collection.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from earmark.decide.albums.grouping import album_folder
from earmark.model.errors import FileError, StoppedError
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.verdict import FileFacts, Verdict
from earmark.store.collection.verdicts import Judgement
from earmark.workflows.files.discover import absolute, discover
from earmark.workflows.identify.examining import Examined, ScanOptions, examinations
from earmark.workflows.identify.judging import Judge
from earmark.workflows.identify.left_alone import LeftAlone
from earmark.workflows.identify.remembering import Remembered
from earmark.workflows.identify.self_teaching import teach_first
from earmark.workflows.libraries import reach_server
from earmark.workflows.workspace import Workspace

_USUAL = ScanOptions()


def scan(
    workspace: Workspace, paths: Iterable[Path], options: ScanOptions = _USUAL, progress: Progress = UNWATCHED
) -> Iterator[Verdict]:
    """One verdict for each file. One whose album depends on the rest of its folder comes once that has been heard."""
    left_alone = LeftAlone(workspace)
    for verdict in _verdicts(workspace, [absolute(path) for path in paths], options, progress):
        yield left_alone.heeded(verdict)


def _verdicts(workspace: Workspace, paths: list[Path], options: ScanOptions, progress: Progress) -> Iterator[Verdict]:
    files, errors = discover(paths, progress)
    yield from (Verdict.failed(error.path, error.cause) for error in errors)
    if options.learn:
        options = replace(options, fresh=teach_first(workspace, paths, files, progress))
    server = reach_server(workspace, options.server, progress) if files else None
    workspace.indexer.update(progress)
    judge = Judge(workspace, options.fields, has_server=server is not None)
    remembered = Remembered(workspace, judge, options)
    if files and options.use_cache and not server:  # a server does not say which of its references were edited
        yield from remembered.recall(files, progress)
        files = remembered.unjudged
        if not files:
            return
    by_album = _ByAlbum(workspace, judge, remembered, use_cache=options.use_cache)
    yield from by_album.verdicts(files, examinations(workspace, files, options, server, progress))


@dataclass(slots=True)
class _AlbumSoFar:
    """The files of one folder, with its discs, that have been examined."""

    files: dict[Path, FileFacts] = field(default_factory=dict)
    verdicts: dict[Path, Verdict] = field(default_factory=dict)
    held: list[Path] = field(default_factory=list)  # their verdicts wait for the rest


class _ByAlbum:
    """Judges each file as it is examined, and holds back those whose album the rest of the folder may change."""

    def __init__(self, workspace: Workspace, judge: Judge, remembered: Remembered, *, use_cache: bool) -> None:
        self._workspace, self._judge, self._remembered, self._use_cache = workspace, judge, remembered, use_cache
        self._albums: dict[Path, _AlbumSoFar] = defaultdict(_AlbumSoFar)

    def verdicts(self, files: list[Path], examined: Iterator[Examined]) -> Iterator[Verdict]:
        folder_of = cache(album_folder)
        awaited = Counter(folder_of(path.parent) for path in files)
        try:
            for path, found in examined:
                folder = folder_of(path.parent)
                if isinstance(found, FileError):
                    yield Verdict.failed(path, found.cause)
                else:
                    yield from self._on_its_own(FileFacts.examined(path, found), self._albums[folder])
                awaited[folder] -= 1
                if not awaited[folder]:
                    yield from self._finish(folder)
        except StoppedError:
            for folder in list(self._albums):
                yield from self._finish(folder)
            raise

    def _on_its_own(self, file: FileFacts, album: _AlbumSoFar) -> Iterator[Verdict]:
        verdict = self._judge.verdict(file)
        album.files[file.path], album.verdicts[file.path] = file, verdict
        if verdict.opinion.depends_on_album:
            album.held.append(file.path)
        else:
            yield verdict

    def _finish(self, folder: Path) -> Iterator[Verdict]:
        album = self._albums.pop(folder, _AlbumSoFar())
        if album.held:
            files = self._examined_earlier(album) | album.files
            together = {verdict.path: verdict for verdict in self._judge.verdicts(list(files.values()))}
            for path in album.held:
                album.verdicts[path] = together[path]
                yield together[path]
        judgements = [
            Judgement(verdict, self._judge.grounds_of(album.files[path], verdict))
            for path, verdict in album.verdicts.items()
        ]
        self._remembered.keep(folder, judgements)

    def _examined_earlier(self, album: _AlbumSoFar) -> dict[Path, FileFacts]:
        """The folder's files that are not being scanned, as far as earlier scans know them."""
        discs = {path.parent for path in album.files}
        with self._workspace.only_saving_time():
            earlier = self._workspace.files.examinations_beside(album.held[0]) if self._use_cache else {}
            return {
                path: FileFacts.examined(path, examination)
                for path, examination in earlier.items()
                if path.parent in discs and path.exists()
            }
        return {}
