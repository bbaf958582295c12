"""Giving the sources what the library, the journal, the collection and the disk know."""

import sqlite3
from collections.abc import Collection, Container, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from earmark.decide.sources.case import Knowledge
from earmark.decide.text.paths.not_songs import is_no_song
from earmark.model.artists import Tally
from earmark.model.errors import EarmarkError
from earmark.model.reference import Reference
from earmark.model.suggestions import Guessed
from earmark.model.tags import Tags
from earmark.model.verdict import Candidate, Decision, FileFacts
from earmark.store.collection.artists import StoredArtists
from earmark.store.history.typed import Typed
from earmark.workflows.files.reading import tags_beside
from earmark.workflows.files.surroundings import surroundings
from earmark.workflows.references.guesses import Guesses
from earmark.workflows.workspace import Workspace

_KEPT_REFERENCES, _KEPT_RELEASES = 4096, 256  # an album's files ask for the same few again and again


class StoredKnowledge(Knowledge):
    """It keeps what it has fetched, so it serves one job, and not for long."""

    def __init__(self, workspace: Workspace, has_server: bool = False) -> None:
        self.library_is_empty = not has_server and workspace.references.is_empty()
        self.surroundings, self.guesses = surroundings(), Guesses(workspace)
        self.folders_in_the_case: Container[bytes] = ()  # what is stored of their artists is out of date
        self._workspace, self._decisions, self._typed = workspace, workspace.decisions, _typed_in(workspace)
        self._has_declined_any = workspace.decisions.has_declined_any()
        self._has_collection = workspace.has_collection
        self._reference = lru_cache(_KEPT_REFERENCES)(workspace.references.get)
        self._release = lru_cache(_KEPT_RELEASES)(workspace.references.on_release)

    def reference(self, track: int) -> Reference | None:
        return self._reference(track)

    def release(self, key: str) -> list[Reference]:
        return self._release(key)

    def decision(self, file: FileFacts, candidate: Candidate) -> Decision | None:
        return self._decisions.about(file, candidate)

    def typed(self, path: Path, tags: Tags) -> Collection[str]:
        return self._typed.fields(path, tags) if self._typed else ()

    def guessed(self, path: Path, tags: Tags) -> Guessed:
        return self.guesses.fields(path, tags)

    def declined(self, path: Path) -> Sequence[Tags]:
        return self._decisions.declined(path) if self._has_declined_any else ()

    def holds_songs(self, folder: Path) -> bool:
        """The nearest folder that the person has spoken of decides."""
        if not self._has_collection:
            return False
        said, folder = self._workspace.folders.asked_about(), self._workspace.folders.spelled(folder)
        return next((said[each] for each in (folder, *folder.parents) if each in said), False)

    def is_no_song(self, path: Path, tags: Tags) -> bool:
        """Whether it is a sample, a chapter or the like, and so is neither learned nor looked up."""
        return is_no_song(path, tags, self.surroundings) and not self.holds_songs(path.parent)

    def artist_elsewhere(self, key: str) -> Tally:
        if not self._has_collection:
            return super().artist_elsewhere(key)
        return StoredArtists(self._workspace.files.db).tally(key, self.folders_in_the_case)

    def beside(self, path: Path) -> list[Tags]:
        return tags_beside(path)


def _typed_in(workspace: Workspace) -> Typed | None:
    """None if nothing was ever typed. A journal that cannot be used stops only writing."""
    with suppress(EarmarkError, sqlite3.Error):
        if workspace.has_journal and not workspace.typed.is_empty():
            return workspace.typed
    return None
