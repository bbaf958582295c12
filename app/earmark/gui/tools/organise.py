"""Renaming and moving by a pattern, with the plan shown first."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from earmark.decide.editing.file_names import DEFAULT_PATTERN
from earmark.gui.collection.writer import Writer
from earmark.gui.confirm.tick_list import TickGroup, TickList, TickRow
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Subjects
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import button, column, row, text_box
from earmark.gui.parts.plain import Caution, Remark, Text
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import LatestJob
from earmark.gui.running.reports import Report, count_of, report_of
from earmark.model.changes.edits import Aim, Move, Outcome, Result
from earmark.model.changes.ticks import Ticks
from earmark.model.errors import EarmarkError
from earmark.model.language import tr, trn
from earmark.model.plain_text import readable
from earmark.model.progress import Progress
from earmark.store.history.journal import OpenBatch
from earmark.wording.reasons import error_in_words, in_words
from earmark.wording.upkeep import would_lose_track
from earmark.workflows.files.discover import absolute
from earmark.workflows.files.other_libraries import programs_that_go_by_path
from earmark.workflows.files.reading import Read
from earmark.workflows.upkeep.organising import organise, plan_moves, without
from earmark.workflows.workspace import Workspace


class _Files(NamedTuple):
    """The files to place, with the values that the list shows."""

    read: list[Read]
    are_as_written: bool
    usual_target: Path
    other_programs: list[str]  # that go by paths


class _Plan(NamedTuple):
    moves: list[Move]
    groups: list[TickGroup]


class OrganiseDialog(Tool):
    def __init__(self, parent: QWidget, writer: Writer, subjects: Subjects) -> None:
        super().__init__(parent, writer.jobs, tr("Organise"), 920, 620)
        self._writer, self._files = writer, _Files([], True, Path(), [])
        self._planning = LatestJob(writer.jobs, self)
        self.folder = text_box(tr("Target folder"))
        self.pattern = text_box(tr("Pattern"), DEFAULT_PATTERN)
        self.summary = Text(heading=1.0)
        self.moves: list[Move] = []
        self._aim = Aim(Path(), DEFAULT_PATTERN)  # that the moves were planned for
        self.plan, self.caution = TickList(tr("The folders as they would be")), Caution()
        self.plan.ticked.connect(self._recount)
        self.copies = QCheckBox(tr("Cop&y instead of moving, as for a phone or a stick"))
        self.copies.toggled.connect(self._outdate)
        self.move_button = button(tr("Move"), self._move)
        form = QFormLayout()
        form.addRow(tr("Into"), row(self.folder, button(tr("&Choose…"), self._choose)))
        form.addRow(tr("&Pattern"), self.pattern)
        form.addRow("", self.copies)
        fields = "{title} {artist} {album} {albumartist} {tracknumber} {discnumber} {year} {genre}"
        heading = Text(tr("Organise {files}", files=subjects.in_words), heading=1.3)
        note = Remark(tr("Fields: {fields}. Values that are still in review do not count.", fields=fields))
        self.setLayout(
            column(
                heading,
                form,
                note,
                self.summary,
                self.caution,
                self.plan,
                self.bottom_row(self.move_button),
                grows=self.plan,
            )
        )
        self._typing = QTimer(self, singleShot=True, interval=250)
        self._typing.timeout.connect(self._make_plan)
        for box in (self.folder, self.pattern):
            box.textChanged.connect(self._outdate)
        self.move_button.setEnabled(False)
        roots = writer.keeper.roots
        writer.jobs.fetch(lambda _, progress: _files_of(subjects.rows, roots, progress), self._take_files, self)

    def _take_files(self, files: _Files) -> None:
        self._files = files
        self.folder.setText(self.folder.text() or readable(files.usual_target))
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
        for folder in (self._files.usual_target, *self._files.usual_target.parents):
            if typed.is_relative_to(shown := readable(folder)):
                return folder / typed.relative_to(shown)
        return typed

    def _make_plan(self) -> None:
        to, files = self._target(), self._files
        self._aim = aim = Aim(absolute(to), self.pattern.text(), self.copies.isChecked())

        def plan(workspace: Workspace, progress: Progress) -> _Plan | str:
            try:
                moves = plan_moves(workspace, files.read, aim, progress, are_as_written=files.are_as_written)
                return _Plan(moves, _groups(moves, aim.to, progress))
            except (EarmarkError, OSError) as error:
                return error_in_words(error)

        if to.is_absolute():
            self._planning.fetch(plan, self._show)
        else:
            self._show(tr("Choose a folder to move the files into."))

    def _show(self, plan: _Plan | str) -> None:
        self.moves, groups = ([], []) if isinstance(plan, str) else plan
        self.plan.ticks = Ticks()
        self.plan.show_groups(groups)
        self.caution.setText("" if self._aim.copies else would_lose_track(self._files.other_programs))
        self._recount()
        if isinstance(plan, str):
            self.summary.setText(f"▲ {plan}")

    def _recount(self) -> None:
        ticks = self.plan.ticks
        count = sum(ticks.count_on(group.key, len(group.items)) for group in self.plan.groups if group.can_be_ticked)
        text = tr(
            "{count:,} to go, {rest:,} to stay. Nothing is overwritten.",
            count=count,
            rest=len(self._files.read) - count,
        )
        is_outside = not any(self._aim.to.is_relative_to(root) for root in self._writer.keeper.roots)
        if count and is_outside and self._writer.keeper.folders and not self._aim.copies:
            text += " " + tr("Files of your collection stay in it, so the folders that they go to join it.")
        self.summary.setText(text)
        copying, moving = (
            trn("Copy {count} file", "Copy {count} files", count),
            trn("Move {count} file", "Move {count} files", count),
        )
        self.move_button.setText(copying if self.copies.isChecked() else moving)
        self.move_button.setEnabled(count > 0)

    def _move(self) -> None:
        moves, groups, ticks, aim, files = self.moves, self.plan.groups, self.plan.ticks, self._aim, self._files
        batch, roots = OpenBatch(tr("Copy") if aim.copies else tr("Organise")), self._writer.keeper.roots

        def report(outcomes: list[Outcome]) -> Report:
            copied = trn("Copied {count} file.", "Copied {count} files.", count_of(outcomes, Result.COPIED))
            moved = trn("Moved {count} file.", "Moved {count} files.", count_of(outcomes, Result.MOVED))
            return report_of(copied if aim.copies else moved, outcomes)

        def work(workspace: Workspace, progress: Progress) -> Iterator[Outcome]:
            staying = {move.path for group in groups for move in group.items if not ticks.is_on(group.key, move.path)}
            plan = without(moves, staying)
            return organise(workspace, plan, aim, batch, roots, progress, are_as_written=files.are_as_written)

        self._writer.change_files(work, batch.description, report)
        self.accept()


def _files_of(rows: list[Row], roots: list[Path], progress: Progress) -> _Files:
    read, are_as_written = [], True
    for each in progress.checked(progress.in_order(rows, attrgetter("location"))):
        stored, tags = each.verdict.file_tags, each.to_be
        repairs = {name: values for name, values in stored.repairs.items() if tags.get(name) == stored.tags.get(name)}
        read.append((each.path, replace(stored, tags=tags, repairs=repairs), each.verdict.stamp))
        are_as_written &= tags == stored.tags
    paths = [path for path, *_ in read]
    return _Files(read, are_as_written, _usual_target(paths, roots), programs_that_go_by_path(paths))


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


def _groups(moves: list[Move], to: Path, progress: Progress) -> list[TickGroup]:
    """First the files that stay, with clashes before the rest, and then each folder that would be filled.

    Covers, lyrics and the like go with their music, and have no tick of their own.
    """
    staying = [move for move in moves if move.obstacle and not move.is_in_place]
    by_folder: dict[Path, list[Move]] = defaultdict(list)
    others: Counter[Path] = Counter()
    for move in progress.checked(moves):
        if move.target and not move.obstacle:
            if move.follows:
                others[move.target.parent] += 1
            else:
                by_folder[move.target.parent].append(move)
    groups = []
    if staying:
        staying.sort(key=lambda move: not move.is_clash)
        name, note = tr("Stay where they are"), trn("{count} file", "{count} files", len(staying))
        groups.append(TickGroup(None, name, "alert-outline", note, staying, _staying_row, can_be_ticked=False))
    for folder in progress.checked(sorted(by_folder, key=str)):
        note = trn("{count} file", "{count} files", len(by_folder[folder]))
        note += tr(" + {count:,} along", count=others[folder]) if others[folder] else ""
        name = str(folder.relative_to(to)) if folder != to else to.name
        groups.append(TickGroup(folder, name, "folder-outline", note, by_folder[folder], _moving_row))
    return groups


def _staying_row(move: Move) -> TickRow:
    return TickRow(move.path, str(move.path), in_words(move.obstacle))


def _moving_row(move: Move) -> TickRow:
    return TickRow(move.path, str(move.path), move.target.name if move.target else "")
