"""A dialog that shows what a tool would make pending, as its settings change. Any change can be unticked."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import replace
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from earmark.decide.editing.drafts import without_parts
from earmark.gui.collection.drafts import Drafts
from earmark.gui.confirm.tick_list import TickGroup, TickList, TickRow
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Subjects
from earmark.gui.parts.controls import Dialog, button
from earmark.gui.parts.plain import Text
from earmark.gui.running.jobs import Jobs, LatestJob
from earmark.model.changes.draft import NO_DRAFT, Draft
from earmark.model.changes.edits import NAME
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
_FROM_UNSURE_VALUES = tr("From values that are in review, unticked or not yet sure")


class Change(NamedTuple):
    file: int
    part: str  # a field, or NAME
    old: str
    new: str
    file_name: str


class _Found(NamedTuple):
    drafts: dict[int, Draft]
    changes: dict[str, list[Change]]  # by why
    parts: dict[int, int]  # how many changes each file has

    def add(self, row: Row, tags: Tags, before: Draft, draft: Draft) -> None:
        self.drafts[row.id] = draft
        for why, change in _changes(row, tags, before, draft):
            self.changes[why].append(change)
            self.parts[row.id] += 1


class PreviewDialog(Dialog):
    def __init__(self, parent: QWidget, jobs: Jobs, drafts: Drafts, title: str, subjects: Subjects) -> None:
        super().__init__(parent, title, 900, 600)
        self.jobs, self._pending, self._subjects = jobs, drafts, subjects
        self._found = _Found({}, {}, {})
        self._planning = LatestJob(jobs, self)
        self._is_wanted = self._is_stale = False
        self.summary, self.preview = Text(heading=1.0), TickList(tr("Preview"))
        self.preview.ticks.set_group(_FROM_UNSURE_VALUES, is_on=False)
        self.preview.ticked.connect(self._recount)
        self.go = button(tr("Apply"), self._apply)
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._make_plan)

    def plan(self) -> Plan:
        raise NotImplementedError

    def starts_from(self) -> Callable[[Row], Tags]:
        """The tags that the tool works on."""
        return attrgetter("to_be")

    def label(self) -> str:
        return self.windowTitle()

    def outdate(self) -> None:
        self._planning.stop()
        self._is_stale = True
        self.go.setEnabled(True)
        self._pause.start()

    def _make_plan(self) -> None:
        plan, rows, drafts, tags_of = self.plan(), self._subjects.rows, dict(self._pending.by_id), self.starts_from()

        def work(_workspace: Workspace, progress: Progress) -> _Found | str:
            in_order = progress.in_order(rows, attrgetter("location"))
            files = [
                (row.path, replace(row.verdict.file_tags, tags=tags_of(row))) for row in progress.checked(in_order)
            ]
            pending, left_alone = dict[Path, Draft](), set[Path]()
            for row, (path, _) in progress.checked(zip(in_order, files, strict=True)):
                if row.id in drafts:
                    pending[path] = drafts[row.id]
                if row.file.marks.is_left_alone:
                    left_alone.add(path)
            try:
                planned = plan(files, pending, left_alone, progress)
            except EarmarkError as error:
                return error_in_words(error)
            found = _Found({}, defaultdict(list), Counter())
            for row, (path, file_tags) in zip(in_order, progress.drained(files), strict=True):
                if draft := planned.pop(path, None):
                    found.add(row, file_tags.tags, pending.get(path, NO_DRAFT), draft)
            return found

        self._planning.fetch(work, self._show)

    def _show(self, found: _Found | str) -> None:
        self._found = _Found({}, {}, {}) if isinstance(found, str) else found
        groups = [_group(why, changes) for why, changes in self._found.changes.items()]
        self.preview.show_groups(
            sorted(groups, key=lambda group: (group.key == _FROM_UNSURE_VALUES, -len(group.items)))
        )
        self._recount()
        if isinstance(found, str):
            self.summary.setText(f"▲ {found}")
        is_wanted, self._is_wanted, self._is_stale = self._is_wanted, False, False
        if is_wanted and self.go.isEnabled():
            self._apply()

    def _unticked(self) -> dict[int, set[str]]:
        """The parts that each file is to go without."""
        ticks, parts = self.preview.ticks, defaultdict[int, set[str]](set)
        for why, changes in self._found.changes.items():
            if ticks.count_on(why, len(changes)) != len(changes):
                for change in changes:
                    if not ticks.is_on(why, (change.file, change.part)):
                        parts[change.file].add(change.part)
        return parts

    def _recount(self) -> None:
        unticked = self._unticked()
        count = len(self._found.parts) - sum(len(parts) == self._found.parts[file] for file, parts in unticked.items())
        text = trn(
            "Of {files}, {count} would change.",
            "Of {files}, {count} would change.",
            count,
            files=self._subjects.in_words,
        )
        self.summary.setText(f"{text} {tr('Nothing is written until you save.')}")
        self.go.setEnabled(count > 0)

    def _apply(self) -> None:
        """Enter may be quicker than the preview."""
        self._is_wanted = self._is_stale
        if not self._is_stale:
            drafts = dict(self._found.drafts)
            for file, parts in self._unticked().items():
                drafts[file] = without_parts(drafts[file], parts, self._pending.of(file))
            self._pending.change(self.label(), drafts)
            self.accept()


def _changes(row: Row, tags: Tags, before: Draft, draft: Draft) -> Iterator[tuple[str, Change]]:
    """What the tool adds to a file's draft, each with why."""
    file_name = row.path.name
    for name, suggestion in draft.suggestions.items():
        if suggestion != before.suggestions.get(name):
            new = joined(suggestion.values) or tr("(removed)")
            yield in_words(suggestion.reason), Change(row.id, name, joined(tags.get(name, [])), new, file_name)
    if draft.name != before.name:
        is_unsure = tags == row.shown != row.to_be
        yield (
            _FROM_UNSURE_VALUES if is_unsure else tr("New file names"),
            Change(row.id, NAME, file_name, draft.name, ""),
        )


def _group(why: str, changes: list[Change]) -> TickGroup:
    return TickGroup(why, why, "pencil-outline", trn("{count} change", "{count} changes", len(changes)), changes, _row)


def _row(change: Change) -> TickRow:
    note = " · ".join(filter(None, [FIELD_LABELS.get(change.part, ""), change.file_name]))
    return TickRow((change.file, change.part), change.old or "—", change.new, note)
