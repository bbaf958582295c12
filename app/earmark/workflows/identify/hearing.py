"""The files that have been heard in full, with a library of their own fingerprints in which copies find each other."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from earmark.model.errors import EarmarkError, FileError
from earmark.model.progress import Progress
from earmark.model.reference import Reference
from earmark.store.collection.hearings import HeardFile, Hearings
from earmark.store.database import exclusively
from earmark.system.program import engine_digest
from earmark.workflows.files.reading import read_stamped, stamp_of
from earmark.workflows.workers.hearing import Heard, hear
from earmark.workflows.workers.pool import Call, in_workers
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME


class HeardFiles:
    def __init__(self, workspace: Workspace, fingerprints: Workspace) -> None:
        """`fingerprints` is a library whose references have no tags: one for each sound that was heard."""
        self.workspace, self.fingerprints = workspace, fingerprints
        self.hearings = Hearings(workspace.files, fingerprints.references.identity)
        self._lock = workspace.home / "heard.lock"

    def get(self, path: Path) -> HeardFile | None:
        """What was heard of the file, unless it has changed since."""
        known = self.hearings.get(path)
        with suppress(FileError):
            if known and known.stamp == stamp_of(path):
                would_show_an_edit = bool(known.stamp.changed_ns)
                return known if would_show_an_edit else known._replace(file_tags=read_stamped(path)[0])
        return None

    def put(self, path: Path, heard: Heard) -> HeardFile:
        with exclusively(self._lock):  # or another program could take the new track for one that no file has
            known = HeardFile(heard.stamp, heard.file_tags, heard.hearing, self._track_for(heard))
            self.hearings.put(path, known)
        return known

    def fingerprint(self, known: HeardFile) -> Fingerprint | None:
        return self.fingerprints.references.fingerprint(known.track, DEFAULT_SCHEME)

    def of_all(self, files: list[Path], progress: Progress) -> Iterator[tuple[Path, HeardFile | FileError]]:
        """What each file sounds like. Only those that have not been heard as they are now are decoded."""
        calls: list[Call] = []
        for path in progress.checked(files):
            if known := self.get(path):
                yield path, known
            else:
                calls.append((path, ()))
        with closing(in_workers(hear, calls, self.workspace.settings.worker_count, progress)) as results:
            for done, (path, heard) in enumerate(results, 1):
                yield path, heard if isinstance(heard, FileError) else self.put(path, heard)
                progress.report(done, len(calls) + 1)

    def forget_vanished(self, roots: Iterable[Path], present: Iterable[Path]) -> None:
        """Forgets the files under the roots that are neither there nor in the collection, and frees their room."""
        files, present = self.workspace.files, set(present)
        met = [path for root in roots if os.path.isdir(root) for path in files.outsiders_under(root)]  # noqa: PTH112
        files.forget([path for path in met if path not in present and not os.path.lexists(path)])
        self.drop_unused_tracks()

    def drop_unused_tracks(self) -> None:
        library = self.fingerprints.references
        with exclusively(self._lock):
            in_use = self.hearings.tracks() - {0}
            if library.count() > len(in_use):
                library.remove(each.id for each in library.find() if each.id not in in_use)

    def _track_for(self, heard: Heard) -> int:
        library, fingerprint = self.fingerprints.references, heard.fingerprint
        if not fingerprint:
            return 0
        twins = library.with_audio(fingerprint)
        track = (
            twins[0].id if twins else library.add(Reference(0, {}, fingerprint.duration_s), fingerprint, DEFAULT_SCHEME)
        )
        if not twins or not self.hearings.has_track(track):  # a kill may have come before its file was stored
            self.hearings.note_new(track, heard.blocks)
        return track


@contextmanager
def opened_heard_files(workspace: Workspace) -> Iterator[HeardFiles]:
    """All of it can be heard again, so fingerprints that are damaged, or are another engine's, are started afresh."""
    top = workspace.home / "heard"
    folder = top / engine_digest().hex()
    if not folder.exists():
        workspace.home.mkdir(parents=True, exist_ok=True)
        with exclusively(workspace.home / "heard.lock"):
            if not folder.exists():
                shutil.rmtree(top, ignore_errors=True)
                folder.mkdir(parents=True, exist_ok=True)
    with Workspace(folder) as fingerprints:
        try:
            fingerprints.references.fingerprints.check()
        except EarmarkError:
            fingerprints.close()
            shutil.rmtree(folder, ignore_errors=True)
        yield HeardFiles(workspace, fingerprints)
