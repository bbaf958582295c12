"""Reviewing an album on one screen: its editions, a search, and its files beside the tracks."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from earmark.decide.albums.findings import picked, reason_for
from earmark.decide.editing.choices import Choice
from earmark.decide.sources.candidates import accepted
from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.files.model import FileModel
from earmark.gui.lookup.pairing import Pairing
from earmark.gui.parts.activity import Activity
from earmark.gui.parts.controls import Dialog, action, button, column, row, text_box
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Line, Text
from earmark.gui.review.settling import Settling
from earmark.gui.running.jobs import Lane, LatestJob
from earmark.model.albums import Evidence, Finding
from earmark.model.language import tr
from earmark.model.plain_text import joined
from earmark.model.suggestions import Source
from earmark.model.tags import first
from earmark.wording.reasons import in_words
from earmark.workflows.change.summary import Scope, Summary
from earmark.workflows.lookup.musicbrainz import cover_for, search_for


class _Option(NamedTuple):
    editions: tuple[Evidence, ...]  # several, for what they agree on


class AlbumReview(Dialog):
    def __init__(self, parent: QWidget, writer: Writer, files: FileModel, findings: list[Finding]) -> None:
        super().__init__(parent, tr("Review an album"), 940, 620)
        self._writer, self._files, self._settling = writer, files, Settling(writer)
        self._queue, self._position = findings, 0
        self._searching, self._fetching = LatestJob(writer.jobs, self), LatestJob(writer.jobs, self)
        self._cover: Path | None = None
        self.name, self.counter, self.reason = Line(heading=1.2), Text(wrap=False), Text()
        self.cover = CoverView(writer.jobs, 72)
        self.search = text_box(
            tr("Search MusicBrainz"), hint=tr("Another album: its name, or its address on MusicBrainz")
        )
        self.search_button = button(tr("Search"), self._search)
        widths = {
            tr("Edition"): 34,
            tr("Country"): 8,
            tr("Date"): 11,
            tr("Format"): 11,
            tr("Label"): 22,
            tr("Tracks"): 8,
        }
        self.editions: Listing[_Option] = Listing(tr("Editions"), widths, _cells)
        self.editions.setSelectionMode(self.editions.SelectionMode.SingleSelection)
        self.pairing = Pairing()
        self.accept_button = button(tr("&Accept…"), self._accept)
        self.accept_button.setDefault(True)
        self.reject_button, self.skip_button = button(tr("&Not this"), self._turn_down), button(tr("&Skip"), self._next)
        self.addAction(action(self, "", self.search.setFocus, "Ctrl+F"))
        head = row(column(self.name, self.reason, None), column(self.counter, None), self.cover)
        head.setStretch(0, 1)
        hint = Line(tr("To move a file, drag it or press Alt+↑ and Alt+↓."), quiet=True)
        bottom = row(
            hint,
            Activity(writer.jobs, lambda job: job.owner is self),
            self.reject_button,
            self.skip_button,
            self.accept_button,
        )
        bottom.setStretch(0, 1)
        self.setLayout(
            layout := column(head, row(self.search, self.search_button), self.editions, self.pairing, bottom)
        )
        layout.setStretchFactor(self.editions, 1)
        layout.setStretchFactor(self.pairing, 3)
        self.editions.on_selection(self._show_edition)
        self._begin()

    @property
    def finding(self) -> Finding:
        return self._queue[self._position]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_search = self.search.hasFocus() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        self._search() if is_search else super().keyPressEvent(event)

    def _begin(self) -> None:
        self.name.setText(str(self.finding.album.folder))
        self.counter.setText(tr("{number:,} of {total:,}", number=self._position + 1, total=len(self._queue)))
        self.search.clear()
        self._show(self.finding)
        if not self.finding.equals:
            self._search()

    def _search(self) -> None:
        album, text = self.finding.album, self.search.text()
        self._searching.fetch(
            lambda space, progress: search_for(space, album, text, progress), self._show, tr("Searching")
        )

    def _show(self, finding: Finding) -> None:
        options = [_Option((each,)) for each in (*finding.equals, *finding.others)]
        self.editions.show_items([_Option(finding.equals)] * (len(finding.equals) > 1) + options)
        self.editions.selectRow(0)
        self.editions.setFocus()

    def _show_edition(self) -> None:
        editions = next((option.editions for option in self.editions.selected()), ())
        self.pairing.show_fit(self.finding.album, editions[0].fit if editions else None)
        self._fetching.stop()
        self._take_cover(None)
        self.accept_button.setEnabled(bool(editions))
        if not editions:
            self.reason.setText(tr("No edition has been found. Try a search."))
            return
        doubt = self.finding.doubt if any(editions[0] is each for each in self.finding.equals) else editions[0].doubt
        self.reason.setText(in_words(reason_for(editions[0], doubt)))
        releases = [each.release for each in editions]
        self._fetching.fetch(lambda space, progress: cover_for(space, releases, progress), self._take_cover)

    def _take_cover(self, cover: Path | None) -> None:
        self._cover = cover
        self.cover.show_cover(cover)

    def _accept(self) -> None:
        writer, files, choices = self._writer, self.finding.album.files, []
        for number, candidate in picked(self.editions.selected()[0].editions, self.pairing.pairs, self._cover).items():
            if listed := self._files.at(files[number].path):
                verdict = listed.verdict
                choices.append(
                    Choice(verdict, candidate, accepted(verdict.file_tags, candidate, writer.stored.settings.fields))
                )
        edits = [choice.edit for choice in choices]

        def confirmed(scope: Scope | None) -> None:
            kept = {edit.path: edit for edit in scope.apply(edits)} if scope else {}
            ids = [row.id for file in files if (row := self._files.at(file.path))]
            writer.keeper.change(lambda music: music.offers.withdraw(ids), Lane.WRITE)  # what was chosen replaces them
            self._settling.accept([choice.narrowed_to(kept.get(choice.verdict.path)) for choice in choices])
            self._next()

        summary = Summary.of(edits, covers=writer.stored.settings.covers)
        if summary.edits:
            ConfirmDialog(self, writer.jobs, tr("Accept the album"), summary, confirmed).open()
        else:
            confirmed(None)

    def _turn_down(self) -> None:
        listed = [row.verdict for file in self.finding.album.files if (row := self._files.at(file.path))]
        self._settling.reject([(v, each) for v in listed for each in v.candidates if each.source == Source.MUSICBRAINZ])
        self._next()

    def _next(self) -> None:
        self._searching.stop()
        if self._position + 1 == len(self._queue):
            self.accept()
        else:
            self._position += 1
            self._begin()


def _cells(option: _Option) -> tuple[str, ...]:
    best = option.editions[0]
    release, tags = best.release, best.release.tags
    count = tr("{have} of {all}", have=len(best.fit.pairs), all=len(release.tracks))
    if option.editions[1:]:
        return (
            tr("What {count} editions of “{album}” agree on", count=len(option.editions), album=first(tags, "album")),
            "",
            "",
            "",
            "",
            count,
        )
    notes = ", ".join(
        filter(
            None,
            [release.comment, *tags.get("releasetype", [])[1:], first(tags, "releasestatus").replace("official", "")],
        )
    )
    name = f"{first(tags, 'album')} – {first(tags, 'albumartist')}" + f" ({notes})" * bool(notes)
    discs = first(tags, "disctotal")
    label = joined(tags.get("label", []) + tags.get("catalognumber", []))
    return (
        name,
        first(tags, "releasecountry"),
        first(tags, "date"),
        f"{discs} × " * (discs != "1") + first(tags, "media"),
        label,
        count,
    )
