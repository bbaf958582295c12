"""The menu bar, and the menus of the toolbar, the list and its columns."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from earmark.gui.files.columns import EDITABLE, NUMBER_OF
from earmark.gui.music.table import FileTable
from earmark.gui.parts.controls import Entries, action, menu_of
from earmark.gui.window.commands import Commands
from earmark.gui.window.going import Going
from earmark.model.fields import USUAL, fields_with
from earmark.model.language import tr


class Views(NamedTuple):
    """The commands of the window itself."""

    search: QAction
    albums: QAction
    grid: QAction
    next_part: QAction
    old_values: QAction
    select_all: QAction


def adding_menu(window: QWidget, do: Commands, recent: QMenu) -> QMenu:
    music = do.collection
    return menu_of(window, "", [music.add_folder, music.open_folder, music.open_files, recent.menuAction()])


def editing_menu(window: QWidget, do: Commands) -> QMenu:
    edit = do.editor
    return menu_of(window, "", [edit.tidy, *edit.tools.values(), None, edit.covers.set, edit.repair])


def add_menus(window: QMainWindow, do: Commands, going: Going, views: Views, table: FileTable, recent: QMenu) -> None:
    music, write, edit, library, tools = do.collection, do.writing, do.editor, do.library, do.tools
    columns = _columns_menu(window, table)
    covers = menu_of(window, tr("Co&ver"), [do.completing.find_cover, *edit.covers.actions])
    tick = action(window, tr("&Tick or untick"), table.toggle_ticks)
    do.reveal.enabledChanged.connect(tick.setEnabled)
    selected = [
        *(do.reviewing.selected, do.reviewing.accept, do.reviewing.reject, tick, do.lookup.choose, None),
        *(covers.menuAction(), edit.frames, edit.copy_tags, edit.paste_tags, edit.repair, edit.revert, None),
        *(do.play, do.reveal, do.identify_again, library.learn_selected, None),
        *(music.leave, music.leave_folder, music.songs, music.remove),
    ]
    menus: dict[str, Entries] = {
        tr("&File"): [
            *(music.add_folder, music.folders, music.open_folder, music.open_files, recent.menuAction(), None),
            *(write.save, write.fix_all, do.export, music.clear, None, do.quit),
        ],
        tr("&Edit"): [
            *(write.undo, write.redo, write.history, None),
            *(do.reviewing.all, do.naming.name, edit.tidy, *edit.tools.values(), None),
            *(views.select_all, do.settings),
        ],
        tr("&Selection"): selected,
        tr("&View"): [
            *(going.overview, views.albums, views.grid, *going.lists, None, views.search, views.next_part, None),
            *(views.old_values, columns.menuAction(), None, music.seen, do.rescan),
        ],
        tr("&Library"): [
            *(do.lookup.look_up, do.unknown.online, do.unknown.guess, do.unknown.take_back, None),
            *(do.completing.complete, None),
            *(library.open, library.learn_folder, library.correct, library.import_pack, library.export_pack),
        ],
        tr("&Tools"): [
            *(going.duplicates, tools.organise, going.health, None),
            *(tools.tracklist, tools.watch, tools.stop_watching, tools.listen, None),
            *(going.flagged, None, tools.compare, tools.similar),
        ],
        tr("&Help"): [do.manual, do.demo, do.about],
    }
    bar = {title: menu_of(window, title, entries) for title, entries in menus.items()}
    for menu in bar.values():
        window.menuBar().addMenu(menu)
    for widget, menu in ((table, bar[tr("&Selection")]), (table.horizontalHeader(), columns)):
        widget.addActions(menu.actions())
        widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)


def _columns_menu(window: QWidget, table: FileTable) -> QMenu:
    toggles, usual = table.columns.toggles, fields_with(USUAL) | {"discnumber"}
    fields = [name for name in toggles if NUMBER_OF[name] in EDITABLE or name == "lyrics"]
    rarer = menu_of(window, tr("&More fields"), [toggles[name] for name in fields if name not in usual])
    fit = action(window, tr("Fit to the &window"), table.columns.share_the_width)
    of_the_file = [toggle for name, toggle in toggles.items() if name not in fields]
    entries = [fit, None, *(toggles[name] for name in fields if name in usual), rarer.menuAction(), None, *of_the_file]
    return menu_of(window, tr("&Columns"), entries)
