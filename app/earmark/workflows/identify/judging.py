"""Reaching verdicts by the library and the settings as they are now."""

import zlib
from collections.abc import Sequence

from earmark.decide.sources.case import Case
from earmark.decide.sources.registry import Ruling, put_in_order, verdicts_on
from earmark.model.progress import Progress
from earmark.model.verdict import FileFacts, Verdict
from earmark.store.library import grounds
from earmark.workflows.identify.knowledge import StoredKnowledge
from earmark.workflows.workspace import Workspace


class Judge:
    """Reaches verdicts by the library as it is now."""

    def __init__(self, workspace: Workspace, fields: Sequence[str] | None = None, *, has_server: bool = False) -> None:
        """Without `fields`, those of the settings may be proposed."""
        self.edits = workspace.references.edits
        self.fields = workspace.settings.fields if fields is None else fields
        self.sources = workspace.settings.sources
        self._workspace = workspace
        self.knowledge = StoredKnowledge(workspace, has_server)

    @property
    def basis(self) -> str:
        """A short name for the settings that it judges by."""
        settings = " ".join([*self.fields, *self.sources])
        return f"{zlib.crc32(settings.encode()):x}{'e' if self.knowledge.library_is_empty else ''}"

    def verdicts(self, files: Sequence[FileFacts]) -> list[Verdict]:
        """From the sources that name songs, for files that are judged together, such as an album's."""
        return verdicts_on(Case(files, self.knowledge, self.fields))

    def verdict(self, file: FileFacts) -> Verdict:
        return self.verdicts([file])[0]

    def rulings(self, files: Sequence[FileFacts], progress: Progress) -> list[Ruling]:
        """From every source that is switched on, for whole folders."""
        if self._workspace.has_collection:
            one_of_each_folder = {file.path.parts[:-1]: file.path for file in files}.values()
            self.knowledge.folders_in_the_case = set(map(self._workspace.files.folder_of, one_of_each_folder))
        return put_in_order(Case(files, self.knowledge, self.fields, self.sources), progress)

    def grounds_of(self, file: FileFacts, verdict: Verdict) -> set[str]:
        """All in the library that the verdict rests on. It holds until one of these is touched."""
        subjects = {grounds.of_typing(file.tags), *map(grounds.of_candidate, verdict.candidates)}
        for match in file.examination.recognition.matches if file.examination else ():
            reference = self.knowledge.reference(match.track)
            if reference:
                subjects.update(grounds.of_reference(reference.id, reference.tags))
                subjects.add(grounds.of_typing(reference.tags))
        return subjects
