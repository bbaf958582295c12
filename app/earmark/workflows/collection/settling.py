"""Judging the collection's files whose verdicts no longer hold, and no others."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from earmark.decide.albums.grouping import albums_in
from earmark.decide.merge.quality import Appraisal
from earmark.model.albums import AlbumFile
from earmark.model.collection import Marks
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.model.tags import FileTags, after_changes
from earmark.model.verdict import FileFacts, Status, Verdict
from earmark.store.collection.backlog import Backlog
from earmark.store.collection.listing import LOOSE, album_key
from earmark.store.collection.offers import Offers
from earmark.store.collection.verdicts import Judgement, Stored, Verdicts
from earmark.store.database import exclusively
from earmark.workflows.identify.examining import is_in_question
from earmark.workflows.identify.judging import Judge
from earmark.workflows.workspace import Workspace

_SIBLINGS = 40  # of a file's neighbours, enough to tell whether it is on an album
_FOLDERS_AT_ONCE = 25  # few enough that the store is locked only for moments
_LEAST_REST_S = 0.25  # between settlings within a long job; a list that changed more often would only flicker
_REST_FOR_EACH_SECOND = 3  # a folder of thousands is grouped anew each time, which must not become most of the work


class Pace:
    """Says when a long job should settle what it has found so far."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _LEAST_REST_S

    @property
    def is_due(self) -> bool:
        return time.monotonic() > self._due

    @contextmanager
    def timing(self) -> Iterator[None]:
        began = time.monotonic()
        yield
        now = time.monotonic()
        self._due = now + max(_LEAST_REST_S, _REST_FOR_EACH_SECOND * (now - began))


def settle(workspace: Workspace, progress: Progress) -> None:
    """Goes on until no verdict is outdated, whatever other threads and programs change meanwhile."""
    verdicts = Verdicts(workspace.files)
    while True:
        workspace.reload_settings()
        verdicts.catch_up_with(workspace.references)
        judge = Judge(workspace, has_server=bool(workspace.settings.server))
        if not verdicts.outdated_folders(judge.basis, 1):
            return
        with exclusively(workspace.home / "settling.lock", progress):
            judgements, albums = list[Judgement](), dict[int, str]()
            for stored in verdicts.take_up(verdicts.outdated_folders(judge.basis, _FOLDERS_AT_ONCE), judge.basis):
                folder = _Folder(workspace, judge, stored, progress)
                judgements += folder.judgements()
                albums |= folder.albums()
            verdicts.settle(judgements, albums, judge.basis, judge.edits)


def album_keys(files: Iterable[AlbumFile]) -> dict[Path, str]:
    """For each file, what it shares with the others of its album."""
    keys: dict[Path, str] = {}
    for album in albums_in(files):
        name = LOOSE if album.is_loose else album.key.removeprefix(f"{album.folder}|")
        keys |= dict.fromkeys((file.path for file in album.files), album_key(str(album.folder), name))
    return keys


