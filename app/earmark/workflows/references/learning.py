"""Adding references to the library, and keeping them up to date."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from earmark import system
from earmark.model.changes.edits import Outcome, Result
from earmark.model.errors import EarmarkError, FaultError, FileError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reference import Reference
from earmark.model.tags import Tags
from earmark.store.database import transaction
from earmark.workflows.files.discover import absolute, discover
from earmark.workflows.references.guesses import vouch_for
from earmark.workflows.references.storing import reread, store
from earmark.workflows.workers.pool import Call, in_workers
from earmark.workflows.workers.studying import Lesson, fingerprint_file, part_for, study
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.schemes import SCHEMES

INDEXED_EVERY = 200  # files, so that a scan running meanwhile gains by them


def learn(workspace: Workspace, paths: Iterable[Path], progress: Progress = UNWATCHED) -> Iterator[Outcome]:
    """Naming a file or a folder brings back whatever was removed there."""
    for path in (paths := [absolute(path) for path in paths]):
        workspace.dropped.take_back(path)
        workspace.references.note_asked_for(path)
        vouch_for(workspace, path)
    yield from _learn_new(workspace, paths, progress)


def _learn_new(workspace: Workspace, paths: list[Path], progress: Progress) -> Iterator[Outcome]:
    files, errors = discover(paths, progress)
    yield from (Outcome.of_error(error.path, error) for error in errors)
    new = []
    for path, outcome in sorted_out(workspace, paths, files, progress):
        if outcome:
            yield outcome
        else:
            new.append(path)
    yield from learn_as(workspace, dict.fromkeys(new), progress=progress)


def sorted_out(
    workspace: Workspace, named: list[Path], files: list[Path], progress: Progress
) -> Iterator[tuple[Path, Outcome | None]]:
    """None for a file that must be heard. A known one has its tags read again, and a removed one is left out."""
    library, dropped = workspace.references, workspace.dropped.paths()
    for folder in filter(os.path.isdir, named):
        if folder not in dropped:
            library.note_source(folder)
            library.note_asked_for(folder)
    sources = set(library.sources())
    for path in files:
        progress.check()
        known = library.from_file(path)
        if known or not was_dropped(path, dropped, sources):
            is_current = known and _is_untouched(known[0], path) and library.fingerprint(known[-1].id, library.scheme)
            yield path, reread(workspace, path, known) if is_current else None


def was_dropped(path: Path, dropped: set[Path], sources: set[Path]) -> bool:
    """Whether the person took the file out of the library, or a folder above it that holds no nearer source."""
    if not dropped:
        return False
    nearest = next((each for each in (path, *path.parents) if each in dropped or each in sources), None)
    return nearest in dropped


def learn_as(
    workspace: Workspace, files: Mapping[Path, Tags | None], origin: str = "", progress: Progress = UNWATCHED
) -> Iterator[Outcome]:
    """Learns each file under the tags given, or else under its own."""
    calls: list[Call] = [(path, (workspace.references.scheme, tags)) for path, tags in files.items()]
    progress.report(0, len(calls))
    try:
        with closing(in_workers(study, calls, workspace.settings.worker_count, progress)) as results:
            for done, (path, found) in enumerate(results, 1):
                if not isinstance(found, FileError):
                    found = [each._replace(reference=replace(each.reference, origin=origin)) for each in found]
                yield taken_in(workspace, path, found)[0]
                progress.report(done, len(calls))
                if done % INDEXED_EVERY == 0:
                    workspace.indexer.update(progress)
    finally:
        workspace.indexer.update()


def taken_in(workspace: Workspace, path: Path, found: list[Lesson] | FileError) -> tuple[Outcome, dict[int, Reference]]:
    with transaction(workspace.references.db):
        outcome, stored = (
            (Outcome.of_error(path, found), {}) if isinstance(found, FileError) else store(workspace, path, found)
        )
        if not isinstance(found, FaultError):
            workspace.references.note_skipped(path, outcome.reason if outcome.failed else None)
    return outcome, stored


def refresh(workspace: Workspace, progress: Progress = UNWATCHED) -> Iterator[Outcome]:
    """Learns what is new or changed in the source folders. References whose files are gone are kept."""
    references = workspace.references
    for path in references.skipped():
        if not os.path.lexists(path):
            references.note_skipped(path, None)
    files = [reference.path for reference in references.find() if reference.path and not reference.origin]
    return _learn_new(workspace, [*filter(os.path.exists, [*references.sources(), *files])], progress)


def rebuild(workspace: Workspace, scheme_name: str | None = None, progress: Progress = UNWATCHED) -> Iterator[Outcome]:
    """Makes the lookup table anew, first listening to the references again if the scheme changes.

    The old scheme stays in use until the end. A reference whose audio is gone keeps its old fingerprint, and lies
    dormant until the library returns to that scheme.
    """
    library = workspace.references
    if scheme_name is not None and scheme_name not in SCHEMES:
        raise EarmarkError(
            tr("There is no scheme {name}. Choose from {all}.", name=scheme_name, all=", ".join(SCHEMES))
        )
    scheme = SCHEMES[scheme_name] if scheme_name else library.scheme
    if not library.fingerprints.is_whole:
        workspace.indexer.reset(library.scheme, progress)
    wanted: dict[Path, list[Reference]] = {}
    for reference in library.find():
        progress.check()
        if library.fingerprint(reference.id, scheme):
            continue
        if reference.path and _is_unchanged(reference, reference.path):
            wanted.setdefault(reference.path, []).append(reference)
        else:
            reason = tr("Its audio is gone or has changed, so it is dormant in this scheme")
            yield Outcome(reference.path or Path(reference.origin), Result.SKIPPED, reason)
    calls: list[Call] = [(path, (scheme,)) for path in wanted]
    with closing(in_workers(fingerprint_file, calls, workspace.settings.worker_count, progress)) as results:
        for done, (path, found) in enumerate(results, 1):
            if isinstance(found, FileError):
                yield Outcome.of_error(path, found)
            else:
                for reference in wanted[path]:
                    library.set_fingerprint(reference.id, part_for(reference, found), scheme)
                yield Outcome(path, Result.UPDATED)
            progress.report(done, len(calls))
    workspace.indexer.reset(scheme, progress)
    workspace.indexer.update(progress)


def _is_unchanged(reference: Reference, path: Path) -> bool:
    with suppress(OSError):
        return reference.stamp[:2] == system.host.stamp(path)[:2]
    return False


def _is_untouched(reference: Reference, path: Path) -> bool:
    with suppress(OSError):
        return reference.stamp == system.host.stamp(path)
    return False
