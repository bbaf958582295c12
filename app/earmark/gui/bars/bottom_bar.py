"""The bar below the pages. Messages and progress have their fixed place there, beside the buttons that write."""

from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QFrame

from earmark.gui.dialogs.outcomes import OutcomesDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.files.model import FileModel
from earmark.gui.look.colours import Tone
from earmark.gui.look.icons import icon_in
from earmark.gui.look.style import set_role
from earmark.gui.parts.activity import Activity
from earmark.gui.parts.controls import IconLabel, button, button_for, column, make_main, padded, row
from earmark.gui.parts.plain import Lines, tooltip
from earmark.gui.running.jobs import Jobs, Lane
from earmark.gui.running.reports import Report
from earmark.model.language import sentence, tr, trn


class Buttons(NamedTuple):
    undo: QAction
    save: QAction
    review: QAction
    fix_all: QAction


class BottomBar(QFrame):
    def __init__(self, jobs: Jobs, files: FileModel, commands: Buttons) -> None:
        super().__init__()
        set_role(self, "bottom")
        self._jobs, self._files = jobs, files
        self.report: Report | None = None
        self._mark, self.message, self.activity = IconLabel("check-circle-outline"), Lines(), Activity(jobs)
        self.details_button = button(tr("Details…"), self._show_details, role="link")
        self.undo_button = button_for(commands.undo, tr("Undo"), "undo", "flat")
        self.save_button, self.review_button = button("", commands.save.trigger), button("", commands.review.trigger)
        self.fix_button = button("", commands.fix_all.trigger, "auto-fix")
        self.fix_button.setIcon(icon_in("auto-fix", lambda now: now.on_accent))
        for each, command in zip((self.save_button, self.review_button, self.fix_button), commands[1:], strict=True):
            each.setToolTip(tooltip(command.shortcut().toString(QKeySequence.SequenceFormat.NativeText)))
        words = column(row(self.message, self.details_button, grows=self.message), self.activity, spacing=0)
        buttons = (self.undo_button, self.save_button, self.review_button, self.fix_button)
        self.setLayout(padded(row(self._mark, words, *buttons, grows=words), across=14, down=2))
        self.setFixedHeight(3 * self.fontMetrics().height() + 12)
        make_main(self.fix_button)
        self._shown_for = False, False
        jobs.changed.connect(self._follow_the_jobs)

    def say(self, report: Report | None) -> None:
        """It stands until the next, or until None says that it is out of date."""
        self.report = report
        self._show_message()

    def refresh(self) -> None:
        counts, can_write = self._files.counts, not self._jobs.is_busy(Lane.WRITE)
        edited, doubtful, ready, to_fix = (
            counts[Kind.EDITED],
            counts[Kind.REVIEW],
            counts[Kind.READY],
            self._files.count_to_fix,
        )
        self.save_button.setText(tr("Save {count:,}…", count=edited))
        self.save_button.setVisible(edited > 0)
        self.save_button.setEnabled(can_write)
        self.review_button.setText(tr("Review {count:,}…", count=doubtful) if doubtful else tr("Review"))
        self.review_button.setEnabled(doubtful > 0 and can_write)
        self.fix_button.setText(_fix_all_in_words(to_fix, ready))
        self.fix_button.setEnabled(to_fix > 0 and can_write)
        self._show_message()

    def _follow_the_jobs(self) -> None:
        """At once, so that no button that writes can be pressed twice."""
        if (now := (self._jobs.is_busy(Lane.WRITE), self.activity.is_busy)) != self._shown_for:
            self._shown_for = now
            self.refresh()

    def _show_message(self) -> None:
        report, is_busy = self.report, self.activity.is_busy
        has_failed = report is not None and any(outcome.failed for outcome in report.notes)
        self.activity.setVisible(is_busy)
        self.details_button.setVisible(bool(report and report.notes))
        self.message.setText(report.text if report else self._at_rest(is_busy=is_busy))
        if has_failed:
            self._mark.show_icon("alert-outline", Tone.BAD)
        elif report or is_busy or not self._files.rows:
            self._mark.show_icon("information-outline", Tone.ACCENT)
        else:
            self._mark.show_icon("check-circle-outline", Tone.GOOD)

    def _at_rest(self, *, is_busy: bool) -> str:
        count, promise = len(self._files.rows), tr("nothing is written until you confirm")
        is_up_to_date = count and not (is_busy or self._files.counts[Kind.UNHEARD])
        parts = [
            tr("Up to date") if is_up_to_date else "",
            trn("{count} file", "{count} files", count) if count else "",
            promise,
        ]
        return sentence(" · ".join(filter(None, parts)))

    def _show_details(self) -> None:
        if self.report:
            OutcomesDialog(self.window(), self.report).open()


def _fix_all_in_words(to_fix: int, ready: int) -> str:
    """Where some that are ready are hidden or unticked, it says so."""
    if not ready:
        return tr("Fix all")
    if to_fix == ready:
        return tr("Fix all {count:,}…", count=ready)
    return tr("Fix {count:,} of {all:,}…", count=to_fix, all=ready)
