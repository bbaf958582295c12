"""Review as a queue: doubtful albums and songs, one at a time, all by keyboard if wanted."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.writer import Writer
from earmark.gui.files.model import FileModel
from earmark.gui.look.colours import Tone
from earmark.gui.parts.controls import Dialog, action, button, column, make_main, panel, row, scrolling
from earmark.gui.parts.plain import Caution, Remark
from earmark.gui.parts.playback import Player
from earmark.gui.parts.tile_list import Tile, TileList
from earmark.gui.review.album import AlbumReview
from earmark.gui.review.pane import Pane
from earmark.gui.review.settling import Settling
from earmark.gui.review.song import SongReview
from earmark.model.albums import Finding
from earmark.model.changes.edits import Outcome
from earmark.model.language import tr, trn
from earmark.model.verdict import Verdict
from earmark.wording.reasons import in_words

Item = Finding | Verdict
_AFTER_BUILDING_MS = 4  # which has taken the window's turn; the first item is still shown before the dialog opens
_LIST_LETTERS = 27
_LEAST_LETTERS_FOR_THE_LIST = 115  # of the dialog's width; with less, the tags need all of it


class ReviewQueue(Dialog):
    def __init__(
        self, parent: QWidget, writer: Writer, player: Player, files: FileModel, items: Sequence[Item]
    ) -> None:
        super().__init__(parent, tr("Review"), 1120, 660)
        self._player, self._settling = player, Settling(writer)
        self._done_files, self._done_items = set[Path](), set[int]()
        self._position = -1
        self.items: TileList[Item] = TileList(tr("To review"), 1, self._tile_of)
        self.song = SongReview(writer, self._settling, player, files, self._done_files)
        self.album = AlbumReview(writer, self._settling, player, files)
        self.counter, self.failure = Remark(wrap=False), Caution()
        self.back_button = button(tr("Back (B)"), lambda: self._move(-1))
        self.reject_button = button(tr("Not this (N)"), lambda: self.pane.turn_down())
        self.skip_button = button(tr("Skip (S)"), lambda: self._move(1))
        self.accept_button = button("", lambda: self.pane.accept())
        self._build()
        for pane in (self.song, self.album):
            pane.settled.connect(self._go_on)
            pane.changed.connect(self._enable)
        self.items.chosen.connect(self._show)
        self._settling.failed.connect(self._show_failure)
        self.finished.connect(player.stop)
        self.album.hide()
        QTimer.singleShot(_AFTER_BUILDING_MS, self, lambda: self.items.show_items(items))

    @property
    def pane(self) -> Pane:
        return self.album if isinstance(self.items.item, Finding) else self.song

    def _build(self) -> None:
        letter = self.fontMetrics().horizontalAdvance("n")
        self.items.setFixedWidth(_LIST_LETTERS * letter)
        self.items.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # S and B go through it
        buttons = row(self.counter, self.back_button, None, self.reject_button, self.skip_button, self.accept_button)
        panes = scrolling(panel(column(self.song, self.album)))
        self.setLayout(column(sides := row(self.items, panes, spacing=16), self.failure, buttons, grows=sides))
        self.items.setVisible(self.width() >= _LEAST_LETTERS_FOR_THE_LIST * letter)
        make_main(self.accept_button)
        keys = {"A": self.accept_button, "S": self.skip_button, "N": self.reject_button, "B": self.back_button}
        for key, control in keys.items():
            self.addActions([action(self, "", control.click, each) for each in (key, f"Alt+{key}")])

    def _is_done(self, item: Item) -> bool:
        return id(item) in self._done_items or (isinstance(item, Verdict) and item.path in self._done_files)

    def _tile_of(self, item: Item) -> Tile:
        if isinstance(item, Finding):
            tile = Tile(
                "album",
                item.album.folder.name,
                (trn("Album of {count} file", "Album of {count} files", len(item.album.files)),),
            )
        else:
            tile = Tile("music-note", item.path.name, (in_words(item.reason),))
        return tile._replace(icon="check-circle-outline", tone=Tone.GOOD) if self._is_done(item) else tile

    def _show(self) -> None:
        item, position = self.items.item, self.items.current
        if item is None or position == self._position:
            return
        if self._is_done(item):  # its files have changed since it was listed
            QTimer.singleShot(0, self, lambda: self.items.selectRow(self._position))
            return
        self._position = position
        self._player.stop()
        self.album.stop()
        self.album.setVisible(isinstance(item, Finding))
        self.song.setVisible(isinstance(item, Verdict))
        self.album.show_album(item) if isinstance(item, Finding) else self.song.show_song(item)
        self.counter.setText(tr("{number:,} of {total:,}", number=position + 1, total=len(self.items.items)))
        self._enable()

    def _enable(self) -> None:
        accepting = self.pane.accepting
        self.accept_button.setText(accepting or tr("Accept (A)"))
        self.accept_button.setEnabled(bool(accepting))
        self.back_button.setEnabled(self._next(-1) is not None)

    def _go_on(self, paths: list[Path]) -> None:
        self._done_files.update(paths)
        self._done_items.add(id(self.items.items[self._position]))
        self._move(1)

    def _next(self, step: int) -> int | None:
        items = self.items.items
        positions = range(self._position + step, len(items) if step > 0 else -1, step)
        return next((position for position in positions if not self._is_done(items[position])), None)

    def _move(self, step: int) -> None:
        if (position := self._next(step)) is None:
            self.accept()
        else:
            self.items.selectRow(position)

    def _show_failure(self, outcome: Outcome) -> None:
        self.failure.setText(tr("{name} was not written. {reason}.", name=outcome.path.name, reason=outcome.reason))
