"""The verdicts on files, and knowing which of them no longer hold.

A verdict's `basis` names the settings that it was reached under. It is cleared when the file, a neighbour or one of
its `grounds` in the library changes, and only then is the file judged again.
"""

import secrets
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.model.collection import Presence
from earmark.model.completion import Lack
from earmark.model.reasons import Why
from earmark.model.stamp import NO_STAMP, Stamp
from earmark.model.tags import FileTags
from earmark.model.verdict import Opinion, Status, Verdict
from earmark.store.collection.files import STAMP, TAGS, Files
from earmark.store.collection.packing import Packer
from earmark.store.database import scalar, to_blob, to_path, transaction
from earmark.store.library.references import References

_OUTDATED = "presence = 'here' and (basis is null or basis < ?1 or basis > ?1)"  # "!=" would not use the index


class _Judged(NamedTuple):
    """A verdict without its path, so that it need not be rewritten when the file moves."""

    opinion: Opinion
    file_tags: FileTags
    stamp: Stamp
    duration_s: float


_JUDGED = Packer(_Judged)


def _packed(verdict: Verdict) -> bytes:
    return _JUDGED.pack(_Judged(verdict.opinion, verdict.file_tags, verdict.stamp, verdict.duration_s))


def unpacked(path: Path, status: Status, blob: bytes) -> Verdict:
    return Verdict(path, status, *_JUDGED.unpack(blob))


class Stored(NamedTuple):
    """A file of the collection, as judging its folder needs it."""

    id: int
    path: Path
    stamp: Stamp
    file_tags: FileTags
    is_heard: bool
    is_visitor: bool
    failure: str | None
    name_pattern: str | None


class Judgement(NamedTuple):
    """A verdict, with what it rests on."""

    verdict: Verdict
    grounds: Iterable[str]
    tier: int = 0  # of its tags, if they are worth learning
    lacks: frozenset[Lack] = frozenset()


