"""Past batches with their changes, to undo whole or a file at a time."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QSpinBox, QSplitter, QWidget

from earmark.gui.collection.writer import Writer
from earmark.gui.parts.controls import Dialog, ask, button, column, row
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text, changes_in_words
from earmark.gui.running.jobs import LatestJob
from earmark.model.changes.edits import Batch, Entry, EntryState
from earmark.model.language import size, tr, trn
from earmark.model.plain_text import readable
from earmark.workflows.change.undo import prune_history

_MOST_NAMED = 5
_STATES = {EntryState.UNDONE: tr("Undone"), EntryState.KEPT: tr("Edited since")}


def confirm_undo(parent: QWidget, writer: Writer, entries: list[Entry]) -> None:
    if entries := [entry for entry in entries if entry.state != EntryState.UNDONE]:
        question = trn("Put {count} file back as it was?", "Put {count} files back as they were?", len(entries))
        names = ["\N{LEFT-TO-RIGHT MARK}" + readable(entry.path.name) for entry in entries[:_MOST_NAMED]]
        names += ["…"] * (len(entries) > _MOST_NAMED)
        ask(parent, "\n".join([question, "", *names]), tr("Undo"), lambda: writer.undo(entries))


class HistoryDialog(Dialog):
    def __init__(self, parent: QWidget, writer: Writer) -> None:
        super().__init__(parent, tr("History"), 900, 580)
        self._writer = writer
        self._entries_job = LatestJob(writer.jobs, self)
        self.batches: Listing[Batch] = Listing(
            tr("Batches"), {tr("When"): 20, tr("What"): 30, tr("Files"): 9, tr("Undone"): 9}, _batch_cells
        )
        self.batches.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.entries: Listing[Entry] = Listing(
            tr("Files of the batch"), {tr("File"): 26, tr("State"): 12, tr("Changes"): 40}, _entry_cells
        )
        self.undo_batch = button(tr("Undo &batch…"), lambda: confirm_undo(self, writer, self.entries.items))
        self.undo_files = button(
            tr("Undo selected &files…"), lambda: confirm_undo(self, writer, self.entries.selected())
        )
        self.journal_size = Text(wrap=False)
        self.days = QSpinBox(minimum=0, maximum=9999, value=90, suffix=tr(" days"))
        self.days.setAccessibleName(tr("Age of the batches to forget"))
        self.prune_button = button(tr("Forget batches older than"), self._ask_to_prune)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.batches)
        splitter.addWidget(self.entries)
        splitter.setSizes([200, 320])
        upkeep = row(self.journal_size, None, self.prune_button, self.days)
        self.setLayout(
            column(upkeep, splitter, row(self.undo_batch, self.undo_files, self.closing_buttons()), grows=splitter)
        )
        self.batches.on_selection(self._load_entries)
        self.entries.on_selection(self._enable)
        writer.history_changed.connect(self._load)
        self._load()
        self._enable()

    def _load(self) -> None:
        self._writer.jobs.fetch(lambda space, _: (space.journal.batches(), space.journal.size()), self._show, self)

    def _show(self, found: tuple[list[Batch], int]) -> None:
        batches, journal_bytes = found
        chosen = [batch.id for batch in self.batches.selected()]
        text = tr("The undo journal takes {size}.", size=size(journal_bytes))
        self.journal_size.setText(text if batches else tr("Nothing has been written yet."))
        self.prune_button.setEnabled(bool(batches))
        self.batches.show_items(batches)
        self.batches.selectRow(next((number for number, batch in enumerate(batches) if batch.id in chosen), 0))

    def _load_entries(self) -> None:
        self._entries_job.stop()
        self.entries.show_items([])
        if chosen := self.batches.selected():
            self._entries_job.fetch(
                lambda workspace, _: workspace.journal.entries(chosen[0].id), self.entries.show_items
            )

    def _enable(self) -> None:
        self.undo_batch.setEnabled(any(entry.state != EntryState.UNDONE for entry in self.entries.items))
        self.undo_files.setEnabled(any(entry.state != EntryState.UNDONE for entry in self.entries.selected()))

    def _ask_to_prune(self) -> None:
        days, writer = self.days.value(), self._writer

        def pruned() -> None:
            writer.history_changed.emit()

        question = tr("Batches older than {days} days can then never be undone. Forget them?", days=days)
        ask(
            self,
            question,
            tr("Forget"),
            lambda: writer.jobs.perform(lambda space: prune_history(space, days), pruned),
        )


def _batch_cells(batch: Batch) -> tuple[str, ...]:
    return f"{batch.time:%Y-%m-%d %H:%M}", batch.description, f"{batch.files:,}", f"{batch.undone:,}"


def _entry_cells(entry: Entry) -> tuple[str, ...]:
    what = f"→ {entry.moved_to}" if entry.moved_to else changes_in_words(entry.changes) or tr("Updated")
    return entry.path.name, _STATES.get(entry.state, tr("Done")), what
