"""What can be done with duplicates: sharing the best tags, and moving the poorer copies to the trash."""

from collections import defaultdict
from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from earmark.decide.upkeep.best_copy import Group
from earmark.decide.upkeep.duplicates import shared_tags
from earmark.gui.collection.writer import Writer
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.confirm.tick_list import TickGroup, TickList, TickRow
from earmark.gui.duplicates.sets import CopySet
from earmark.gui.parts.controls import Dialog, button, column
from earmark.gui.parts.plain import Caution, Remark, Text
from earmark.gui.running.reports import Report, count_of, report_of
from earmark.model.changes.edits import Outcome, Result
from earmark.model.language import tr, trn
from earmark.store.history.journal import OpenBatch
from earmark.wording.upkeep import would_lose_track
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.change.trashing import OWN_FOLDER
from earmark.workflows.files.other_libraries import programs_that_go_by_path
from earmark.workflows.upkeep.duplicate_removal import trash_others


def ask_to_share(parent: QWidget, writer: Writer, sets: list[CopySet]) -> None:
    batch, fields = OpenBatch(tr("Share tags")), writer.stored.settings.fields

    def confirm(summary: Summary) -> None:
        def share(scope: Scope) -> None:
            writer.write(lambda: scope.apply(summary.edits), batch)

        if summary.edits:
            ConfirmDialog(parent, writer.jobs, batch.description, summary, share).open()
        else:
            writer.jobs.report(tr("The copies already have the same tags."))

    writer.jobs.fetch(
        lambda _, job: Summary.of(shared_tags(_groups_in(sets), fields), covers=False, progress=job), confirm, parent
    )


def ask_to_trash(parent: QWidget, writer: Writer, sets: list[CopySet]) -> None:
    batch = OpenBatch(tr("Duplicates"))

    def report(outcomes: list[Outcome]) -> Report:
        gone = count_of(outcomes, Result.TRASHED)
        text = trn("Moved {count} file to the trash.", "Moved {count} files to the trash.", gone)
        if any(outcome.is_set_aside for outcome in outcomes):
            text += " " + tr("Where a drive had no trash, they went to a folder called {name}.", name=OWN_FOLDER)
        return report_of(text, outcomes)

    def trash(ticked: list[CopySet]) -> None:
        groups, roots = _groups_in(ticked), writer.keeper.roots
        writer.change_files(lambda space, job: trash_others(space, groups, batch, roots, job), tr("Trashing"), report)

    writer.jobs.fetch(
        lambda *_: programs_that_go_by_path(copy.path for each in sets for copy in each.going),
        lambda programs: TrashDialog(parent, sets, programs, trash).open(),
        parent,
    )


class TrashDialog(Dialog):
    def __init__(
        self, parent: QWidget, sets: list[CopySet], programs: list[str], then: Callable[[list[CopySet]], object]
    ) -> None:
        """`programs` are those that may lose track of the files."""
        super().__init__(parent, tr("Move to the trash"), 820, 520)
        self._by_why: dict[str, list[CopySet]] = defaultdict(list)
        for each in sets:
            self._by_why[each.why].append(each)
        count = _files_going(sets)
        heading = Text(trn("Move {count} file to the trash?", "Move {count} files to the trash?", count), heading=1.5)
        how = tr(
            "The copies that stay get their covers, ratings and lyrics, and playlists follow. Undo reverses it all."
        )
        self.caution, self.sets = Caution(), TickList(tr("Copies that go, by why the other stays"))
        self.go = button("", self.accept)
        self.setLayout(
            column(
                heading, Remark(how, scale=1.0), self.caution, self.sets, self.closing_buttons(self.go), grows=self.sets
            )
        )
        self.caution.setText(would_lose_track(programs))
        self.sets.show_groups([_group(why, each) for why, each in self._by_why.items()])
        self.sets.ticked.connect(self._recount)
        self.accepted.connect(lambda: then(self._ticked()))
        self._recount()
        self.go.setFocus()

    def _ticked(self) -> list[CopySet]:
        ticks = self.sets.ticks
        return [each for why, sets in self._by_why.items() for each in sets if ticks.is_on(why, id(each))]

    def _recount(self) -> None:
        count = _files_going(self._ticked())
        self.go.setText(trn("Move {count} file to the trash", "Move {count} files to the trash", count))
        self.go.setEnabled(count > 0)


def _group(why: str, sets: list[CopySet]) -> TickGroup:
    files = trn("{count} file", "{count} files", _files_going(sets))
    return TickGroup(why, tr("The other stays: {why}", why=why), "delete-outline", files, sets, _row)


def _row(copies: CopySet) -> TickRow:
    kept = copies.kept_place
    others = [place for place in copies.places if place != kept]
    note = trn("{count} file", "{count} files", len(copies.going)) if copies.going[1:] else ""
    return TickRow(
        id(copies),
        str(others[0] if others else kept),
        tr("{name} stays, in {folder}", name=kept.name, folder=kept.parent.name),
        note,
    )


def _files_going(sets: list[CopySet]) -> int:
    return sum(len(group.copies) - 1 for each in sets for group in each.groups)


def _groups_in(sets: list[CopySet]) -> list[Group]:
    return [group for each in sets for group in each.groups]
