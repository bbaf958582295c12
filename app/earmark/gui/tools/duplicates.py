"""Duplicates: which to keep, sharing tags, and the trash."""

from dataclasses import replace
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from PySide6.QtWidgets import QTabWidget, QWidget

from earmark.decide.albums.grouping import album_folder
from earmark.decide.upkeep.best_copy import Copy, Group, Hold
from earmark.decide.upkeep.duplicates import keeping_folder, shared_tags
from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.parts.controls import ask, button, column, row
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.gui.parts.working_dialog import Tool
from earmark.gui.running.jobs import Job, Lane
from earmark.gui.running.reports import Report, count_of, report_of
from earmark.model.changes.edits import Outcome, Result
from earmark.model.errors import FileError
from earmark.model.language import clock, tr, trn
from earmark.model.reasons import Why, because
from earmark.model.tags import first, name_of
from earmark.store.history.journal import OpenBatch
from earmark.wording.reasons import in_words
from earmark.wording.upkeep import WHY_HELD, quality_of
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.change.trashing import OWN_FOLDER
from earmark.workflows.change.writing import write
from earmark.workflows.upkeep.duplicate_removal import refreshed, trash_others
from earmark.workflows.upkeep.duplicate_search import find_duplicates


class _Line(NamedTuple):
    """One decision: a recording, or a whole album."""

    groups: tuple[Group, ...]

    @property
    def places(self) -> list[Path]:
        """The one to keep comes first."""
        place = (lambda path: album_folder(path.parent)) if self.groups[0].album else Path
        keep = mode(place(group.keep.path) for group in self.groups)
        return [keep, *sorted({place(copy.path) for group in self.groups for copy in group.copies} - {keep})]


