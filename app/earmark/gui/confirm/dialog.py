"""The confirmation before tags are written. Any group, row or field can be unticked."""

from collections import Counter
from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QWidget

from earmark.decide.completion.edits import picture_in
from earmark.gui.confirm.groups import groups_of
from earmark.gui.confirm.tick_list import TickList
from earmark.gui.parts.controls import Dialog, button, column, panel, row, scrolling
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.flow import FlowLayout
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Caution, Remark, Text
from earmark.gui.running.jobs import Jobs
from earmark.model.changes.edits import COVER, NAME, FileEdit
from earmark.model.language import tr, trn
from earmark.model.plain_text import joined
from earmark.wording.labels import PART_LABELS
from earmark.wording.reasons import in_words
from earmark.wording.upkeep import would_lose_track
from earmark.workflows.change.summary import Scope, Summary

_LINES_OF_DETAIL = 11  # of text, for the part below the list
_MOST_LYRICS_SHOWN = 50_000  # letters; laying out more would stall the window
_Change = tuple[str, str, str]  # the field, its value now, and its new one


class ConfirmDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        jobs: Jobs,
        title: str,
        summary: Summary,
        then: Callable[[Scope], object],
        remark: str = "",
        more_buttons: Sequence[QWidget] = (),
    ) -> None:
        super().__init__(parent, title, 840, 680)
        self._summary = summary
        self.heading = Text(trn("Write {count} file?", "Write {count} files?", len(summary.edits)), heading=1.5)
        self.note = Remark(
            f"{tr('Untick what you do not want. Everything can be undone.')} {remark}".strip(), scale=1.0
        )
        self.caution, self.groups = Caution(), TickList(tr("Changes, by why they are made"))
        self.boxes: dict[str, QCheckBox] = {}
        self.only_empty = QCheckBox(tr("Only fill fields that are &empty, or placeholders such as “Track 01”"))
        widths = {tr("Field"): 3, tr("In the file now"): 4, tr("New"): 5}
        self.changes: Listing[_Change] = Listing(tr("All changes to this file"), widths, tuple)
        self.changes.share_the_width()
        self.cover = CoverView(jobs, 5 * self.fontMetrics().height())
        self.lyrics = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.lyrics.setAccessibleName(tr("The new lyrics"))
        self._fields = self._field_choice()
        self._details = panel(row(self.changes, self.lyrics, self.cover, grows=self.changes))
        self.fields_button = button(tr("Choose &fields"), self._show_details, "tune-variant", "flat")
        self.fields_button.setCheckable(True)
        self.write_button = button("", self.accept)
        foot = row(self.fields_button, *more_buttons, None, self.closing_buttons(self.write_button))
        self.setLayout(
            column(
                self.heading, self.note, self.caution, self.groups, self._details, self._fields, foot, grows=self.groups
            )
        )
        for part in (self._details, self._fields):
            part.setMaximumHeight(round(_LINES_OF_DETAIL * self.fontMetrics().height()))
        self.caution.setText(" ".join(_cautions(summary)))
        self.groups.show_groups(groups_of(summary))
        self.groups.ticked.connect(self._recount)
        self.groups.moved.connect(self._show_details)
        self.only_empty.toggled.connect(self._recount)
        self.accepted.connect(lambda: then(self.scope))
        self._recount()
        self.write_button.setFocus()

    @property
    def scope(self) -> Scope:
        ticked = frozenset(name for name, box in self.boxes.items() if box.isChecked())
        return Scope(ticked, self.only_empty.isChecked(), self.groups.ticks)

    def _field_choice(self) -> QWidget:
        used = {part.name for shape in self._summary.files_by_shape for part in shape}
        flow = FlowLayout(spacing=4)
        for name in filter(used.__contains__, PART_LABELS):
            self.boxes[name] = box = QCheckBox()
            box.setChecked(True)
            box.toggled.connect(self._recount)
            flow.addWidget(box)
        return scrolling(panel(column(self.only_empty, flow, None)))

    def _recount(self) -> None:
        scope, by_field = self.scope, Counter[str]()
        counts = self._summary.counts(scope._replace(fields=frozenset(self.boxes)))
        for parts, files in counts.items():
            by_field.update(dict.fromkeys(parts, files))
        for name, box in self.boxes.items():
            box.setText(f"{PART_LABELS[name]} ({by_field[name]:,})")
        count = sum(files for parts, files in counts.items() if parts & scope.fields)
        self.write_button.setText(trn("Write {count} file", "Write {count} files", count))
        self.write_button.setEnabled(count > 0)
        self._show_details()

    def _show_details(self) -> None:
        """The choice of fields, or else all that would be written to the file that the keys are on."""
        _, item = self.groups.current_item or (None, None)
        edits = self.scope.apply([item]) if isinstance(item, FileEdit) else []
        self._fields.setVisible(self.fields_button.isChecked())
        self._details.setVisible(isinstance(item, FileEdit) and not self.fields_button.isChecked())
        self.changes.show_items([change for edit in edits for change in _changes_of(edit)])
        lyrics = _lyrics_in(edits[0]) if edits else ""
        self.lyrics.setPlainText(lyrics[:_MOST_LYRICS_SHOWN])
        self.lyrics.setVisible(bool(lyrics))
        cover = (edits[0].cover or picture_in(edits[0])) if edits else None
        self.cover.show_cover(cover)
        self.cover.setVisible(bool(cover))


def _changes_of(edit: FileEdit) -> list[_Change]:
    removed = tr("(removed)")
    changes = edit.changes | edit.described
    lines = [(PART_LABELS[name], joined(each.old), joined(each.new) or removed) for name, each in changes.items()]
    if edit.cover and COVER not in changes:
        lines.append((PART_LABELS[COVER], "", tr("As shown")))
    lines += [(PART_LABELS.get(key, key), "", removed) for key in sorted(edit.removals)]
    lines.append((PART_LABELS[NAME], edit.path.name, edit.new_name or tr("(stays)")))
    return lines + [("▲", "", in_words(note)) for note in edit.notes]


def _lyrics_in(edit: FileEdit) -> str:
    if edit.sidecar and isinstance(edit.sidecar.content, str):
        return edit.sidecar.content
    return "\n".join(edit.values.get("lyrics", []))


def _cautions(summary: Summary) -> list[str]:
    links = trn(
        "{count} file is a hard link, which will be broken: its other name keeps the old tags.",
        "{count} files are hard links, which will be broken: their other names keep the old tags.",
        summary.hard_links,
    )
    texts = [would_lose_track(summary.other_programs), links if summary.hard_links else "", summary.left_out]
    return [text for text in texts if text]
