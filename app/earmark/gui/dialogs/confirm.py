"""The confirmation before tags are written: which files, which fields."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from earmark.gui.dialogs.groups import Groups
from earmark.gui.parts.controls import Dialog, button, column, panel, row, scrolling
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text, from_to
from earmark.gui.running.jobs import Jobs
from earmark.model.changes.edits import COVER, FRAMES, NAME, FileEdit
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import tr, trn
from earmark.model.plain_text import joined
from earmark.model.tags import Change, after_changes, name_of
from earmark.wording.reasons import in_words
from earmark.workflows.change.summary import Scope, Summary

_LABELS = FIELD_LABELS | {COVER: tr("Cover"), FRAMES: tr("Removed frames"), NAME: tr("File name")}
_ACROSS = 4


def changes_in_words(changes: dict[str, Change]) -> str:
    def said(change: Change) -> str:
        new = joined(change.new) or "—"
        return from_to(joined(change.old), new) if change.old else new

    return " · ".join(f"{FIELD_LABELS.get(name, name)}: {said(change)}" for name, change in changes.items())


class ConfirmDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        jobs: Jobs,
        title: str,
        summary: Summary,
        then: Callable[[Scope], object],
        remark: str = "",
    ) -> None:
        super().__init__(parent, title, 860, 620)
        self._summary = summary
        self.heading = Text(heading=1.2)
        used = {part.name for shape in summary.shapes for part in shape}
        self.boxes = {name: QCheckBox() for name in _LABELS if name in used}
        grid = QGridLayout()
        for number, box in enumerate(self.boxes.values()):
            box.setChecked(True)
            box.toggled.connect(self._recount)
            grid.addWidget(box, *divmod(number, _ACROSS))
        self.only_empty = QCheckBox(tr("Only fill fields that are &empty, or placeholders such as “Track 01”"))
        self.only_empty.toggled.connect(self._recount)
        self.groups = Groups(summary)
        self.groups.ticked.connect(self._recount)
        self.files: Listing[FileEdit] = Listing(tr("Files"), {tr("File"): 18, tr("Becomes"): 10}, self._cells)
        self.files.setSelectionMode(self.files.SelectionMode.SingleSelection)
        self.changes: Listing[tuple[str, ...]] = Listing(
            tr("Changes"), {tr("Field"): 13, tr("Now"): 20, tr("New"): 10}, tuple
        )
        self.changes.wrap_rows()
        self.cover = CoverView(jobs, 72)
        self.files.on_selection(self._show_changes)
        self.files.show_items(summary.edits)
        self.files.selectRow(0)
        note = f"{tr('Untick what you do not want. Everything can be undone.')} {remark}".strip()
        if summary.hard_links:
            note += " " + trn(
                "{count} file is a hard link, which will be broken: its other name keeps the old tags.",
                "{count} files are hard links, which will be broken: their other names keep the old tags.",
                summary.hard_links,
            )
        self.note = Text(f"{note}\n▲ {summary.left_out}" if summary.left_out else note)
        self.write_button = button("", self.accept)
        buttons = self.closing_buttons(self.write_button)
        lists, fields = row(self.files, self.changes), scrolling(panel(grid))
        lists.setStretch(0, 2)
        lists.setStretch(1, 3)
        grid.setVerticalSpacing(2)
        fields.setFixedHeight((self.only_empty.sizeHint().height() + 2) * min(4, -(-len(self.boxes) // _ACROSS)))
        self.setLayout(
            layout := column(
                row(column(self.heading, self.note), self.cover), self.groups, fields, self.only_empty, lists, buttons
            )
        )
        layout.setStretchFactor(lists, 1)
        self.groups.setVisible(self.groups.is_worth_showing)
        self.accepted.connect(lambda: then(self.scope))
        self._recount()
        self.write_button.setFocus()

    @property
    def scope(self) -> Scope:
        ticked = frozenset(name for name, box in self.boxes.items() if box.isChecked())
        return Scope(ticked, self.only_empty.isChecked(), self.groups.unticked)

    def _recount(self) -> None:
        scope = self.scope
        for name, box in self.boxes.items():
            box.setText(f"{_LABELS[name]} ({self._summary.files(scope._replace(fields=frozenset({name}))):,})")
        count = self._summary.files(scope)
        self.heading.setText(trn("Write tags to {count} file?", "Write tags to {count} files?", count))
        self.write_button.setText(trn("Write {count} file", "Write {count} files", count))
        self.write_button.setEnabled(count > 0)
        self.files.viewport().update()
        self._show_changes()

    def _cells(self, edit: FileEdit) -> tuple[str, str]:
        kept = self.scope.apply([edit])
        return edit.path.name, name_of(after_changes(edit.seen, kept[0].changes)) if kept else tr("No change")

    def _show_changes(self) -> None:
        lines: list[tuple[str, ...]] = []
        cover = None
        for edit in self.scope.apply(self.files.selected()):
            lines += [
                (_LABELS[name], joined(each.old), joined(each.new) or tr("(removed)"))
                for name, each in edit.changes.items()
            ]
            lines += [(_LABELS[COVER], "", tr("As shown above"))] * bool(cover := edit.cover)
            lines += [(_LABELS.get(key, key), "", tr("(removed)")) for key in sorted(edit.removals)]
            lines += [(_LABELS[NAME], edit.path.name, edit.new_name)] * bool(edit.new_name)
            lines += [("▲", "", in_words(note)) for note in edit.notes]
        self.changes.show_items(lines)
        self.cover.show_cover(cover)
        self.cover.setVisible(bool(cover))
