"""Covers of the selected files: set, paste, shrink, remove and save out."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from PySide6.QtCore import QBuffer, QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QWidget

from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.albums import picture_of
from earmark.gui.files.lines import Row, Whence
from earmark.gui.files.selection import Selection
from earmark.gui.parts.choosing import choose_file, choose_target
from earmark.gui.parts.controls import action
from earmark.gui.running.jobs import Jobs
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import COVER
from earmark.model.errors import EarmarkError, FileError
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.model.tags import Cover
from earmark.tags.reading import read_cover
from earmark.workflows.files.pictures import checked_picture, load_picture, save_picture, shrunk_covers
from earmark.workflows.files.sidecars import cover_beside, cover_of
from earmark.workflows.workspace import Workspace

PICTURE_SUFFIXES = (".jpg", ".jpeg", ".png", ".webp", ".gif", ".bmp")
_SHRUNK_SIDE = 600
_MOST_LOOKED_INTO = 200  # selected files, for one that has a cover to save


class Covers(QObject):
    def __init__(self, window: QWidget, jobs: Jobs, drafts: Drafts, selection: Selection) -> None:
        super().__init__(window)
        self._window, self._jobs, self._drafts, self._selection = window, jobs, drafts, selection
        kinds = tr("Pictures (*.jpg *.jpeg *.png);;All files (*)")
        self.set = action(
            self,
            tr("&Set from a file…"),
            lambda: choose_file(window, tr("Choose a cover"), kinds, self.set_from),
            "Ctrl+I",
        )
        self.paste = action(self, tr("&Paste"), self._paste, "Ctrl+Shift+I")
        self.embed = action(self, tr("Put the &folder's picture in"), self._embed)
        self.shrink = action(self, tr("Shrin&k to {side} pixels", side=_SHRUNK_SIDE), self._shrink)
        self.remove = action(self, tr("&Remove"), self._remove)
        self.save = action(self, tr("Save &as…"), self._save)
        self.actions: list[QAction] = [self.set, self.paste, self.embed, self.shrink, self.remove, self.save]

    def set_from(self, path: Path) -> None:
        self._set(lambda: load_picture(path))

    def _set(self, load: Callable[[], Cover]) -> None:
        def loaded(cover: Cover) -> None:
            self._drafts.alter(tr("setting the cover"), rows, lambda draft: _with_cover(draft, cover))

        if rows := self._selection.rows():
            self._jobs.fetch(lambda *_: load(), loaded, self)
        else:
            self._jobs.report(tr("Select the files or the album that should get this cover first."))

    def _paste(self) -> None:
        data, origin = QApplication.clipboard().mimeData(), Path(tr("The clipboard"))
        if files := [url.toLocalFile() for url in data.urls() if url.isLocalFile()]:
            self.set_from(Path(files[0]))
            return
        raw = next((bytes(data.data(kind).data()) for kind in ("image/jpeg", "image/png") if data.hasFormat(kind)), b"")
        if not raw and not (image := QApplication.clipboard().image()).isNull():
            kind, quality = ("PNG", -1) if image.hasAlphaChannel() else ("JPEG", 92)  # JPEG has no transparency
            image.save(buffer := QBuffer(), kind, quality)  # type: ignore[call-overload]
            raw = bytes(buffer.data().data())
        self._set(lambda: checked_picture(raw, origin))

    def _remove(self) -> None:
        def without(draft: Draft) -> Draft:
            return replace(draft, cover=None, removals=draft.removals | {COVER})

        rows = [row for row in self._selection.rows() if row.picture and row.picture.whence != Whence.BESIDE]
        self._drafts.alter(tr("removing the cover"), rows, without)

    def _embed(self) -> None:
        """Each selected file that has no cover gets its own folder's."""
        rows = [row for row in self._selection.rows() if row.is_at_hand]

        def work(_workspace: Workspace, progress: Progress) -> dict[int, Cover]:
            beside = {row.id: cover_beside(row.path) for row in progress.checked(rows) if not _has_a_cover(row)}
            load = cache(load_picture)
            return {number: load(path) for number, path in beside.items() if path}

        def found(covers: dict[int, Cover]) -> None:
            self._give(tr("setting the cover"), covers)
            if not covers:
                self._jobs.report(tr("None of these files lacks a cover and has one in its folder."))

        self._jobs.fetch(work, found, self)

    def _give(self, label: str, covers: dict[int, Cover]) -> None:
        self._drafts.change(
            label, {number: _with_cover(self._drafts.of(number), each) for number, each in covers.items()}
        )

    def _shrink(self) -> None:
        rows = [row for row in self._selection.rows() if row.is_at_hand]

        def work(_workspace: Workspace, progress: Progress) -> dict[int, Cover]:
            smaller = shrunk_covers(((row.path, _own_cover(row)) for row in progress.checked(rows)), _SHRUNK_SIDE)
            return {row.id: smaller[row.path] for row in rows if row.path in smaller}

        def shrunk(covers: dict[int, Cover]) -> None:
            self._give(tr("shrinking the cover"), covers)
            self._jobs.report(trn("{count} cover was larger.", "{count} covers were larger.", len(covers)))

        self._jobs.fetch(work, shrunk, self, tr("Shrinking"))

    def _save(self) -> None:
        jobs, rows = self._jobs, self._selection.rows()[:_MOST_LOOKED_INTO]
        picture = picture_of(rows)

        def load(_workspace: Workspace, _progress: Progress) -> Cover:
            source = picture.source if picture else None
            if not (cover := cover_of(source) if isinstance(source, Path) else source):
                raise EarmarkError(tr("The selected files have no cover."))
            return cover

        def ask(cover: Cover) -> None:
            def save(path: Path) -> None:
                jobs.perform(lambda _: save_picture(path, cover), lambda: None)

            folder = rows[0].path.parent
            choose_target(
                self._window,
                tr("Save the cover"),
                str(folder / ("cover.png" if cover.mime == "image/png" else "cover.jpg")),
                save,
            )

        jobs.fetch(load, ask, self)


def _with_cover(draft: Draft, cover: Cover) -> Draft:
    return replace(draft, cover=cover, removals=draft.removals - {COVER})


def _has_a_cover(row: Row) -> bool:
    return bool(row.draft.cover) or row.verdict.file_tags.has_cover


def _own_cover(row: Row) -> Cover | None:
    with suppress(FileError):
        return row.draft.cover or (read_cover(row.path) if COVER not in row.draft.removals else None)
    return None
