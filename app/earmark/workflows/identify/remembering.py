"""Giving an album the verdicts of an earlier scan, while nothing that they rest on has changed."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from pathlib import Path

import msgspec

from earmark import system
from earmark.decide.albums.grouping import album_folder
from earmark.model.language import language
from earmark.model.progress import Progress
from earmark.model.stamp import Stamp
from earmark.model.verdict import Verdict
from earmark.system.program import program_digest
from earmark.workflows.files.discover import is_music_name
from earmark.workflows.identify.examining import ScanOptions
from earmark.workflows.identify.judging import typed_in
from earmark.workflows.workspace import Workspace

_Discs = dict[Path, list[Path]]  # an album's files, by folder


@dataclass(slots=True)
class _Awaited:
    """A folder that is being judged."""

    basis: bytes
    stamps: dict[Path, Stamp]
    verdicts: list[Verdict]


class Remembered:
    def __init__(self, workspace: Workspace, options: ScanOptions) -> None:
        self._cache, self._state = workspace.cache, _state(workspace, options)
        self._awaited: dict[Path, _Awaited] = {}
        self.others: list[Path] = []

    def recall(self, files: list[Path], progress: Progress) -> Iterator[Verdict]:
        """The files that it has no verdict on are left in `others`."""
        done = 0
        for discs in _by_album(files):
            verdicts = self._on_album(discs)
            yield from verdicts
            self.others += [] if verdicts else [path for inside in discs.values() for path in inside]
            progress.report(done := done + len(verdicts), len(files))

    def keep(self, verdicts: Iterable[Verdict]) -> Iterator[Verdict]:
        """Passes them on. A folder with a file that failed, or changed meanwhile, is not kept."""
        for verdict in verdicts:
            awaited = self._awaited.get(folder := verdict.path.parent)
            if awaited and awaited.stamps.get(verdict.path) == verdict.stamp:
                awaited.verdicts.append(verdict)
                if len(awaited.verdicts) == len(awaited.stamps):
                    self._cache.put_verdicts(folder, awaited.basis, self._awaited.pop(folder).verdicts)
            yield verdict

    def _on_album(self, discs: _Discs) -> list[Verdict]:
        stamps = {folder: _stamps(folder, files) for folder, files in discs.items()}
        if not all(stamps.values()):
            return []
        seen = [([os.fsencode(path) for path in files], stamps[folder]) for folder, files in discs.items()]
        basis = blake2b(self._state + msgspec.msgpack.encode(seen)).digest()
        if all(found := [self._cache.verdicts(folder, basis) for folder in discs]):
            return [verdict for disc in found for verdict in disc]
        for folder, files in discs.items():
            self._awaited[folder] = _Awaited(basis, dict(zip(files, stamps[folder], strict=True)), [])
        return []


def _by_album(files: list[Path]) -> Iterable[_Discs]:
    folders: dict[str, list[Path]] = defaultdict(list)
    for path in files:
        folders[os.path.dirname(path)].append(path)  # noqa: PTH120 - a third of the time
    albums: dict[Path, _Discs] = defaultdict(dict)
    for inside in folders.values():
        albums[album_folder(folder := inside[0].parent)][folder] = inside
    return albums.values()


def _stamps(folder: Path, files: list[Path]) -> list[Stamp]:
    """Empty unless they vouch for the whole folder, as a file is judged with its neighbours."""
    try:
        if set(filter(is_music_name, os.listdir(folder))) != {path.name for path in files}:  # noqa: PTH208
            return []
        stamps = list(map(system.host.stamp, files))
    except OSError:
        return []
    return stamps if all(stamp.changed_ns for stamp in stamps) else []


def _state(workspace: Workspace, options: ScanOptions) -> bytes:
    """All that a verdict rests on, but for the files."""
    references, settings, typed = workspace.references, workspace.settings, typed_in(workspace)
    library = references.generation, references.edits, workspace.decisions.rows(), typed and typed.count()
    wishes = options.fields, settings.fields, options.thorough or settings.thorough, language()
    return blake2b(ascii((library, wishes, program_digest())).encode()).digest()
