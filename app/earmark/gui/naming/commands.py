"""The commands that open the queue of files that need a name."""

from collections.abc import Callable
from operator import attrgetter

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from earmark.gui.collection.drafts import Drafts
from earmark.gui.files.checkups import Checkups
from earmark.gui.files.kinds import Kind
from earmark.gui.files.selection import Selection
from earmark.gui.naming.queue import NamingQueue
from earmark.gui.parts.controls import action
from earmark.gui.parts.playback import Player
from earmark.model.language import tr


class Naming(QObject):
    def __init__(
        self,
        window: QWidget,
        drafts: Drafts,
        player: Player,
        selection: Selection,
        checkups: Checkups,
        save: Callable[[set[int]], object],
    ) -> None:
        """`save` asks whether to write the files that were named."""
        super().__init__(window)
        self._window, self._drafts, self._player, self._checkups, self._save = window, drafts, player, checkups, save
        self._selection = selection
        self.name = action(self, tr("Listen and &name…"), self._open, "Ctrl+N")

    def enable(self) -> None:
        self.name.setEnabled(self._selection.files.counts[Kind.NAMELESS] > 0)

    def _open(self) -> None:
        """For those of the selected or shown files that need a name; if there are none, for all that do."""
        rows = self._selection.subjects(Kind.NAMELESS).rows or self._selection.files.of_kind(Kind.NAMELESS)
        if rows:
            findings = self._checkups.findings
            known = {"artist": findings.artists, "album": findings.albums}
            queue = NamingQueue(
                self._window, self._drafts, self._player, sorted(rows, key=attrgetter("file.location")), known
            )
            queue.finished.connect(lambda _result: queue.named and self._save(queue.named))
            queue.open_next()
