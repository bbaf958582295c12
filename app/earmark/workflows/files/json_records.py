"""Results as the plain objects that scripts read. Their keys are a promise."""

from collections.abc import Mapping
from typing import Any

from earmark.model.changes.edits import Batch, Entry, Outcome, Result
from earmark.model.reference import Reference
from earmark.model.tags import Change
from earmark.model.verdict import Candidate, Verdict
from earmark.wording.reasons import in_words

Record = dict[str, Any]


def verdict_record(verdict: Verdict, *, with_sources: bool = False) -> Record:
    best = verdict.best
    sources = {each.field: each.source for each in verdict.opinion.suggestions} if with_sources else {}
    return {
        "path": str(verdict.path),
        "status": verdict.status.value,
        "reason": in_words(verdict.reason),
        "tags": verdict.tags,
        "match": best and candidate_record(best),
        "alternatives": [candidate_record(candidate) for candidate in verdict.matches[1:]],
        "changes": changes_record(verdict.changes, sources),
        "album": verdict.opinion.album or None,
        "mix": verdict.is_mix,
        "flags": verdict.flags,
        "notes": [in_words(note) for note in verdict.opinion.notes],
        "corrections": changes_record(verdict.corrections),
    }


def candidate_record(candidate: Candidate) -> Record:
    match, reference = candidate.match, candidate.reference
    return {
        "tags": candidate.tags,
        "source": candidate.source.of_a_candidate,
        "bit_error_rate": match and round(match.bit_error_rate, 4),
        "offset": match and round(match.offset_s, 2) + 0.0,
        "speed": match and round(match.speed, 4),
        "coverage": match and round(match.coverage, 3),
        "probed": match and match.probed,
        "reason": in_words(candidate.reason),
        "origin": reference and reference.provenance,
        "flag": (reference and reference.flag) or None,
    }


def changes_record(changes: dict[str, Change], sources: Mapping[str, str] | None = None) -> Record:
    """Each change names its source, if `sources` has one for it."""
    record: Record = {name: {"old": change.old, "new": change.new} for name, change in changes.items()}
    for name, source in (sources or {}).items():
        if name in record:
            record[name]["source"] = str(source)
    return record


def outcome_record(outcome: Outcome) -> Record:
    status = Result.SKIPPED if outcome.result == Result.UNCHANGED else outcome.result
    return {"path": str(outcome.path), "status": status.value, "reason": outcome.reason}


def reference_record(reference: Reference) -> Record:
    return {
        "id": reference.id,
        "path": reference.path and str(reference.path),
        "origin": reference.provenance,
        "tags": reference.tags,
        "duration": round(reference.duration_s, 2),
        "flag": reference.flag or None,
        "start": reference.start_s,
    }


def batch_record(batch: Batch) -> Record:
    return {
        "batch": batch.id,
        "time": batch.time.isoformat(timespec="seconds"),
        "description": batch.description,
        "files": batch.files,
        "undone": batch.undone,
    }


def entry_record(entry: Entry) -> Record:
    return {
        "batch": entry.batch,
        "path": str(entry.path),
        "state": entry.state.value,
        "changes": changes_record(entry.changes),
        "sources": entry.sources,
        "to": entry.moved_to and str(entry.moved_to),
    }
