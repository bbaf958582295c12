"""The pane beside the list: cover, reason and tags of the selected files. What is typed there is pending at once."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QPushButton, QWidget

from earmark.decide.editing.drafts import shown_suggestions
from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.lines import Row
from earmark.gui.parts.colours import look_of
from earmark.gui.parts.controls import button, column, panel, row, scrolling
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.plain import Line, Text, tooltip
from earmark.gui.parts.playback import Player, why_no_playback
from earmark.gui.parts.tag_form import TagForm
from earmark.gui.running.jobs import Jobs
from earmark.model.language import clock, tr, trn
from earmark.model.plain_text import joined
from earmark.model.verdict import Status
from earmark.wording.reasons import in_words

_COVER = 88
_PAUSE_MS = 500
_MOST_COMPARED = 500  # rows; with more, what differs is not looked for in all


class Details(QWidget):
    def __init__(self, jobs: Jobs, drafts: Drafts, player: Player) -> None:
        super().__init__()
        self._drafts, self._player = drafts, player
        self.rows: list[Row] = []
        self._cover_shown: object = None
        self._goes_on = False
        self.cover = CoverView(jobs, _COVER)
        self.name, self.facts, self.reason = Line(heading=1.05), Line(quiet=True), Text()
        self.cover_facts = Line(quiet=True)
        self.cover.described.connect(self.cover_facts.setText)
        self.play_button = button("", self.toggle_playback)
        self.cover_button, self.frames_button = QPushButton(tr("Cover")), QPushButton(tr("All frames…"))
        self.form = TagForm()
        facts = column(self.name, self.facts, self.cover_facts, row(self.play_button, self.cover_button, None))
        facts.setSpacing(2)
        scroll = scrolling(panel(column(self.reason, self.form, row(self.frames_button, None), None)))
        self._body = panel(body := column(panel(row(self.cover, facts)), scroll))
        body.setStretch(1, 1)
        self._hint = Text(tr("Select a file to see its tags, or an album to edit its files together."))
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(layout := column(self._hint, self._body))
        layout.setContentsMargins(6, 0, 0, 0)
        self.setMinimumWidth(270)
        self._body.hide()
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(lambda: self.finish_editing(goes_on=True))
        self.form.edited.connect(self._pause.start)
        self.form.left.connect(self.finish_editing)
        player.changed.connect(self._enable)

    def show_rows(self, rows: list[Row]) -> None:
        is_same = len(rows) == len(self.rows) and all(a.id == b.id for a, b in zip(rows, self.rows, strict=True))
        if is_same and not rows:
            return
        if not is_same:
            self.finish_editing()
        self.rows = rows
        self._hint.setVisible(not rows)
        self._body.setVisible(bool(rows))
        self._show_head()
        if not (is_same and self.form.is_being_edited):  # a rescan must not wipe what is being typed
            self.form.show_tags(
                [each.to_be for each in rows[:_MOST_COMPARED]], _notes(rows[0]) if len(rows) == 1 else {}
            )
            self.form.mark(
                {name for each in rows[:99] for name in each.to_be if each.to_be[name] != each.verdict.tags.get(name)}
            )
        self._enable()

    def finish_editing(self, *, goes_on: bool = False) -> None:
        self._pause.stop()
        if values := self.form.typed():
            self.form.settle(values)
            self._drafts.type(self.rows, values, goes_on=self._goes_on)
        self._goes_on = goes_on and (self._goes_on or bool(values))

    def toggle_playback(self) -> None:
        player = self._player
        player.stop() if player.path else player.play(self.rows[0].verdict.path)

    def _show_head(self) -> None:
        rows = self.rows
        album = rows[0].album if rows and not rows[0].album.is_loose and len(rows) == len(rows[0].album.rows) else None
        source = album.summary.cover if album and rows[1:] else None
        if rows and not source and all(each.cover is rows[0].cover for each in rows[1:_MOST_COMPARED]):
            source = rows[0].cover
        if (source, rows and rows[0].verdict.stamp) != self._cover_shown:
            self._cover_shown = source, rows and rows[0].verdict.stamp
            self.cover.show_cover(source)
        if len(rows) == 1:
            verdict, look = rows[0].verdict, look_of(rows[0].file)
            self.name.setText(verdict.path.name)
            self.facts.setText(
                f"{look.symbol} {look.word}" + f" · {clock(verdict.duration_s)}" * bool(verdict.duration_s)
            )
            self.reason.setText(in_words(verdict.reason))
        else:
            count = trn("{count} file", "{count} files", len(rows))
            is_one_reason = album and all(each.verdict.reason == rows[0].verdict.reason for each in rows)
            self.name.setText(album.summary.name if album else count)
            self.facts.setText(album.summary.tracks if album else "")
            self.reason.setText(
                in_words(rows[0].verdict.reason) if is_one_reason else tr("What you type here goes into all of them.")
            )

    def _enable(self) -> None:
        is_playing, obstacle = self._player.path is not None, why_no_playback()
        is_readable = any(each.is_at_hand for each in self.rows)
        for control in (self.form, self.cover_button, self.frames_button):
            control.setEnabled(is_readable)
        self.play_button.setText(tr("■ Stop") if is_playing else tr("▶ Play"))
        self.play_button.setEnabled(is_playing or (is_readable and len(self.rows) == 1 and not obstacle))
        self.play_button.setToolTip(tooltip(obstacle))


def _notes(line: Row) -> dict[str, str]:
    """Under each field: what it was, or what is only proposed."""
    notes = {
        name: tr("Repaired: {text}", text=joined(values)) for name, values in line.verdict.file_tags.repairs.items()
    }
    suggestions = shown_suggestions(line.verdict, line.draft)
    for name, change in line.changes.items():
        suggestion = suggestions[name]
        is_written = name in line.draft.suggestions or (line.will_be_fixed and line.status == Status.FIXABLE)
        if is_written:
            origin = line.origin_of(name) or (
                "" if suggestion.reason == line.verdict.reason else in_words(suggestion.reason)
            )
            notes[name] = " · ".join(filter(None, [tr("was {old}", old=joined(change.old)) * bool(change.old), origin]))
        elif change.new != line.verdict.file_tags.repairs.get(name):
            notes[name] = f"{notes.get(name, '')} → {joined(change.new) or '—'}".strip()
    return notes
