"""The review dialog: one doubtful file at a time, all by keyboard if wanted."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QAbstractItemView, QCheckBox, QWidget

from earmark.decide.editing.choices import Choice, rest_of_album
from earmark.decide.editing.edits import edit_for
from earmark.decide.sources.candidates import accepted
from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.files.model import FileModel
from earmark.gui.parts.controls import Dialog, action, button, column, row
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Line, Text
from earmark.gui.parts.playback import Player
from earmark.gui.review.evidence import Evidence
from earmark.gui.review.fields import FieldTable
from earmark.gui.review.settling import Settling
from earmark.gui.tools.tracklist import TracklistDialog
from earmark.model.changes.edits import Outcome
from earmark.model.language import sentences, tr, trn
from earmark.model.plain_text import joined
from earmark.model.suggestions import Source
from earmark.model.tags import first, name_of
from earmark.model.values.dates import year_of
from earmark.model.values.formats import holdable
from earmark.model.verdict import Candidate, Verdict
from earmark.wording.reasons import in_words
from earmark.workflows.change.summary import Scope, Summary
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


class ReviewDialog(Dialog):
    def __init__(
        self, parent: QWidget, writer: Writer, player: Player, files: FileModel, verdicts: list[Verdict]
    ) -> None:
        super().__init__(parent, tr("Review"), 900, 640)
        self._jobs, self._settings, self._settling = writer.jobs, writer.stored.settings, Settling(writer)
        self._player, self._files = player, files
        self._queue, self._position = list(verdicts), 0
        self._settled: set[Path] = set()
        self._rest_of_album: list[Choice] = []
        self._build()
        self._bind_keys()
        self.candidates.on_selection(self._show_candidate)
        self._settling.failed.connect(self._show_failure)
        self.finished.connect(player.stop)
        self._show_file()

    @property
    def verdict(self) -> Verdict:
        return self._queue[self._position]

    @property
    def candidate(self) -> Candidate:
        return (self.candidates.selected() or self.verdict.candidates)[0]

    def _build(self) -> None:
        self.name, self.folder, self.counter = Line(heading=1.2), Line(quiet=True), Text(wrap=False)
        self.reason, self.warning = Text(heading=1.0), Text()
        widths = {tr("Candidate"): 30, tr("Album"): 22, tr("How it fits"): 28, tr("From"): 16}
        self.candidates: Listing[Candidate] = Listing(tr("Candidates"), widths, self._cells)
        self.candidates.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.fields, self.evidence = FieldTable(), Evidence(self._jobs, self._player)
        self.back_button = button(tr("Back (B)"), lambda: self._move(-1))
        self.album_button = button("", self._confirm_album)
        self.tracklist_button = button(
            tr("Track list (T)…"), lambda: TracklistDialog(self, self._jobs, self._player, self.verdict.path).open()
        )
        self.reject_button = button(tr("Not this (N)"), self._turn_down)
        self.skip_button = button(tr("Skip (S)"), lambda: self._move(1))
        self.accept_button = button(tr("Accept (A)"), self._accept_one)
        self.accept_button.setDefault(True)
        self.cover, self.cover_box = CoverView(self._jobs, 64), QCheckBox(tr("Add this cover (C)"))
        self.cover_box.setChecked(True)
        head = row(column(self.name, self.folder, self.reason), column(self.counter, self.cover_box, None), self.cover)
        head.setStretch(0, 1)
        buttons = row(
            self.back_button,
            self.album_button,
            self.tracklist_button,
            None,
            self.reject_button,
            self.skip_button,
            self.accept_button,
        )
        self.setLayout(layout := column(head, self.candidates, self.fields, self.evidence, self.warning, buttons))
        layout.setStretchFactor(self.candidates, 1)
        layout.setStretchFactor(self.fields, 1)

    def _bind_keys(self) -> None:
        keys = {
            "A": self.accept_button,
            "S": self.skip_button,
            "N": self.reject_button,
            "B": self.back_button,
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

    def _show_file(self) -> None:
        verdict, table = self.verdict, self.candidates
        self.name.setText(verdict.path.name)
        self.folder.setText(str(verdict.path.parent))
        self.counter.setText(tr("{number:,} of {total:,}", number=self._position + 1, total=len(self._queue)))
        self.reason.setText(in_words(verdict.reason))
        self.back_button.setEnabled(self._next(-1) is not None)
        self.accept_button.setText(tr("Keep its tags (A)") if verdict.is_mix else tr("Accept (A)"))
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
        self._warn(sentences(link if has_other_links(verdict.path) else "", *map(in_words, notes)))
        cover = edit_for(verdict, candidate, changes).cover if self._settings.covers and not verdict.is_mix else None
        self.cover.show_cover(cover)
        self.cover.setVisible(bool(cover))
        self.cover_box.setVisible(bool(cover))
        self.evidence.show_candidate(verdict, candidate)
        others = [each.verdict for each in self._files.beside(verdict.path) if each.path != verdict.path]
        self._rest_of_album = rest_of_album(
            candidate, (each for each in others if each.path not in self._settled), fields
        )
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

    def _accept_one(self) -> None:
        self._settle([self._choice()])

    def _confirm_album(self) -> None:
        choices, covers = [self._choice(), *self._rest_of_album], self._settings.covers
        edits = [choice.edit for choice in choices]

        def confirmed(scope: Scope) -> None:
            kept = {edit.path: edit for edit in scope.apply(edits)}
            self._settle([choice.narrowed_to(kept.get(choice.verdict.path)) for choice in choices])

        summary = Summary.of(edits, covers=covers)
        if summary.edits:
            ConfirmDialog(self, self._jobs, tr("One album for the folder"), summary, confirmed).open()
        else:
            self._settle(choices)

    def _settle(self, choices: list[Choice]) -> None:
        self._settling.accept(choices)
        self._settled.update(choice.verdict.path for choice in choices)
        self._move(1)

    def _turn_down(self) -> None:
        verdict, candidate = self.verdict, self.candidate
        self._settling.reject([(verdict, candidate)])
        if rest := tuple(each for each in verdict.candidates if each is not candidate):
            reason = verdict.reason if verdict.is_mix else rest[0].reason
            self._queue[self._position] = replace(
                verdict, opinion=replace(verdict.opinion, candidates=rest, reason=reason, suggestions=())
            )
            self._show_file()
        else:
            self._settled.add(verdict.path)
            self._move(1)

    def _next(self, step: int) -> int | None:
        positions = range(self._position + step, len(self._queue) if step > 0 else -1, step)
        return next((position for position in positions if self._queue[position].path not in self._settled), None)

    def _move(self, step: int) -> None:
        if (position := self._next(step)) is None:
            self.accept()
        else:
            self._position = position
            self._show_file()

    def _show_failure(self, outcome: Outcome) -> None:
        self._warn(tr("{name} was not written. {reason}.", name=outcome.path.name, reason=outcome.reason))

    def _warn(self, text: str) -> None:
        self.warning.setText(f"▲ {text}")
        self.warning.setVisible(bool(text))
