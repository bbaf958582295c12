"""Look up albums: asking once, running the lookup, and what can be done with a whole album."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFormLayout, QWidget

from earmark.decide.albums.hints import albums_of
from earmark.gui.collection.writer import Writer
from earmark.gui.files.lines import AlbumLine, Row
from earmark.gui.files.table import FileTable
from earmark.gui.lookup.album_review import AlbumReview
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import Dialog, action, button, column, text_box
from earmark.gui.parts.plain import Text
from earmark.gui.running.jobs import Job, Lane
from earmark.model.albums import Finding
from earmark.model.language import tr, trn
from earmark.model.suggestions import Source
from earmark.model.verdict import Status, Verdict
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.lookups import look_up
from earmark.workflows.lookup.musicbrainz import WHAT_IS_SENT
from earmark.workflows.lookup.session import Answer

_MOST_LOOSE = 99  # selected files that can be fitted to one release


class AlbumLookup(QObject):
    def __init__(self, window: QWidget, writer: Writer, table: FileTable) -> None:
        super().__init__(window)
        self._window, self._writer, self._keeper, self._table = window, writer, writer.keeper, table
        self.look_up = action(self, tr("Look &up albums"), lambda: self._once_agreed(self._begin), "Ctrl+U")
        self.choose = action(self, tr("Choose the &edition…"), lambda: self._once_agreed(self._choose), "Ctrl+Shift+U")

    def enable(self) -> None:
        line = self._table.current_line
        self.choose.setEnabled(bool(line) and not (isinstance(line, AlbumLine) and line.is_loose))

    def review(self, rows: list[Row], then: Callable[[list[Verdict]], object]) -> None:
        """Albums that were looked up are reviewed whole. `then` is given the other files' verdicts."""

        def sort_out(collection: Collection) -> tuple[list[Finding], list[Verdict]]:
            verdicts = [row.verdict for row in collection.progress.checked(rows)]
            keys = sorted({verdict.opinion.album for verdict in verdicts if _is_on_a_release(verdict)})
            findings = {key: finding for key in keys if (finding := collection.offers.finding(key))}
            rest = [each for each in verdicts if not (each.opinion.album in findings and _is_on_a_release(each))]
            return list(findings.values()), rest

        def show(found: tuple[list[Finding], list[Verdict]]) -> None:
            findings, rest = found
            if findings:
                dialog = AlbumReview(self._window, self._writer, self._table.files, findings)
                dialog.accepted.connect(lambda: then(rest))
                dialog.open()
            else:
                then(rest)

        self._keeper.run(sort_out, show)

    def _once_agreed(self, then: Callable[[], object]) -> None:
        stored = self._writer.stored

        def agreed(contact: str) -> None:
            stored.save(replace(stored.settings, album_lookup=True, contact=contact), then)

        if stored.settings.album_lookup:
            then()
        else:
            ConsentDialog(self._window, stored.settings.contact, agreed).open()

    def _begin(self) -> None:
        if self._table.files.rows or self._keeper.is_listening:
            self._keeper.after_listening(self._run)
        else:
            title = tr("Choose the music to look up")
            choose_folder(self._window, title, lambda folder: self._keeper.add([folder], self._run))

    def _run(self) -> None:
        chosen, jobs = {row.id for row in self._table.selected_rows()}, self._keeper.jobs

        def ended(job: Job[list[Answer]]) -> None:
            if job.stopped:
                jobs.report(tr("Stopped. Look up albums again to go on from here."))

        self._keeper.run(
            lambda collection: list(look_up(collection, Source.MUSICBRAINZ, chosen)),
            lambda answers: jobs.report(_in_words(answers)),
            lane=Lane.ASKED,
            label=tr("Looking up albums"),
            on_end=ended,
        )

    def _choose(self) -> None:
        rows = self._table.selected_rows()
        rows = list(rows[0].album.rows.values()) if rows and not rows[0].album.is_loose else rows[:_MOST_LOOSE]
        if any(row.status == Status.WAITING for row in rows):
            self._keeper.jobs.report(tr("Those files have not been heard yet, so their lengths are not known."))
            return
        verdicts = [row.verdict for row in rows if row.is_at_hand]
        if not verdicts:
            return
        albums = albums_of(verdicts)
        whole = replace(albums[0], files=tuple(file for album in albums for file in album.files), is_loose=False)
        self._keeper.run(
            lambda collection: collection.offers.finding(verdicts[0].opinion.album) or Finding(whole),
            lambda finding: AlbumReview(self._window, self._writer, self._table.files, [finding]).open(),
        )


def _is_on_a_release(verdict: Verdict) -> bool:
    return any(each.source == Source.MUSICBRAINZ and each.release for each in verdict.candidates)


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
