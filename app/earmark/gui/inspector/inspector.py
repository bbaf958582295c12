"""The pane beside the list: why, tags, pictures, lyrics and the file. What is typed there is pending at once."""

from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedLayout, QTabBar, QWidget

from earmark.decide.editing.drafts import taken_back
from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.albums import picture_of
from earmark.gui.files.lines import AlbumLine, Picture, Row
from earmark.gui.files.upkeep import Upkeep
from earmark.gui.inspector.explaining import notes_on, pending_in
from earmark.gui.inspector.head import Head
from earmark.gui.inspector.tabs import FileTab, PicturesTab, show_in
from earmark.gui.look.colours import Tone
from earmark.gui.parts.controls import IconLabel, button_for, column, padded, panel, row, scrolling
from earmark.gui.parts.plain import Remark
from earmark.gui.parts.tag_form import TagForm
from earmark.gui.running.jobs import Jobs
from earmark.model.fields import FIELDS
from earmark.model.language import tr
from earmark.model.tags import Tags

_PAUSE_MS = 500
_MOST_COMPARED = 120  # rows; with more, what differs is not looked for in all, which would stall the window
_MOST_OPENED = 3  # of the selected files, for their format
_LEAST_LETTERS = 33


class Offers(NamedTuple):
    """The commands that the inspector has buttons for."""

    play: QAction
    review: QAction
    name: QAction
    edition: QAction
    leave: QAction
    embed: QAction
    for_covers: list[QAction]
    for_the_file: list[QAction]


class Inspector(QWidget):
    def __init__(self, jobs: Jobs, drafts: Drafts, upkeep: Upkeep, offers: Offers) -> None:
        super().__init__()
        self._drafts, self._upkeep = drafts, upkeep
        self.rows: list[Row] = []
        self._picture_shown: object = None
        self._state_shown: object = None
        self._goes_on = False
        self.head = Head(jobs, offers.play, offers.review, offers.name, offers.edition)
        self.form, self.lyrics = TagForm([name for name in FIELDS if name != "lyrics"]), TagForm(["lyrics"])
        self.pictures, self.file = PicturesTab(jobs, offers.embed, offers.for_covers), FileTab(offers.for_the_file)
        self.leave_button = button_for(offers.leave, picture="hand-back-right-outline")
        self._build()
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(lambda: self.finish_editing(goes_on=True))
        for form in (self.form, self.lyrics):
            form.edited.connect(self._pause.start)
            form.left.connect(self.finish_editing)
            form.taken_back.connect(self._take_back)
        upkeep.loaded.connect(self._show_file)

    def show_rows(self, rows: list[Row]) -> None:
        is_same = _are_the_same_files(rows, self.rows)
        if is_same and not rows:
            return
        if not is_same:
            self.finish_editing()
        self.rows = rows
        self._states.setCurrentIndex(int(bool(rows)))
        sample = rows[:_MOST_COMPARED]
        state = [(each.file, each.draft, each.health) for each in sample]
        is_unchanged, self._state_shown = is_same and state == self._state_shown, state
        if is_unchanged or not rows:
            return
        album = self._album
        self.head.show_rows(sample, len(rows), album)
        self._show_picture(sample, is_one_album=album is not None)
        pending, notes = pending_in(sample), notes_on(rows[0]) if len(rows) == 1 else {}
        all_tags, can_be_edited = [each.to_be for each in sample], any(each.is_at_hand for each in sample)
        for form in (self.form, self.lyrics):
            if not (is_same and form.is_being_edited):  # a rescan must not wipe what is being typed
                form.show_tags(all_tags, are_all=len(sample) == len(rows))
            form.show_pending(pending, notes)
            form.setEnabled(can_be_edited)
        self._show_file()

    def begin_typing(self) -> None:
        self.tabs.setCurrentIndex(0)
        self.form.boxes["title"].setFocus()

    def finish_editing(self, *, goes_on: bool = False) -> None:
        self._pause.stop()
        values: Tags = {}
        for form in (self.form, self.lyrics):
            values |= (typed := form.typed())
            form.settle(typed)
        if values:
            self._drafts.type(self.rows, values, goes_on=self._goes_on)
        self._goes_on = goes_on and (self._goes_on or bool(values))

    @property
    def _album(self) -> AlbumLine | None:
        """The one that is selected, whole or as far as it is shown."""
        album = self.rows[0].album
        is_all_of_it = len(self.rows) == album.shown > 1 and all(each.album is album for each in self.rows)
        return album if is_all_of_it and not album.is_loose else None

    def _build(self) -> None:
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName(tr("What to show of the selection"))
        self.lyrics.setMinimumHeight(12 * self.fontMetrics().height())
        self._pages = [panel(column(self.form, None)), self.pictures, self.lyrics, self.file]
        for name in (tr("Tags"), tr("Pictures"), tr("Lyrics"), tr("File")):
            self.tabs.addTab(name)
        self.tabs.currentChanged.connect(self._show_tab)
        body = QWidget()
        body.setLayout(
            padded(
                column(self.head, self.tabs, *self._pages, row(self.leave_button, None), spacing=10), across=14, down=14
            )
        )
        for page in self._pages:
            body.layout().setStretchFactor(page, 1)  # type: ignore[union-attr]
        hint = Remark(tr("Select a song to see its tags, or an album to edit its songs together."), scale=1.0)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        empty = column(
            None, row(None, IconLabel("tag-outline", Tone.NEUTRAL, 2.2), None), padded(row(hint), across=30), None
        )
        self._states = QStackedLayout(self)
        self._states.addWidget(panel(empty))
        self._states.addWidget(scrolling(body))
        self.setMinimumWidth(_LEAST_LETTERS * self.fontMetrics().horizontalAdvance("n"))
        self._show_tab()

    def _show_tab(self) -> None:
        for number, page in enumerate(self._pages):
            page.setVisible(number == self.tabs.currentIndex())
        self._show_file()

    def _show_picture(self, sample: list[Row], *, is_one_album: bool) -> None:
        """Files that are not one album show only a picture that was chosen for them all."""
        picture: Picture | None = sample[0].picture
        if is_one_album:
            picture = picture_of(sample)
        elif sample[1:] and any(
            each.draft.cover is None or each.draft.cover is not sample[0].draft.cover for each in sample
        ):
            picture = None
        if (picture, sample[0].verdict.stamp) != self._picture_shown:
            self._picture_shown = picture, sample[0].verdict.stamp
            show_in(self.head.cover, picture)
            self.pictures.show_picture(picture)

    def _show_file(self) -> None:
        if self.rows and not self.file.isHidden():
            self._upkeep.want_headers(self.rows[:_MOST_OPENED])
            self.file.show_rows(self.rows[:_MOST_COMPARED], are_all=len(self.rows) <= _MOST_COMPARED)

    def _take_back(self, name: str) -> None:
        self.finish_editing()
        form = self.lyrics if name in self.lyrics.fields else self.form
        form.forget_typing()
        self._state_shown = None
        if form.fields[name].cross.hasFocus():  # it is about to go
            form.boxes[name].setFocus()
        drafts = self._drafts
        left = {each.id: taken_back(each.verdict, drafts.of(each.id), name) for each in self.rows if each.is_at_hand}
        drafts.change(tr("taking a change back"), left)


def _are_the_same_files(rows: list[Row], others: list[Row]) -> bool:
    """Most are the very same rows, and sparing those the look at their ids keeps a large selection quick."""
    return len(rows) == len(others) and all(a is b or a.id == b.id for a, b in zip(rows, others, strict=True))