class Verdicts:
    def __init__(self, files: Files) -> None:
        self._files, self._db = files, files.db
        self._claim = f"being judged {secrets.token_hex(8)}"

    def catch_up_with(self, library: References) -> None:
        """Outdates the verdicts that rest on whatever has been edited in the library since the last time."""
        identity, edits = library.identity, library.edits
        known_identity, known_edits = self._db.execute("select library, edits from state").fetchone()
        if (known_identity, known_edits) == (identity, edits):
            return
        with transaction(self._db):
            known_identity, known_edits = self._db.execute("select library, edits from state").fetchone()
            if known_identity is None:
                self._db.execute("update files set basis = null")
            elif known_identity != identity or known_edits > edits:  # another library, or a backup of this one
                self._files.forget_comparisons()
            else:
                sql = "update files set basis = null where row in (select row from grounds where subject = ?)"
                self._db.conn.executemany(sql, [(subject,) for subject in library.touched_since(known_edits)])
            self._db.execute("update state set library = ?, edits = ?", (identity, edits))

    def recall(self, stamps: dict[Path, Stamp], basis: str) -> list[Verdict]:
        """The verdicts on all of an album's files, which are outside the collection; none unless all still hold."""
        sql = f"select path, {STAMP}, basis, status, verdict from files where folder = ?"
        rows = {row[0]: row for row in self._db.execute(sql, (self._files.folder_of(next(iter(stamps))),))}
        verdicts = []
        for path, stamp in stamps.items():
            row = rows.pop(to_blob(path), None)
            if not row or row[1:5] != stamp or row[5] != basis:
                return []
            verdicts.append(unpacked(path, Status(row[6]), row[7]))
        was_with_others = any(row[5] == basis for row in rows.values())
        return [] if was_with_others else verdicts

    def remember(self, judgements: Sequence[Judgement], basis: str, edits: int) -> None:
        """Keeps the verdicts on an album's files for `recall`. The collection's own are not overwritten."""
        with transaction(self._db):
            folder = self._files.folder_of(judgements[0].verdict.path)
            self._db.execute("update files set basis = null where folder = ? and id is null", (folder,))
            for judgement in judgements:
                self._put(judgement, basis, "id is null", ())
            self._note_judged_at(edits)

    def outdated_folders(self, basis: str, most: int) -> list[bytes]:
        sql = f"select distinct folder from files where {_OUTDATED} limit ?2"
        return [folder for (folder,) in self._db.execute(sql, (basis, most)).fetchall()]

    def take_up(self, folders: Sequence[bytes]) -> list[list[Stored]]:
        """The collection's files in each folder, which are judged together. They are marked, so that a change shows."""
        with transaction(self._db):
            sql = "update files set basis = ? where folder = ? and presence = 'here'"
            self._db.conn.executemany(sql, [(self._claim, folder) for folder in folders])
        return [self._stored_in(folder) for folder in folders]

    def vacated_folders(self) -> list[bytes]:
        """Those that files have left. `is_empty_now` says of each whether any remain."""
        return [folder for (folder,) in self._db.execute("select folder from vacated").fetchall()]

    def is_empty_now(self, folder: bytes) -> bool:
        """Within a transaction. It is not given as vacated again until another file leaves it."""
        self._db.execute("delete from vacated where folder = ?", (folder,))
        return not scalar(self._db, "select 1 from files where folder = ? and presence != 'gone' limit 1", folder)

    def settle(self, judgements: Iterable[Judgement], albums: dict[int, str], basis: str, edits: int) -> None:
        """Stores what came of `take_up`, with each file's album. A file that has changed meanwhile stays outdated."""
        with transaction(self._db):
            for judgement in judgements:
                self._put(judgement, basis, "basis = ?", (self._claim,))
            for number, album in albums.items():
                sql = "update files set album = ?1 where id = ?2 and album != ?1"
                if self._db.execute(sql, (to_blob(album), number)).rowcount:
                    self._db.execute("insert or replace into changes (id) values (?)", (number,))
            self._note_judged_at(edits)

    def note_waiting(self, verdicts: Iterable[Verdict], albums: Mapping[Path, str]) -> None:
        """Gives files that have no verdict one to be listed with. They are still to be judged."""
        rows = [(_packed(each), to_blob(albums[each.path]), to_blob(each.path)) for each in verdicts]
        self._db.conn.executemany("update files set verdict = ?, album = ? where path = ? and verdict is null", rows)

    def outdate(self, ids: Iterable[int]) -> None:
        with transaction(self._db):
            self._db.conn.executemany("update files set basis = null where id = ?", [(each,) for each in ids])

    def _stored_in(self, folder: bytes) -> list[Stored]:
        columns = f"id, path, {STAMP}, tags, is_heard, visit != '', failure, name_pattern"
        sql = f"select {columns} from files where folder = ? and presence = ?"
        stored = []
        for row in self._db.execute(sql, (folder, Presence.HERE)).fetchall():
            number, blob, *numbers, tags, is_heard, is_visitor, failure, pattern = row
            stamp = NO_STAMP if numbers[0] is None else Stamp(*numbers)
            file_tags = TAGS.unpack(tags) if tags else FileTags({})
            stored.append(Stored(number, to_path(blob), stamp, file_tags, is_heard, is_visitor, failure, pattern))
        return stored

    def _put(self, judgement: Judgement, basis: str, condition: str, values: tuple[str, ...]) -> None:
        verdict = judgement.verdict
        sql = f"select row, id, status, verdict, sure_sources, lacks from files where path = ? and {condition}"
        found = self._db.execute(sql, (to_blob(verdict.path), *values)).fetchone()
        if not found:
            return
        row, number, *old = found
        packed = _packed(verdict)
        marks = bool(verdict.flags), bool(verdict.corrections), bool(verdict.opinion.meanwhile)
        is_unrecognised = verdict.is_unrecognised and verdict.reason.kind != Why.NOT_A_SONG
        sources = " ".join(sorted({each.source for each in verdict.sure_suggestions}))
        lacks = " ".join(sorted(judgement.lacks))
        self._db.execute(
            "update files set (status, verdict, basis, tier, is_flagged, has_corrections, mends_album, is_unrecognised,"
            " sure_sources, lacks) = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) where row = ?",
            (verdict.status, packed, basis, judgement.tier, *marks, is_unrecognised, sources, lacks, row),
        )
        self._db.execute("delete from grounds where row = ?", (row,))
        self._db.conn.executemany("insert or ignore into grounds values (?, ?)", [(s, row) for s in judgement.grounds])
        if number and old != [verdict.status, packed, sources, lacks]:
            self._db.execute("insert or replace into changes (id) values (?)", (number,))

    def _note_judged_at(self, edits: int) -> None:
        """An edit of the library since then may have been missed, as the new grounds were not yet stored."""
        self._db.execute("update state set edits = min(edits, ?)", (edits,))
