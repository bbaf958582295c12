"""Changing and removing references. Their files are left alone."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from earmark.decide.text.placeholders import real_tags
from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.model.plain_text import readable
from earmark.model.reference import Reference
from earmark.model.tags import Tags, without_blanks
from earmark.model.verdict import Verdict
from earmark.store.database import transaction
from earmark.workflows.workspace import Workspace


def forget(workspace: Workspace, references: Iterable[Reference], folders: Iterable[Path] = ()) -> None:
    """Those, and all that was or would be learned in the folders. A refresh does not bring them back."""
    library, dropped, folders = workspace.references, workspace.dropped, list(folders)
    with transaction(library.db):
        references = list(references)
        for reference in references:
            if reference.path and reference.start_s is None:
                dropped.add_path(reference.path)
            if fingerprint := library.fingerprint(reference.id, library.scheme):
                dropped.add_sound(reference, fingerprint)
        for folder in folders:
            references += library.under(folder)
            dropped.add_path(folder)
        library.remove(reference.id for reference in references)
        for source in library.sources():
            if any(map(source.is_relative_to, folders)):
                library.forget_source(source)
        for path in library.skipped():
            if any(map(path.is_relative_to, folders)):
                library.note_skipped(path, None)
    workspace.indexer.update()


def retag(workspace: Workspace, tracks: Iterable[int], values: Tags) -> None:
    library = workspace.references
    with transaction(library.db):
        for reference in filter(None, map(library.get, tracks)):
            tags = without_blanks(reference.tags | values)
            if "title" in values and "title" not in real_tags(tags):
                raise EarmarkError(tr("A reference needs a real title."))
            overruled = {name: reference.tags.get(name, []) for name in values} | (reference.overruled or {})
            guessed = tuple(name for name in reference.guessed if name not in values)
            library.update(replace(reference, tags=tags, overruled=overruled, guessed=guessed))


def correct(workspace: Workspace, verdicts: Iterable[Verdict]) -> None:
    """Gives each file's reference the values in which the file is the better."""
    library = workspace.references
    with transaction(library.db):
        for verdict in verdicts:
            if not (verdict.corrections and verdict.best and (reference := verdict.best.reference)):
                continue
            values = {name: change.new for name, change in verdict.corrections.items()}
            if reference.path == verdict.path:  # it only has to catch up
                library.update(replace(reference, tags=without_blanks(reference.tags | values)))
            else:
                retag(workspace, [reference.id], values)


def set_flag(workspace: Workspace, tracks: Iterable[int], flag: str) -> None:
    """An empty flag removes it."""
    library = workspace.references
    with transaction(library.db):
        for reference in filter(None, map(library.get, tracks)):
            library.update(replace(reference, flag=readable(flag).strip()))
