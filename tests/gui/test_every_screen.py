"""What must hold on each screen of a first day."""

import os
from collections import Counter
from unittest.mock import patch

import pytest
from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAccessible, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QCheckBox,
    QLabel,
    QLineEdit,
    QMenu,
    QPushButton,
    QWidget,
)

from driving import answer, click, opened, pause, settle
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.dialogs.manual import ManualDialog
from earmark.gui.files.columns import TITLE_COLUMN
from earmark.gui.files.kinds import Kind
from gui.block_font import block_font
from screenshots import album_scenes, completing_scenes, scenes

ROOM = 944, 460  # on 1920 × 1080 at 200%, beside a task bar and under a title; 1024 × 600 has more


def is_cut(part):
    """Whether it has less room than its words need, or reaches out of what holds it."""
    needs = part.minimumSizeHint() if isinstance(part, QLabel) else part.sizeHint()
    is_too_low = part.hasHeightForWidth() and part.height() < part.heightForWidth(part.width())
    is_too_narrow = part.width() < needs.width() and not (isinstance(part, QLabel) and part.wordWrap())
    holders = []
    while holder := (holders[-1] if holders else part).parentWidget():
        holders.append(holder)
        if holder.isWindow():
            break
    sticks_out = any(part.mapTo(each, part.rect().topRight()).x() >= each.width() for each in holders)
    return is_too_low or is_too_narrow or sticks_out


def faults_of(screen):
    least = screen.minimumSizeHint()
    if least.width() > ROOM[0] or least.height() > ROOM[1]:
        yield f"needs {least.toTuple()}"
    parts = [each for each in screen.findChildren(QWidget) if each.window() is screen and each.isVisible()]
    for part in parts:
        if isinstance(part, QLabel | QPushButton | QCheckBox) and part.text() and is_cut(part):
            yield f"“{part.text()}” is cut"
        if isinstance(part, QLabel) or isinstance(part.parent(), QAbstractSpinBox | QLineEdit):
            continue
        name = part.accessibleName() or QAccessible.queryAccessibleInterface(part).text(QAccessible.Text.Name)
        if part.focusPolicy() != Qt.FocusPolicy.NoFocus and not name:
            yield f"{type(part).__name__} has no name"
        if isinstance(part, QAbstractButton) and name and not part.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield f"Tab does not reach {name}"


@pytest.fixture
def wide_font(qapp):
    usual = qapp.font()
    qapp.setFont(block_font(wider=4 / 3))
    yield
    qapp.setFont(usual)


@pytest.mark.parametrize("story", [scenes, album_scenes, completing_scenes])
def test_it_fits_a_small_screen_in_a_wide_font_and_its_controls_have_names(wide_font, new_window, tmp_path, story):
    window, faults = new_window(), []
    window.resize(*ROOM)
    with patch.dict(os.environ):
        for name, screen in story(window, tmp_path):
            screen.resize(screen.size().boundedTo(QSize(*ROOM)))
            settle(window)
            faults += [f"{name}: {fault}" for fault in faults_of(screen)]
    assert not faults, "\n".join(faults)


def test_no_two_entries_of_a_menu_share_a_letter_and_no_two_commands_a_shortcut(window):
    menus = [window.menuBar(), *window.findChildren(QMenu)]
    entries = {entry for menu in menus for entry in menu.actions()}
    keys = Counter((each.toString(), "anywhere") for entry in entries for each in entry.shortcuts())
    for menu in menus:
        texts = tuple(each.text() for each in menu.actions())
        keys.update((QKeySequence.mnemonic(text).toString(), texts) for text in texts)
    twice = [(key, place) for (key, place), count in keys.items() if key and count > 1]
    assert not twice, str(twice)


def test_the_columns_share_the_width_until_one_is_dragged(window, new_window):
    table, header = window.table, window.table.horizontalHeader()
    window.views.albums.trigger()
    for width in (1008, 1500):
        window.resize(width, 600)
        pause(0.1)
        assert table.horizontalScrollBar().maximum() == 0
    assert table.columnWidth(TITLE_COLUMN) > table.viewport().width() / 6
    edge = QPoint(header.sectionViewportPosition(TITLE_COLUMN) + header.sectionSize(TITLE_COLUMN) - 1, 5)
    QTest.mousePress(header.viewport(), Qt.MouseButton.LeftButton, pos=edge)
    QTest.mouseMove(header.viewport(), edge + QPoint(90, 0))
    QTest.mouseRelease(header.viewport(), Qt.MouseButton.LeftButton, pos=edge + QPoint(90, 0))
    chosen = table.columnWidth(TITLE_COLUMN)
    window.close()
    settle(window)
    (again := new_window()).views.albums.trigger()
    assert again.table.columnWidth(TITLE_COLUMN) == chosen


def test_the_keys_stay_with_the_list_after_a_button_and_its_dialog(window):
    window.table.setFocus()
    click(window.bar.fix_button)
    click(opened(window, ConfirmDialog).write_button)
    settle(window)
    assert window.focusWidget() is window.table


def test_the_first_screen_offers_recent_folders(window, new_window):
    window.commands.collection.clear.trigger()
    answer(window, "Forget them")
    settle(window)
    window.close()
    settle(window)
    again = new_window()
    assert again.welcome.recent_button.isVisible()
    again.welcome.recent_button.menu().actions()[0].trigger()
    settle(again)
    assert again.files.counts[Kind.ALL] == 13


def test_the_manual_opens_and_its_links_lead_on(window):
    window.commands.manual.trigger()
    pages = (dialog := opened(window, ManualDialog)).pages
    assert pages.toPlainText().startswith("User guide")
    pages.setSource(pages.source().resolved("first-day.md#look-up-by-sound"))
    assert pages.cursorForPosition(QPoint(30, 8)).block().text() == "Look up by sound"
    click(dialog.back_button)
    assert pages.toPlainText().startswith("User guide")
