"""Renaming and moving by a pattern, with the plan shown first."""

import os
from collections import Counter
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from earmark.decide.editing.file_names import DEFAULT_PATTERN
from earmark.gui.collection.writer import Writer
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import button, column, row, text_box
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import LatestJob
from earmark.gui.running.reports import Report, count_of, report_of
from earmark.model.changes.edits import Aim, Move, Outcome, Result
from earmark.model.errors import EarmarkError
from earmark.model.language import tr, trn
from earmark.model.plain_text import readable
from earmark.model.progress import Progress
from earmark.store.history.journal import OpenBatch
from earmark.wording.reasons import error_in_words, in_words
from earmark.workflows.files.discover import absolute
from earmark.workflows.files.reading import Read
from earmark.workflows.upkeep.organising import organise, plan_moves
from earmark.workflows.workspace import Workspace

_INDENT = " " * 5
_Plan = tuple[list[Move], list[tuple[str, str]]]


class OrganiseDialog(Tool):
    def __init__(self, parent: QWidget, writer: Writer, files: list[Read]) -> None:
        super().__init__(parent, writer.jobs, tr("Organise"), 960, 580)
        self._writer, self._files = writer, files
        self._planning = LatestJob(writer.jobs, self)
        self._first_target = _usual_target([path for path, *_ in files], writer.keeper.roots)
        self.folder = text_box(tr("Target folder"), readable(self._first_target))
        self.pattern = text_box(tr("Pattern"), DEFAULT_PATTERN)
        self.summary = Text(heading=1.0)
        self.moves: list[Move] = []
        self._aim = Aim(Path(), DEFAULT_PATTERN)  # that the moves were planned for
        self.plan: Listing[tuple[str, str]] = Listing(
            tr("The result"), {tr("The result"): 56, tr("From, or why it stays"): 20}, tuple
        )
        self.copies = QCheckBox(tr("Cop&y instead of moving, as for a phone or a stick"))
        self.copies.toggled.connect(self._outdate)
        self.move_button = button(tr("Move"), self._move)
        form = QFormLayout()
        form.addRow(tr("Into"), row(self.folder, button(tr("&Choose…"), self._choose)))
        form.addRow(tr("&Pattern"), self.pattern)
        form.addRow("", self.copies)
        fields = "{title} {artist} {album} {albumartist} {tracknumber} {discnumber} {year} {genre}"
        note = Text(tr("Fields: {fields}. The tags now in the files count, so fix them first.", fields=fields))
        self.setLayout(layout := column(form, note, self.summary, self.plan, self.bottom_row(self.move_button)))
        layout.setStretchFactor(self.plan, 1)
        self._typing = QTimer(self, singleShot=True, interval=250)
        self._typing.timeout.connect(self._make_plan)
        for box in (self.folder, self.pattern):
            box.textChanged.connect(self._outdate)
        self._outdate()

    def _choose(self) -> None:
        choose_folder(self, tr("Move the files into"), lambda folder: self.folder.setText(str(folder)))

    def _outdate(self) -> None:
        self._planning.stop()
        self.move_button.setEnabled(False)
        self._typing.start()

    def _target(self) -> Path:
        """The box cannot hold a name that is not UTF-8, so what it shows of the files' own folders stands for them."""
        typed = Path(os.path.expanduser(self.folder.text()))  # noqa: PTH111 - never raises
        for folder in (self._first_target, *self._first_target.parents):
            if typed.is_relative_to(shown := readable(folder)):
                return folder / typed.relative_to(shown)
        return typed

    def _make_plan(self) -> None:
        to = self._target()
        self._aim = aim = Aim(absolute(to), self.pattern.text(), self.copies.isChecked())

        def plan(workspace: Workspace, progress: Progress) -> _Plan | str:
            try:
                moves = plan_moves(workspace, self._files, aim, progress)
                return moves, list(_tree(moves, aim.to))
            except (EarmarkError, OSError) as error:
                return error_in_words(error)

        if to.is_absolute():
            self._planning.fetch(plan, self._show)
        else:
            self._show(tr("Choose a folder to move the files into."))

    def _show(self, plan: _Plan | str) -> None:
        self.moves, lines = ([], []) if isinstance(plan, str) else plan
        count = sum(not move.obstacle for move in self.moves)
        self.plan.show_items(lines)
        text = tr(
            "{count:,} to go, {rest:,} to stay. Nothing is overwritten.", count=count, rest=len(self.moves) - count
        )
        is_outside = not any(self._aim.to.is_relative_to(root) for root in self._writer.keeper.roots)
        if count and is_outside and self._writer.keeper.folders and not self._aim.copies:
            text += " " + tr("Files of your collection stay in it, so the folders that they go to join it.")
        self.summary.setText(f"▲ {plan}" if isinstance(plan, str) else text)
        copying, moving = (
            trn("Copy {count} file", "Copy {count} files", count),
            trn("Move {count} file", "Move {count} files", count),
        )
        self.move_button.setText(copying if self.copies.isChecked() else moving)
        self.move_button.setEnabled(count > 0)

    def _move(self) -> None:
        moves, aim = self.moves, self._aim
        batch, roots = OpenBatch(tr("Copy") if aim.copies else tr("Organise")), self._writer.keeper.roots

        def report(outcomes: list[Outcome]) -> Report:
            copied = trn("Copied {count} file.", "Copied {count} files.", count_of(outcomes, Result.COPIED))
            moved = trn("Moved {count} file.", "Moved {count} files.", count_of(outcomes, Result.MOVED))
            return report_of(copied if aim.copies else moved, outcomes, batch.id)

        self._writer.change_files(
            lambda space, progress: organise(space, moves, aim, batch, roots, progress),
            batch.description,
            report,
        )
        self.accept()


def _usual_target(paths: list[Path], roots: list[Path]) -> Path:
    """The folder that the files have in common; but never one above those that were added, such as the home folder."""
    folders = Counter(path.parent for path in paths)
    counts = {root: sum(n for folder, n in folders.items() if folder.is_relative_to(root)) for root in roots}
    fullest = max(counts, key=lambda root: counts[root], default=None)
    if fullest and 0 < counts[fullest] < len(paths):
        return fullest
    try:
        return Path(os.path.commonpath(list(folders)))
    except ValueError:  # on different drives
        return paths[0].parent


def _tree(moves: list[Move], to: Path) -> Iterator[tuple[str, str]]:
    """Clashes first, then the other files that stay, then the folders as they would be."""
    staying = [move for move in moves if move.obstacle and not move.is_in_place]
    for move in sorted(staying, key=lambda move: not move.is_clash):
        yield f"{'▲' if move.is_clash else '–'} {move.path.name}", in_words(move.obstacle)
    above: tuple[str, ...] = ()
    for parts, move in sorted(
        ((m.target.relative_to(to).parts, m) for m in moves if m.target and not m.is_clash), key=itemgetter(0)
    ):
        for depth, name in enumerate(parts[:-1]):
            if parts[: depth + 1] != above[: depth + 1]:
                yield f"{_INDENT * depth}▾ {name}", ""
        yield _INDENT * (len(parts) - 1) + parts[-1], in_words(move.obstacle) or str(move.path)
        above = parts
