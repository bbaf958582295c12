"""Bringing the collection into step with the disk: which files there are, which is which, and what their tags say."""

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from earmark import system
from earmark.model.collection import Member, Presence
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.stamp import NO_STAMP, Stamp
from earmark.store.collection.drives import Drives
from earmark.store.collection.listing import Listing
from earmark.workflows.collection.identity import Lost
from earmark.workflows.collection.intake import Intake, Reading, read
from earmark.workflows.collection.leaving import forget, hand_on, let_go, set_presence
from earmark.workflows.collection.mending import relink_members
from earmark.workflows.collection.survey import Reach, Survey, survey
from earmark.workflows.files.discover import discover, is_in_bin
from earmark.workflows.workspace import Workspace


def refresh(workspace: Workspace, visit: str, progress: Progress, again: Collection[Path]) -> list[FileError]:
    """Gives the folders that cannot be read. An added folder that is not there is no error: its files are absent."""
    relink_members(workspace, progress)
    found, drives = survey(workspace, progress), Drives(workspace.files.db)
    reach = Reach(found, drives.sites())
    if workspace.folders.follow(reach.renamed_folders()):  # what was taken out of them must be passed over again
        found = survey(workspace, progress)
        reach = Reach(found, drives.sites())
    to_read_again = _to_read_again(workspace, again)
    _add_unchanged(found, [member for member in to_read_again if not member.visit])

    intake = Intake(workspace, progress)
    try:
        unclaimed = _take_in(workspace, found, reach, intake, progress)
        _refresh_visitors(workspace, visit, intake, {member.id for member in to_read_again})
    finally:
        intake.flush()

    absent = [member for member in unclaimed if member.presence == Presence.ABSENT]
    set_presence(workspace, absent, Presence.ABSENT)
    gone = [member for member in unclaimed if member.presence in (Presence.HERE, Presence.ONLINE)]
    hand_on(workspace, gone)
    let_go(workspace, gone)
    forget(workspace, workspace.members.long_gone())
    new_sites, vanished = reach.new_sites(), reach.vanished_folders()
    if new_sites or vanished:
        drives.update(new_sites, vanished)
    _drop_vanished_roots(workspace, found)
    return [error for error in found.walk.errors if os.path.lexists(error.path)]


def open_just_for_now(workspace: Workspace, visit: str, paths: Iterable[Path], progress: Progress) -> list[FileError]:
    files, errors = discover(paths, progress)
    intake = Intake(workspace, progress)
    try:
        for done, path in enumerate(files):
            progress.report(done, len(files))
            member = workspace.members.at(path)
            if not member or member.visit:
                intake.take(read(str(path), _stamp_or_none(str(path)) or NO_STAMP), member, visit)
    finally:
        intake.flush()
    return errors


def _take_in(workspace: Workspace, found: Survey, reach: Reach, intake: Intake, progress: Progress) -> list[Member]:
    """Reads the files that differ, each as the member that it is.

    Gives the members that were not found. Those that are out of reach are given as absent, and no others.
    """
    members = workspace.members
    seen: set[int] = set()
    arrivals: dict[str, Stamp] = {}
    replaced: list[tuple[Reading, Member]] = []  # another sound now lies at the member's path
    done = 0
    for location, stamp in found.differing.items():
        member = members.at(location, or_gone=True)
        if not member:
            arrivals[location] = stamp
            continue
        progress.report(done := done + 1, len(found.differing))
        reading = read(location, stamp)
        if reading.sound and member.sound not in (b"", reading.sound):
            replaced.append((reading, member))
            continue
        seen.add(member.id)
        is_still_online = member.presence == reading.presence == Presence.ONLINE and member.stamp == stamp
        if not is_still_online:
            intake.take(reading, member)

    missing = [member for location in found.missing if (member := members.at(location))]
    not_found = [*missing, *(each for each in members.not_here() if each.id not in seen and not each.visit)]
    lost = Lost(
        [*(_as_it_stands(member, reach) for member in not_found), *(member for _, member in replaced)],
        [*arrivals.values(), *(reading.stamp for reading, _ in replaced)],
    )
    for location, stamp in arrivals.items():
        progress.report(done := done + 1, len(found.differing))
        reading = read(location, stamp)
        intake.take(reading, lost.claim(location, reading.stamp, reading.sound))
    _take_in_replaced(replaced, lost, intake)
    return list(lost.unclaimed.values())


def _take_in_replaced(replaced: list[tuple[Reading, Member]], lost: Lost, intake: Intake) -> None:
    """Files may have swapped names. Otherwise new sound under an old name is that file, ripped or encoded again."""
    claims = [lost.claim(reading.location, reading.stamp, reading.sound) for reading, _ in replaced]
    for (reading, member), claimed in zip(replaced, claims, strict=True):
        keeps_its_id = not claimed and member.presence != Presence.GONE and lost.take(member)
        intake.take(reading, member if keeps_its_id else claimed)


def _as_it_stands(member: Member, reach: Reach) -> Member:
    """A member that was not found: absent if its folder is out of reach, and otherwise as good as gone."""
    if member.presence == Presence.GONE:
        return member
    is_absent = reach.is_out_of_reach(os.path.dirname(member.location))  # noqa: PTH120
    return member._replace(presence=Presence.ABSENT if is_absent else Presence.HERE)


def _to_read_again(workspace: Workspace, paths: Collection[Path]) -> list[Member]:
    """Those at these paths, and those whose tags the store has lost."""
    members = [workspace.members.at(path) for path in paths]
    members += [workspace.members.get(number) for number in Listing(workspace.files).unread()]
    return [member for member in members if member]


def _add_unchanged(found: Survey, members: list[Member]) -> None:
    missing = set(found.missing) if members else set()
    for member in members:
        if member.presence == Presence.HERE and member.location not in missing:
            found.differing.setdefault(member.location, member.stamp)


def _refresh_visitors(workspace: Workspace, visit: str, intake: Intake, again: set[int]) -> None:
    intake.flush()  # one of them may just have joined the collection
    gone, absent = [], []
    for member in workspace.members.just_for_now() if visit else ():
        if member.visit != visit:
            continue
        stamp = _stamp_or_none(member.location)
        is_unchanged = stamp == member.stamp and member.presence == Presence.HERE and member.id not in again
        if stamp is None and member.presence != Presence.GONE and not Path(member.location).parent.exists():
            absent.append(member)
        elif stamp is None or (not is_unchanged and is_in_bin(Path(member.location))):
            gone.append(member)
        elif not is_unchanged:
            intake.take(read(member.location, stamp), member, visit)
    set_presence(workspace, gone, Presence.GONE)
    set_presence(workspace, absent, Presence.ABSENT)


def _drop_vanished_roots(workspace: Workspace, found: Survey) -> None:
    """An added folder that no longer exists, and has no absent files, is no longer looked for."""
    for root in map(Path, found.roots):
        if str(root) not in found.walk.statuses and not os.path.lexists(root) and not workspace.members.under(root):
            workspace.folders.remove(root)


def _stamp_or_none(location: str) -> Stamp | None:
    with suppress(OSError):
        return system.host.stamp(location)
    return NO_STAMP if os.path.lexists(location) else None
