"""The main window, which puts the parts together: sidebar, toolbar, pages and bottom bar."""

import os
from datetime import date
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMessageBox, QWidget

from earmark.gui.bars.bottom_bar import BottomBar, Buttons
from earmark.gui.bars.toolbar import Toolbar
from earmark.gui.collection.drafts import Drafts
from earmark.gui.collection.keeper import Keeper
from earmark.gui.collection.writer import Writer
from earmark.gui.dialogs.outcomes import OutcomesDialog
from earmark.gui.duplicates.page import DuplicatesPage
from earmark.gui.editing.covers import PICTURE_SUFFIXES
from earmark.gui.files.checkups import Checkups
from earmark.gui.files.kinds import Kind
from earmark.gui.files.model import FileModel
from earmark.gui.files.places import ALL_MUSIC, OVERVIEW
from earmark.gui.files.selection import Selection
from earmark.gui.files.upkeep import Upkeep
from earmark.gui.files.view import CollectionView
from earmark.gui.inspector.inspector import Inspector
from earmark.gui.library.librarian import Librarian
from earmark.gui.library.packs import importing_packs
from earmark.gui.look.icons import application_icon
from earmark.gui.look.style import follow_the_theme
from earmark.gui.music.page import MusicPage
from earmark.gui.overview.overview import Overview
from earmark.gui.overview.welcome import Welcome
from earmark.gui.parts.choosing import DropTarget
from earmark.gui.parts.controls import Dialog, action, column, fit_on_screen, panel, row
from earmark.gui.parts.plain import message
from earmark.gui.parts.playback import Player
from earmark.gui.running.jobs import Jobs, Lane, first_if_painting, window_first
from earmark.gui.running.reports import Report
from earmark.gui.running.stored import Stored
from earmark.gui.sidebar.sidebar import Sidebar
from earmark.gui.window import remedies
from earmark.gui.window.centre import Centre
from earmark.gui.window.commands import Commands
from earmark.gui.window.going import Going
from earmark.gui.window.layout_memory import LayoutMemory
from earmark.gui.window.memory import Memory
from earmark.gui.window.menus import Views, add_menus, adding_menu, editing_menu
from earmark.gui.window.navigation import Navigation
from earmark.model.language import tr
from earmark.workflows.collection.collection import Collection

_REFRESH_MS = 50  # counts that changed more often would only flicker


