"""Tidy and the bulk tools, as drafts. The window keeps those pending; a command writes them at once."""

import os
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from earmark.decide.editing.bulk_tools import Subject, after_steps
from earmark.decide.editing.drafts import with_suggestions
from earmark.decide.sources.case import Case
from earmark.decide.sources.registry import verdicts_on
from earmark.model.changes.draft import NO_DRAFT, Draft
from earmark.model.changes.steps import Step
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import FileTags
from earmark.model.verdict import FileFacts

Files = Sequence[tuple[Path, FileTags]]


def tidy_drafts(
    files: Files, drafts: Mapping[Path, Draft], rules: Collection[str], left_alone: Container[Path], progress: Progress
) -> dict[Path, Draft]:
    """The drafts that Tidy changes, by these rules."""
    facts = [
        FileFacts(path, file_tags, is_left_alone=path in left_alone)
        for path, file_tags in progress.checked(_once_each(files))
    ]
    changed = {}
    for verdict in progress.checked(verdicts_on(Case(facts, tidy_rules=rules))):
        old = drafts.get(verdict.path, NO_DRAFT)
        new = with_suggestions(old, verdict.opinion.suggestions)
        if new != old:
            changed[verdict.path] = new
    return changed


def tool_drafts(
    files: Files, drafts: Mapping[Path, Draft], steps: Sequence[Step], left_alone: Container[Path], progress: Progress
) -> dict[Path, Draft]:
    """The drafts that the steps change. Raises RefusedError for a step that cannot be used.

    A tool is editing by hand, and so also changes files that are left alone. Reading names with no pattern is a guess.
    """
    is_guessing = any(step.tool == "from-names" and not step.pattern for step in steps)
    subjects = [Subject(path, file_tags.tags) for path, file_tags in _once_each(files)]
    results = after_steps(steps, subjects, progress)
    reason = because(Why.BY_TOOL, tools=tuple(dict.fromkeys(step.tool for step in steps)))
    changed = {}
    for before, after in progress.checked(zip(subjects, results, strict=True)):
        if is_guessing and before.path in left_alone:
            continue
        names = [name for name in before.tags | after.tags if before.tags.get(name) != after.tags.get(name)]
        old = drafts.get(before.path, NO_DRAFT)
        new = with_suggestions(old, [Suggestion(name, after.tags.get(name, []), Source.TOOL, reason) for name in names])
        # A link keeps its name, as it does in Organise: it is somebody's own word for a song that lies elsewhere.
        if after.name and after.name != (old.name or before.path.name) and not before.path.is_symlink():
            new = replace(new, name=after.name)
        if new != old:
            changed[before.path] = new
    return changed


def _once_each(files: Files) -> Files:
    """Without links to others among them. A song is numbered and tidied with its album, not with its link's folder."""
    links = {path for path, _ in files if path.is_symlink()}
    if not links:
        return files
    real = {os.path.realpath(path) for path, _ in files if path not in links}
    return [file for file in files if file[0] not in links or os.path.realpath(file[0]) not in real]
