"""Listening to the collection: statuses first, from probes, and then every file in full, once.

The work is done in short rounds, and what is most urgent is asked anew before each. So a file that arrives during a
long first hearing does not wait for its end, and a kill costs at most one round.
"""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from itertools import takewhile
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout

from earmark import system
from earmark.model.collection import Presence
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.stamp import Stamp
from earmark.model.verdict import Examination
from earmark.store.collection.backlog import Backlog, Compared, Stage, Waiting
from earmark.store.collection.listing import Listing
from earmark.store.database import exclusively
from earmark.workflows.collection.leaving import set_presence
from earmark.workflows.collection.settling import Pace, settle
from earmark.workflows.collection.teaching import Teaching
from earmark.workflows.identify.examining import PROBED_WHOLE_BYTES
from earmark.workflows.identify.excusing import excuse_unrelated
from earmark.workflows.identify.hearing import HeardFiles, opened_heard_files
from earmark.workflows.identify.lookalikes import compare_lookalikes, find_lookalikes
from earmark.workflows.identify.self_teaching import INDEXED_EVERY
from earmark.workflows.libraries import generation_of, reach_server, without_server
from earmark.workflows.workers.hearing import Comparing, Heard, hear
from earmark.workflows.workers.pool import Call, close_idle_workers, in_workers
from earmark.workflows.workers.tasks import examine, examine_by_probes
from earmark.workflows.workspace import Workspace

T = TypeVar("T")

_ROUND = 200  # files; each round ends with the workers idle for a moment


def listen(workspace: Workspace, visit: str, progress: Progress, *, waits: bool) -> None:
    """One program at a time does this for the collection. The files of a visit never wait for another program."""
    settle(workspace, progress)
    if Listing(workspace.files).is_empty():
        return
    lock = workspace.home / "listening.lock"
    with opened_heard_files(workspace) as heard:
        listening = Listening(workspace, visit, heard, progress)
        try:
            with FileLock(lock, blocking=False):
                listening.run(list(Stage))
        except Timeout:
            listening.run([Stage.VISITORS])
            if waits:
                with exclusively(lock, progress):
                    listening.run(list(Stage))