class MainWindow(QMainWindow):
    closed = Signal()

    def __init__(self, home: Path) -> None:
        follow_the_theme(QApplication.instance())
        super().__init__()
        self.setWindowTitle("Earmark[*]")
        self.setWindowIcon(application_icon())
        fit_on_screen(self, 1360, 840)
        self._is_closing = self._is_shut_down = False
        self._open_the_collection(home)
        self._make_the_parts(home)
        self._make_the_menus()
        self._connect_the_parts()
        self._connect_to_the_collection()
        self._layout_memory.recall()
        if self.view.open():
            self.keeper.begin()
        self._refresh()

    @property
    def is_refreshed(self) -> bool:
        """Whether all its parts show what it knows."""
        return not self._soon.isActive()

    def close_anyway(self) -> None:
        """Without asking. Changes that are not saved are there again in the next window."""
        self._is_closing = True
        self.close()

    def event(self, event: QEvent) -> bool:
        with first_if_painting(event):
            return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.sidebar.fit_into(event.size().width())

    def closeEvent(self, event: QCloseEvent) -> None:
        """Waits, without blocking, for the file that is being written."""
        self.selection.finish_typing()
        if not self._is_closing and not self.commands.writing.saving.may_close(self.close_anyway):
            event.ignore()
            return
        self._is_closing = True
        if not self._is_shut_down:
            self._shut_down()
        if self.jobs.active:
            if self.jobs.is_busy(Lane.WRITE):
                self.jobs.report(
                    tr("Finishing the file that is being written, and then closing. The rest stay as they were.")
                )
            self.setEnabled(False)
            event.ignore()
            return
        self.view.close()
        self.keeper.visit.end()
        self._layout_memory.keep()
        event.accept()
        self.closed.emit()

    def _shut_down(self) -> None:
        """What is in the list has been seen, and is not new the next time."""
        self._is_shut_down = True
        for dialog in self.findChildren(QDialog):
            dialog.close()
        self.player.stop()
        self.keeper.end()
        self.checkups.end()
        self.drafts.store()
        if seen := [row.id for row in self.files.of_kind(Kind.NEW)]:
            self.jobs.perform(lambda workspace: Collection(workspace).mark_seen(seen), lambda: None, Lane.NOTE)
        self.jobs.close()

    def _open_the_collection(self, home: Path) -> None:
        self.jobs, self.player = Jobs(home, self), Player(self)
        self.stored, self.keeper, self.drafts = Stored(self.jobs), Keeper(home, self.jobs), Drafts(self.jobs)
        self.writer, self.librarian = Writer(self.keeper, self.stored), Librarian(self.jobs)
        self.files = FileModel(self, self.drafts.by_id)
        self.view = CollectionView(home, self.keeper.visit.name, self.jobs, self.files, self.drafts)
        self.upkeep, self.checkups = Upkeep(self.jobs, self.files), Checkups(self.keeper, self.files)
        self.navigation = Navigation(self.files)

    def _make_the_parts(self, home: Path) -> None:
        files, go_to = self.files, self.navigation.go_to
        self.music = MusicPage(files, self.upkeep, self.drafts, self.jobs, self.player)
        self.table, self.selection = self.music.table, Selection(files, self.music.table)
        do = Commands(self, self.writer, self.librarian, self.drafts, self.player, self.selection, self.checkups)
        self.commands, self.going = do, Going(self, self.keeper, self.checkups, self.selection, self.navigation)
        self.memory = Memory(home, self, do.collection.add)
        recent, write = self.memory.recent_menu, do.writing
        self.music.offer_remedies(remedies.for_the_lists(do, self.going))
        self.sidebar = Sidebar(files, write.history, do.settings)
        self.sidebar.places.last_seen = self.memory.recalled("last_seen", date)
        adding, editing = adding_menu(self, do, recent), editing_menu(self, do)
        self.toolbar = Toolbar(adding, do.lookup.look_up, do.completing.complete, editing, do.tools.organise)
        self.welcome = Welcome(do.collection.add, do.collection.add_folder, [do.demo, do.library.import_pack], recent)
        self.overview = Overview(files, self.checkups, self.keeper, go_to, remedies.for_the_cards(do))
        self.inspector = Inspector(self.jobs, self.drafts, self.upkeep, remedies.for_the_inspector(do))
        self.duplicates = DuplicatesPage(self.writer, files, self.checkups, self.player)
        self.centre = Centre(self.welcome, self.overview, self.music, self.inspector, self.duplicates)
        self.sidebar.fit_into(self.width())
        self.centre.share_out(self.width() - self.sidebar.width())
        self.bar = BottomBar(self.jobs, files, Buttons(write.undo, write.save, do.reviewing.all, write.fix_all))
        right = column(self.toolbar, self.centre, self.bar, spacing=0, grows=self.centre)
        self.setCentralWidget(panel(row(self.sidebar, right, spacing=0)))

    def _make_the_menus(self) -> None:
        self.views = Views(
            search=action(self, tr("&Search"), self.toolbar.search.setFocus, QKeySequence.StandardKey.Find),
            albums=action(self, tr("&Albums"), lambda: self._show_a_list(is_grouped=True), "Ctrl+1"),
            grid=action(self, tr("&Files"), lambda: self._show_a_list(is_grouped=False), "Ctrl+2"),
            next_part=action(self, tr("Go to the next &part"), self._focus_the_next_part, "F6"),
            old_values=QAction(tr("Show &old values in the rows"), self, checkable=True),
            select_all=action(self, tr("Select &all"), self._select_all, QKeySequence.StandardKey.SelectAll),
        )
        self.views.old_values.toggled.connect(self.table.show_old_values)
        add_menus(self, self.commands, self.going, self.views, self.table, self.memory.recent_menu)
        self._layout_memory = LayoutMemory(self.memory, self, self.centre.splitter, self.music, self.views.old_values)

    def _connect_the_parts(self) -> None:
        do = self.commands
        DropTarget(self, importing_packs(self.librarian, self._take_dropped))
        self._soon = QTimer(self, singleShot=True, interval=_REFRESH_MS)
        self._soon.timeout.connect(self._refresh)
        for signal in (self.files.counted, self.checkups.found, self.player.changed, self.stored.changed):
            signal.connect(self._refresh_soon)
        self.jobs.changed.connect(lambda: self._refresh() if self._is_closing else self._refresh_soon())
        self.jobs.reported.connect(self._show_report)
        self.jobs.failed.connect(self._show_error)
        self.player.failed.connect(self._show_error)
        self.navigation.moved.connect(self._arrive)
        self.sidebar.places.chosen.connect(self.navigation.go_to)
        self.sidebar.places.folder_wanted.connect(do.collection.add_folder.trigger)
        self.toolbar.searched.connect(self._search)
        self.toolbar.search.returnPressed.connect(self._show_a_list)
        self.going.copies_wanted.connect(self.duplicates.show_only)
        for finish in (self._search, self.table.finish_editing, self.inspector.finish_editing):
            self.selection.needed.connect(finish)
        self.table.picked.connect(self._show_selection)
        self.table.opened.connect(self._open_selected)
        self.table.removal_asked.connect(do.collection.remove.trigger)
        self.music.clipboard.picture_pasted.connect(do.editor.covers.paste.trigger)
        do.collection.added.connect(self._note_added)

    def _connect_to_the_collection(self) -> None:
        self.drafts.changed.connect(self.files.take_drafts)
        self.drafts.changed.connect(lambda _ids: self.bar.say(None))
        self.table.ticked.connect(lambda rows, is_ticked: self.view.tick(rows, is_ticked=is_ticked))
        self.commands.collection.leaving.connect(self.drafts.store)
        self.view.reloaded.connect(self.keeper.look)
        self.view.followed.connect(self.checkups.outdate)
        self.keeper.drafts_found.connect(self.commands.writing.saving.bring_back)
        self.keeper.listened.connect(self.stored.reload)
        self.stored.settings_saved.connect(self.keeper.listen)
        self.librarian.changed.connect(self.stored.reload)
        self.librarian.changed.connect(self.keeper.catch_up_with_library)
        self.writer.beginning.connect(self.player.stop)
        self.writer.history_changed.connect(self.upkeep.forget_thumbnails)
        self.writer.folder_pictures_changed.connect(self.checkups.start_afresh)

    def _take_dropped(self, paths: list[Path]) -> None:
        if len(paths) == 1 and paths[0].suffix.lower() in PICTURE_SUFFIXES:
            self.commands.editor.covers.set_from(paths[0])
        else:
            self.commands.collection.add(paths)

    def _note_added(self, paths: list[Path]) -> None:
        """Single files are opened to be worked on, so they are shown in the list."""
        self.memory.note(paths)
        self.bar.say(None)
        if not os.path.isdir(paths[0]):  # noqa: PTH112 - never raises
            self.navigation.go_to(ALL_MUSIC)

    def _search(self) -> None:
        self.navigation.search(self.toolbar.search.text())

    def _show_a_list(self, *, is_grouped: bool | None = None) -> None:
        self._search()
        self.navigation.go_to_a_list()
        if is_grouped not in (None, self.music.is_grouped):
            self.music.show_albums(is_grouped=bool(is_grouped))
        self.table.setFocus()

    def _select_all(self) -> None:
        self._show_a_list()
        self.files.catch_up()
        self.table.selectAll()

    def _focus_the_next_part(self) -> None:
        """From the page to the inspector, from there to the sidebar, and from there to the page."""
        places, control = self.sidebar.places, self.centre.main_control()
        if self.table.hasFocus() and self.inspector.rows:
            self.inspector.begin_typing()
        elif not places.hasFocus():
            places.setFocus()
        elif control:
            control.setFocus()
        else:
            self.toolbar.search.setFocus()
            self.focusNextChild()

    def _open_selected(self) -> None:
        """A doubtful file is reviewed, one that needs a name is named, and any other is played."""
        do, kinds = self.commands, {kind for each in self.inspector.rows[:1] for kind in each.kinds}
        if Kind.NAMELESS in kinds:
            do.naming.name.trigger()
        else:
            (do.reviewing.selected if Kind.REVIEW in kinds else do.play).trigger()

    def _arrive(self) -> None:
        navigation, box = self.navigation, self.toolbar.search
        if box.text() != navigation.search_text:
            box.setText(navigation.search_text)
        if not navigation.shows_a_list:  # no command may act on files that are out of sight
            self.table.select([])
            self.player.stop()
        self.sidebar.places.show_place(navigation.place)
        self._refresh()

    def _refresh_soon(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    @window_first()
    def _refresh(self) -> None:
        if self._is_closing:
            if self.isVisible() and not self.jobs.active:
                self.close()
            return
        has_music, place = bool(self.files.rows), self.navigation.place
        if place.folder is not None and not self.files.folders[place.folder]:  # it has been emptied, or forgotten
            self.navigation.go_to(ALL_MUSIC if has_music else OVERVIEW)
            return
        self.commands.enable(self.inspector.rows)
        self.centre.show_place(place, has_music=has_music)
        self.sidebar.places.refresh(self.keeper.roots)
        self.bar.refresh()
        self.toolbar.edit_button.setEnabled(has_music)
        self.welcome.recent_button.setVisible(bool(self.memory.recent))
        self.inspector.head.show_playing(
            is_playing=any(each.path == self.player.path for each in self.inspector.rows[:1])
        )
        self.setWindowModified(self.files.counts[Kind.EDITED] > 0)
        focus, control = self.focusWidget(), self.centre.main_control()
        if control and not (focus and focus.isVisible() and focus.isEnabled()):
            control.setFocus()

    @window_first()
    def _show_selection(self) -> None:
        rows = self.table.selected_rows()
        self.inspector.show_rows(rows)
        self.music.player_strip.offer(rows[0].path if rows and rows[0].is_at_hand else None)
        self.commands.enable(rows)
        self._refresh_soon()

    def _show_report(self, report: Report) -> None:
        self.bar.say(report)
        if report.retry and any(outcome.failed for outcome in report.notes) and not self._is_closing:
            OutcomesDialog(self._front(), report).open()

    def _show_error(self, text: str) -> None:
        if not self._is_closing and all(box.text() != text for box in self.findChildren(QMessageBox)):
            message(self._front(), text).open()

    def _front(self) -> QWidget:
        """A dialog opened on the window itself would hide behind one that is already open."""
        dialogs = [each for each in self.findChildren(Dialog) if each.isVisible()]
        return dialogs[-1] if dialogs else self
