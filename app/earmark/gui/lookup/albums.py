"""Look up: asking once before anything is sent, and saying which files."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFormLayout, QWidget

from earmark.gui.collection.writer import Writer
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection, Subjects
from earmark.gui.lookup.background import BackgroundLookup
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import Dialog, action, button, column, text_box
from earmark.gui.parts.plain import Text
from earmark.model.language import tr
from earmark.workflows.collection.lookups import queue_for_musicbrainz
from earmark.workflows.lookup.musicbrainz import WHAT_IS_SENT


class AlbumLookup(QObject):
    def __init__(
        self, window: QWidget, writer: Writer, selection: Selection, choose_edition: Callable[[], object]
    ) -> None:
        super().__init__(window)
        self._window, self._writer, self._keeper, self._selection = window, writer, writer.keeper, selection
        self.background = BackgroundLookup(writer.keeper, writer.stored, selection)
        self.look_up = action(self, tr("Look &up albums and songs"), lambda: self._once_agreed(self._begin), "Ctrl+U")
        self.choose = action(
            self, tr("Choose the &edition…"), lambda: self._once_agreed(choose_edition), "Ctrl+Shift+U"
        )

    def enable(self, selected: list[Row]) -> None:
        self.choose.setEnabled(bool(selected))

    def _once_agreed(self, then: Callable[[], object]) -> None:
        stored = self._writer.stored

        def agreed(contact: str) -> None:
            stored.save(replace(stored.settings, album_lookup=True, contact=contact), then)

        if stored.settings.album_lookup:
            then()
        else:
            ConsentDialog(self._window, stored.settings.contact, agreed).open()

    def _begin(self) -> None:
        if self._selection.files.rows or self._keeper.is_listening:
            chosen = self._selection.subjects() if self._selection.is_narrowed else None
            self._keeper.after_listening(lambda: self._run(chosen))
        else:
            title = tr("Choose the music to look up")
            choose_folder(self._window, title, lambda folder: self._keeper.add([folder], lambda: self._run(None)))

    def _run(self, subjects: Subjects | None) -> None:
        """With no subjects, for all the files that there are by now."""
        rows, are_chosen = subjects or Subjects([*self._selection.files.rows.values()], are_selected=False)
        self.background.start(
            lambda collection: queue_for_musicbrainz(collection, {row.id for row in rows}, are_chosen=are_chosen)
        )


class ConsentDialog(Dialog):
    def __init__(self, parent: QWidget, contact: str, then: Callable[[str], object]) -> None:
        super().__init__(parent, tr("Look up"), 540, 200)
        self.contact = text_box(tr("Contact"), contact, tr("E-mail or web address"))
        form = QFormLayout()
        form.addRow(tr("&Contact"), self.contact)
        why = tr(
            "MusicBrainz is free and needs no key. It asks for a way to reach you, should your requests cause trouble."
        )
        self.go = button(tr("Look up"), self.accept)
        heading = Text(tr("Name albums and songs from MusicBrainz"), heading=1.2)
        self.setLayout(column(heading, Text(WHAT_IS_SENT), Text(why), form, None, self.closing_buttons(self.go)))
        self.accepted.connect(lambda: then(self.contact.text().strip()))
