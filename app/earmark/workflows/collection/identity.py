"""Knowing a file again after another program has moved, renamed or retagged it."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from earmark.model.collection import Member, Presence
from earmark.model.stamp import Stamp


class Lost:
    """The members that are not where they were. Each can be claimed once, by a file that has turned up elsewhere."""

    def __init__(self, members: Iterable[Member], turned_up: Iterable[Stamp]) -> None:
        self.unclaimed = {member.id: member for member in members}
        self._by_sound: dict[bytes, dict[int, Member]] = defaultdict(dict)
        self._by_stamp: dict[tuple[int, int, int], Member] = {}
        self._by_inode: dict[tuple[bytes, int], Member] = {}
        self._by_name: dict[tuple[bytes, str], list[Member]] = defaultdict(list)
        # A copy of a file that has only been renamed must not take its id first.
        renamed = {_what_renaming_keeps(stamp) for stamp in turned_up if stamp.inode}
        for member in self.unclaimed.values():
            key = _what_renaming_keeps(member.stamp)
            if member.stamp.inode:
                self._by_stamp[key] = self._by_inode[member.sound, member.stamp.inode] = member
            # An unplugged drive's file still exists, so the same sound elsewhere is only a copy of it.
            if member.sound and key not in renamed and member.presence != Presence.ABSENT:
                self._by_sound[member.sound][member.id] = member
                self._by_name[member.sound, Path(member.location).name].append(member)

    def claim(self, location: str, stamp: Stamp, sound: bytes) -> Member | None:
        """The member that this file is: by the system's own number for it, or else by its sound."""
        renamed = self._by_stamp.get(_what_renaming_keeps(stamp))
        if renamed and sound and renamed.sound not in (b"", sound):
            renamed = None
        retagged = self._by_inode.get((sound, stamp.inode)) if sound else None
        namesakes = self._by_name.get((sound, Path(location).name), [])
        for members in ([renamed, retagged], namesakes, self._by_sound.get(sound, {}).values()):
            for member in members:
                if member and self.take(member):
                    return member
        return None

    def take(self, member: Member) -> bool:
        """Claims this very member. False if another file has."""
        self._by_sound.get(member.sound, {}).pop(member.id, None)
        return self.unclaimed.pop(member.id, None) is not None


def _what_renaming_keeps(stamp: Stamp) -> tuple[int, int, int]:
    return stamp.inode, stamp.size, stamp.modified_ns
