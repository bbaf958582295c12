"""Choosing what Complete adds, and waiting for it. The window can be used meanwhile, as lyrics can take hours."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QWidget

from earmark.decide.completion.edits import edits_of
from earmark.gui.collection.writer import Writer
from earmark.gui.completing.preview import CompletionPreview, Found, show_shortfalls
from earmark.gui.files.counts import Counts
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.places import ABOUT
from earmark.gui.files.selection import Subjects
from earmark.gui.look.drawing import emphasised
from earmark.gui.parts.controls import IconLabel, button, column, padded, panel, row, scrolling
from earmark.gui.parts.plain import Caution, Remark, Text
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Job
from earmark.model.changes.edits import COVER, Outcome
from earmark.model.completion import MENDED_BY, Addition, Wish
from earmark.model.language import paragraph, tr, trn
from earmark.model.progress import Progress
from earmark.model.suggestions import COMPLETIONS, Source
from earmark.store.history.journal import OpenBatch
from earmark.wording.completion import WHAT_IS_ADDED, WHAT_IS_SENT
from earmark.wording.labels import SOURCE_LABELS
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.completion.completing import complete, shortfalls
from earmark.workflows.workspace import Workspace


class CompleteDialog(Tool):
    def __init__(self, parent: QWidget, writer: Writer, subjects: Subjects, only: Source | None = None) -> None:
        """With `only`, just that kind is ticked; otherwise those that were asked for the last time."""
        super().__init__(parent, writer.jobs, tr("Complete"), 700, 560)
        self._writer, self._rows, self._is_for_one_kind = writer, subjects.rows, only is not None
        self._found: Found | None = None
        self._is_looking = self._was_previewed = False
        settings, counts = writer.stored.settings, Counts()
        counts.mixtures.update(each.kinds for each in subjects.rows)
        self.boxes = {kind: QCheckBox(SOURCE_LABELS[kind]) for kind in COMPLETIONS}
        self.lrc = QCheckBox(tr("Also save &timed lyrics, as an .lrc file beside each song"))
        self.replace = QCheckBox(tr("&Replace what the files have already, unless you typed it"))
        self.lrc.setChecked(settings.complete_lrc)
        for kind, box in self.boxes.items():
            box.setChecked(kind == only if only else kind in settings.complete_with)
        lacking = {kind: counts[lack] for lack, kind in MENDED_BY.items()}
        kinds = [self._part_for(kind, lacking[kind]) for kind in COMPLETIONS]
        self._choices = panel(column(*kinds, self.replace, None, spacing=14))
        self.caution, self.outcome = Caution(), Text()
        self.go = button("", self._go)
        self.not_added = button(tr("&Not added…"), self._show_what_was_not_added)
        heading = Text(tr("Complete {files}", files=subjects.in_words), heading=1.5)
        note = Remark(tr("You see all that was found before anything is written, and it can be undone."), scale=1.0)
        page = scrolling(self._choices)
        foot = self.bottom_row(self.go, self.not_added)
        self.setLayout(column(heading, note, self.caution, page, self.outcome, foot, grows=page))
        self.caution.setText(_caution(counts[Kind.TICKED]))
        for box in (*self.boxes.values(), self.lrc, self.replace):
            box.toggled.connect(lambda _is_on: self._take(None))
        self._take(None)
        self.go.setFocus()

    @property
    def wish(self) -> Wish:
        kinds = frozenset(kind for kind, box in self.boxes.items() if box.isChecked())
        return Wish(kinds, self.replace.isChecked(), self.lrc.isChecked())

    @property
    def has_work_to_lose(self) -> bool:
        return self._is_looking or bool(self._found and self._found.summary.edits and not self._was_previewed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """While it is looking, Esc stops, and so offers what was found, where it would close."""
        if event.key() == Qt.Key.Key_Escape and self._is_looking:
            self.activity.stop_button.click()
        else:
            super().keyPressEvent(event)

    def _part_for(self, kind: Source, lacking: int) -> QBoxLayout:
        box, sent = self.boxes[kind], WHAT_IS_SENT.get(kind, tr("Nothing leaves this computer."))
        box.setAccessibleDescription(paragraph(WHAT_IS_ADDED[kind], sent))
        box.setFont(emphasised(box.font()))
        count = trn("{count} file has none", "{count} files have none", lacking) if lacking else ""
        if kind == Source.COVERS and lacking:  # the Overview's card leaves out those with a picture in their folder
            count = trn("{count} file has none inside", "{count} files have none inside", lacking)
        head = row(box, None, Remark(count, wrap=False), IconLabel(ABOUT[kind].icon))
        below = [Remark(f"{WHAT_IS_ADDED[kind]}\n{sent}"), *([self.lrc] if kind == Source.LYRICS else [])]
        return column(head, padded(column(*below, spacing=4), across=26), spacing=2)

    def _take(self, found: Found | None, *, is_looking: bool = False) -> None:
        """Shows where things stand."""
        self._found, self._is_looking, self._was_previewed = found, is_looking, False
        count = len(found.summary.edits) if found else 0
        self._choices.setEnabled(not is_looking)
        self.lrc.setEnabled(self.boxes[Source.LYRICS].isChecked())
        begin = tr("Find all anew") if self.replace.isChecked() else tr("Find what is missing")
        self.go.setText(tr("See the changes…") if count else begin)
        self.go.setEnabled(bool(self.wish.kinds) and not is_looking)
        self.not_added.setVisible(bool(found and found.shortfalls))
        self.outcome.setText(found.in_words if found else "")
        self.outcome.setVisible(found is not None)

    def _go(self) -> None:
        if self._found and self._found.summary.edits:
            self._preview(self._found)
            return
        wish, rows, so_far = self.wish, self._rows, list[Addition | Outcome]()
        unsaved = _unsaved_in(rows)

        def work(workspace: Workspace, progress: Progress) -> Iterator[Addition | Outcome]:
            return complete(workspace, [each.path for each in progress.checked(rows)], wish, progress, unsaved)

        self._remember(wish)
        self._take(None, is_looking=True)
        self.run(work, so_far.append, lambda job: self._sum_up(so_far, job), tr("Reading the albums"))

    def _remember(self, wish: Wish) -> None:
        """A card asks for one kind just this once."""
        stored, kinds = self._writer.stored, tuple(kind.value for kind in COMPLETIONS if kind in wish.kinds)
        settings = replace(stored.settings, complete_with=kinds, complete_lrc=wish.wants_lrc)
        if settings != stored.settings and not self._is_for_one_kind:
            stored.save(settings)

    def _sum_up(self, so_far: list[Addition | Outcome], job: Job[Addition | Outcome]) -> None:
        """What was found before Stop or a failure is offered too."""
        is_unfinished = job.stopped or job.error is not None

        def work(_workspace: Workspace, progress: Progress) -> Found:
            edits = edits_of(each for each in progress.checked(so_far) if isinstance(each, Addition))
            summary = Summary.of(edits, covers=True, progress=progress)
            return Found(summary, shortfalls(progress.checked(so_far)), is_unfinished)

        def show(found: Found) -> None:
            self._take(found)
            is_being_watched = self.isActiveWindow()  # if not, the keys that the person is typing must not confirm it
            if found.summary.edits and is_being_watched and not is_unfinished:
                self._preview(found)

        self.jobs.fetch(work, show, self)

    def _preview(self, found: Found) -> None:
        def write(scope: Scope) -> None:
            self._writer.write(lambda: scope.apply(found.summary.edits), OpenBatch(tr("Complete")))
            self.accept()

        self._was_previewed = True
        CompletionPreview(self, self.jobs, found, write).open()

    def _show_what_was_not_added(self) -> None:
        if self._found:
            show_shortfalls(self, self._found)


def _unsaved_in(rows: list[Row]) -> dict[Path, set[str]]:
    """The parts of each file that the person has changed and not yet saved."""
    unsaved = {}
    for each in (each for each in rows if Kind.EDITED in each.kinds):
        has_own_cover = bool(each.draft.cover) or COVER in each.draft.removals
        unsaved[each.path] = {*each.draft.suggestions, *[COVER] * has_own_cover}
    return unsaved


def _caution(still_to_fix: int) -> str:
    text = tr(
        "Fix all would change {count:,} of these. Complete goes by the names in the files, so it finds more then.",
        count=still_to_fix,
    )
    return text if still_to_fix else ""
