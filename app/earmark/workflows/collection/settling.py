"""Judging the collection's folders whose verdicts no longer hold, and no others."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from earmark.decide.albums.grouping import albums_in
from earmark.decide.completion.needs import lacks_of
from earmark.decide.merge.quality import Appraisal, Tier
from earmark.decide.sources.folder import Artists
from earmark.decide.sources.registry import Ruling
from earmark.decide.text.placeholders import ENOUGH_SIBLINGS
from earmark.model.albums import AlbumFile
from earmark.model.collection import Marks
from earmark.model.progress import Progress
from earmark.model.suggestions import Source
from earmark.model.tags import Tags
from earmark.model.verdict import FileFacts, Verdict
from earmark.store.collection.artists import StoredArtists
from earmark.store.collection.backlog import Backlog
from earmark.store.collection.listing import LOOSE, album_key
from earmark.store.collection.not_songs import NotSongs, note_not_songs
from earmark.store.collection.offers import Offers
from earmark.store.collection.verdicts import Judgement, Stored, Verdicts
from earmark.store.database import exclusively, to_blob, transaction
from earmark.workflows.identify.examining import is_in_question
from earmark.workflows.identify.judging import Judge
from earmark.workflows.workspace import Workspace

_FOLDERS_AT_ONCE = 25  # few enough that the store is locked only for moments
_IDS_AT_ONCE = 500  # in one query; SQLite takes only so many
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
        if not (verdicts.outdated_folders(judge.basis, 1) or verdicts.vacated_folders()):
            return
        with exclusively(workspace.home / "settling.lock", progress):
            folders = verdicts.outdated_folders(judge.basis, _FOLDERS_AT_ONCE)
            stored = [file for files in verdicts.take_up(folders) for file in files]
            _Round(workspace, judge, stored, progress).store_in(verdicts, folders)


def album_keys(files: Iterable[AlbumFile]) -> dict[Path, str]:
    """For each file, what it shares with the others of its album."""
    keys: dict[Path, str] = {}
    for album in albums_in(files):
        name = LOOSE if album.is_loose else album.key.removeprefix(f"{album.folder}|")
        keys |= dict.fromkeys((file.path for file in album.files), album_key(str(album.folder), name))
    return keys


class _Round:
    """The collection's files in a few folders, each folder with its discs."""

    def __init__(self, workspace: Workspace, judge: Judge, stored: list[Stored], progress: Progress) -> None:
        self._workspace, self._judge, self._progress = workspace, judge, progress
        self._ids = {file.path: file.id for file in stored}
        self._failed = [Verdict.failed(file.path, file.failure) for file in stored if file.failure]
        self._left_alone = {each for each, marks in _marks_of(workspace, stored).items() if marks.is_left_alone}
        self._facts = {file.path: self._facts_of(file) for file in progress.checked(stored) if not file.failure}
        self._rulings = judge.rulings(list(self._facts.values()), progress)

    def store_in(self, verdicts: Verdicts, folders: list[bytes]) -> None:
        """Stores all at once, so that no verdict is ever without the grounds that would outdate it."""
        judgements = [Judgement(verdict, ()) for verdict in self._failed]
        album_files = [AlbumFile(verdict.path, {}) for verdict in self._failed]
        for ruling in self._rulings:
            siblings = [verdict.tags for verdict in ruling.verdicts[:ENOUGH_SIBLINGS]]
            for verdict in self._progress.checked(ruling.verdicts):
                appraisal = self._appraisal_of(verdict, siblings)
                judgements.append(self._judgement(verdict, appraisal, is_a_song=verdict.path not in ruling.not_songs))
                album_files.append(_as_album_file(verdict, appraisal))
        albums = {self._ids[path]: key for path, key in album_keys(album_files).items()}
        self._note_what_must_be_compared_again()
        with transaction(self._workspace.files.db):
            verdicts.settle(judgements, albums, self._judge.basis, self._judge.edits)
            emptied = [folder for folder in verdicts.vacated_folders() if verdicts.is_empty_now(folder)]
            self._store_what_folders_say([*emptied, *folders])

    def _facts_of(self, file: Stored) -> FileFacts:
        examination = self._workspace.files.examination(file.path)
        facts = FileFacts.examined(file.path, examination) if examination else None
        waits_for_the_ear = Source.EAR in self._judge.sources
        return replace(
            facts or FileFacts(file.path, file.file_tags, file.stamp),
            offers=Offers(self._workspace.files.db).about(file.id) if examination else {},
            name_pattern=file.name_pattern,
            is_left_alone=file.id in self._left_alone,
            is_unheard=waits_for_the_ear and not examination,
            is_only_probed=waits_for_the_ear and not (file.is_heard or file.is_visitor),
            is_visitor=file.is_visitor,
        )

    def _appraisal_of(self, verdict: Verdict, siblings: list[Tags]) -> Appraisal:
        guessed = self._judge.knowledge.guessed(verdict.path, verdict.tags)
        return Appraisal.of_file(verdict.file_tags, lambda: siblings, guessed=guessed)

    def _judgement(self, verdict: Verdict, appraisal: Appraisal, *, is_a_song: bool) -> Judgement:
        grounds = self._judge.grounds_of(self._facts[verdict.path], verdict)
        if not is_a_song:
            return Judgement(verdict, grounds, Tier.POOR)
        is_left_alone = self._facts[verdict.path].is_left_alone
        lacks = frozenset() if is_left_alone else lacks_of(verdict.path, verdict.file_tags)
        return Judgement(verdict, grounds, appraisal.tier_as_teacher, lacks)

    def _note_what_must_be_compared_again(self) -> None:
        """Those for which probes no longer suffice, and those that matched a reference which is gone."""
        paths = []
        for file in self._facts.values():
            if not file.examination:
                continue
            own_tracks = [match.track for match in file.examination.recognition.matches if match.track > 0]
            has_lost_one = not all(map(self._judge.knowledge.reference, own_tracks))
            if has_lost_one or is_in_question(self._workspace, file.examination):
                paths.append(file.path)
        if paths:
            Backlog(self._workspace.files.db, "").compare_again(paths)

    def _store_what_folders_say(self, folders: list[bytes]) -> None:
        """Where that changes what is known of an artist, the other folders that asked about them are judged again."""
        db = self._workspace.files.db
        stored = StoredArtists(db)
        rulings = {to_blob(ruling.folder): ruling for ruling in self._rulings}
        changed: set[str] = set()
        for folder in folders:
            ruling = rulings.get(folder)
            changed |= stored.put(folder, ruling.tallies, ruling.answers) if ruling else stored.put(folder, {}, {})
            note_not_songs(db, folder, self._not_songs_in(ruling) if ruling else None)
        artists = Artists(stored.tally)
        for key in changed:
            stored.outdate_those_not_told(key, artists.answer(key))

    def _not_songs_in(self, ruling: Ruling) -> NotSongs | None:
        """The folder that the person could be asked to leave alone."""
        files = {path: self._facts[path] for path in ruling.not_songs}
        open_ones = [
            ruling.not_songs[path] for path, file in files.items() if not (file.is_left_alone or file.is_visitor)
        ]
        if not open_ones or not open_ones[0].folder:
            return None
        return NotSongs(open_ones[0].folder, open_ones[0].kind.value, len(open_ones))


def _marks_of(workspace: Workspace, stored: list[Stored]) -> dict[int, Marks]:
    marks: dict[int, Marks] = {}
    for start in range(0, len(stored), _IDS_AT_ONCE):
        marks |= workspace.members.marks([file.id for file in stored[start : start + _IDS_AT_ONCE]])
    return marks


def _as_album_file(verdict: Verdict, appraisal: Appraisal) -> AlbumFile:
    """The file with the tags that it is to have. Files that were looked up as one album stay one, in doubt or not."""
    is_on_a_release = verdict.best is not None and verdict.best.release is not None
    suggestions = (
        verdict.opinion.suggestions if verdict.opinion.is_sure or is_on_a_release else verdict.opinion.meanwhile
    )
    if not suggestions:
        return AlbumFile(verdict.path, appraisal.tags | appraisal.guesses)
    tags = appraisal.tags | appraisal.guesses | {each.field: each.values for each in suggestions}
    return AlbumFile(verdict.path, {name: values for name, values in tags.items() if values})
