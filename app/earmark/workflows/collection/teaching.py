"""The collection teaches the ear by itself, from its well-tagged files."""

from contextlib import suppress
from pathlib import Path

from earmark.decide.merge.quality import Tier
from earmark.model.changes.edits import Result
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.reference import Reference
from earmark.model.verdict import Examination
from earmark.store.database import transaction
from earmark.workflows.files.sidecars import cue_tracks
from earmark.workflows.identify.hearing import HeardFiles
from earmark.workflows.identify.knowledge import StoredKnowledge
from earmark.workflows.identify.self_teaching import is_known_by_ear, note_own_references, tier_as_teacher
from earmark.workflows.references.learning import was_dropped
from earmark.workflows.references.storing import store
from earmark.workflows.workers.pool import in_worker
from earmark.workflows.workers.studying import described, fingerprint_file, lessons_in
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME


class Teaching:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._library = workspace, workspace.references
        self._dropped, self._sources = workspace.dropped.paths(), set(self._library.sources())
        self._knowledge = StoredKnowledge(workspace)

    def wants(self, path: Path, tier: int) -> bool:
        """Whether the file should be learned. `tier` is that of its own tags; a cue sheet may have better ones."""
        if was_dropped(path, self._dropped, self._sources) or not (tier or cue_tracks(path)):
            return False
        return tier_as_teacher(self._knowledge, path) != Tier.POOR

    def learn(self, path: Path, fingerprint: Fingerprint, examination: Examination) -> None:
        """From the decoding that also examined it."""
        learned = self._stored(path, fingerprint)
        if learned:
            note_own_references(self._workspace, path, examination, learned)

    def learn_late(self, path: Path, heard: HeardFiles, progress: Progress) -> None:
        """Learns a file whose tags have become good since it was heard, from the fingerprint that was kept then.

        One that the ear knows as another reference has nothing to add: most likely it got its tags from that one.
        """
        if self._library.from_file(path) or is_known_by_ear(self._workspace, self._workspace.files.examination(path)):
            return
        if not self.wants(path, Tier.PLAIN):
            return
        known = heard.get(path)
        with suppress(FileError):
            if self._library.scheme != DEFAULT_SCHEME:
                self._stored(path, in_worker(fingerprint_file, path, self._library.scheme, progress=progress))
            elif known and (fingerprint := heard.fingerprint(known)):
                self._stored(path, fingerprint)

    def _stored(self, path: Path, fingerprint: Fingerprint) -> dict[int, Reference]:
        """Each reference that the file gives, by its number in the library."""
        try:
            lessons = lessons_in(path, described(path), fingerprint)
        except FileError:
            return {}
        with transaction(self._library.db):
            member = self._workspace.members.at(path)
            if not member or member.visit:  # its folder has been removed meanwhile
                return {}
            was_self_taught = bool(self._library.self_taught_under(path))
            outcome, learned = store(self._workspace, path, lessons)
            if was_self_taught or outcome.result == Result.ADDED:
                references = self._library.from_file(path)
                self._library.note_self_taught(reference.id for reference in references)
                for reference in references:
                    self._workspace.decisions.take_up(reference, member.sound)
        return learned
