"""Which file each id stands for, and what the person has said of it."""

import os
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from sqlite_utils import Database

from earmark.model.collection import Marks, Member, Presence
from earmark.model.stamp import Stamp
from earmark.store.database import AT_OR_UNDER, bounds_of, scalar, to_blob, transaction

_REMEMBERED_S = 30 * 86400  # a file that comes back from the trash within a month is the one that it was
_STAMP = "size, modified_ns, changed_ns, inode"
_MARKS = ", ".join(Marks._fields)


class Members:
    def __init__(self, db: Database) -> None:
        self.db = db

    def count(self) -> int:
        """Of those that are not gone."""
        return int(scalar(self.db, "select count(*) from members where presence != 'gone'"))

    def stamps(self) -> dict[str, tuple[int, ...]]:
        """The stamp of each of the collection's files that was here at the last look, by location."""
        rows = self.db.execute(f"select path, {_STAMP} from members where presence = 'here' and visit = ''")
        encoding, errors = sys.getfilesystemencoding(), sys.getfilesystemencodeerrors()
        return {row[0].decode(encoding, errors): row[1:] for row in rows}  # as os.fsdecode, in half the time

    def get(self, number: int) -> Member | None:
        return next(iter(self._select("id = ?", number)), None)

    def at(self, path: Path | str, *, or_gone: bool = False) -> Member | None:
        members = self._select("path = ?", to_blob(path))
        living = [member for member in members if member.presence != Presence.GONE]
        found = living or (members if or_gone else [])
        return found[-1] if found else None

    def under(self, path: Path) -> list[Member]:
        return self._select(f"{AT_OR_UNDER} and presence != 'gone'", *bounds_of(path))

    def all(self) -> list[Member]:
        return self._select("1")

    def not_here(self) -> list[Member]:
        return self._select("presence in ('online', 'absent', 'gone')")

    def just_for_now(self) -> list[Member]:
        return self._select("visit != ''")

    def left_alone(self) -> list[Member]:
        return self._select("is_left_alone")

    def unticked(self) -> list[Member]:
        return self._select("not is_ticked and presence != 'gone'")

    def copies_kept(self) -> list[Member]:
        """Those that the person keeps though they are duplicates."""
        return self._select("id in (select id from copies_kept) and presence != 'gone'")

    def keep_copies(self, ids: Iterable[int], *, are_kept: bool) -> None:
        keeping = "insert or ignore into copies_kept select id from members where id = ?"
        with transaction(self.db):
            sql = keeping if are_kept else "delete from copies_kept where id = ?"
            self.db.conn.executemany(sql, [(each,) for each in ids])

    def newcomers(self) -> list[Member]:
        return self._select("is_new and presence = 'here'")

    def add(self, member: Member, *, is_left_alone: bool) -> Member:
        """The member with the id that it is given."""
        columns = f"path, {_STAMP}, sound, presence, visit, is_new, is_left_alone"
        values = *_values_of(member), not member.visit, is_left_alone
        cursor = self.db.execute(f"insert into members ({columns}) values ({', '.join('?' * len(values))})", values)
        return member._replace(id=cursor.lastrowid or 0)

    def update(self, member: Member) -> None:
        gone_since = time.time() if member.presence == Presence.GONE else None
        sql = f"update members set (path, {_STAMP}, sound, presence, visit, gone_since) = ({', '.join('?' * 9)})"
        self.db.execute(sql + " where id = ?", (*_values_of(member), gone_since, member.id))

    def delete(self, ids: Iterable[int]) -> None:
        with transaction(self.db):
            self.db.conn.executemany("delete from members where id = ?", [(each,) for each in ids])

    def long_gone(self) -> list[Member]:
        return self._select("presence = 'gone' and gone_since < ?", time.time() - _REMEMBERED_S)

    def marks(self, ids: Sequence[int] | None = None) -> dict[int, Marks]:
        """Of these, or of all. A file with nothing special about it is left out."""
        among = "1" if ids is None else f"id in ({', '.join('?' * len(ids))})"
        sql = f"select id, {_MARKS} from members where {among} and (is_new or is_left_alone or not is_ticked)"
        shared: dict[tuple[int, ...], Marks] = {}
        marks = {}
        for row in self.db.execute(sql, ids or ()):
            key = row[1:]
            marks[row[0]] = shared.get(key) or shared.setdefault(key, Marks(*map(bool, key)))
        return marks

    def mark(self, ids: Iterable[int], **marks: bool) -> None:
        """The keywords are fields of Marks."""
        settings = ", ".join(f"{name} = {bool(marks[name]):d}" for name in Marks._fields if name in marks)
        with transaction(self.db):
            self.db.conn.executemany(f"update members set {settings} where id = ?", [(each,) for each in ids])

    def _select(self, where: str, *values: object) -> list[Member]:
        sql = f"select id, path, {_STAMP}, sound, presence, visit from members where {where} order by id"
        return [
            Member(number, os.fsdecode(path), Stamp(*stamp), sound, Presence(presence), visit)
            for number, path, *stamp, sound, presence, visit in self.db.execute(sql, values).fetchall()
        ]


def _values_of(member: Member) -> tuple[object, ...]:
    return to_blob(member.location), *member.stamp, member.sound, member.presence, member.visit
