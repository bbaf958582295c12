"""A dialog that shows what a tool would make pending, as its settings change."""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import replace
from operator import attrgetter
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.lines import Row
from earmark.gui.parts.controls import Dialog, button
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.gui.running.jobs import Jobs, LatestJob
from earmark.model.changes.draft import Draft
from earmark.model.errors import EarmarkError
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import tr, trn
from earmark.model.plain_text import joined
from earmark.model.progress import Progress
from earmark.model.tags import Tags
from earmark.wording.reasons import error_in_words, in_words
from earmark.workflows.change.drafting import Files
from earmark.workflows.workspace import Workspace

Plan = Callable[[Files, Mapping[Path, Draft], Container[Path], Progress], dict[Path, Draft]]
_Line = tuple[str, str, str, str, str]
_Found = tuple[dict[int, Draft], list[_Line]]


class PreviewDialog(Dialog):
    def __init__(self, parent: QWidget, jobs: Jobs, drafts: Drafts, title: str, rows: list[Row]) -> None:
        super().__init__(parent, title, 940, 560)
        self.jobs, self._pending, self._rows = jobs, drafts, rows
        self._drafts: dict[int, Draft] = {}
        self._planning = LatestJob(jobs, self)
        self._is_wanted = self._is_stale = False
        self.summary = Text(heading=1.0)
        widths = {tr("File"): 18, tr("Field"): 11, tr("Now"): 30, tr("New"): 26, tr("By"): 10}
        self.preview: Listing[_Line] = Listing(tr("Preview"), widths, tuple)
        self.go = button(tr("Apply"), self._apply)
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._make_plan)

    def plan(self) -> Plan:
        raise NotImplementedError

    def finds_what_fix_all_does(self) -> bool:
        """Whether it should start from tags without Fix all's guesses, so that Save can write what it finds."""
        return False

    def label(self) -> str:
        return self.windowTitle()

    def outdate(self) -> None:
        self._planning.stop()
        self._is_stale = True
        self.go.setEnabled(True)
        self._pause.start()

    def _make_plan(self) -> None:
        plan, rows, drafts = self.plan(), self._rows, dict(self._pending.by_id)
        tags_of = attrgetter("as_recognised" if self.finds_what_fix_all_does() else "to_be")

        def work(_workspace: Workspace, progress: Progress) -> _Found | str:
            by_path = {row.path: row for row in progress.checked(rows)}
            files = {
                path: replace(row.verdict.file_tags, tags=tags_of(row))
                for path, row in progress.checked(by_path.items())
            }
            pending = {path: drafts[row.id] for path, row in by_path.items() if row.id in drafts}
            left_alone = {path for path, row in by_path.items() if row.file.marks.is_left_alone}
            try:
                found = plan(list(files.items()), pending, left_alone, progress)
            except EarmarkError as error:
                return error_in_words(error)
            lines = [
                line
                for path, draft in progress.checked(found.items())
                for line in _lines(path, files[path].tags, draft)
            ]
            return {by_path[path].id: draft for path, draft in found.items()}, lines

        self._planning.fetch(work, self._show)

    def _show(self, found: _Found | str) -> None:
        self._drafts, lines = ({}, []) if isinstance(found, str) else found
        self.preview.show_items(lines)
        text = trn(
            "{count} of {all:,} files would change.",
            "{count} of {all:,} files would change.",
            len(self._drafts),
            all=len(self._rows),
        )
        self.summary.setText(
            f"▲ {found}" if isinstance(found, str) else f"{text} {tr('Nothing is written until you save.')}"
        )
        self.go.setEnabled(bool(self._drafts))
        is_wanted, self._is_wanted, self._is_stale = self._is_wanted, False, False
        if is_wanted and self._drafts:
            self._apply()

    def _apply(self) -> None:
        """Enter may be quicker than the preview."""
        self._is_wanted = self._is_stale
        if not self._is_stale:
            self._pending.change(self.label(), self._drafts)
            self.accept()


def _lines(path: Path, tags: Tags, draft: Draft) -> Iterator[_Line]:
    for name, suggestion in draft.suggestions.items():
        old, new = tags.get(name, []), suggestion.values
        if new != old:
            yield (
                path.name,
                FIELD_LABELS[name],
                joined(old),
                joined(new) or tr("(removed)"),
                in_words(suggestion.reason),
            )
    if draft.name:
        yield path.name, tr("File name"), path.name, draft.name, ""
