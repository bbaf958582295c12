"""Importing and exporting packs from the window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from earmark.gui.library.librarian import Librarian
from earmark.gui.parts.choosing import choose_file, choose_target
from earmark.gui.running.jobs import Job, Lane
from earmark.model.language import tr, trn
from earmark.workflows.references.packs import SUFFIX, Imported, export_pack, import_pack


def ask_to_import(parent: QWidget, librarian: Librarian) -> None:
    kinds = tr("Earmark packs (*{suffix});;All files (*)", suffix=SUFFIX)
    choose_file(parent, tr("Import a pack"), kinds, lambda path: _start_import(librarian, path))


def importing_packs(librarian: Librarian, otherwise: Callable[[list[Path]], object]) -> Callable[[list[Path]], None]:
    """For dropped paths, which may have packs among them."""

    def take(paths: list[Path]) -> None:
        for path in paths:
            if path.suffix == SUFFIX:
                _start_import(librarian, path)
        if rest := [path for path in paths if path.suffix != SUFFIX]:
            otherwise(rest)

    return take


def _start_import(librarian: Librarian, path: Path) -> None:
    def report(imported: Imported) -> None:
        text = trn("Imported {count} reference.", "Imported {count} references.", imported.added)
        librarian.jobs.report(f"{text} {tr('Already known: {count:,}.', count=imported.known)}")

    job: Job[Imported] = Job(
        lambda workspace, job: [import_pack(workspace, path, job)],
        report,
        lambda _: librarian.changed.emit(),
        label=tr("Importing"),
        lane=Lane.ASKED,
    )
    librarian.jobs.start(job)


def ask_to_export(parent: QWidget, librarian: Librarian) -> None:
    def export(path: Path) -> None:
        def report(count: int) -> None:
            text = trn("Saved {count} reference in {path}.", "Saved {count} references in {path}.", count, path=path)
            librarian.jobs.report(text)

        librarian.jobs.fetch(
            lambda space, progress: export_pack(space, path, progress), report, librarian, tr("Exporting")
        )

    choose_target(parent, tr("Export the library as a pack"), f"references{SUFFIX}", export)
