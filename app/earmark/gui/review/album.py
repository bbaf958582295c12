"""Reviewing an album on one screen: its editions, a search, and its files' tags beside the proposed ones."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from earmark.decide.albums.description import commonest
from earmark.decide.albums.editions import agreed_tags, with_wanted_year
from earmark.decide.albums.findings import doubt_about_files, picked, reason_for, with_more
from earmark.decide.editing.choices import Choice, of_a_whole_album
from earmark.gui.collection.writer import Writer
from earmark.gui.files.model import FileModel
from earmark.gui.parts.activity import Activity
from earmark.gui.parts.controls import action, button, column, padded, row, text_box
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Line, Remark
from earmark.gui.parts.playback import Player
from earmark.gui.parts.player_strip import PlayerStrip
from earmark.gui.review.pairing import Pairing
from earmark.gui.review.pane import Pane
from earmark.gui.review.settling import Settling, confirm_choices
from earmark.gui.running.jobs import Lane, LatestJob
from earmark.model.albums import Evidence, Finding
from earmark.model.language import tr
from earmark.model.plain_text import joined
from earmark.model.suggestions import Source
from earmark.model.tags import Tags, first
from earmark.wording.reasons import in_words
from earmark.workflows.change.summary import Summary
from earmark.workflows.lookup.musicbrainz import cover_for, search_for


class _Option(NamedTuple):
    editions: tuple[Evidence, ...]  # several, for what they agree on


class AlbumReview(Pane):
    def __init__(self, writer: Writer, settling: Settling, player: Player, files: FileModel) -> None:
        super().__init__()
        self._writer, self._files, self._settling, self._player = writer, files, settling, player
        self._searching, self._fetching = LatestJob(writer.jobs, self), LatestJob(writer.jobs, self)
        self._cover: Path | None = None
        self.finding: Finding
        self.cover = CoverView(writer.jobs, 4 * self.fontMetrics().height())
        self.search = text_box(
            tr("Search MusicBrainz"), hint=tr("Another album: its name, or its address on MusicBrainz")
        )
        self.search_button = button(tr("Search"), self._search, "magnify")
        widths = {
            tr("Edition"): 40,
            tr("Country"): 11,
            tr("Date"): 14,
            tr("Format"): 11,
            tr("Label"): 14,
            tr("Tracks"): 11,
        }
        self.editions: Listing[_Option] = Listing(tr("Editions"), widths, _cells)
        self.editions.setSelectionMode(self.editions.SelectionMode.SingleSelection)
        self.editions.share_the_width()
        self.present, self.proposed = Line(), Line()
        self.pairing, self.strip = Pairing(self._tags_of), PlayerStrip(player)
        self.editions.keep_room_for(2)
        self.pairing.keep_room_for(3)
        self.pairing.setToolTip(tr("To move a file, drag it or press Alt+↑ and Alt+↓."))
        self.pairing.setAccessibleDescription(self.pairing.toolTip())
        words = column(self.name, self.folder, self.reason, spacing=3)
        searching = row(
            self.search, self.search_button, Activity(writer.jobs, lambda job: job.owner is self), grows=self.search
        )
        album = row(
            Remark(tr("Album now"), wrap=False), self.present, Remark(tr("Proposed"), wrap=False), self.proposed
        )
        layout = padded(
            column(row(words, self.cover, grows=words), searching, self.editions, album, self.pairing, self.strip)
        )
        layout.setStretchFactor(self.editions, 2)
        layout.setStretchFactor(self.pairing, 4)
        for line in (self.present, self.proposed):
            album.setStretchFactor(line, 1)
        self.setLayout(layout)
        self.addActions([action(self, "", self.search.setFocus, "Ctrl+F"), action(self, "", self._play, "P")])
        self.editions.on_selection(self._show_edition)
        self.pairing.on_selection(lambda: self.strip.offer(self.pairing.current_file))

    @property
    def accepting(self) -> str:
        return tr("Accept (A)…") if self.editions.selected() else ""

    def show_album(self, finding: Finding) -> None:
        self.stop()
        self.finding = finding
        self.name.setText(finding.album.folder.name)
        self.folder.setText(str(finding.album.folder.parent))
        self.present.setText(_album_in_words(self._tags_of(file.path) for file in finding.album.files))
        self.search.clear()
        self._show(finding)
        if not finding.equals:
            self._search()

    def stop(self) -> None:
        self._searching.stop()
        self._fetching.stop()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_search = self.search.hasFocus() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        self._search() if is_search else super().keyPressEvent(event)

    def _tags_of(self, path: Path) -> Tags:
        listed = self._files.at(path)
        return listed.verdict.tags if listed else {}

    def _play(self) -> None:
        path = self.pairing.current_file
        if self._player.path != path:
            self._player.stop()
        self.strip.toggle()

    def _search(self) -> None:
        finding, text = self.finding, self.search.text()
        self._searching.fetch(
            lambda space, progress: with_more(finding, search_for(space, finding.album, text, progress)),
            self._show,
            tr("Searching"),
        )

    def _show(self, finding: Finding) -> None:
        """The best comes first, and then the other albums, which its many editions must not push out of sight."""
        equals = [_Option((each,)) for each in finding.equals]
        best = [_Option(finding.equals)] if equals[1:] else equals
        group = finding.equals[0].release.group if equals else None
        albums = [_Option((each,)) for each in finding.others if each.release.group != group]
        editions = [_Option((each,)) for each in finding.others if each.release.group == group]
        self.editions.show_items([*best, *albums, *(equals if equals[1:] else ()), *editions])
        self.editions.selectRow(0)
        self.editions.setFocus()

    def _show_edition(self) -> None:
        editions = next((option.editions for option in self.editions.selected()), ())
        self.pairing.show_fit(self.finding.album, editions[0].fit if editions else None)
        self._fetching.stop()
        self._take_cover(None)
        preferences = self._writer.stored.settings.preferences
        files = editions[0].fit.pairs if editions else ()
        proposed = [with_wanted_year(agreed_tags(editions, file), preferences) for file in files]
        self.proposed.setText(_album_in_words(proposed) if proposed else "")
        self.changed.emit()
        if not editions:
            self.reason.setText(tr("No edition has been found. Try a search."))
            return
        doubt = self.finding.doubt if any(editions[0] is each for each in self.finding.equals) else editions[0].doubt
        self.reason.setText(
            in_words(reason_for(editions[0], doubt or doubt_about_files(self.finding.album, editions[0])))
        )
        releases = [each.release for each in editions]
        self._fetching.fetch(lambda space, progress: cover_for(space, releases, progress), self._take_cover)

    def _take_cover(self, cover: Path | None) -> None:
        self._cover = cover
        self.cover.show_cover(cover)

    def accept(self) -> None:
        writer, files, settings = self._writer, self.finding.album.files, self._writer.stored.settings
        candidates = picked(self.editions.selected()[0].editions, self.pairing.pairs, self._cover, settings.preferences)
        verdicts = {number: row.verdict for number, file in enumerate(files) if (row := self._files.at(file.path))}
        placed = [(verdicts[number], candidate) for number, candidate in candidates.items() if number in verdicts]
        unplaced = [verdict for number, verdict in verdicts.items() if number not in candidates]
        choices = of_a_whole_album(placed, unplaced, settings.fields)

        def confirmed(kept: list[Choice]) -> None:
            unticked = {each.verdict.path for each in choices} - {each.verdict.path for each in kept}
            ids = [row.id for file in files if file.path not in unticked and (row := self._files.at(file.path))]
            writer.keeper.change(lambda music: music.offers.withdraw(ids), Lane.WRITE)  # what was chosen replaces them
            self._settling.accept(kept)
            self.settled.emit([choice.verdict.path for choice in kept])

        summary = Summary.of((choice.edit for choice in choices), covers=settings.covers)
        confirm_choices(self, writer.jobs, tr("Accept the album"), choices, summary, confirmed)

    def turn_down(self) -> None:
        listed = [row.verdict for file in self.finding.album.files if (row := self._files.at(file.path))]
        self._settling.reject([(v, each) for v in listed for each in v.candidates if each.source == Source.MUSICBRAINZ])
        self.settled.emit([])


def _album_in_words(all_tags: Iterable[Tags]) -> str:
    """The album, its artist and its year, as most of the files have them."""
    all_tags = list(all_tags)
    facts = (commonest(first(tags, name) for tags in all_tags) for name in ("album", "albumartist", "date"))
    return " · ".join(filter(None, facts)) or "—"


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
