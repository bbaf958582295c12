"""Themes, icons, and the keyboard."""

import pytest
from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QAbstractButton, QHeaderView, QLineEdit, QMenu, QWidget

from driving import go_to, pause, select, settle, until
from earmark.gui.files.columns import COLUMNS, NUMBER_OF
from earmark.gui.files.kinds import Kind
from earmark.gui.files.places import ABOUT
from earmark.gui.look.colours import Tone, colours_of
from earmark.gui.look.icons import icon
from screenshots import palette_of

LEAST_CONTRAST = 4.5  # WCAG's for text
RELEASED_KEYS = (
    "Ctrl+O Ctrl+Shift+O Ctrl+S Ctrl+Return Ctrl+Enter Ctrl+E Ctrl+Q Ctrl+Z Ctrl+Shift+Z Ctrl+Shift+H Ctrl+R Ctrl+T "
    "Ctrl+H Ctrl+K Ctrl+Shift+R Ctrl+Shift+K Ctrl+A Ctrl+, Ctrl+Shift+A Ctrl+Shift+N Ctrl+Shift+U Ctrl+I Ctrl+Shift+I "
    "Ctrl+M Ctrl+Shift+C Ctrl+Shift+V Ctrl+P Ctrl+Shift+L Ctrl+F Ctrl+1 Ctrl+2 F6 F5 Ctrl+U Ctrl+L Ctrl+D Ctrl+G F1"
)


def contrast(one, other):
    def luminance(colour):
        parts = (colour.redF(), colour.greenF(), colour.blueF())
        red, green, blue = (each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in parts)
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05

    darker, lighter = sorted(map(luminance, (one, other)))
    return lighter / darker


@pytest.mark.parametrize("theme", ["light", "dark", "contrast"])
def test_all_text_can_be_read_on_its_ground(theme):
    now = colours_of(palette_of(theme))
    pairs = [(ink, ground) for ink in (now.ink, now.quiet) for ground in (now.paper, now.panel, now.selected)]
    pairs += [(now.text(tone), ground) for tone in Tone for ground in (now.wash(tone), now.selected)]
    assert min(contrast(*pair) for pair in [*pairs, (now.on_accent, now.accent)]) >= LEAST_CONTRAST
    assert (now.is_dark, now.is_high_contrast) == (theme != "light", theme == "contrast")


def test_the_window_and_its_icons_follow_a_change_of_theme(qapp, new_window):
    window, usual = new_window(), qapp.palette()

    def lightness():
        glyph = window.toolbar.look_up_button.icon().pixmap(64, 64).toImage()
        inks = [glyph.pixelColor(x, 32) for x in range(64)]
        return window.grab().toImage().pixelColor(400, 40).lightness(), max(
            inks, key=lambda each: each.alpha()
        ).lightness()

    ground, ink = lightness()
    assert ground > 200 > 100 > ink
    try:
        qapp.setPalette(palette_of("dark"))
        until(lambda: lightness()[0] < 100)
        assert lightness()[1] > 200
    finally:
        qapp.setPalette(usual)
        pause(0.05)


def test_each_places_icon_is_in_the_set(qapp):
    for about in ABOUT.values():
        image = icon(about.icon).pixmap(16, 16).toImage()
        assert any(image.pixelColor(x, y).alpha() for x in range(16) for y in range(16)), about.icon


def test_every_released_shortcut_is_still_there(new_window):
    entries = [entry for menu in new_window().findChildren(QMenu) for entry in menu.actions()]
    assert set(RELEASED_KEYS.split()) <= {each.toString() for entry in entries for each in entry.shortcuts()}


def test_tab_reaches_every_control_of_each_page_and_its_focus_shows(showing, downloads):
    window = showing(downloads)
    for go in (
        window.going.overview.trigger,
        lambda: select(window, "junk.mp3"),
        lambda: go_to(window, Kind.DUPLICATE),
    ):
        go()
        settle(window)
        window.activateWindow()
        until(window.isActiveWindow)
        parts = [each for each in window.findChildren(QWidget) if each.isVisible() and each.isEnabled()]
        wanted = {
            each
            for each in parts
            if isinstance(each, QAbstractButton | QLineEdit) and each.focusPolicy() & Qt.FocusPolicy.TabFocus
        }
        window.sidebar.places.setFocus()
        unfocused = {each: each.grab().toImage() for each in wanted}
        for _ in range(len(wanted) + 20):
            window.focusNextChild()
            if (focused := window.focusWidget()) in wanted:
                wanted.remove(focused)
                assert focused.grab().toImage() != unfocused[focused], focused.accessibleName() or focused.text()
        assert [each.accessibleName() or each.text() for each in wanted] == []


def test_the_fields_that_an_earlier_release_showed_are_in_the_grid(new_window, home):
    header = QHeaderView(Qt.Orientation.Horizontal)
    header.setModel(QStandardItemModel(0, len(COLUMNS) - 1, header))
    for number in range(header.count()):
        header.setSectionHidden(number, number not in (NUMBER_OF["title"], NUMBER_OF["composer"]))
    home.mkdir()
    settings = QSettings(str(home / "window.ini"), QSettings.Format.IniFormat)
    settings.setValue("headings", header.saveState())
    settings.sync()
    assert "composer" in new_window().table.columns.of_grid.names
