"""What the user settled in review."""

import json
from pathlib import Path

from earmark.model.verdict import Candidate, Decision, FileFacts, Verdict
from earmark.store.database import to_blob, transaction
from earmark.store.library import grounds
from earmark.store.library.references import References

# A decision follows the audio, so that it survives renaming: the same length, and the same fit to the same reference.
_SAME_FILE = """
    subject = :subject and abs(duration_s - :duration_s) < 0.5
    and (path = :path or abs(offset_s - :offset_s) < 0.5 and abs(error_rate - :error_rate) < 0.02)
"""


class Decisions:
    def __init__(self, library: References) -> None:
        self._library, self._db = library, library.db

    def about(self, file: FileFacts | Verdict, candidate: Candidate) -> Decision | None:
        key = _key(file, candidate)
        if not self._db.execute("select 1 from decisions where subject = :subject", key).fetchone():
            return None
        sql = f"select settled from decisions where {_SAME_FILE} order by path = :path desc"
        row = self._db.execute(sql, key).fetchone()
        return Decision(row[0] and json.loads(row[0])) if row else None

    def record(self, verdict: Verdict, candidate: Candidate, decision: Decision) -> None:
        key = _key(verdict, candidate)
        settled = None if decision.settled is None else json.dumps(decision.settled)
        with transaction(self._db):
            self._db.execute("delete from decisions where subject = :subject and path = :path", key)
            self._db.table("decisions").insert(key | {"settled": settled})
            self._library.touch([grounds.of_candidate(candidate)])

    def move(self, source: Path, target: Path) -> None:
        """A decision on what a catalogue found has no match to know its file by, so it must follow the path."""
        self._db.execute("update decisions set path = ? where path = ?", (to_blob(target), to_blob(source)))


def _key(file: FileFacts | Verdict, candidate: Candidate) -> dict[str, object]:
    return {
        "subject": grounds.of_candidate(candidate),
        "path": to_blob(file.path),
        "duration_s": file.duration_s,
        "offset_s": candidate.match and candidate.match.offset_s,
        "error_rate": candidate.match and candidate.match.bit_error_rate,
    }
