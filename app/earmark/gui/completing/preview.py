"""What Complete has found, shown before it is written."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from earmark.decide.completion.edits import picture_in, song_of, with_another_picture
from earmark.gui.completing.cover_chooser import CoverChooser
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.dialogs.outcomes import OutcomesDialog
from earmark.gui.parts.controls import button
from earmark.gui.running.jobs import Jobs
from earmark.gui.running.reports import Report
from earmark.model.changes.edits import COVER, COVER_FILE, FileEdit, Outcome, Result
from earmark.model.completion import Picture
from earmark.model.language import paragraph, tr, trn
from earmark.model.suggestions import Source
from earmark.wording.completion import GENRES_CREDIT
from earmark.workflows.change.summary import Scope, Summary


class Found(NamedTuple):
    summary: Summary
    shortfalls: list[Outcome]
    is_unfinished: bool

    @property
    def trouble(self) -> str:
        """How many files a failure has cost, and the first cause; empty if none."""
        failed = [each for each in self.shortfalls if each.result == Result.ERROR]
        if not failed:
            return ""
        count = len({each.path for each in failed})
        return trn(
            "It failed for {count} file. {cause}.",
            "It failed for {count} files. {cause}.",
            count,
            cause=failed[0].reason,
        )

    @property
    def in_words(self) -> str:
        count = len(self.summary.edits)
        found = trn("{count} file can be written.", "{count} files can be written.", count)
        stopped = tr("It was stopped early. Complete again, and it goes on from there.") if self.is_unfinished else ""
        return paragraph(found if count else tr("Nothing was found to add."), self.trouble, stopped)


def show_shortfalls(parent: QWidget, found: Found) -> None:
    """Failures come first."""
    in_order = sorted(found.shortfalls, key=lambda outcome: outcome.result != Result.ERROR)
    OutcomesDialog(parent, Report(tr("What was not added"), tuple(in_order))).open()


class CompletionPreview(ConfirmDialog):
    def __init__(self, parent: QWidget, jobs: Jobs, found: Found, then: Callable[[Scope], object]) -> None:
        other_covers = button(tr("&Other covers…"), lambda: self._choose_cover(), "image-multiple-outline", "flat")
        not_added = button(tr("&Not added…"), lambda: show_shortfalls(self, found), "help-circle-outline", "flat")
        credit = GENRES_CREDIT if found.summary.by_source.get(Source.GENRES) else ""
        remark = paragraph(found.trouble, credit)
        super().__init__(parent, jobs, tr("Complete"), found.summary, then, remark, [other_covers, not_added])
        self._jobs, self.other_covers, self.not_added = jobs, other_covers, not_added
        other_covers.setVisible(bool(found.summary.by_source.get(Source.COVERS)))
        not_added.setVisible(bool(found.shortfalls))

    def _choose_cover(self) -> None:
        """For the album of the file that the keys are on, or else for the first."""
        with_covers = self._summary.by_source[Source.COVERS]
        _, item = self.groups.current_item or (None, None)
        edit = item if isinstance(item, FileEdit) and picture_in(item) else with_covers[0]

        def chosen(picture: Picture) -> None:
            self._summary.exchange({each.path: each for each in with_another_picture(with_covers, edit, picture)})
            self.groups.viewport().update()
            self._show_details()

        found, path = edit.suggestions[COVER_FILE if edit.sidecar else COVER], picture_in(edit)
        proposed = Picture(path, found.values[0], found.reason) if path else None
        CoverChooser(self, self._jobs, song_of(edit), chosen, proposed).open()
