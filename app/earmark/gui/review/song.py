"""Reviewing one song: the candidates, its tags beside the proposed ones, and the evidence."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QAbstractItemView, QCheckBox

from earmark.decide.editing.choices import Choice, rest_of_album
from earmark.decide.editing.edits import edit_for
from earmark.decide.sources.candidates import accepted
from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.tracklist import TracklistDialog
from earmark.gui.files.model import FileModel
from earmark.gui.parts.controls import action, button, column, padded, row
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Caution, Text
from earmark.gui.parts.playback import Player
from earmark.gui.review.evidence import Evidence
from earmark.gui.review.fields import FieldTable
from earmark.gui.review.pane import Pane
from earmark.gui.review.settling import Settling, confirm_choices
from earmark.model.language import sentences, tr, trn
from earmark.model.plain_text import joined
from earmark.model.suggestions import Source
from earmark.model.tags import first, name_of
from earmark.model.values.dates import year_of
from earmark.model.values.formats import holdable
from earmark.model.verdict import Candidate, Verdict
from earmark.wording.reasons import in_words
from earmark.workflows.change.summary import Summary
from earmark.workflows.change.writing import has_other_links

_MOST_VISIBLE = 3  # candidates
_ORIGINS = {
    Source.MUSICBRAINZ: "MusicBrainz",
    Source.REPAIR: tr("The file's own tags"),
    Source.ACOUSTID: "MusicBrainz",
    Source.NAME: tr("The file's name"),
    Source.TIDY: tr("The file's own tags"),
    Source.ALBUM: tr("The album's other tracks"),
    Source.SPELLING: tr("Your other files"),
}


class SongReview(Pane):
    def __init__(self, writer: Writer, settling: Settling, player: Player, files: FileModel, done: set[Path]) -> None:
        """`done` holds the files that have been settled in this sitting."""
        super().__init__()
        self._jobs, self._settings, self._settling = writer.jobs, writer.stored.settings, settling
        self._player, self._files, self._done = player, files, done
        self._rest_of_album: list[Choice] = []
        self.verdict: Verdict
        self._build()
        self._bind_keys()
        self.candidates.on_selection(self._show_candidate)

    @property
    def accepting(self) -> str:
        return tr("Keep its tags (A)") if self.verdict.is_mix else tr("Accept (A)")

    @property
    def candidate(self) -> Candidate:
        return (self.candidates.selected() or self.verdict.candidates)[0]

    def _build(self) -> None:
        self.warning, self.present = Caution(), Text()
        widths = {tr("It may be"): 30, tr("Album"): 22, tr("How it fits"): 26, tr("From"): 22}
        self.candidates: Listing[Candidate] = Listing(tr("Candidates"), widths, self._cells)
        self.candidates.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.candidates.share_the_width()
        self.fields, self.evidence = FieldTable(), Evidence(self._jobs, self._player)
        self.album_button = button("", self._confirm_album, "album", "link")
        self.tracklist_button = button(
            tr("Track list (T)…"),
            lambda: TracklistDialog(self, self._jobs, self._player, self.verdict.path).open(),
            role="link",
        )
        self.cover, self.cover_box = (
            CoverView(self._jobs, 4 * self.fontMetrics().height()),
            QCheckBox(tr("Add this cover (C)")),
        )
        self.cover_box.setChecked(True)
        words = column(self.name, self.folder, self.reason, spacing=3)
        head = row(words, self.cover_box, self.cover, grows=words)
        more = row(self.album_button, self.tracklist_button, None)
        layout = padded(column(head, self.candidates, self.present, self.fields, self.evidence, self.warning, more))
        layout.setStretchFactor(self.candidates, 1)
        layout.setStretchFactor(self.fields, 1)
        self.setLayout(layout)

    def _bind_keys(self) -> None:
        keys = {
            "F": self.album_button,
            "T": self.tracklist_button,
            "P": self.evidence.file_button,
            "R": self.evidence.reference_button,
            "C": self.cover_box,
            "D": self.evidence.details_box,
        }
        for key, control in keys.items():
            self.addAction(action(self, "", control.click, key))
        for number in range(9):
            self.addAction(action(self, "", partial(self.candidates.selectRow, number), str(number + 1)))

    def _cells(self, candidate: Candidate) -> tuple[str, ...]:
        number = next(number for number, each in enumerate(self.candidates.items, 1) if each is candidate)
        album, year = joined(candidate.tags.get("album", [])), year_of(first(candidate.tags, "date"))
        origin = candidate.reference.provenance if candidate.reference else _ORIGINS.get(candidate.source, "")
        return (
            f"{number}  {name_of(self.verdict.tags | candidate.tags if candidate.is_of_fields else candidate.tags)}",
            f"{album} ({year})" if year else album,
            in_words(candidate.reason),
            origin,
        )

    def show_song(self, verdict: Verdict) -> None:
        self.verdict, table = verdict, self.candidates
        self.name.setText(verdict.path.name)
        self.folder.setText(str(verdict.path.parent))
        self.reason.setText(in_words(verdict.reason))
        self.present.setText(tr("In the file now: {name}", name=name_of(verdict.tags) or tr("no title and no artist")))
        self.present.setVisible(verdict.is_mix)
        self.fields.setVisible(not verdict.is_mix)
        self.tracklist_button.setVisible(verdict.is_mix)
        self.tracklist_button.setEnabled(verdict.is_mix)
        table.show_items(verdict.candidates)
        rows = min(len(verdict.candidates), _MOST_VISIBLE + 0.5) * table.verticalHeader().defaultSectionSize()
        table.setFixedHeight(round(rows) + table.horizontalHeader().sizeHint().height() + 2 * table.frameWidth())
        if verdict.is_mix:  # its tracks take the fields' room
            table.setMaximumHeight(self.maximumHeight())
        table.selectRow(0)
        (table if verdict.is_mix else self.fields).setFocus()

    def _show_candidate(self) -> None:
        if not self.candidates.selected():
            return
        verdict, candidate, fields = self.verdict, self.candidate, self._settings.fields
        is_proposed = verdict.is_mix or (candidate is verdict.candidates[0] and verdict.changes)
        changes = verdict.changes if is_proposed else accepted(verdict.file_tags, candidate, fields)
        self.fields.propose(verdict.tags, {} if verdict.is_mix else candidate.tags, changes)
        link = tr("This file is a hard link, which Accept will break: its other name keeps the old tags")
        notes = holdable(self.fields.changes(), verdict.file_tags.format)[1]
        self.warning.setText(sentences(link if has_other_links(verdict.path) else "", *map(in_words, notes)))
        cover = edit_for(verdict, candidate, changes).cover if self._settings.covers and not verdict.is_mix else None
        self.cover.show_cover(cover)
        self.cover.setVisible(bool(cover))
        self.cover_box.setVisible(bool(cover))
        self.evidence.show_candidate(verdict, candidate)
        others = [each.verdict for each in self._files.beside(verdict.path) if each.path != verdict.path]
        self._rest_of_album = rest_of_album(candidate, (each for each in others if each.path not in self._done), fields)
        count = 0 if verdict.is_mix else len(self._rest_of_album)
        self.album_button.setVisible(count > 0)
        self.album_button.setEnabled(count > 0)
        self.album_button.setText(
            trn("This album for {count} more file (F)…", "This album for {count} more files (F)…", count)
        )

    def _choice(self) -> Choice:
        if self.verdict.is_mix:
            return Choice(self.verdict, self.candidate, {}, with_cover=False)
        self.fields.setFocus()  # commits a value that is still being typed
        return Choice(self.verdict, self.candidate, self.fields.changes(), self.cover_box.isChecked())

    def accept(self) -> None:
        self._settle([self._choice()])

    def _confirm_album(self) -> None:
        choices, covers = [self._choice(), *self._rest_of_album], self._settings.covers
        summary = Summary.of((choice.edit for choice in choices), covers=covers)
        confirm_choices(self, self._jobs, tr("One album for the folder"), choices, summary, self._settle)

    def _settle(self, choices: list[Choice]) -> None:
        self._settling.accept(choices)
        self.settled.emit([choice.verdict.path for choice in choices])

    def turn_down(self) -> None:
        verdict, candidate = self.verdict, self.candidate
        self._settling.reject([(verdict, candidate)])
        if rest := tuple(each for each in verdict.candidates if each is not candidate):
            reason = verdict.reason if verdict.is_mix else rest[0].reason
            opinion = replace(verdict.opinion, candidates=rest, reason=reason, suggestions=())
            self.show_song(replace(verdict, opinion=opinion))
        else:
            self.settled.emit([verdict.path])
