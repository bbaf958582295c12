"""Carrying out what the user decides in review."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from earmark.decide.editing.choices import Choice
from earmark.model.changes.edits import Outcome, Result
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.suggestions import Source
from earmark.model.tags import Tags, after_changes
from earmark.model.verdict import Candidate, Decision, Verdict
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.saving import not_learned, save
from earmark.workflows.references.learning import learn_as
from earmark.workflows.workspace import Workspace


def accept(
    workspace: Workspace, choices: Sequence[Choice], batch: OpenBatch, progress: Progress = UNWATCHED
) -> Iterator[Outcome]:
    """Writes the choices. Each is remembered for as long as its file keeps the accepted tags."""
    edits = [choice.edit for choice in choices]
    by_path = {choice.verdict.path: choice for choice in choices}
    found_online = []
    for outcome in save(workspace, edits, batch, progress):
        if not outcome.failed and outcome.result != Result.NOTED:
            choice = by_path[outcome.path]
            _decline(workspace, choice.verdict, choice.declined)
            if not choice.candidate.is_of_fields:
                workspace.decisions.record(choice.verdict, choice.candidate, choice.decision)
                found_online += [choice] if choice.candidate.source == Source.ACOUSTID else []
        yield outcome
    if found_online:
        yield from _learn(workspace, found_online, progress)


def _learn(workspace: Workspace, choices: list[Choice], progress: Progress) -> Iterator[Outcome]:
    """So that every other copy is recognised offline. Gives only what went wrong."""
    by_path = {choice.verdict.path: choice for choice in choices}
    files = {path: after_changes(choice.candidate.tags, choice.changes) for path, choice in by_path.items()}
    for outcome in learn_as(workspace, files, tr("MusicBrainz, accepted in review"), progress):
        if outcome.failed:
            yield not_learned(outcome)
        elif reference := workspace.references.at(outcome.path):
            choice = by_path[outcome.path]  # fields that were unticked must not come back as a fix
            learned = replace(choice.candidate, source=Source.EAR, reference=reference)
            workspace.decisions.record(choice.verdict, learned, choice.decision)


def reject(workspace: Workspace, verdict: Verdict, candidate: Candidate) -> None:
    if candidate.is_of_fields:
        _decline(workspace, verdict, candidate.tags)
    else:
        workspace.decisions.record(verdict, candidate, Decision(None))


def _decline(workspace: Workspace, verdict: Verdict, values: Tags) -> None:
    """No source proposes these values for the file again."""
    if values:
        workspace.decisions.decline(verdict.path, values)
        with workspace.only_saving_time():
            workspace.files.outdate_beside(verdict.path)
