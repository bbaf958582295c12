"""Making and replacing the small files that lie beside music, so that undo takes that back. Needs the write lock."""

import hashlib
import os
from pathlib import Path

from earmark.model.changes.edits import EntryKind, FileEdit, Outcome, Result, Sidecar
from earmark.model.changes.splice import Splice
from earmark.model.errors import FileError, FileSkippedError
from earmark.model.language import tr
from earmark.store.history.journal import OpenBatch, Recipe, with_real_folders
from earmark.tags.relocate import create
from earmark.tags.replace import replace_file, sibling_of
from earmark.workflows.change.journalling import journalled, recipe_for
from earmark.workflows.files.reading import stamp_of
from earmark.workflows.workspace import Workspace


def replace_contents(workspace: Workspace, path: Path, length: int, data: bytes, batch: OpenBatch) -> None:
    """`length` is the file's now."""
    recipe = recipe_for(path, splices := [Splice(0, length, data)])
    with journalled(workspace.journal, batch, path, recipe, {}, {}):
        replace_file(path, recipe.sibling, splices, recipe.new_digest, modified_ns=None, check=lambda _: None)


def save_sidecar(workspace: Workspace, edit: FileEdit, sidecar: Sidecar, batch: OpenBatch) -> Outcome:
    """A file that has come or changed since the preview is never overwritten."""
    try:
        if not os.path.lexists(sidecar.song):
            raise FileSkippedError(sidecar.path, tr("its music has been moved or deleted since"))
        data = _bytes_of(sidecar)
        if not sidecar.replaces:
            _make(workspace, edit, data, batch)
        elif stamp_of(sidecar.path).same_content(sidecar.replaces):
            replace_contents(workspace, Path(os.path.realpath(sidecar.path)), sidecar.replaces.size, data, batch)
        else:
            raise FileSkippedError(sidecar.path, tr("the file has changed since it was read"))
    except FileError as error:
        return Outcome.of_error(sidecar.path, error)
    return Outcome(sidecar.path, Result.WRITTEN)


def _make(workspace: Workspace, edit: FileEdit, data: bytes, batch: OpenBatch) -> None:
    path = with_real_folders(edit.path)
    if os.path.lexists(path):
        raise FileSkippedError(path, tr("a file of that name has been put there since"))
    recipe = Recipe(sibling_of(path), EntryKind.MADE, hashlib.sha256(data).hexdigest(), b"")
    with journalled(workspace.journal, batch, path, recipe, edit.record, edit.sources):
        create(path, data, recipe.sibling)


def _bytes_of(sidecar: Sidecar) -> bytes:
    if isinstance(sidecar.content, str):
        return sidecar.content.encode()
    from earmark.workflows.files.pictures import as_jpeg, load_picture  # most commands start sooner without Pillow

    return as_jpeg(load_picture(sidecar.content)).data
