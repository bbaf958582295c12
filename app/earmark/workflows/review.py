"""Carrying out what the user decides in review."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from earmark.library.decisions import Decision
from earmark.library.journal import OpenBatch
from earmark.model.edits import FileEdit, Outcome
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
    with_cover: bool = True

    @property
    def edit(self) -> FileEdit:
        edit = edit_for(self.verdict, self.candidate, self.changes)
        return edit if self.with_cover else replace(edit, cover=None)

    def narrowed_to(self, edit: FileEdit | None) -> "Choice":
        return replace(self, changes=edit.changes if edit else {}, with_cover=bool(edit and edit.cover))


def accept(
    workspace: Workspace, choices: Sequence[Choice], batch: OpenBatch, progress: Progress = UNWATCHED
) -> Iterator[Outcome]:
    """Writes the choices. Each is remembered for as long as its file keeps the accepted tags."""
    edits = [choice.edit for choice in choices]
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
