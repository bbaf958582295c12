"""The menu bar, and the menus of the list and its pane."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from earmark.gui.files.details import Details
from earmark.gui.files.filters import ALBUMS, FILES, Filters
from earmark.gui.files.table import FileTable
from earmark.gui.parts.controls import action
from earmark.gui.window.commands import Commands
from earmark.model.language import tr

Entries = Sequence[QAction | None]  # None is a separator

_USUAL_COLUMNS = 10  # at the start, and 8 at the end


def menu_of(parent: QWidget, title: str, entries: Entries) -> QMenu:
    menu = QMenu(title, parent)
    for entry in entries:
        menu.addAction(entry) if entry else menu.addSeparator()
    return menu


def add_menus(
    window: QMainWindow, do: Commands, table: FileTable, details: Details, filters: Filters, more: Entries
) -> None:
    """`more` are the window's own: recent folders, and old values in the rows."""
    edit, music, (recent, old_values) = do.editor, do.collection, more
    select_all = action(window, tr("Select &all"), table.selectAll, QKeySequence.StandardKey.SelectAll)
    find = action(window, tr("&Search"), filters.search.setFocus, QKeySequence.StandardKey.Find)
    views = [
        action(window, tr("&Albums"), lambda: filters.views.setCurrentIndex(ALBUMS), "Ctrl+1"),
        action(window, tr("&Files"), lambda: filters.views.setCurrentIndex(FILES), "Ctrl+2"),
        action(
            window,
            tr("Go to the &list or its pane"),
            lambda: (details.form.boxes["title"] if table.hasFocus() else table).setFocus(),
            "F6",
        ),
    ]
    toggles = table.column_actions
    rarer = menu_of(window, tr("&More fields"), toggles[_USUAL_COLUMNS:-8])
    fit = action(window, tr("Fit to the &window"), table.column_fit.turn_on)
    usual = [*toggles[:_USUAL_COLUMNS], rarer.menuAction(), None, *toggles[-8:]]
    columns = menu_of(window, tr("&Columns"), [fit, None, *usual])
    covers = menu_of(window, tr("Co&ver"), edit.covers.actions)
    selected = [
        do.review_selected,
        do.accept,
        do.reject,
        do.tick,
        do.lookup.choose,
        None,
        covers.menuAction(),
        edit.frames,
    ]
    selected += [edit.copy_tags, edit.paste_tags, edit.repair, edit.revert, None]
    selected += [
        do.play,
        do.reveal,
        do.identify_again,
        do.learn_selected,
        None,
        music.leave,
        music.leave_folder,
        music.songs,
        music.remove,
    ]
    library = [do.lookup.look_up, do.unknown.online, do.unknown.guess, do.unknown.take_back, None, do.library]
    menus: dict[str, Entries] = {
        tr("&File"): [
            music.add_folder,
            music.folders,
            music.open_folder,
            music.open_files,
            recent,
            None,
            do.save,
            do.fix_all,
            do.export,
            music.clear,
            None,
            do.quit,
        ],
        tr("&Edit"): [
            do.undo,
            do.redo,
            do.history,
            None,
            do.review,
            edit.tidy,
            *edit.tools.values(),
            None,
            select_all,
            do.settings,
        ],
        tr("&Selection"): selected,
        tr("&View"): [find, *views, None, old_values, columns.menuAction(), None, music.seen, do.rescan],
        tr("&Library"): [*library, do.learn_folder, do.correct, do.import_pack, do.export_pack],
        tr("&Tools"): do.tools.entries(),
        tr("&Help"): [do.manual, do.demo, do.about],
    }
    bar = {title: menu_of(window, title, entries) for title, entries in menus.items()}
    for menu in bar.values():
        window.menuBar().addMenu(menu)
    for widget, menu in ((table, bar[tr("&Selection")]), (table.horizontalHeader(), columns), (details.cover, covers)):
        widget.addActions(menu.actions())
        widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    details.cover_button.setMenu(covers)
