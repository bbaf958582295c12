"""Which of the collection's files still have to be probed, heard, learned or compared again."""

from collections.abc import Iterable
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from earmark.store.database import scalar, to_blob, to_path, transaction

_USABLE = "presence = 'here' and failure is null and size is not null and basis is not null and visit in ('', :visit)"
_STALE = "((generation is not :generation and excused_at is not :generation) or (:thorough and not is_thorough))"


class Stage(Enum):
    """In the order in which they are done."""

    VISITORS = auto()  # files that are open just for now get their status, and no more
    PROBING = auto()
    HEARING = auto()
    TEACHING = auto()  # files that were heard before their tags became good
    COMPARING = auto()  # again, as the library has gained or lost references


_CONDITIONS = {
    Stage.VISITORS: f"visit != '' and {_STALE}",
    Stage.PROBING: "visit = '' and not is_probed and not is_heard",
    Stage.HEARING: "visit = '' and not is_heard",
    Stage.TEACHING: "visit = '' and is_heard and not is_taught",
    Stage.COMPARING: _STALE,
}
# Those in need of help get their status first. The best-tagged are heard first, so that the rest meet them.
_ORDERS = {Stage.VISITORS: "tier", Stage.PROBING: "tier", Stage.HEARING: "tier desc"}

_DONE = {
    Stage.PROBING: "is_probed = 1",
    Stage.HEARING: "is_heard = 1, basis = null",  # its guesses have waited for this
    Stage.TEACHING: "is_taught = 1",
}


class Waiting(NamedTuple):
    path: Path
    tier: int  # of its tags; 0 if they are not worth learning


class Compared(NamedTuple):
    """The library as it was when every file had last been compared with it, or excused."""

    generation: str
    newest_reference: int
    references_owed: int  # that the excused files have not been compared with


class Backlog:
    def __init__(self, db: Database, visit: str) -> None:
        self._db, self._visit = db, visit

    def is_empty(self, generation: str, *, thorough: bool) -> bool:
        """Whether no file waits for any stage. It is the usual case, which one pass over the files shows."""
        waits = f"(not is_heard or not is_taught) and visit = '' or {_STALE}"
        sql = f"select 1 from files not indexed where ({waits}) and {_USABLE} limit 1"
        return not self._db.execute(sql, self._values(generation, thorough)).fetchone()

    def next(self, stage: Stage, generation: str, most: int, *, thorough: bool) -> list[Waiting]:
        """The first of the files that wait for this stage. `generation` is the library's."""
        order = f"order by {_ORDERS[stage]}, row" if stage in _ORDERS else ""
        sql = f"select path, tier from files where {_USABLE} and {_CONDITIONS[stage]} {order} limit :most"
        rows = self._db.execute(sql, self._values(generation, thorough) | {"most": most})
        return [Waiting(to_path(path), tier) for path, tier in rows.fetchall()]

    def count(self, stage: Stage, generation: str, *, thorough: bool) -> int:
        sql = f"select count(*) from files where {_USABLE} and {_CONDITIONS[stage]}"
        return int(self._db.execute(sql, self._values(generation, thorough)).fetchone()[0])

    def note_done(self, stage: Stage, paths: Iterable[Path]) -> None:
        """For the stages that may leave nothing else to show for their work."""
        with transaction(self._db):
            self._db.conn.executemany(f"update files set {_DONE[stage]} where path = ?", [(to_blob(p),) for p in paths])

    def skip_probing(self) -> None:
        self._db.execute("update files set is_probed = 1 where presence = 'here' and not is_probed")

    def compare_again(self, paths: Iterable[Path]) -> None:
        with transaction(self._db):
            self._db.conn.executemany(
                "update files set generation = '', excused_at = null where path = ?", [(to_blob(p),) for p in paths]
            )

    def last_compared(self) -> Compared | None:
        row = self._db.execute("select compared_at, newest_reference, references_owed from state").fetchone()
        return Compared(*row) if row[0] else None

    def note_compared(self, compared: Compared) -> None:
        self._db.execute("update state set (compared_at, newest_reference, references_owed) = (?, ?, ?)", compared)

    def excuse(self, before: Compared, now: Compared, except_like: Iterable[int]) -> None:
        """The heard files that were up to date stay so, unless they sound like one of these heard tracks."""
        with transaction(self._db):
            sql = "update files set excused_at = ?1 where is_heard and (generation = ?2 or excused_at = ?2)"
            self._db.execute(sql, (now.generation, before.generation))
            alike = (
                "select row from hearings where track = ?1 or track in (select other from lookalikes where track = ?1)"
            )
            sql = f"update files set excused_at = null where row in ({alike})"
            self._db.conn.executemany(sql, [(track,) for track in except_like])
            self.note_compared(now)

    def withdraw_excuses(self) -> None:
        with transaction(self._db):
            self._db.execute("update files set excused_at = null where excused_at is not null")
            self._db.execute("update state set compared_at = null")

    def teach_again(self) -> None:
        self._db.execute("update files set is_taught = 0 where is_taught")

    def try_failures_again(self) -> None:
        if scalar(self._db, "select 1 from files where failure is not null limit 1"):
            self._db.execute("update files set failure = null, size = null, basis = null where failure is not null")

    def _values(self, generation: str, thorough: bool) -> dict[str, object]:
        return {"visit": self._visit, "generation": generation, "thorough": thorough}