class DuplicatesDialog(Tool):
    def __init__(self, parent: QWidget, writer: Writer, paths: list[Path]) -> None:
        super().__init__(parent, writer.jobs, tr("Duplicates"), 980, 600)
        self._writer = writer
        self._found_groups: list[Group] = []
        self._roots, self._unreadable = {*writer.keeper.roots, *filter(Path.is_dir, paths[:9])}, 0
        self.summary = Text(tr("Listening to every file…"), heading=1.1)
        widths = {tr("What"): 30, tr("Copies"): 7, tr("Keep"): 44, tr("Why"): 20}
        self.lines: Listing[_Line] = Listing(tr("Duplicates"), widths, _cells)
        self.apart: Listing[_Line] = Listing(
            tr("Kept apart"), {tr("What"): 30, tr("Why"): 26, tr("Where"): 30}, _apart_cells
        )
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(tr("Kinds of copies"))
        self.tabs.addTab(self.lines, "")
        self.tabs.addTab(self.apart, "")
        widths = {tr("Action"): 9, tr("Where"): 62, tr("Quality"): 20}
        self.copies: Listing[tuple[_Line, Path]] = Listing(tr("Copies"), widths, _copy_cells)
        self.keep_button = button(tr("&Keep this one instead"), self._keep_selected)
        self.leave_button = button(tr("Keep them a&ll"), lambda: self._replace(self.lines.selected(), []))
        self.count_button = button(tr("&Count as duplicates"), self._count_selected)
        self.share_button = button(tr("&Share the best tags…"), self._confirm_sharing)
        self.trash_button = button(tr("Move the rest to the &trash…"), self._confirm_trash)
        choices = row(
            self.keep_button, self.leave_button, self.count_button, None, self.share_button, self.trash_button
        )
        self.setLayout(layout := column(self.summary, self.tabs, self.copies, choices, self.bottom_row()))
        layout.setStretchFactor(self.tabs, 3)
        layout.setStretchFactor(self.copies, 1)
        for listing in (self.lines, self.apart):
            listing.on_selection(self._show_copies)
        self.tabs.currentChanged.connect(self._show_copies)
        self.copies.on_selection(self._enable)
        writer.jobs.changed.connect(self._enable)
        self.run(
            lambda space, progress: find_duplicates(space, paths, progress), self._found, self._ended, tr("Comparing")
        )

    @property
    def groups(self) -> list[Group]:
        return [group for line in self.lines.items for group in line.groups]

    def _found(self, found: Group | FileError) -> None:
        if isinstance(found, Group):
            self._found_groups.append(found)
        else:
            self._unreadable += 1

    def _ended(self, job: Job[Group | FileError]) -> None:
        self.apart.show_items([_Line((group,)) for group in self._found_groups if group.hold])
        self._show([group for group in self._found_groups if not group.hold])
        if job.stopped or job.error:
            self.summary.setText(tr("The search did not finish. What was heard is kept for the next."))

    def _show(self, groups: list[Group]) -> None:
        lines: dict[object, list[Group]] = {}
        for number, group in enumerate(groups):
            lines.setdefault(group.album or number, []).append(group)
        at = max(0, self.lines.currentIndex().row())
        self.lines.show_items([_Line(tuple(each)) for each in lines.values()])
        self.lines.selectRow(min(at, len(lines) - 1))
        self.tabs.setTabText(0, tr("Duplicates  {count:,}", count=len(lines)))
        self.tabs.setTabText(1, tr("Kept apart  {count:,}", count=len(self.apart.items)))
        text = trn("{count} recording has several copies.", "{count} recordings have several copies.", len(groups))
        unreadable = trn("{count} file could not be read.", "{count} files could not be read.", self._unreadable)
        self.summary.setText(f"{text if groups else tr('No duplicates.')} {unreadable if self._unreadable else ''}")

    def _show_copies(self) -> None:
        chosen = (self.apart if self.tabs.currentIndex() else self.lines).selected()[:1]
        self.copies.show_items([(line, place) for line in chosen for place in line.places])

    def _enable(self) -> None:
        is_free, is_apart = not self.jobs.is_busy(Lane.WRITE), bool(self.tabs.currentIndex())
        for control in (self.share_button, self.trash_button):
            control.setEnabled(is_free and bool(self.lines.items) and not is_apart)
        self.keep_button.setEnabled(is_free and not is_apart and bool(self.copies.selected()))
        self.leave_button.setEnabled(is_free and not is_apart and bool(self.copies.items))
        self.count_button.setEnabled(is_free and is_apart and bool(self.copies.items))

    def _replace(self, old: list[_Line], new: list[Group]) -> None:
        gone, groups = set(map(id, old)), list[Group]()
        for line in self.lines.items:
            groups += new if id(line) in gone else line.groups
        self._show(groups)

    def _keep_selected(self) -> None:
        (line, place), reason = self.copies.selected()[0], because(Why.YOUR_CHOICE)
        first = line.groups[0]
        chosen = [replace(first, keep=copy, reason=reason) for copy in first.copies if copy.path == place]
        self._replace([line], chosen or keeping_folder(line.groups, place, reason))

    def _count_selected(self) -> None:
        chosen = self.apart.selected()
        self.apart.show_items([line for line in self.apart.items if line not in chosen])
        self._show([*self.groups, *(replace(line.groups[0], hold=None) for line in chosen)])

    def _confirm_sharing(self) -> None:
        writer, groups, batch = self._writer, list(self.groups), OpenBatch(tr("Share tags"))
        fields = writer.stored.settings.fields

        def report(outcomes: list[Outcome]) -> Report:
            written = {outcome.path for outcome in outcomes if outcome.result == Result.WRITTEN}
            writer.jobs.fetch(lambda *_: [refreshed(group, written) for group in groups], self._show, self)
            return report_of(trn("Wrote {count} file.", "Wrote {count} files.", len(written)), outcomes, batch.id)

        def confirm(summary: Summary) -> None:
            def share(scope: Scope) -> None:
                edits = scope.apply(summary.edits)
                writer.change_files(lambda space, progress: write(space, edits, batch, progress), tr("Writing"), report)

            if summary.edits:
                ConfirmDialog(self, writer.jobs, batch.description, summary, share).open()
            else:
                self.summary.setText(tr("The copies already have the same tags."))

        writer.jobs.fetch(lambda *_: Summary.of(shared_tags(groups, fields), covers=False), confirm, self)

    def _confirm_trash(self) -> None:
        groups, count = list(self.groups), sum(len(group.others) for group in self.groups)
        batch, roots = OpenBatch(tr("Duplicates")), self._roots

        def report(outcomes: list[Outcome]) -> Report:
            gone = count_of(outcomes, Result.TRASHED)
            text = trn("Moved {count} file to the trash.", "Moved {count} files to the trash.", gone)
            if any(outcome.is_set_aside for outcome in outcomes):
                text += " " + tr("Where a drive had no trash, they went to a folder called {name}.", name=OWN_FOLDER)
            return report_of(text, outcomes, batch.id)

        def trash() -> None:
            self._writer.change_files(
                lambda space, progress: trash_others(space, groups, batch, roots, progress), tr("Trashing"), report
            )
            self.accept()

        question = trn("Move {count} file to the trash?", "Move {count} files to the trash?", count)
        how = tr(
            "The copies that stay get their covers, ratings and lyrics, and playlists follow. Undo reverses it all."
        )
        ask(self, f"{question} {how}", tr("Move to trash"), trash)


def _name(line: _Line) -> str:
    tags = line.groups[0].keep.file_tags.tags
    if line.groups[0].album:
        return tr(
            "Album: {name}, {count} tracks", name=first(tags, "album") or line.places[0].name, count=len(line.groups)
        )
    names = (name_of(copy.file_tags.tags) for copy in line.groups[0].copies)
    return name_of(tags) or next(filter(None, names), line.places[0].name)


def _cells(line: _Line) -> tuple[str, ...]:
    return (
        _name(line),
        str(len(line.places)),
        str(line.places[0]),
        in_words(mode(group.reason for group in line.groups)),
    )


def _apart_cells(line: _Line) -> tuple[str, ...]:
    group = line.groups[0]
    assert group.hold
    places = (_album_of(copy) if group.hold == Hold.OTHER_ALBUMS else copy.path.parent.name for copy in group.copies)
    return _name(line), WHY_HELD[group.hold], " · ".join(places)


def _album_of(copy: Copy) -> str:
    return f"{first(copy.file_tags.tags, 'album')} {first(copy.file_tags.tags, 'date')[:4]}".strip()


def _copy_cells(item: tuple[_Line, Path]) -> tuple[str, ...]:
    line, place = item
    copies = (copy for group in line.groups for copy in group.copies)
    copy = next(each for each in copies if place in (each.path, album_folder(each.path.parent)))
    stays = place == line.places[0] or line.groups[0].hold
    return tr("✓ Keep") if stays else tr("Trash"), str(place), f"{quality_of(copy)}, {clock(copy.duration_s)}"
