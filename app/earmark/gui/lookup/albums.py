"""Look up albums: asking once, running the lookup, and what can be done with a whole album."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFormLayout, QWidget

from earmark.decide.albums.findings import Finding
from earmark.decide.albums.hints import albums_of
from earmark.gui.controller import Controller, Report
from earmark.gui.files.lines import AlbumLine
from earmark.gui.files.table import FileTable
from earmark.gui.lookup.album_review import AlbumReview
from earmark.gui.parts.choosing import choose_folder
from earmark.gui.parts.controls import Dialog, action, button, column, text_box
from earmark.gui.parts.plain import Text
from earmark.gui.running.jobs import Job, Lane
from earmark.model.language import tr, trn
from earmark.model.progress import Progress
from earmark.model.verdict import Source, Status, Verdict
from earmark.workflows.identify.judging import judge_for
from earmark.workflows.lookup.musicbrainz import WHAT_IS_SENT, LookedUp, look_up_albums
from earmark.workflows.workspace import Workspace

_Found = tuple[LookedUp, list[Verdict]]


class AlbumLookup(QObject):
    def __init__(self, window: QWidget, controller: Controller, table: FileTable) -> None:
        super().__init__(window)
        self._window, self._controller, self._table = window, controller, table
        self._findings: dict[str, Finding] = {}
        self._asked: set[Path] = set()
        self.look_up = action(self, tr("Look &up albums"), lambda: self._once_agreed(self._begin), "Ctrl+U")
        self.choose = action(self, tr("Choose the &edition…"), lambda: self._once_agreed(self._choose), "Ctrl+Shift+U")

    def enable(self) -> None:
        line = self._table.current_line
        self.choose.setEnabled(bool(line) and not (isinstance(line, AlbumLine) and line.is_loose))

    def review(self, verdicts: list[Verdict], then: Callable[[list[Verdict]], object]) -> None:
        """Albums that were looked up are reviewed whole. `then` is given the other files."""
        names = sorted({each.album for each in verdicts if self._is_of_album(each)})
        rest = [each for each in verdicts if not self._is_of_album(each)]
        if not names:
            then(rest)
            return
        dialog = AlbumReview(self._window, self._controller, [self._findings[name] for name in names])
        dialog.accepted.connect(lambda: then(rest))
        dialog.open()

    def _is_of_album(self, verdict: Verdict) -> bool:
        return verdict.album in self._findings and any(
            c.source == Source.MUSICBRAINZ and c.release for c in verdict.candidates
        )

    def _once_agreed(self, then: Callable[[], object]) -> None:
        controller = self._controller

        def agreed(contact: str) -> None:
            settings = controller.settings = replace(controller.settings, album_lookup=True, contact=contact)
            controller.jobs.perform(lambda workspace: workspace.save(settings), then)

        then() if controller.settings.album_lookup else ConsentDialog(
            self._window, controller.settings.contact, agreed
        ).open()

    def _begin(self) -> None:
        controller = self._controller
        if controller.files.rows or controller.jobs.is_busy(Lane.LISTEN):
            controller.after_listening(self._run)
        else:
            choose_folder(
                self._window, tr("Choose the music to look up"), lambda top: controller.scan([top], then=self._run)
            )

    def _run(self) -> None:
        """Goes on from where it was stopped. Selected files are looked up even if they are their own references."""
        controller, asked, found = self._controller, set(self._asked), list[Finding]()
        verdicts, chosen = controller.files.verdicts(), {row.verdict.path for row in self._table.selected_rows()}

        def is_wanted(verdict: Verdict) -> bool:
            return (
                verdict.could_be_named
                if verdict.path in chosen
                else verdict.is_unrecognised and verdict.path not in asked
            )

        def work(workspace: Workspace, progress: Progress) -> Iterator[_Found]:
            judge, listed = judge_for(workspace), {verdict.path: verdict for verdict in verdicts}
            for each in look_up_albums(workspace, verdicts, progress, wanted=is_wanted):
                yield each, [judge.with_offer(listed[path], offer) for path, offer in each.offers.items()]

        def show(pair: _Found) -> None:
            (offers, finding), judged = pair
            controller.offers |= {
                path: offer for path, offer in offers.items() if offer.candidates or path not in controller.offers
            }
            self._asked |= offers.keys()
            if finding and finding.equals:
                self._findings[finding.album.key] = finding
                found.append(finding)
            for verdict in judged:
                if (listed := controller.files.verdict(verdict.path)) and listed.stamp == verdict.stamp:
                    controller.files.put(verdict)

        def ended(job: Job[_Found]) -> None:
            if job.stopped:
                controller.reported.emit(Report(tr("Stopped. Look up albums again to go on from here.")))
            elif not job.error:
                controller.reported.emit(Report(_in_words(found, job.total)))

        controller.jobs.start(Job(work, show, ended, label=tr("Looking up albums"), lane=Lane.LISTEN))

    def _choose(self) -> None:
        rows = self._table.selected_rows()
        verdicts = (
            [row.verdict for row in rows[0].album.rows.values()]
            if rows and not rows[0].album.is_loose
            else [r.verdict for r in rows[:99]]
        )
        if any(each.status == Status.WAITING for each in verdicts):
            self._controller.reported.emit(
                Report(tr("Those files have not been heard yet, so their lengths are not known."))
            )
        elif verdicts := [each for each in verdicts if each.status != Status.ERROR]:
            albums = albums_of(verdicts)
            whole = replace(albums[0], files=tuple(file for album in albums for file in album.files), is_loose=False)
            AlbumReview(
                self._window, self._controller, [self._findings.get(verdicts[0].album) or Finding(whole)]
            ).open()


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


def _in_words(found: list[Finding], asked: int) -> str:
    if not asked:
        return tr("There was nothing new to look up. To look an album up again, select it first.")
    sure = sum(finding.is_sure for finding in found)
    text = trn("{count} album is sure.", "{count} albums are sure.", sure) if found else tr("No whole album was found.")
    doubtful = trn("{count} album needs review.", "{count} albums need review.", len(found) - sure)
    return f"{text} {doubtful}" if len(found) > sure else text
