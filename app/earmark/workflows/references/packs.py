"""Sharing references as a pack: fingerprints and tags, with no audio and no paths."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.packed import Packed
from earmark.model.plain_text import readable
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.database import transaction
from earmark.store.library.pack_file import MAGIC, PackError, check_pack, read_pack, write_pack
from earmark.tags.source import as_file_errors, open_regular
from earmark.workflows.files.exporting import saving
from earmark.workflows.workspace import Workspace
from earmark_engine.fingerprint.schemes import SCHEMES, Scheme

SUFFIX = ".earmark"


class Imported(NamedTuple):
    added: int
    known: int


def export_pack(workspace: Workspace, path: Path, progress: Progress = UNWATCHED) -> int:
    """How many references went into it. An older pack is replaced; no other file is."""
    library, scheme = workspace.references, workspace.references.scheme

    def records() -> Iterator[Packed]:
        total = library.count()
        for done, reference in enumerate(library.find()):
            progress.report(done, total)
            if fingerprint := library.fingerprint(reference.id, scheme):
                yield Packed.of(reference.tags, reference.flag, fingerprint, reference.guessed)
        progress.report(total, total)

    with _naming(path):
        if path.exists():
            with open_regular(path) as old:
                if old.read(len(MAGIC)) not in (MAGIC, b""):
                    raise PackError(tr("it exists and is not a pack, so it is left alone"))
        with saving(path) as file:
            return write_pack(file, scheme.name, records())


def import_pack(workspace: Workspace, path: Path, progress: Progress = UNWATCHED) -> Imported:
    """All of it, or none."""
    library, origin, added = workspace.references, tr("Pack {name}", name=readable(path.name)), 0
    with _naming(path), open_regular(path) as file:
        name, total = check_pack(file, progress)
        scheme = _usable_scheme(workspace, name)
        with transaction(library.db):
            for done, (new, fingerprint) in enumerate(read_pack(file)):
                progress.report(done, total)
                twin = next((each for each in library.with_audio(fingerprint) if each.tags == new.tags), None)
                if not twin:
                    library.add(replace(new, origin=origin), fingerprint, scheme)
                    added += 1
                elif new.flag and not twin.flag:
                    library.update(replace(twin, flag=new.flag))
    if scheme != library.scheme:
        workspace.indexer.reset(scheme)
    workspace.indexer.update(progress)
    progress.report(total, total)
    return Imported(added, total - added)


def _usable_scheme(workspace: Workspace, name: str) -> Scheme:
    """An empty library takes the pack's."""
    library = workspace.references
    if name not in SCHEMES:
        raise PackError(tr("it was made by a newer version of Earmark. Update Earmark to import it"))
    if name != library.scheme.name and library.count():
        schemes = {"theirs": name, "ours": library.scheme.name}
        raise PackError(tr("its fingerprints use the scheme {theirs}, and this library's use {ours}", **schemes))
    return SCHEMES[name]


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        with as_file_errors(path):
            if path.is_dir():
                raise PackError(tr("it is a folder, and a pack is one file"))
            yield
    except PackError as error:
        raise FileError(path, str(error)) from error
