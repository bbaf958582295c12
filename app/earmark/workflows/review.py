"""Carrying out what the user decides in review."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from earmark.library.decisions import Decision
from earmark.library.journal import OpenBatch
from earmark.model.edits import Outcome
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.tags import Change, after_changes
from earmark.model.verdict import Candidate, Verdict
from earmark.workflows.workspace import Workspace
from earmark.workflows.writing import edit_for, write


@dataclass(frozen=True, slots=True)
class Choice:
    verdict: Verdict
    candidate: Candidate
    changes: dict[str, Change]  # the ticked fields, as edited


def accept(
    workspace: Workspace, choices: Sequence[Choice], batch: OpenBatch, progress: Progress = UNWATCHED
) -> Iterator[Outcome]:
    """Writes the choices. Each is remembered for as long as its file keeps the accepted tags."""
    edits = [edit_for(choice.verdict, choice.candidate, choice.changes) for choice in choices]
    by_path = {choice.verdict.path: choice for choice in choices}
    for outcome in write(workspace, edits, batch, progress):
        if not outcome.failed:
            choice = by_path[outcome.path]
            tags = after_changes(choice.verdict.tags, choice.changes)
            settled = {name: tags.get(name, []) for name in (*choice.candidate.tags, *choice.changes)}
            workspace.decisions.record(choice.verdict, choice.candidate, Decision(settled))
        yield outcome


def reject(workspace: Workspace, verdict: Verdict, candidate: Candidate) -> None:
    workspace.decisions.record(verdict, candidate, Decision(None))
