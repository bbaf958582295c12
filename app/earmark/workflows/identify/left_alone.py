"""Knowing the files that the person asked to leave alone, in a command that may be given them under any name."""

import os
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from earmark import system
from earmark.decide.merge.lead import lead_among
from earmark.decide.merge.statuses import verdict_by_lead
from earmark.model.collection import Member
from earmark.model.errors import FileError
from earmark.model.verdict import FileFacts, Status, Verdict
from earmark.tags.sound_mark import sound_mark
from earmark.workflows.workspace import Workspace


class LeftAlone:
    """It needs no look at the whole collection, and still knows a file that another program has just moved."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._members = workspace.members.left_alone() if workspace.has_collection else []
        self._folders = workspace.folders.left_alone() if workspace.has_collection else []
        self._locations = {member.location for member in self._members}

    def __contains__(self, path: object) -> bool:
        if not (self._members or self._folders) or not isinstance(path, Path):
            return False
        known_as = self._workspace.folders.spelled(path)
        if str(known_as) in self._locations or os.path.realpath(path) in self._real_locations:
            return True
        member = self._workspace.members.at(known_as)
        if member and _is_in_place(member):
            return False  # the collection knows it as another file
        if not member and any(known_as.is_relative_to(folder) for folder in self._folders):
            return True
        return self._has_moved_here(path, member)

    def heeded(self, verdict: Verdict) -> Verdict:
        """The verdict, with nothing proposed if its file is left alone."""
        if verdict.status == Status.ERROR or verdict.path not in self:
            return verdict
        return verdict_by_lead(FileFacts.judged(verdict), lead_among([verdict.opinion], is_left_alone=True))

    def _has_moved_here(self, path: Path, known_here: Member | None) -> bool:
        if not self._displaced_sounds:
            return False
        with suppress(FileError):
            sound = sound_mark(path)
            is_only_retagged = known_here is not None and known_here.sound == sound
            return sound in self._displaced_sounds and not is_only_retagged
        return False

    @cached_property
    def _real_locations(self) -> set[str]:
        """Writing to a link writes to its file."""
        return {os.path.realpath(location) for location in self._locations}

    @cached_property
    def _displaced_sounds(self) -> set[bytes]:
        """Of the files that may no longer be where the collection saw them."""
        return {member.sound for member in self._members if member.sound and not _still_holds_it(member)}


def _is_in_place(member: Member) -> bool:
    with suppress(OSError):
        return system.host.stamp(member.location) == member.stamp
    return False


def _still_holds_it(member: Member) -> bool:
    """Whether the member's path still leads to its audio, whatever has become of its tags."""
    path = Path(member.location)
    with suppress(FileError):
        return _is_in_place(member) or system.host.is_only_online(path) or sound_mark(path) == member.sound
    return False