class _Folder:
    """The collection's files in one folder and its discs, some of them outdated."""

    def __init__(self, workspace: Workspace, judge: Judge, stored: list[Stored], progress: Progress) -> None:
        self._workspace, self._judge, self._stored, self._progress = workspace, judge, stored, progress
        self._verdicts = {file.path: file.verdict for file in stored if file.verdict}
        self._siblings = [file.file_tags.tags for file in stored[:_SIBLINGS]]
        self._appraisals: dict[Path, Appraisal] = {}

    def judgements(self) -> list[Judgement]:
        outdated = [file for file in self._stored if file.is_outdated]
        facts = {file.path: self._facts_of(file) for file in self._progress.checked(outdated)}
        examined = [each for each in facts.values() if each.examination]
        verdicts = {file.path: self._judge.verdict(file) for file in self._progress.checked(examined)}
        undecided = [path for path, verdict in verdicts.items() if verdict.opinion.depends_on_album]
        if undecided:
            verdicts |= self._with_the_whole_folder(undecided, facts)
        self._note_what_must_be_compared_again(examined)

        judgements = []
        for file in self._progress.checked(outdated):
            verdict = self._verdicts[file.path] = verdicts.get(file.path) or _unexamined(file)
            appraisal = self._appraisal_of(file.path, file.file_tags)
            tier = appraisal.tier if appraisal.is_worth_learning else 0
            grounds = self._judge.grounds_of(facts[file.path], verdict) if file.path in verdicts else ()
            judgements.append(Judgement(verdict, grounds, tier))
        return judgements

    def albums(self) -> dict[int, str]:
        """The album of each file, by id, going by the tags that it is to have."""
        ids = {file.path: file.id for file in self._stored}
        files = [self._as_album_file(verdict) for verdict in self._progress.checked(self._verdicts.values())]
        return {ids[path]: key for path, key in album_keys(files).items()}

    def _appraisal_of(self, path: Path, file_tags: FileTags) -> Appraisal:
        if path not in self._appraisals:
            self._appraisals[path] = Appraisal.of_file(file_tags, lambda: self._siblings)
        return self._appraisals[path]

    def _as_album_file(self, verdict: Verdict) -> AlbumFile:
        """Files that were looked up as one album stay one, though some are in doubt."""
        is_on_a_release = verdict.best is not None and verdict.best.release is not None
        if verdict.status == Status.FIXABLE or is_on_a_release:
            return AlbumFile(verdict.path, Appraisal(after_changes(verdict.tags, verdict.changes)).tags)
        return AlbumFile(verdict.path, self._appraisal_of(verdict.path, verdict.file_tags).tags)

    def _note_what_must_be_compared_again(self, files: list[FileFacts]) -> None:
        """Those for which probes no longer suffice, and those that matched a reference which is gone."""
        paths = []
        for file in files:
            assert file.examination
            own_tracks = [match.track for match in file.examination.recognition.matches if match.track > 0]
            has_lost_one = not all(map(self._judge.knowledge.reference, own_tracks))
            if has_lost_one or is_in_question(self._workspace, file.examination):
                paths.append(file.path)
        if paths:
            Backlog(self._workspace.files.db, "").compare_again(paths)

    def _facts_of(self, file: Stored) -> FileFacts:
        examination = None if file.failure else self._workspace.files.examination(file.path)
        if not examination:
            return FileFacts(file.path, file.file_tags, file.stamp)
        marks = self._workspace.members.marks([file.id]).get(file.id, Marks())
        return replace(
            FileFacts.examined(file.path, examination),
            offers=Offers(self._workspace.files.db).about(file.id),
            name_pattern=file.name_pattern,
            is_left_alone=marks.is_left_alone,
        )

    def _with_the_whole_folder(self, undecided: list[Path], facts: dict[Path, FileFacts]) -> dict[Path, Verdict]:
        """Verdicts on the files whose album the others choose. Until those have been heard, Fix all must wait."""
        everything = [facts.get(file.path) or self._facts_of(file) for file in self._stored if not file.failure]
        examined = [file for file in everything if file.examination]
        together = {verdict.path: verdict for verdict in self._judge.verdicts(examined)}
        is_complete = len(examined) == len(everything)
        return {path: _as_depending(together[path], is_complete=is_complete) for path in undecided}


def _as_depending(verdict: Verdict, *, is_complete: bool) -> Verdict:
    """Marked so that it is judged again when a neighbour is heard."""
    opinion = replace(verdict.opinion, depends_on_album=True)
    if is_complete or verdict.status != Status.FIXABLE:
        return replace(verdict, opinion=opinion)
    waiting = replace(opinion, reason=because(Why.FOLDER_NOT_HEARD_YET), is_sure=False)
    return replace(verdict, status=Status.REVIEW, opinion=waiting)


def _unexamined(file: Stored) -> Verdict:
    if file.failure:
        return Verdict.failed(file.path, file.failure)
    return Verdict.waiting(file.path, file.file_tags, file.stamp)
