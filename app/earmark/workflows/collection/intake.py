"""Reading files into the collection, a batch at a time."""

import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from earmark import system
from earmark.model.albums import AlbumFile
from earmark.model.changes.draft import NO_DRAFT
from earmark.model.collection import Member, Presence
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark.model.verdict import Verdict
from earmark.store.collection.drafts import Drafts
from earmark.store.collection.listing import Listing
from earmark.store.collection.verdicts import Verdicts
from earmark.store.database import transaction
from earmark.tags.reading import read_tags_and_mark
from earmark.workflows.collection.settling import album_keys
from earmark.workflows.files.reading import stamp_of, with_repairs
from earmark.workflows.identify.following import move_what_was_said
from earmark.workflows.workspace import Workspace

_MOST_HELD = 500  # readings; storing more at once would keep other programs waiting
_LONGEST_HELD_S = 0.25  # a list that changed more often would only flicker


class Reading(NamedTuple):
    path: Path
    stamp: Stamp
    presence: Presence = Presence.HERE
    file_tags: FileTags | None = None
    sound: bytes = b""
    failure: str = ""

    @property
    def location(self) -> str:
        return str(self.path)


def read(location: str, stamp: Stamp) -> Reading:
    """A file's tags and the mark of its sound. One that a cloud drive keeps only online is not opened."""
    path = Path(location)
    if system.host.is_only_online(path):
        return Reading(path, stamp, Presence.ONLINE)
    try:
        stamp = stamp_of(path)  # first, so that a change during the reading shows later
        file_tags, sound = read_tags_and_mark(path)
        return Reading(path, stamp, Presence.HERE, with_repairs(path, file_tags), sound)
    except FileError as error:
        return Reading(path, stamp, failure=error.cause)


class Intake:
    """Takes readings, and stores them in batches, often enough for a list to fill as it goes."""

    def __init__(self, workspace: Workspace, progress: Progress) -> None:
        self._workspace, self._progress = workspace, progress
        self._listing, self._left_alone = Listing(workspace.files), workspace.folders.left_alone()
        self._held: list[tuple[Reading, Member | None, str]] = []
        self._stored_at = time.monotonic()

    def take(self, reading: Reading, known_as: Member | None, visit: str = "") -> None:
        """`known_as` is the member that the file is, or None for a new one."""
        is_due = len(self._held) >= _MOST_HELD or time.monotonic() - self._stored_at > _LONGEST_HELD_S
        if is_due:
            self.flush()
        self._held.append((reading, known_as, visit))

    def flush(self) -> None:
        held, self._held, self._stored_at = self._held, [], time.monotonic()
        if not held:
            return
        for reading, known_as, _ in held:
            if known_as and known_as.location != reading.location:
                self._follow(known_as, reading)
        # The members are committed last. After a kill they show the files as changed still, and all is done again.
        with transaction(self._workspace.members.db), transaction(self._workspace.files.db):
            for reading, known_as, visit in held:
                self._store(reading, known_as, visit)
            self._show_as_waiting([reading for reading, known_as, _ in held if not known_as])

    def _show_as_waiting(self, readings: list[Reading]) -> None:
        """New files are listed at once, in the albums that their tags name. Judging them takes longer, and follows."""
        waiting = [Verdict.waiting(each.path, each.file_tags, each.stamp) for each in readings if each.file_tags]
        albums = album_keys(AlbumFile(verdict.path, verdict.tags) for verdict in waiting)
        Verdicts(self._workspace.files).note_waiting(waiting, albums)

    def _follow(self, member: Member, reading: Reading) -> None:
        is_untouched = _has_same_bytes(member.stamp, reading.stamp)
        with suppress(OSError):  # it has moved on already, which the next look will see
            source, target = Path(member.location), reading.path
            move_what_was_said(self._workspace, source, target, member.stamp if is_untouched else None)

    def _store(self, reading: Reading, known_as: Member | None, visit: str) -> None:
        files, path = self._workspace.files, reading.path
        if known_as and (old_path := self._listing.path_of(known_as.id)):
            files.move(old_path, path)
        member = self._member_for(reading, known_as, visit)
        if not known_as and reading.file_tags and self._listing.link_unmet(member, path, reading.file_tags):
            return
        if reading.presence == Presence.HERE:
            # Two samples cannot show that all of the audio is the same, so a file that was rewritten is heard again.
            is_same = False
            if known_as and known_as.sound == reading.sound:
                is_same = _has_same_bytes(files.stamp(path) or known_as.stamp, reading.stamp)
            files.note_read(path, reading.stamp, reading.file_tags, has_same_sound=is_same)
        self._listing.link(member)
        if reading.failure:
            files.note_failure(path, reading.failure)

    def _member_for(self, reading: Reading, known_as: Member | None, visit: str) -> Member:
        members, path = self._workspace.members, reading.path
        has_arrived = not known_as or known_as.location != reading.location
        arrives_left_alone = has_arrived and any(path.is_relative_to(folder) for folder in self._left_alone)
        there = None if known_as else members.at(path)
        if there and there.sound == reading.sound:  # Earmark itself has moved it here meanwhile
            known_as = there
        member = Member(0, reading.location, reading.stamp, reading.sound, reading.presence, visit)
        if not known_as:
            return members.add(member, is_left_alone=arrives_left_alone)
        member = member._replace(id=known_as.id, sound=reading.sound or known_as.sound)
        members.update(member)
        if arrives_left_alone:
            members.mark([member.id], is_left_alone=True)
        if known_as.sound not in (b"", member.sound):
            members.mark([member.id], is_new=not visit)
            self._drop_draft(member)
        return member

    def _drop_draft(self, member: Member) -> None:
        """What was typed for one song must not be written into another."""
        drafts = Drafts(self._workspace.members.db)
        if drafts.of([member.id]):
            drafts.put({member.id: NO_DRAFT})
            text = tr("{path} now holds other audio, so your unsaved changes to it were dropped.", path=member.location)
            self._progress.warn(text)


def _has_same_bytes(old: Stamp, new: Stamp) -> bool:
    """Size and time outlast a move, also to another drive."""
    return (old.size, old.modified_ns) == (new.size, new.modified_ns)
