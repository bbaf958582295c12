"""The collection's files as a list shows them, and which of them have changed."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from earmark.model.collection import Marks, Member, Presence
from earmark.model.completion import Lack
from earmark.model.reasons import Why
from earmark.model.stamp import NO_STAMP
from earmark.model.suggestions import Source
from earmark.model.tags import FileTags
from earmark.model.verdict import Status, Verdict
from earmark.store.collection.files import STAMP, TAGS, Files
from earmark.store.collection.verdicts import unpacked
from earmark.store.database import scalar, to_blob, to_path, transaction

_COLUMNS = (
    "id, path, status, album, presence, visit != '', is_flagged, has_corrections, mends_album,"
    " is_unrecognised, name_pattern is not null, sure_sources, lacks, verdict,"
    " case when verdict is null or presence != 'here' then tags end"
)
_STATUSES = {status.value: status for status in Status}  # a fifth of the time of calling the enum
_PRESENCES = {presence.value: presence for presence in Presence}
_WHY_WAITING = {Presence.ONLINE: Why.ONLY_ONLINE, Presence.ABSENT: Why.ABSENT}
_UNMARKED = Marks()
LOOSE = "*"


def album_key(folder: str, name: str) -> str:
    """What the files of one album share: its folder, and a name that tells it from others there, or LOOSE."""
    return f"{folder}\0{name}"


def folder_and_name(album: str) -> tuple[str, str]:
    folder, _, name = album.partition("\0")
    return folder, name


class File(NamedTuple):
    """One file of the collection. Its verdict stays packed until it is asked for, so that a long list opens at once."""

    id: int
    location: str
    status: Status
    album: str  # see `album_key`
    presence: Presence
    is_just_for_now: bool
    is_flagged: bool
    has_corrections: bool
    mends_album: bool  # it is in review, and Fix all still keeps its album together
    is_unrecognised: bool  # a song that neither the ear nor a catalogue knows, whatever its tags are
    is_guessed: bool  # a guess from its name was asked for
    sure_sources: frozenset[Source]  # of what Fix all would write
    lacks: frozenset[Lack]
    marks: Marks
    packed_verdict: bytes | None
    packed_tags: bytes | None  # only where there is no verdict to hold them

    @property
    def path(self) -> Path:
        return Path(self.location)

    @property
    def verdict(self) -> Verdict:
        """Nothing is proposed for a file that is out of reach."""
        if self.packed_verdict and self.presence == Presence.HERE:
            return unpacked(self.path, self.status, self.packed_verdict)
        file_tags = TAGS.unpack(self.packed_tags) if self.packed_tags else FileTags({})
        return Verdict.waiting(self.path, file_tags, NO_STAMP, _WHY_WAITING.get(self.presence, Why.NOT_HEARD_YET))


class Position(NamedTuple):
    """How far a listener has followed the changes."""

    identity: str  # of the database; one that was rebuilt has another
    revision: int


class Listing:
    def __init__(self, files: Files) -> None:
        self._files, self._db = files, files.db

    @property
    def position(self) -> Position:
        sql = "select identity, (select coalesce(max(revision), 0) from changes) from state"
        return Position(*self._db.execute(sql).fetchone())

    def all(self, marks: Mapping[int, Marks], visit: str) -> list[File]:
        """With those that this visit has open just for now."""
        return self._select("id is not null", (), marks, visit)

    def some(self, ids: Sequence[int], marks: Mapping[int, Marks], visit: str) -> list[File]:
        return self._select(f"id in ({', '.join('?' * len(ids))})", ids, marks, visit)

    def all_tags(self) -> Iterator[FileTags]:
        """As they were last read."""
        for (tags,) in self._db.execute("select tags from files where presence != 'gone' and tags not null"):
            yield TAGS.unpack(tags)

    def changes_after(self, revision: int, most: int) -> dict[int, int]:
        """For each id that has changed since, the revision of its latest change; the earliest first."""
        sql = "select id, revision from changes where revision > ? order by revision limit ?"
        return dict(self._db.execute(sql, (revision, most)).fetchall())

    def announce(self, ids: Iterable[int]) -> None:
        with transaction(self._db):
            self._db.conn.executemany("insert or replace into changes (id) values (?)", [(each,) for each in ids])

    def path_of(self, number: int) -> Path | None:
        blob = scalar(self._db, "select path from files where id = ?", number)
        return to_path(blob) if blob else None

    def link(self, member: Member, *, announces: bool = True) -> None:
        """Makes the row at the member's path that member's."""
        path = Path(member.location)
        with transaction(self._db):
            row = self._files.row_for(path)
            old_id, *old = self._db.execute("select id, presence, visit from files where row = ?", (row,)).fetchone()
            if (old_id, *old) != (member.id, member.presence, member.visit):
                self._db.execute("update files set id = null, presence = null where id = ?", (member.id,))
                sql = "update files set id = ?, presence = ?, visit = ?, failure = null, is_taught = 0 where row = ?"
                self._db.execute(sql, (member.id, member.presence, member.visit, row))
                self._files.outdate_beside(path)
            displaced = [old_id] if old_id not in (None, member.id) else []
            self.announce([*displaced, member.id] if announces else displaced)

    def link_unmet(self, member: Member, path: Path, file_tags: FileTags) -> bool:
        """Reading and linking in one step, for the thousands of a new folder. False if the path has a row already."""
        folder = self._files.folder_of(path)
        values = to_blob(path), folder, member.id, member.presence, member.visit, *member.stamp, TAGS.pack(file_tags)
        sql = f"insert or ignore into files (path, folder, id, presence, visit, {STAMP}, tags)"
        if not self._db.execute(f"{sql} values ({', '.join('?' * len(values))})", values).rowcount:
            return False
        self._db.execute("update files set basis = null where folder = ? and basis is not null", (folder,))
        self._db.execute("insert or replace into changes (id) values (?)", (member.id,))
        return True

    def unlink(self, ids: Iterable[int]) -> None:
        """Their rows stay, as those of any file that a scan has met."""
        ids = list(ids)
        with transaction(self._db):
            sql = "update files set id = null, presence = null, basis = null, name_pattern = null where id = ?"
            self._db.conn.executemany(sql, [(each,) for each in ids])
            self._db.execute("delete from offers where (select id from files where files.row = offers.row) is null")
            self.announce(ids)

    def mark_gone(self, ids: Iterable[int]) -> None:
        with transaction(self._db):
            sql = "update files set presence = 'gone' where id = ? and presence != 'gone'"
            self.announce([each for each in ids if self._db.execute(sql, (each,)).rowcount])

    def is_empty(self) -> bool:
        return not scalar(self._db, "select 1 from files where presence != 'gone' limit 1")

    def count(self) -> int:
        """Of the members that are not gone."""
        return int(scalar(self._db, "select count(*) from files where presence != 'gone'"))

    def linked(self) -> dict[int, str]:
        """Each member's location, as its row has it."""
        rows = self._db.execute("select id, path from files where id is not null")
        return {number: os.fsdecode(path) for number, path in rows}

    def unread(self) -> set[int]:
        """The members whose tags have yet to be read, as after a rebuild."""
        return {each for (each,) in self._db.execute("select id from files where size is null and presence = 'here'")}

    def _select(self, where: str, values: Sequence[int], marks: Mapping[int, Marks], visit: str) -> list[File]:
        sql = f"select {_COLUMNS} from files where {where} and presence != 'gone' and visit in ('', ?)"
        files, album_named = [], cache(os.fsdecode)  # an album's files share its name
        for row in self._db.execute(sql, (*values, visit)):
            number, path, status, album, presence, is_visitor, is_flagged, is_better, mends, *rest = row
            is_unknown, is_guessed, sources, lacks, verdict, tags = rest
            location, is_here = os.fsdecode(path), presence == "here"
            file = File(
                number,
                location,
                _STATUSES[status] if is_here else Status.WAITING,
                album_named(album) or album_key(os.path.dirname(location), LOOSE),  # noqa: PTH120
                _PRESENCES[presence],
                bool(is_visitor),
                is_here and bool(is_flagged),
                is_here and bool(is_better),
                is_here and bool(mends),
                is_here and bool(is_unknown),
                bool(is_guessed),
                _sources_named(sources if is_here else ""),
                _lacks_named(lacks if is_here else ""),
                marks.get(number, _UNMARKED),
                verdict,
                tags,
            )
            files.append(file)
        return files


@cache
def _sources_named(names: str) -> frozenset[Source]:
    return frozenset(map(Source, names.split()))


@cache
def _lacks_named(names: str) -> frozenset[Lack]:
    return frozenset(map(Lack, names.split()))