class Listening:
    def __init__(self, workspace: Workspace, visit: str, heard: HeardFiles, progress: Progress) -> None:
        self._workspace, self._heard, self._progress = workspace, heard, progress
        self._backlog, self._pace = Backlog(workspace.files.db, visit), Pace()
        self._server = reach_server(workspace, None, progress)
        self._done = self._total = self._tier = 0
        self._stage: Stage | None = None
        self._changed_once: set[Path] = set()
        self._passed_over: set[Path] = set()

    def run(self, stages: list[Stage]) -> None:
        """Goes on until none of these stages has a file waiting."""
        rounds = {
            Stage.VISITORS: self._compare,
            Stage.PROBING: self._probe,
            Stage.HEARING: self._hear,
            Stage.TEACHING: self._teach,
            Stage.COMPARING: self._compare,
        }
        while next_round := self._next_round(stages):
            stage, files = next_round
            rounds[stage](self._at_hand(files))
        if Stage.HEARING in stages:
            self._find_copies()

    @property
    def _generation(self) -> str:
        return generation_of(self._workspace.references.generation, self._server)

    def _next_round(self, stages: list[Stage]) -> tuple[Stage, list[Waiting]] | None:
        workspace = self._workspace
        newest = workspace.references.newest()  # before indexing, so that all up to it can surely be found
        workspace.indexer.update(self._progress)
        if self._stage and not self._pace.is_due and (files := self._more_of_the_same(self._stage)):
            return self._stage, files
        with self._pace.timing():
            settle(workspace, self._progress)
        thorough, generation = workspace.settings.thorough, self._generation
        if self._backlog.is_empty(generation, thorough=thorough):
            self._note_all_compared(Compared(generation, newest, references_owed=0))
            return None
        for stage in stages:
            if stage == Stage.COMPARING and stage != self._stage and not self._server:
                excuse_unrelated(self._heard, self._backlog, generation, newest, self._progress)
            files = self._waiting_for(stage)
            if not files:
                continue
            if stage != self._stage:
                self._stage, self._done = stage, 0
            self._tier = files[0].tier
            self._total = self._done + self._backlog.count(stage, generation, thorough=thorough)
            self._progress.report(self._done, self._total)
            return stage, files
        return None

    def _waiting_for(self, stage: Stage) -> list[Waiting]:
        most, thorough = _ROUND + len(self._passed_over), self._workspace.settings.thorough
        files = self._backlog.next(stage, self._generation, most, thorough=thorough)
        return [file for file in files if file.path not in self._passed_over]

    def _more_of_the_same(self, stage: Stage) -> list[Waiting]:
        """A round that needs no settling before it, which in a folder of thousands would take longer than the round."""
        files = self._waiting_for(stage)
        return files if files and files[0].tier == self._tier else []

    def _note_all_compared(self, now: Compared) -> None:
        last = self._backlog.last_compared()
        if not self._server and not (last and last.generation == now.generation):
            self._backlog.note_compared(now)

    def _at_hand(self, files: list[Waiting]) -> list[Waiting]:
        """Without those that a cloud drive has taken off the disk since they were read."""
        online = [file for file in files if system.host.is_only_online(file.path)]
        members = [self._workspace.members.at(file.path) for file in online]
        set_presence(self._workspace, [member for member in members if member], Presence.ONLINE)
        self._passed_over.update(file.path for file in online)
        return [file for file in files if file not in online]

    def _probe(self, files: list[Waiting]) -> None:
        workspace = self._workspace
        if workspace.settings.thorough or (workspace.references.is_empty() and not self._server):
            self._backlog.skip_probing()
            return
        # A well-tagged file that nothing matches is about to be learned, so it need not be proved unknown.
        calls: list[Call] = [(file.path, (workspace.home, self._server, not file.tier)) for file in files]
        for path, examination in self._results(examine_by_probes, calls, PROBED_WHOLE_BYTES):
            if isinstance(examination, Examination):
                self._note_examined(path, examination)
            self._backlog.note_done(Stage.PROBING, [path])

    def _hear(self, files: list[Waiting]) -> None:
        """One tier at a time, and few enough teachers at once, so that each is compared with the better ones."""
        workspace, teaching = self._workspace, Teaching(self._workspace)
        files = list(takewhile(lambda file: file.tier == files[0].tier, files))
        calls: list[Call] = []
        for path, tier in files[:INDEXED_EVERY] if files and files[0].tier else files:
            if self._heard.get(path):  # by Duplicates or Health; the later stages need no more than that
                self._backlog.note_done(Stage.HEARING, [path])
                continue
            comparing = Comparing(workspace.home, self._server, workspace.settings.thorough, teaching.wants(path, tier))
            needs_comparing = comparing.is_to_be_learned or not self._is_known_stranger(path)
            calls.append((path, (comparing if needs_comparing else None,)))
        for path, heard in self._results(hear, calls):
            if isinstance(heard, FileError):
                self._note_unheard(path, heard)
            elif _is_still(path, heard.stamp):
                self._note_heard(path, heard, teaching)
            else:
                self._note_changing(path)

    def _note_unheard(self, path: Path, error: FileError) -> None:
        """A file that probes have recognised keeps its status. Health will say what is wrong with it."""
        if not self._workspace.files.examination(path):
            self._workspace.files.note_failure(path, error.cause)
        self._backlog.note_done(Stage.HEARING, [path])

    def _note_heard(self, path: Path, heard: Heard, teaching: Teaching) -> None:
        self._heard.put(path, heard)
        if heard.examination:
            self._note_examined(path, heard.examination)
            if heard.library_fingerprint:
                teaching.learn(path, heard.library_fingerprint, heard.examination)
        self._backlog.note_done(Stage.HEARING, [path])
        self._backlog.note_done(Stage.TEACHING, [path])

    def _is_known_stranger(self, path: Path) -> bool:
        examination = self._workspace.files.examination(path)
        return bool(examination and examination.generation == self._generation and not examination.recognition.matches)

    def _teach(self, files: list[Waiting]) -> None:
        teaching = Teaching(self._workspace)
        for path, tier in self._progress.checked(files):
            if tier:
                teaching.learn_late(path, self._heard, self._progress)
        self._backlog.note_done(Stage.TEACHING, [file.path for file in files])
        self._done += len(files)

    def _compare(self, files: list[Waiting]) -> None:
        workspace, generation = self._workspace, self._generation
        calls: list[Call] = []
        for path, _ in files:
            earlier = workspace.files.examination(path)
            calls.append((path, (workspace.home, workspace.settings.thorough, earlier, self._server)))
        out_of_step = []
        for path, examination in self._results(examine, calls, 0):
            if isinstance(examination, FileError):
                workspace.files.note_failure(path, examination.cause)
            elif examination.generation != generation == self._generation and not examination.server_trouble:
                out_of_step.append(path)
            else:
                self._note_examined(path, examination)
        if out_of_step:  # the library's file has been replaced, and a worker still has the old one open
            close_idle_workers()
            for path in out_of_step:
                self._note_changing(path)

    def _note_examined(self, path: Path, examination: Examination) -> None:
        if _is_still(path, examination.stamp):
            self._workspace.files.note_examined(path, examination)
        else:
            self._note_changing(path)
        if examination.server_trouble and self._server:
            self._progress.warn(without_server(examination.server_trouble))
            self._server = None

    def _note_changing(self, path: Path) -> None:
        """A file that changed while a worker had it is tried once more. A download is then left for a later run."""
        if path in self._changed_once:
            self._passed_over.add(path)
        self._changed_once.add(path)

    def _find_copies(self) -> None:
        """So that Duplicates has nothing left to decode."""
        find_lookalikes(self._heard, self._progress)
        paths = [path for path in self._heard.hearings.files_to_compare() if not system.host.is_only_online(path)]
        known = {path: self._heard.get(path) for path in paths}
        compare_lookalikes(self._heard, {path: each for path, each in known.items() if each}, self._progress)

    def _results(
        self, task: Callable[..., T], calls: list[Call], read_ahead_bytes: int | None = None
    ) -> Iterator[tuple[Path, T | FileError]]:
        """The workers' results. What has been stored of them is judged now and then, so that it shows."""
        ahead = None if read_ahead_bytes is None else {path: read_ahead_bytes for path, _ in calls}
        workers = self._workspace.settings.worker_count
        with closing(in_workers(task, calls, workers, self._progress, ahead)) as results:
            for result in results:
                yield result
                self._done += 1
                self._progress.report(self._done, self._total)
                if self._pace.is_due:
                    with self._pace.timing():
                        settle(self._workspace, self._progress)


def _is_still(path: Path, stamp: Stamp) -> bool:
    with suppress(OSError):
        return system.host.stamp(path) == stamp
    return False
