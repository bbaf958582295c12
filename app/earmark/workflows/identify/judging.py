"""Giving the judge what the library knows, and each file the rest of its folder."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from earmark.decide.albums.grouping import album_folder
from earmark.decide.sources.ear import Judge, depends_on_folder
from earmark.model.errors import EarmarkError, FileError, StoppedError
from earmark.model.language import sentence
from earmark.model.reference import Reference
from earmark.model.tags import Tags
from earmark.model.verdict import Candidate, Decision, Examination, Status, Verdict
from earmark.store.history.typed import Typed
from earmark.store.scan_cache import ScanCache
from earmark.workflows.files.reading import tags_beside
from earmark.workflows.libraries import Server
from earmark.workflows.workspace import Workspace


class _Knowledge:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._typed = workspace, typed_in(workspace)
        self._get, self._on_release = (
            lru_cache(4096)(workspace.references.get),
            lru_cache(256)(workspace.references.on_release),
        )

    def reference(self, track: int) -> Reference | None:
        return self._get(track)

    def release(self, key: str) -> list[Reference]:
        return self._on_release(key)

    def decision(self, verdict: Verdict, candidate: Candidate) -> Decision | None:
        return self._workspace.decisions.about(verdict, candidate)

    def typed(self, path: Path, tags: Tags) -> set[str]:
        return self._typed.fields(path, tags) if self._typed else set()

    def beside(self, path: Path) -> list[Tags]:
        return tags_beside(path)


def typed_in(workspace: Workspace) -> Typed | None:
    with suppress(EarmarkError, sqlite3.Error):  # a journal that cannot be used stops only writing
        if workspace.has_journal and not workspace.typed.is_empty():
            return workspace.typed
    return None


def judge_for(workspace: Workspace, fields: tuple[str, ...] | None = None, server: Server | None = None) -> Judge:
    fields = workspace.settings.fields if fields is None else fields
    return Judge(_Knowledge(workspace), fields, empty=not (workspace.references.count() or server))


def failure(error: FileError) -> Verdict:
    return Verdict(error.path, Status.ERROR, sentence(error.cause))


def judged_by_folder(
    judge: Judge,
    files: list[Path],
    examinations: Iterator[tuple[Path, Examination | FileError]],
    cache: ScanCache | None,
    preview: Callable[[Verdict], None] | None,
) -> Iterator[Verdict]:
    """The cache supplies the files of a folder that are not being scanned."""
    folder_of = lru_cache(None)(album_folder)
    left = Counter(folder_of(path.parent) for path in files)
    examined: dict[Path, dict[Path, Examination]] = defaultdict(dict)
    waiting: dict[Path, list[Path]] = defaultdict(list)

    def finish(folder: Path) -> Iterator[Verdict]:
        known = examined.pop(folder, {})
        if held := waiting.pop(folder, []):
            for disc in {path.parent for path in known}:
                earlier = cache.in_folder(disc) if cache else {}
                known = {path: found for path, found in earlier.items() if path.exists()} | known
            support = judge.support_for([judge.verdict(*pair) for pair in known.items()])
            yield from (judge.verdict(path, known[path], support[path]) for path in held)

    try:
        for path, found in examinations:
            folder = folder_of(path.parent)
            if isinstance(found, FileError):
                yield failure(FileError(path, found.cause))
            else:
                examined[folder][path] = found
                if depends_on_folder(verdict := judge.verdict(path, found)):
                    waiting[folder].append(path)
                    if preview:
                        preview(verdict)
                else:
                    yield verdict
            left[folder] -= 1
            if not left[folder]:
                yield from finish(folder)
    except StoppedError:
        for folder in list(waiting):
            yield from finish(folder)
        raise
