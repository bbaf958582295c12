"""Giving the sources what the library and the journal know."""

import sqlite3
import zlib
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from earmark.decide.sources.case import Case, Knowledge
from earmark.decide.sources.registry import verdicts_on
from earmark.model.errors import EarmarkError
from earmark.model.reference import Reference
from earmark.model.suggestions import Source
from earmark.model.tags import Tags
from earmark.model.verdict import Candidate, Decision, FileFacts, Offer, Verdict
from earmark.store.history.typed import Typed
from earmark.store.library import grounds
from earmark.workflows.files.reading import tags_beside
from earmark.workflows.workspace import Workspace

_KEPT_REFERENCES, _KEPT_RELEASES = 4096, 256  # an album's files ask for the same few again and again


class StoredKnowledge(Knowledge):
    """It keeps what it has fetched, so it serves one job, and not for long."""

    def __init__(self, workspace: Workspace, has_server: bool) -> None:
        self.library_is_empty = not has_server and workspace.references.is_empty()
        self._decisions, self._typed = workspace.decisions, _typed_in(workspace)
        self._reference = lru_cache(_KEPT_REFERENCES)(workspace.references.get)
        self._release = lru_cache(_KEPT_RELEASES)(workspace.references.on_release)

    def reference(self, track: int) -> Reference | None:
        return self._reference(track)

    def release(self, key: str) -> list[Reference]:
        return self._release(key)

    def decision(self, file: FileFacts, candidate: Candidate) -> Decision | None:
        return self._decisions.about(file, candidate)

    def typed(self, path: Path, tags: Tags) -> set[str]:
        return self._typed.fields(path, tags) if self._typed else set()

    def beside(self, path: Path) -> list[Tags]:
        return tags_beside(path)


class Judge:
    """Reaches verdicts by the library as it is now."""

    def __init__(self, workspace: Workspace, fields: Sequence[str] | None = None, *, has_server: bool = False) -> None:
        """Without `fields`, those of the settings may be proposed."""
        self.edits = workspace.references.edits
        self.fields = workspace.settings.fields if fields is None else fields
        self.knowledge = StoredKnowledge(workspace, has_server)

    @property
    def basis(self) -> str:
        """A short name for the settings that it judges by."""
        return f"{zlib.crc32(' '.join(self.fields).encode()):x}{'e' if self.knowledge.library_is_empty else ''}"

    def verdicts(self, files: Sequence[FileFacts]) -> list[Verdict]:
        """For files that are judged together, such as an album's."""
        return verdicts_on(Case(files, self.knowledge, self.fields))

    def verdict(self, file: FileFacts) -> Verdict:
        return self.verdicts([file])[0]

    def reconsidered(self, verdict: Verdict, offers: dict[Source, Offer], name_pattern: str | None = None) -> Verdict:
        """The verdict once catalogues have answered, or a guess from the file's name is asked for."""
        file = FileFacts(
            verdict.path,
            verdict.file_tags,
            verdict.stamp,
            verdict.duration_s,
            offers=offers,
            name_pattern=name_pattern,
            earlier=verdict.opinion,
        )
        return self.verdict(file)

    def grounds_of(self, file: FileFacts, verdict: Verdict) -> set[str]:
        """All in the library that the verdict rests on. It holds until one of these is touched."""
        subjects = {grounds.of_typing(file.tags), *map(grounds.of_candidate, verdict.candidates)}
        for match in file.examination.recognition.matches if file.examination else ():
            reference = self.knowledge.reference(match.track)
            if reference:
                subjects.update(grounds.of_reference(reference.id, reference.tags))
                subjects.add(grounds.of_typing(reference.tags))
        return subjects


def _typed_in(workspace: Workspace) -> Typed | None:
    """None if nothing was ever typed. A journal that cannot be used stops only writing."""
    with suppress(EarmarkError, sqlite3.Error):
        if workspace.has_journal and not workspace.typed.is_empty():
            return workspace.typed
    return None
