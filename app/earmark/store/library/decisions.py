"""What the user settled in review."""

import json

from sqlite_utils import Database

from earmark.model.tags import folded
from earmark.model.verdict import Candidate, Decision, Verdict
from earmark.store.database import to_blob, to_text, transaction

# A decision follows the audio, so that it survives renaming: the same length, and the same fit to the same reference.
_SAME_FILE = """
    subject = :subject and abs(duration_s - :duration_s) < 0.5
    and (path = :path or abs(offset_s - :offset_s) < 0.5 and abs(error_rate - :error_rate) < 0.02)
"""


class Decisions:
    def __init__(self, db: Database) -> None:
        self._db = db

    def about(self, verdict: Verdict, candidate: Candidate) -> Decision | None:
        if not self._db.execute("select 1 from decisions where subject = ?", (_subject(candidate),)).fetchone():
            return None
        sql = f"select settled from decisions where {_SAME_FILE} order by path = :path desc"
        row = self._db.execute(sql, _key(verdict, candidate)).fetchone()
        return Decision(row[0] and json.loads(row[0])) if row else None

    def record(self, verdict: Verdict, candidate: Candidate, decision: Decision) -> None:
        key = _key(verdict, candidate)
        settled = None if decision.settled is None else json.dumps(decision.settled)
        with transaction(self._db):
            self._db.execute("delete from decisions where subject = :subject and path = :path", key)
            self._db.table("decisions").insert(key | {"settled": settled})

    def rows(self) -> list[tuple[object, ...]]:
        return self._db.execute("select * from decisions").fetchall()


def _subject(candidate: Candidate) -> str:
    if candidate.reference:
        return f"{candidate.source}:{candidate.reference.id}"
    return to_text(f"{candidate.source}:{folded(candidate.tags.get('title', []) + candidate.tags.get('album', []))}")


def _key(verdict: Verdict, candidate: Candidate) -> dict[str, object]:
    return {
        "subject": _subject(candidate),
        "path": to_blob(verdict.path),
        "duration_s": verdict.duration_s,
        "offset_s": candidate.match and candidate.match.offset_s,
        "error_rate": candidate.match and candidate.match.bit_error_rate,
    }
