import shutil

from PySide6.QtCore import Qt

from driving import click, click_on, drop, listed, opened, pick, press, select, settle, type_into
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.gui.review.queue import ReviewQueue
from earmark.gui.tools.compare import CompareDialog
from earmark.gui.tools.similar import SimilarDialog
from online.serving import serving


def test_two_files_get_three_verdicts_and_a_picture(window, demo_files):
    select(window, "track01.mp3", "track02.mp3")
    window.commands.tools.compare.trigger()
    dialog = opened(window, CompareDialog)
    settle(window)
    assert [each.same for each in dialog.results.items] == [False] * 3
    click(dialog.choose_buttons[1])
    pick(window, next(demo_files[0].rglob("01 Northern Road.mp3")))
    settle(window)
    assert [each.same for each in dialog.results.items] == [True] * 3
    assert dialog.pictures.pair


def test_sounds_like(window):
    select(window, "track02.mp3")
    window.commands.tools.similar.trigger()
    dialog = opened(window, SimilarDialog)
    settle(window)
    assert (dialog.nearest.items[0][0].tags["title"], len(dialog.identifier.text())) == (["Low Tide"], 36)


def test_review_gives_a_second_opinion(window):
    select(window, "radio edit.mp3")
    window.commands.reviewing.selected.trigger()
    press(dialog := opened(window, ReviewQueue), Qt.Key.Key_D)
    settle(window)
    assert "by spectral flatness: the same recording" in dialog.song.evidence.opinion.text()


def test_a_server_named_in_the_settings_recognises_the_files(new_window, taught_original, messy, tmp_path):
    with serving(shutil.copytree(taught_original, tmp_path / "server")) as url:
        (window := new_window()).commands.settings.trigger()
        type_into((dialog := opened(window, SettingsDialog)).server, url)
        click_on(dialog, "Save")
        settle(window)
        drop(window, messy)
        settle(window)
        assert (window.bar.fix_button.text(), window.welcome.isVisible()) == ("Fix all 6…", False)
        assert listed(window, "deja vu.mp3").best.reference.provenance.startswith("The library server at 127.0.0.1")
