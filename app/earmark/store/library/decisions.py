"""What the user settled in review."""

import json
from pathlib import Path

from earmark.model.reference import Reference
from earmark.model.tags import Tags
from earmark.model.verdict import Candidate, Decision, FileFacts, Verdict
from earmark.store.database import scalar, to_blob, transaction
from earmark.store.library import grounds
from earmark.store.library.references import References

# A decision follows the audio, so that it survives renaming: the same length, and the same fit to the same reference.
_SAME_FILE = """
    subject = :subject and abs(duration_s - :duration_s) < 0.5
    and (path = :path or abs(offset_s - :offset_s) < 0.5 and abs(error_rate - :error_rate) < 0.02)
"""
_DECLINED = "declined"  # the subject of decisions on values, which name no song


class Decisions:
    def __init__(self, library: References) -> None:
        self._library, self._db = library, library.db

    def about(self, file: FileFacts | Verdict, candidate: Candidate) -> Decision | None:
        key = _key(file, candidate)
        if not self._db.execute("select 1 from decisions where subject = :subject", key).fetchone():
            return None
        # A faithful copy fits its reference as well as the reference's own file does, which it does not speak for.
        is_the_reference = candidate.reference is not None and candidate.reference.path == file.path
        where = f"{_SAME_FILE} and path = :path" if is_the_reference else _SAME_FILE
        sql = f"select settled from decisions where {where} order by path = :path desc"
        row = self._db.execute(sql, key).fetchone()
        return Decision(row[0] and json.loads(row[0])) if row else None

    def record(self, verdict: Verdict, candidate: Candidate, decision: Decision) -> None:
        key = _key(verdict, candidate)
        settled = None if decision.settled is None else json.dumps(decision.settled)
        with transaction(self._db):
            self._db.execute("delete from decisions where subject = :subject and path = :path", key)
            self._db.table("decisions").insert(key | {"settled": settled})
            self._library.touch([grounds.of_candidate(candidate)])

    def has_declined_any(self) -> bool:
        return bool(scalar(self._db, "select 1 from decisions where subject = ? limit 1", _DECLINED))

    def declined(self, path: Path) -> list[Tags]:
        """The values for single fields that the person turned down for this file."""
        sql = "select settled from decisions indexed by decisions_by_path where path = ? and subject = ?"
        return [json.loads(values) for (values,) in self._db.execute(sql, (to_blob(path), _DECLINED))]

    def decline(self, path: Path, values: Tags) -> None:
        sql = "insert into decisions (subject, path, duration_s, settled) values (?, ?, 0, ?)"
        self._db.execute(sql, (_DECLINED, to_blob(path), json.dumps(values)))

    def move(self, source: Path, target: Path) -> None:
        """A decision on what a catalogue found has no match to know its file by, so it must follow the path."""
        self._db.execute("update decisions set path = ? where path = ?", (to_blob(target), to_blob(source)))

    def put_by(self, reference: Reference, sound: bytes) -> None:
        """Keeps the decisions on a reference that is about to go, under the mark of its file's sound."""
        self._rename(grounds.of_track(reference.id), _while_put_by(reference, sound))

    def take_up(self, reference: Reference, sound: bytes) -> None:
        """Those that were put by hold again, now that the same sound has been learned anew."""
        self._rename(_while_put_by(reference, sound), grounds.of_track(reference.id))

    def _rename(self, old: str, new: str) -> None:
        self._db.execute("update decisions set subject = ? where subject = ?", (new, old))


def _while_put_by(reference: Reference, sound: bytes) -> str:
    return f"put by:{sound.hex()}:{reference.start_s}"


def _key(file: FileFacts | Verdict, candidate: Candidate) -> dict[str, object]:
    return {
        "subject": grounds.of_candidate(candidate),
        "path": to_blob(file.path),
        "duration_s": file.duration_s,
        "offset_s": candidate.match and candidate.match.offset_s,
        "error_rate": candidate.match and candidate.match.bit_error_rate,
    }
