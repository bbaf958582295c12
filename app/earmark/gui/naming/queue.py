"""Naming files by ear: each one plays, the person types what it is, and Enter goes on."""

from functools import partial

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QFormLayout, QWidget

from earmark.decide.sources.typed import typed_values
from earmark.decide.text.placeholders import real_tags
from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.lines import Row
from earmark.gui.look.style import set_role
from earmark.gui.parts.controls import Dialog, action, button, column, framed, make_main, padded, row, text_box
from earmark.gui.parts.plain import Line, Remark
from earmark.gui.parts.playback import Player, why_no_playback
from earmark.gui.parts.player_strip import PlayerStrip
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import tr
from earmark.model.plain_text import joined
from earmark.model.tags import Tags

_NEEDED = ("title", "artist")
_JUMP_S = 15
_MOST_OFFERED = 8  # names to complete with


class NamingQueue(Dialog):
    """What is typed is pending, as anywhere else. `named` says for which files, once the dialog has closed."""

    def __init__(
        self, parent: QWidget, drafts: Drafts, player: Player, rows: list[Row], known: dict[str, list[str]]
    ) -> None:
        """`known` are the collection's artists and albums, by field."""
        super().__init__(parent, tr("Needs a name"), 640, 330)
        self._drafts, self._player, self._rows, self._position = drafts, player, rows, 0
        self.named: set[int] = set()
        self.name, self.folder, self.counter = Line(heading=1.4), Line(quiet=True, is_path=True), Remark(wrap=False)
        self.strip = PlayerStrip(player)
        self.boxes = {name: text_box(FIELD_LABELS[name]) for name in (*_NEEDED, "album")}
        self.boxes["album"].setPlaceholderText(tr("If you know it"))
        self._known = {name: list(names) for name, names in known.items()}
        self._offered: dict[str, QStringListModel] = {}
        self._shown: dict[str, str] = {}
        form = QFormLayout(horizontalSpacing=12, verticalSpacing=8)
        for name, box in self.boxes.items():
            form.addRow(FIELD_LABELS[name], box)
            # Queued, since a name that was picked is put into the box only after the key has been passed on.
            box.returnPressed.connect(self._go_on, Qt.ConnectionType.QueuedConnection)
        for name in self._known:
            self.boxes[name].textEdited.connect(partial(self._complete, name))
        self.back_button = button(tr("&Back"), lambda: self._move(-1))
        self.skip_button = button(tr("&Skip"), lambda: self._move(1, keeps_typing=False))
        self.finish_button = button(tr("&Finish"), self.accept)
        self.next_button = button("", lambda: self._move(1))
        hint = Remark(tr("Enter goes on. Ctrl+P pauses, and Page Up and Page Down jump through the song."))
        head = row(column(self.name, self.folder, spacing=2), column(self.counter, None))
        head.setStretch(0, 1)
        foot = row(self.back_button, self.skip_button, None, self.finish_button, self.next_button)
        self.setLayout(
            column(head, framed("note", padded(row(self.strip), across=8, down=6)), form, hint, None, foot, spacing=12)
        )
        make_main(self.next_button)
        self.addAction(action(self, "", self.strip.toggle, "Ctrl+P"))
        self.finished.connect(self._end)
        self._show()

    @property
    def row(self) -> Row:
        return self._rows[self._position]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.focusWidget() in self.boxes.values():
            event.accept()  # the box has said so itself, which it also does while names are on offer
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            time_s = self._player.position_s + (_JUMP_S if key == Qt.Key.Key_PageDown else -_JUMP_S)
            self._player.seek(max(0.0, min(time_s, self._player.duration_s - 1)))
        else:
            super().keyPressEvent(event)

    def _show(self) -> None:
        row, is_last = self.row, self._position + 1 == len(self._rows)
        self.name.setText(row.path.name)
        self.folder.setText(row.folder)
        self.counter.setText(tr("{number:,} of {total:,}", number=self._position + 1, total=len(self._rows)))
        tags = real_tags(row.to_be) | self._drafts.of(row.id).values
        self._shown = {name: joined(tags.get(name, [])) for name in self.boxes}
        for name, box in self.boxes.items():
            box.setText(self._shown[name])
        self.back_button.setEnabled(self._position > 0)
        self.finish_button.setVisible(not is_last)
        self.next_button.setText(tr("Finish") if is_last else tr("Next"))
        self.boxes[next((name for name in _NEEDED if not self._shown[name]), "title")].setFocus()
        self.strip.offer(row.path)
        if not why_no_playback():
            self._player.play(row.path)

    def _go_on(self) -> None:
        title, artist = self.boxes["title"], self.boxes["artist"]
        if self.focusWidget() is title and title.text() and not artist.text():
            artist.setFocus()
        elif self.isVisible():
            self._move(1)

    def _move(self, step: int, *, keeps_typing: bool = True) -> None:
        if keeps_typing:
            self._keep()
        self._shown = {name: box.text() for name, box in self.boxes.items()}
        if self._position + step == len(self._rows):
            self.accept()
        else:
            self._position += step
            self._show()

    def _keep(self) -> None:
        texts = {name: box.text() for name, box in self.boxes.items()}
        values: Tags = {name: typed_values(name, text) for name, text in texts.items() if text != self._shown[name]}
        if not values:
            return
        self._drafts.type([self.row], values)
        self.named.add(self.row.id)
        for name, names in self._known.items():  # the next file is often by the same artist
            names[:0] = [value for value in values.get(name, ()) if value not in names]

    def _complete(self, name: str, typed: str) -> None:
        """Offers the names that begin with what was typed, and then those that hold it."""
        box, wanted = self.boxes[name], typed.strip().casefold()
        if name not in self._offered:
            self._offered[name] = QStringListModel(self)
            box.setCompleter(_completer(self._offered[name], self))
        holding = [each for each in self._known[name] if wanted in each.casefold()] if wanted else []
        holding.sort(key=lambda each: not each.casefold().startswith(wanted))
        self._offered[name].setStringList(holding[:_MOST_OFFERED])

    def _end(self) -> None:
        """Closing in any way keeps what is in the boxes."""
        self._keep()
        self._player.stop()


def _completer(names: QStringListModel, parent: QWidget) -> QCompleter:
    completer = QCompleter(names, parent)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    if popup := completer.popup():
        popup.setAccessibleName(tr("Names in your music"))
        set_role(popup, "completions")
    return completer
