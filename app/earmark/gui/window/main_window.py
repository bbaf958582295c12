"""The main window: drop, look, review, Fix all."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QMainWindow, QMessageBox, QPushButton, QSplitter, QStackedWidget, QWidget

from earmark.gui.collection.drafts import Drafts
from earmark.gui.collection.keeper import Keeper
from earmark.gui.collection.not_songs import NotSongsQuestion
from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.outcomes import OutcomesDialog
from earmark.gui.editing.covers import PICTURE_SUFFIXES
from earmark.gui.files.details import Details
from earmark.gui.files.filters import ALBUMS, FILES, Filters
from earmark.gui.files.model import FileModel
from earmark.gui.files.table import FileTable
from earmark.gui.files.upkeep import Upkeep
from earmark.gui.files.view import CollectionView
from earmark.gui.library.librarian import Librarian
from earmark.gui.library.packs import importing_packs
from earmark.gui.parts.activity import Activity
from earmark.gui.parts.banner import Banner
from earmark.gui.parts.choosing import DropTarget
from earmark.gui.parts.controls import Dialog, button, button_for, column, fit_on_screen, panel, row
from earmark.gui.parts.plain import emphasised, message
from earmark.gui.parts.playback import Player
from earmark.gui.running.jobs import Jobs, Lane, window_first
from earmark.gui.running.reports import Report
from earmark.gui.running.stored import Stored
from earmark.gui.window.advice import Advice
from earmark.gui.window.commands import Commands
from earmark.gui.window.icon import icon
from earmark.gui.window.memory import Memory
from earmark.gui.window.menus import add_menus, menu_of
from earmark.gui.window.welcome import Welcome
from earmark.model.language import tr
from earmark.model.verdict import Status
from earmark.workflows.collection.collection import Collection


class MainWindow(QMainWindow):
    closed = Signal()

    def __init__(self, home: Path) -> None:
        super().__init__()
        self.setWindowTitle("Earmark[*]")
        self.setWindowIcon(icon())
        fit_on_screen(self, 1240, 760)
        self._report, self._is_closing, self._is_shut_down = Report(""), False, False
        self.jobs, self.player = Jobs(home, self), Player(self)
        self.stored, self.keeper, self.drafts = Stored(self.jobs), Keeper(home, self.jobs), Drafts(self.jobs)
        self.writer, self.librarian = Writer(self.keeper, self.stored), Librarian(self.jobs)
        self.files = FileModel(self, self.drafts.by_id)
        self.view = CollectionView(home, self.keeper.visit.name, self.jobs, self.files, self.drafts)
        self.upkeep = Upkeep(self.jobs, self.files)
        self.table, self.filters = FileTable(self.files, self.upkeep), Filters(self.files)
        self.details = Details(self.jobs, self.drafts, self.player)
        self.commands = Commands(self, self.writer, self.librarian, self.drafts, self.player, self.table, self.details)
        self.memory = Memory(home, self, self.commands.collection.add)
        self.old_values = QAction(tr("Show &old values in the rows"), self, checkable=True)
        self.old_values.toggled.connect(self.table.show_old_values)
        add_menus(
            self,
            self.commands,
            self.table,
            self.details,
            self.filters,
            [self.memory.recent_menu.menuAction(), self.old_values],
        )
        self._build()
        self._connect()
        self._connect_to_the_collection()
        self._recall()
        if self.view.open():
            self.keeper.begin()
        self._refresh()

    def close_anyway(self) -> None:
        """Without asking. Changes that are not saved are there again in the next window."""
        self._is_closing = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        """Waits, without blocking, for the file that is being written."""
        self.commands.editor.finish_editing()
        if not self._is_closing and not self.commands.saving.may_close(self.close_anyway):
            event.ignore()
            return
        self._is_closing = True
        if not self._is_shut_down:
            self._shut_down()
        if self.jobs.active:
            if self.jobs.is_busy(Lane.WRITE):
                text = tr("Finishing the file that is being written, and then closing. The rest stay as they were.")
                self._show_report(Report(text))
            self.setEnabled(False)
            event.ignore()
            return
        self.view.close()
        self.keeper.visit.end()
        self._remember()
        event.accept()
        self.closed.emit()

    def _shut_down(self) -> None:
        """What is in the list has been seen, and is not new the next time."""
        self._is_shut_down = True
        for dialog in self.findChildren(QDialog):
            dialog.close()
        self.player.stop()
        self.keeper.end()
        self.drafts.store()
        if seen := [row.id for row in self.files.rows.values() if row.file.marks.is_new]:
            self.jobs.perform(lambda workspace: Collection(workspace).mark_seen(seen), lambda: None, Lane.NOTE)
        self.jobs.close()

    def _build(self) -> None:
        do = self.commands
        self.library_button, self.undo_button = button_for(do.library, tr("Library")), button_for(do.undo)
        self.review_button, self.fix_button = (
            button_for(do.review, tr("Review")),
            button(tr("Fix all"), do.fix_all.trigger),
        )
        self.fix_button.setFont(emphasised(self.fix_button.font()))
        self.fix_button.setDefault(True)
        self.save_button = button(tr("Save"), do.save.trigger)
        for each, command in ((self.save_button, do.save), (self.fix_button, do.fix_all)):
            each.setToolTip(command.shortcut().toString(QKeySequence.SequenceFormat.NativeText))
        self.banner_undo = button(tr("Undo"), lambda: do.undo_batch(self._report.batch))
        self.banner_details = button(tr("Details…"), lambda: OutcomesDialog(self, self._report).open())
        self.banner = Banner(self.banner_details, self.banner_undo, button(tr("Dismiss"), self._dismiss))
        self.question = NotSongsQuestion(self.keeper)
        self.advice = Advice(do, self.files, self.keeper, self.drafts)
        ways_in = (do.collection.add_folder, do.lookup.look_up, do.import_pack, do.demo)
        self.recent_button = QPushButton(tr("Recent folders"))
        self.recent_button.setMenu(self.memory.recent_menu)
        self.welcome = Welcome([*map(button_for, ways_in)], [*map(button_for, ways_in[:2])], self.recent_button)
        self.splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self.splitter.addWidget(self.table)
        self.splitter.addWidget(self.details)
        self.splitter.setStretchFactor(0, 1)
        self.splitter.setSizes([self.width() - 300, 280])
        self.pages = QStackedWidget()
        self.pages.addWidget(self.welcome)
        self.pages.addWidget(panel(listing := column(self.filters, self.splitter)))
        listing.setStretch(1, 1)
        self.activity = Activity(self.jobs)
        self.add_button, self.look_up_button = QPushButton(tr("Add")), button_for(do.lookup.look_up)
        self.add_button.setMenu(
            menu_of(
                self,
                "",
                [
                    do.collection.add_folder,
                    do.collection.open_folder,
                    do.collection.open_files,
                    self.memory.recent_menu.menuAction(),
                ],
            )
        )
        tools = {tr("Tidy"): do.editor.tidy, tr("Organise"): do.tools.organise, tr("Duplicates"): do.tools.duplicates}
        buttons = [button_for(command, text) for text, command in tools.items()]
        top = row(self.add_button, self.look_up_button, *buttons, self.library_button, None, self.filters.search)
        bottom = row(self.activity, self.undo_button, self.save_button, self.review_button, self.fix_button)
        bottom.setStretch(0, 1)
        self.setCentralWidget(centre := QWidget())
        modes = row(do.tools.watch_banner, do.tools.flag_banner)
        centre.setLayout(layout := column(top, modes, self.question, self.advice, self.banner, self.pages, bottom))
        for each in self.findChildren(QPushButton):  # a click leaves the keys with the list
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        layout.setStretchFactor(self.pages, 1)

    def _connect(self) -> None:
        DropTarget(self, importing_packs(self.librarian, self._take_dropped))
        self._soon = QTimer(self, singleShot=True, interval=50)
        self._soon.timeout.connect(self._refresh)
        self.files.counted.connect(self._refresh_soon)
        self.drafts.changed.connect(self._dismiss)
        self.stored.changed.connect(self._refresh)
        self.jobs.changed.connect(self._refresh)
        self.jobs.reported.connect(self._show_report)
        self.jobs.failed.connect(self._show_error)
        self.player.failed.connect(self._show_error)
        self.commands.collection.added.connect(self.memory.note)
        self.commands.collection.added.connect(self._dismiss)
        self.commands.everything_wanted.connect(self.filters.clear)
        self.table.picked.connect(self._show_selection)

    def _connect_to_the_collection(self) -> None:
        self.drafts.changed.connect(self.files.take_drafts)
        self.table.ticked.connect(lambda rows, is_ticked: self.view.tick(rows, is_ticked=is_ticked))
        self.commands.collection.leaving.connect(self.drafts.store)
        self.view.reloaded.connect(self.keeper.look)
        self.keeper.drafts_found.connect(self.commands.saving.bring_back)
        self.keeper.listened.connect(self.stored.reload)
        self.stored.settings_saved.connect(self.keeper.listen)
        self.librarian.changed.connect(self.stored.reload)
        self.librarian.changed.connect(self.keeper.catch_up_with_library)
        self.writer.beginning.connect(self.player.stop)
        self.writer.history_changed.connect(self.upkeep.forget_thumbnails)

    def _take_dropped(self, paths: list[Path]) -> None:
        if len(paths) == 1 and paths[0].suffix.lower() in PICTURE_SUFFIXES:
            self.commands.editor.covers.set_from(paths[0])
        else:
            self.commands.collection.add(paths)

    def _dismiss(self) -> None:
        """A report does not outlive what it is about."""
        self.banner.hide()
        self.advice.lead = ""
        self._refresh_soon()

    def _refresh_soon(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    def _refresh(self) -> None:
        do = self.commands
        if self._is_closing:
            if self.isVisible() and not self.jobs.active:
                self.close()
            return
        files, references = self.files, self.stored.reference_count
        has_files = files.counts.total() > 0
        do.enable()
        self.filters.recount()
        self.welcome.show_library(references, has_server=bool(self.stored.settings.server))
        if self.pages.currentIndex() != has_files:
            self.pages.setCurrentIndex(int(has_files))
            self.table.setFocus()
        self.recent_button.setVisible(bool(self.memory.recent))
        self.advice.refresh(is_wanted=self.banner.isHidden())
        self.setWindowModified(files.counts.drafted > 0)
        self.library_button.setText(tr("Library {count:,}", count=references or 0))
        self.review_button.setText(tr("Review {count:,}…", count=files.counts[Status.REVIEW]))
        can_write = not self.jobs.is_busy(Lane.WRITE)
        self.save_button.setText(
            tr("Save {count:,}", count=files.counts.drafted) if files.counts.drafted else tr("Save")
        )
        self.save_button.setEnabled(files.counts.drafted > 0 and can_write)
        self.fix_button.setText(tr("Fix all {count:,}", count=files.counts.pending))
        self.fix_button.setEnabled(files.counts.pending > 0 and can_write)
        self.banner_undo.setEnabled(can_write)
        if (
            has_files
            and self.isActiveWindow()
            and not ((focus := self.focusWidget()) and focus.isVisible() and focus.isEnabled())
        ):
            self.table.setFocus()

    @window_first()
    def _show_selection(self) -> None:
        self.details.show_rows(self.table.selected_rows())
        self.commands.enable()

    def _show_report(self, report: Report) -> None:
        self._report = report
        self.advice.lead = report.text if report.leads_on else ""
        if report.leads_on:
            self.banner.hide()
            self._refresh()
            return
        self.advice.hide()
        has_failures = any(outcome.failed for outcome in report.notes)
        self.banner.say(report.text, is_warning=has_failures)
        self.banner_undo.setVisible(report.batch is not None)
        self.banner_details.setVisible(bool(report.notes))
        self._refresh_soon()
        if has_failures and report.retry and not self._is_closing:
            OutcomesDialog(self._front(), report).open()

    def _show_error(self, text: str) -> None:
        if not self._is_closing and all(box.text() != text for box in self.findChildren(QMessageBox)):
            message(self._front(), text).open()

    def _front(self) -> QWidget:
        """A dialog opened on the window itself would hide behind one that is already open."""
        dialogs = [each for each in self.findChildren(Dialog) if each.isVisible()]
        return dialogs[-1] if dialogs else self

    def _remember(self) -> None:
        states = {
            "geometry": self.saveGeometry(),
            "splitter": self.splitter.saveState(),
            "headings": self.table.horizontalHeader().saveState(),
        }
        switches = {
            "flat": self.filters.views.currentIndex() == FILES,
            "old_values": self.old_values.isChecked(),
            "own_widths": not self.table.column_fit.is_on,
        }
        self.memory.keep({**states, **switches})

    def _recall(self) -> None:
        header = self.table.horizontalHeader()
        self.table.column_fit.is_on = not self.memory.is_on("own_widths")
        self.memory.restore(
            {"geometry": self.restoreGeometry, "splitter": self.splitter.restoreState, "headings": header.restoreState}
        )
        for toggle in self.table.column_actions:
            toggle.setChecked(not header.isSectionHidden(toggle.data()))
        self.table.sortByColumn(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self.filters.views.setCurrentIndex(FILES if self.memory.is_on("flat") else ALBUMS)
        self.old_values.setChecked(self.memory.is_on("old_values"))
