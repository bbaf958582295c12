"""Look up albums: asking once, and running the lookup."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFormLayout, QWidget

from earmark.gui.collection.writer import Writer
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection, Subjects
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import Dialog, action, button, column, text_box
from earmark.gui.parts.plain import Text
from earmark.gui.running.jobs import Job, Lane
from earmark.model.language import tr, trn
from earmark.model.suggestions import Source
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.lookups import look_up
from earmark.workflows.lookup.musicbrainz import WHAT_IS_SENT
from earmark.workflows.lookup.session import Answer


class AlbumLookup(QObject):
    def __init__(
        self, window: QWidget, writer: Writer, selection: Selection, choose_edition: Callable[[], object]
    ) -> None:
        super().__init__(window)
        self._window, self._writer, self._keeper, self._selection = window, writer, writer.keeper, selection
        self.look_up = action(self, tr("Look &up albums"), lambda: self._once_agreed(self._begin), "Ctrl+U")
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
        jobs = self._keeper.jobs
        label = tr("Looking up {files}", files=subjects.in_words) if subjects else tr("Looking up albums")

        def work(collection: Collection) -> list[Answer]:
            return list(look_up(collection, Source.MUSICBRAINZ, {row.id for row in rows}, are_chosen=are_chosen))

        def ended(job: Job[list[Answer]]) -> None:
            if job.stopped:
                jobs.report(tr("Stopped. Look up albums again to go on from here."))

        self._keeper.run(
            work,
            lambda answers: jobs.report(_in_words(answers)),
            lane=Lane.ASKED,
            label=label,
            on_end=ended,
        )


class ConsentDialog(Dialog):
    def __init__(self, parent: QWidget, contact: str, then: Callable[[str], object]) -> None:
        super().__init__(parent, tr("Look up albums"), 540, 200)
        self.contact = text_box(tr("Contact"), contact, tr("E-mail or web address"))
        form = QFormLayout()
        form.addRow(tr("&Contact"), self.contact)
        why = tr(
            "MusicBrainz is free and needs no key. It asks for a way to reach you, should your requests cause trouble."
        )
        self.go = button(tr("Look up"), self.accept)
        heading = Text(tr("Name whole albums from MusicBrainz"), heading=1.2)
        self.setLayout(column(heading, Text(WHAT_IS_SENT), Text(why), form, None, self.closing_buttons(self.go)))
        self.accepted.connect(lambda: then(self.contact.text().strip()))


def _in_words(answers: list[Answer]) -> str:
    found = [answer.finding for answer in answers if answer.finding and answer.finding.equals]
    if not answers:
        return tr("There was nothing new to look up. To look an album up again, select it first.")
    sure = sum(finding.is_sure for finding in found)
    text = trn("{count} album is sure.", "{count} albums are sure.", sure) if found else tr("No whole album was found.")
    doubtful = trn("{count} album needs review.", "{count} albums need review.", len(found) - sure)
    return f"{text} {doubtful}" if len(found) > sure else text
