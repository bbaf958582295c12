"""Tidy and the bulk tools, as drafts. The window keeps those pending; a command writes them at once."""

import os
from collections import defaultdict
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from earmark.decide.albums.grouping import album_folder
from earmark.decide.editing.bulk_tools import Subject, after_steps, is_guessing
from earmark.decide.editing.drafts import with_suggestions
from earmark.decide.sources.tidy import RULES, as_suggestions, tidied
from earmark.model.changes.draft import NO_DRAFT, Draft
from earmark.model.changes.steps import Step
from earmark.model.progress import Progress
from earmark.model.reasons import Reason, Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import FileTags
from earmark.workflows.files.surroundings import surroundings

Files = Sequence[tuple[Path, FileTags]]


def tidy_drafts(
    files: Files, drafts: Mapping[Path, Draft], rules: Collection[str], left_alone: Container[Path], progress: Progress
) -> dict[Path, Draft]:
    """The drafts that Tidy changes, by these rules."""
    skip = set(RULES).difference(rules)
    changed = {}
    for folder in progress.drained(_by_album_folder(_once_each(files), progress)):
        for path, changes in tidied(progress.checked(folder), skip).items():
            old = drafts.get(path, NO_DRAFT)
            new = old if path in left_alone else with_suggestions(old, as_suggestions(changes))
            if new != old:
                changed[path] = new
    return changed


def tool_drafts(
    files: Files, drafts: Mapping[Path, Draft], steps: Sequence[Step], left_alone: Container[Path], progress: Progress
) -> dict[Path, Draft]:
    """The drafts that the steps change. Raises RefusedError for a step that cannot be used.

    A tool is editing by hand, and so also changes files that are left alone. Reading names with no pattern is a guess.
    """
    subjects = [Subject(path, file_tags.tags) for path, file_tags in _once_each(files)]
    results = after_steps(steps, subjects, progress, surroundings())
    reason = because(Why.BY_TOOL, tools=tuple(dict.fromkeys(step.tool for step in steps)))
    changed = {}
    for before, after in zip(progress.drained(subjects), progress.drained(results), strict=True):
        if any(map(is_guessing, steps)) and before.path in left_alone:
            continue
        names = [name for name in before.tags | after.tags if before.tags.get(name) != after.tags.get(name)]
        old = drafts.get(before.path, NO_DRAFT)
        new = with_suggestions(old, [_suggestion(name, after, reason) for name in names])
        # A link keeps its name, as it does in Organise: it is somebody's own word for a song that lies elsewhere.
        if after.name and after.name != (old.name or before.path.name) and not before.path.is_symlink():
            new = replace(new, name=after.name)
        if new != old:
            changed[before.path] = new
    return changed


def _suggestion(name: str, subject: Subject, reason: Reason) -> Suggestion:
    is_guess = name in subject.guessed
    source = Source.NAME if is_guess else Source.TOOL
    return Suggestion(name, subject.tags.get(name, []), source, reason, is_guess=is_guess)


def _by_album_folder(files: Files, progress: Progress) -> list[Files]:
    """Tidy looks no further than an album's folder, with its discs."""
    folders: dict[Path, list[tuple[Path, FileTags]]] = defaultdict(list)
    folder_of = cache(album_folder)
    for file in progress.checked(files):
        folders[folder_of(file[0].parent)].append(file)
    return list(folders.values())


def _once_each(files: Files) -> Files:
    """Without links to others among them. A song is numbered and tidied with its album, not with its link's folder."""
    links = {path for path, _ in files if path.is_symlink()}
    if not links:
        return files
    real = {os.path.realpath(path) for path, _ in files if path not in links}
    return [file for file in files if file[0] not in links or os.path.realpath(file[0]) not in real]
