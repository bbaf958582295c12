"""The commands that settle doubt: the queue, an album's edition, and accepting or turning down at one go."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from earmark.decide.albums.hints import albums_of
from earmark.decide.editing.choices import Choice
from earmark.gui.collection.writer import Writer
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Selection
from earmark.gui.parts.controls import action
from earmark.gui.parts.playback import Player
from earmark.gui.review.queue import Item, ReviewQueue
from earmark.gui.review.settling import Settling, confirm_choices
from earmark.gui.running.jobs import Lane
from earmark.model.albums import Finding
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.suggestions import Source
from earmark.model.verdict import Status, Verdict
from earmark.workflows.change.summary import Summary
from earmark.workflows.collection.collection import Collection
from earmark.workflows.workspace import Workspace

_MOST_ASKED = 100  # selected rows, for whether a command applies
_MOST_LOOSE = 99  # selected files that can be fitted to one release


class Reviewing(QObject):
    def __init__(self, window: QWidget, writer: Writer, player: Player, selection: Selection) -> None:
        super().__init__(window)
        self._window, self._writer, self._player, self._selection = window, writer, player, selection
        self._files = files = selection.files
        self.all = action(self, tr("&Review…"), lambda: self._review(files.of_kind(Kind.REVIEW)), "Ctrl+R")
        self.selected = action(self, tr("&Review…"), lambda: self._review(selection.rows()))
        self.accept = action(self, tr("&Accept…"), self._accept, "Ctrl+Shift+A")
        self.reject = action(self, tr("&Not this"), self._reject, "Ctrl+Shift+N")

    def enable(self, selected: list[Row]) -> None:
        can_write = not self._writer.jobs.is_busy(Lane.WRITE)
        self.all.setEnabled(can_write and self._files.counts[Kind.REVIEW] > 0)
        has_candidates = any(row.verdict.candidates for row in selected[:_MOST_ASKED])
        for command in (self.selected, self.accept, self.reject):
            command.setEnabled(can_write and has_candidates)

    def choose_edition(self) -> None:
        """For the album of the first selected file, or for the selected loose files as one album."""
        rows, keeper = self._selection.rows(), self._writer.keeper
        rows = list(rows[0].album.rows.values()) if rows and not rows[0].album.is_loose else rows[:_MOST_LOOSE]
        if any(row.status == Status.WAITING for row in rows):
            keeper.jobs.report(tr("Those files have not been heard yet, so their lengths are not known."))
            return
        verdicts = [row.verdict for row in rows if row.is_at_hand]
        if not verdicts:
            return
        albums = albums_of(verdicts)
        whole = replace(albums[0], files=tuple(file for album in albums for file in album.files), is_loose=False)
        keeper.run(
            lambda collection: [collection.offers.finding(verdicts[0].opinion.album) or Finding(whole)], self._open
        )

    def _review(self, rows: list[Row]) -> None:
        """Albums that were looked up are reviewed whole, and come first."""

        def sort_out(collection: Collection) -> list[Item]:
            in_order = collection.progress.in_order(rows, attrgetter("location"))
            verdicts = [row.verdict for row in collection.progress.checked(in_order)]
            keys = dict.fromkeys(
                each.opinion.album for each in collection.progress.checked(verdicts) if _is_on_a_release(each)
            )
            findings = {
                key: finding for key in collection.progress.checked(keys) if (finding := collection.offers.finding(key))
            }
            songs = (each for each in verdicts if not (each.opinion.album in findings and _is_on_a_release(each)))
            return [*findings.values(), *(each for each in collection.progress.checked(songs) if each.candidates)]

        self._writer.keeper.run(sort_out, self._open)

    def _open(self, items: Sequence[Item]) -> None:
        if items:
            ReviewQueue(self._window, self._writer, self._player, self._files, items).open_next()

    def _with_proposals(self) -> list[Row]:
        return [row for row in self._selection.rows() if row.status in (Status.FIXABLE, Status.REVIEW)]

    def _accept(self) -> None:
        """What was found for the selected files or albums, at one go."""
        rows, jobs, covers = self._with_proposals(), self._writer.jobs, self._writer.stored.settings.covers

        def summarise(_workspace: Workspace, progress: Progress) -> tuple[list[Choice], Summary]:
            verdicts = (row.verdict for row in progress.checked(rows))
            choices = [Choice(each, each.candidates[0], each.changes) for each in verdicts if not each.is_mix]
            return choices, Summary.of((choice.edit for choice in choices), covers=covers, progress=progress)

        def confirm(found: tuple[list[Choice], Summary]) -> None:
            confirm_choices(self._window, jobs, tr("Accept"), *found, Settling(self._writer).accept)

        jobs.fetch(summarise, confirm, self)

    def _reject(self) -> None:
        doubtful = [row.verdict for row in self._with_proposals()]
        Settling(self._writer).reject([(verdict, verdict.candidates[0]) for verdict in doubtful])


def _is_on_a_release(verdict: Verdict) -> bool:
    return any(each.source == Source.MUSICBRAINZ and each.release for each in verdict.candidates)
