"""An album's files beside a release's tracks. A file is moved by dragging, or with Alt and the arrow keys."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from earmark.gui.parts.listing import Listing
from earmark.model.albums import Album, Fit, Release
from earmark.model.language import clock, tr
from earmark.model.plain_text import joined
from earmark.model.tags import Tags, first, name_of, number_in

_WORTH_A_MARK_S = 5


class Pairing(Listing[int]):
    def __init__(self, tags_of: Callable[[Path], Tags]) -> None:
        """`tags_of` gives what a file holds now."""
        widths = {tr("File"): 22, tr("In the file now"): 29, tr("Proposed"): 32, tr("Length"): 17}
        super().__init__(tr("Files beside tracks"), widths, self._cells)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.share_the_width()
        self._tags_of = tags_of
        self._album: Album | None = None
        self._release = Release("", ())
        self._files: list[int | None] = []  # for each track, and then those that have none
        self._dragged: int | None = None

    @property
    def pairs(self) -> dict[int, int]:
        return {file: at for at, file in enumerate(self._files[: len(self._release.tracks)]) if file is not None}

    @property
    def current_file(self) -> Path | None:
        """That of the line which the keys are on, or else the first."""
        at = max(0, self.currentIndex().row())
        number = next((each for each in self._files[at:] + self._files if each is not None), None)
        return self._album.files[number].path if self._album and number is not None else None

    def show_fit(self, album: Album, fit: Fit | None) -> None:
        self._album, self._release = album, fit.release if fit else Release("", ())
        by_track = {at: file for file, at in fit.pairs.items()} if fit else {}
        self._files = [by_track.get(at) for at in range(len(self._release.tracks))]
        self._files += [file for file in range(len(album.files)) if file not in by_track.values()] + [None] * bool(fit)
        self.show_items(range(len(self._files)))

    def swap(self, one: int, two: int) -> None:
        if min(one, two) >= 0 and max(one, two) < len(self._files):
            self._files[one], self._files[two] = self._files[two], self._files[one]
            self.selectRow(two)
            self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.AltModifier and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.swap(at := self.currentIndex().row(), at + (1 if event.key() == Qt.Key.Key_Down else -1))
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._dragged = self.rowAt(round(event.position().y()))
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged is not None:
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.viewport().unsetCursor()
        if self._dragged is not None:
            self.swap(self._dragged, self.rowAt(round(event.position().y())))
        self._dragged = None

    def _cells(self, at: int) -> tuple[str, ...]:
        tracks, number = self._release.tracks, self._files[at]
        file = self._album.files[number] if self._album and number is not None else None
        now = (file.path.name, _in_words(self._tags_of(file.path)) or "—") if file else (tr("(missing)"), "")
        if at >= len(tracks):
            return (
                (*now, tr("(not on this album)"), clock(file.duration_s))
                if file
                else ("", "", tr("(not on this album)"), "")
            )
        length_s = tracks[at].duration_s
        off_s = round(file.duration_s - length_s) if file and length_s else 0
        difference = f"  {'▲ ' * (abs(off_s) > _WORTH_A_MARK_S)}{off_s:+} s" if off_s else ""
        return *now, _in_words(tracks[at].tags), (clock(length_s) if length_s else "") + difference


def _in_words(tags: Tags) -> str:
    """Its place, its title, and its artist unless that is the album's."""
    place = f"{first(tags, 'discnumber')}-" * (number_in(tags, "disctotal") > 1) + first(tags, "tracknumber")
    is_by_another = tags.get("artist") != tags.get("albumartist")
    return f"{place}  {name_of(tags) if is_by_another else joined(tags.get('title', []))}".strip()
