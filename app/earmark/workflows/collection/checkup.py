"""The collection's health and duplicates, kept up from what is stored. Nothing is decoded."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from earmark import system
from earmark.decide.editing.drafts import tags_to_be
from earmark.decide.editing.edits import sure_edit
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.upkeep.best_copy import Copy, Group
from earmark.decide.upkeep.health import (
    Problem,
    ailments_of,
    album_ailments,
    artists_of,
    folder_ailments,
    rival_spellings,
    why_rivals,
)
from earmark.model.changes.draft import NO_DRAFT
from earmark.model.collection import Hearing
from earmark.model.reasons import Reason, Why
from earmark.model.tags import LONGEST_NAME, first
from earmark.store.collection.by_folder import ByFolder, FolderState, KnownFile
from earmark.store.collection.hearings import HeardFile, Lookalike, lookalikes_in
from earmark.store.collection.not_songs import NotSongs
from earmark.workflows.collection.collection import Collection
from earmark.workflows.files.sidecars import cover_beside
from earmark.workflows.upkeep.copies import copy_of, one_name_each
from earmark.workflows.upkeep.duplicate_search import groups_of
from earmark_engine.audio.encoding import Encoding
from earmark_engine.audio.inspection import Condition

_UNHEARD = Hearing(0.0, 0.0, Encoding(), Condition())


class Symptom(NamedTuple):
    """One file's part in a finding of Health."""

    problem: Problem
    reason: Reason


Symptoms = dict[int, tuple[Symptom, ...]]  # by the file's id


class Findings(NamedTuple):
    symptoms: Symptoms
    copies: list[Group]  # the duplicates, and then the copies that are held
    spare_copies: list[int]  # the files that could go
    spare_bytes: int
    not_songs: list[NotSongs]  # the folders to ask about
    artists: list[str]
    albums: list[str]


NO_FINDINGS = Findings({}, [], [], 0, [], [], [])


class _Folder(NamedTuple):
    state: FolderState
    symptoms: Symptoms
    artists: dict[str, list[int]]  # the files that spell an artist so
    albums: frozenset[str]


class Checkup:
    """It looks again only at the folders that have changed since its last run. One job at a time may use it.

    Tags are judged as Fix all would leave them, so that nothing is reported which that takes care of.
    """

    def __init__(self) -> None:
        self._folders: dict[bytes, _Folder] = {}
        self._copies: list[Group] = []
        self._spare: dict[int, int] = {}  # the size of each file that could go
        self._copies_rest_on: tuple[list[FolderState | None], list[Lookalike]] | None = None

    def run(self, collection: Collection) -> Findings:
        stored, progress = ByFolder(collection.workspace.files.db, collection.visit), collection.progress
        states = stored.states()
        for gone in self._folders.keys() - states.keys():
            del self._folders[gone]
        for folder, state in progress.checked(states.items()):
            known = self._folders.get(folder)
            if not known or known.state != state:
                self._folders[folder] = _checked(stored.files_in(folder), state, collection)
        symptoms: Symptoms = {}
        artists: dict[str, list[int]] = defaultdict(list)
        albums: set[str] = set()
        for each in progress.checked(self._folders.values()):
            symptoms |= each.symptoms
            albums |= each.albums
            for artist, ids in each.artists.items():
                artists[artist] += ids
        for spellings in rival_spellings(progress.checked(artists)):
            symptom = Symptom(Problem.ARTIST_SPELLINGS, why_rivals(spellings))
            _add(symptoms, {number for each in spellings for number in artists[each]}, symptom)
        self._find_copies(stored, states, collection)
        return Findings(
            symptoms=symptoms,
            copies=self._copies,
            spare_copies=list(self._spare),
            spare_bytes=sum(self._spare.values()),
            not_songs=collection.folders_to_ask_about(),
            artists=_as_names(set(artists)),
            albums=_as_names(albums),
        )

    def _find_copies(self, stored: ByFolder, states: dict[bytes, FolderState], collection: Collection) -> None:
        workspace, progress, folders = collection.workspace, collection.progress, stored.with_copies()
        grounds = [states.get(folder) for folder in folders], lookalikes_in(workspace.files.db)
        if grounds == self._copies_rest_on:
            return
        files = {file.path: file for folder in progress.checked(folders) for file in stored.files_in(folder)}
        at_hand = [
            path
            for path, file in progress.checked(files.items())
            if file.hearing and not system.host.is_only_online(path)
        ]
        heard = {path: _as_heard(files[path]) for path in one_name_each(at_hand)}
        self._copies = groups_of(workspace, heard, progress)
        going = (copy for group in self._copies if not group.hold for copy in group.others)
        self._spare = {files[copy.path].id: copy.stamp.size for copy in going}
        self._copies_rest_on = grounds


def _checked(files: list[KnownFile], state: FolderState, collection: Collection) -> _Folder:
    ids = {file.path: file.id for file in files}
    copies = {file.path: _once_fixed(file) for file in collection.progress.checked(files)}
    songs = [copies[file.path] for file in files if _is_to_be_tagged(file)]
    with_a_cover_to_come = {file.path for file in files if _will_get_a_cover(file)}

    def has_a_cover_anyway(path: Path) -> bool:
        return path in with_a_cover_to_come or cover_beside(path) is not None

    ailments = [ailment for copy in copies.values() for ailment in ailments_of(copy)]
    ailments += album_ailments(songs, has_a_cover_anyway)
    ailments += folder_ailments(songs, date.today().year)
    symptoms: Symptoms = {}
    for ailment in ailments:
        if ailment.problem != Problem.NO_NAME:  # the files' statuses say that already
            _add(symptoms, {ids[path] for path in ailment.paths}, Symptom(ailment.problem, ailment.reason))
    artists = {artist: [ids[path] for path in paths] for artist, paths in artists_of(songs).items()}
    return _Folder(state, symptoms, artists, frozenset(first(song.file_tags.tags, "album") for song in songs))


def _once_fixed(file: KnownFile) -> Copy:
    """The file with the tags that Fix all would leave it with."""
    copy, verdict = copy_of(file.path, _as_heard(file)), file.verdict
    if not (verdict and verdict.sure_suggestions):
        return copy
    return replace(
        copy, file_tags=replace(copy.file_tags, tags=tags_to_be(verdict, NO_DRAFT, verdict.sure_suggestions))
    )


def _as_heard(file: KnownFile) -> HeardFile:
    return HeardFile(file.stamp, file.file_tags, file.hearing or _UNHEARD, file.track)


def _is_to_be_tagged(file: KnownFile) -> bool:
    """Whether its tags are Earmark's business: it is a song, can be read, and is not left alone."""
    return file.verdict is not None and file.verdict.reason.kind not in (Why.LEFT_ALONE, Why.NOT_A_SONG, Why.FAILED)


def _will_get_a_cover(file: KnownFile) -> bool:
    verdict = file.verdict
    return verdict is not None and bool(verdict.sure_suggestions) and sure_edit(verdict).cover is not None


def _add(symptoms: Symptoms, ids: set[int], symptom: Symptom) -> None:
    alone = (symptom,)  # most files have only one, and can share it
    for number in ids:
        symptoms[number] = symptoms[number] + alone if number in symptoms else alone


def _as_names(values: set[str]) -> list[str]:
    return sorted((each for each in values if len(each) <= LONGEST_NAME and not is_placeholder(each)), key=str.casefold)
