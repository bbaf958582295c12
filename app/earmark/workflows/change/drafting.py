"""Tidy and the bulk tools, as drafts. The window keeps those pending; a command writes them at once."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from earmark.decide.editing.bulk_tools import TOOLS, Subject, after_steps
from earmark.decide.editing.drafts import with_values
from earmark.decide.sources.tidy import tidied
from earmark.model.changes.draft import NO_DRAFT, TIDY, TOOL, Draft
from earmark.model.changes.steps import Step
from earmark.model.progress import Progress
from earmark.model.tags import FileTags

Files = Sequence[tuple[Path, FileTags]]


def tidy_drafts(
    files: Files,
    drafts: Mapping[Path, Draft],
    skip: Collection[str],
    progress: Progress,
    labels: Mapping[str, str] | None = None,
) -> dict[Path, Draft]:
    """Those that change."""
    found = {}
    for path, (values, rules) in tidied(progress.checked(_once_each(files)), skip).items():
        old = drafts.get(path, NO_DRAFT)
        if (
            new := with_values(
                old,
                values,
                TIDY,
                {name: ", ".join(labels[rule] if labels else rule for rule in each) for name, each in rules.items()},
            )
        ) != old:
            found[path] = new
    return found


def tool_drafts(
    files: Files, drafts: Mapping[Path, Draft], steps: Sequence[Step], progress: Progress
) -> dict[Path, Draft]:
    """Those that change. Raises EarmarkError for a step that cannot be used."""
    subjects, found = [Subject(path, file_tags.tags) for path, file_tags in _once_each(files)], {}
    results = after_steps(steps, subjects, progress)
    label = ", ".join(dict.fromkeys(TOOLS[step.tool].label for step in steps))
    for before, after in progress.checked(zip(subjects, results, strict=True)):
        names = [name for name in before.tags | after.tags if before.tags.get(name) != after.tags.get(name)]
        old = drafts.get(before.path, NO_DRAFT)
        new = with_values(old, {name: after.tags.get(name, []) for name in names}, TOOL, label) if names else old
        # A link keeps its name, as it does in Organise: it is somebody's own word for a song that lies elsewhere.
        if after.name and after.name != (old.name or before.path.name) and not before.path.is_symlink():
            new = replace(new, name=after.name)
        if new != old:
            found[before.path] = new
    return found


def _once_each(files: Files) -> Files:
    """Without links to others among them. A song is numbered and tidied with its album, not with its link's folder."""
    links = {path for path, _ in files if path.is_symlink()}
    if not links:
        return files
    real = {os.path.realpath(path) for path, _ in files if path not in links}
    return [file for file in files if file[0] not in links or os.path.realpath(file[0]) not in real]
