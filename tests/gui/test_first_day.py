import shutil

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from driving import click, click_on, drop, listed, opened, pick, said, settle, statuses, type_into
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.lookup.guess_dialog import HintsDialog
from earmark.gui.lookup.online_dialog import OnlineDialog
from earmark.gui.review.queue import ReviewQueue
from earmark.gui.window.main_window import MainWindow
from earmark.tags.reading import read_tags
from earmark.wording.reasons import in_words
from online.mock_services import KEY
from sounds import encode, music, part


def test_an_empty_window_looks_a_folder_up_and_then_recognises_a_trimmed_copy_offline(
    new_window, services, messy, monkeypatch
):
    monkeypatch.delenv("EARMARK_ACOUSTID_KEY")
    encode(messy / "old rip/trimmed.mp3", part(music(2, 32), 10))
    (window := new_window()).commands.unknown.online.trigger()
    dialog = opened(window, OnlineDialog)
    assert not dialog.go.isEnabled()
    type_into(dialog.key, KEY)
    click(dialog.go)
    pick(window, messy / "old rip")
    settle(window)
    assert said(window) == "4 files now wait in Review."
    assert window.files.counts[Kind.UNRECOGNISED] == 1
    services.requests.clear()
    window.commands.rescan.trigger()
    settle(window)
    click(window.bar.review_button)
    review = opened(window, ReviewQueue)
    review.song.fields.cells.item(review.song.fields.names.index("label"), 0).setCheckState(Qt.CheckState.Unchecked)
    click(review.song.album_button)
    click(opened(window, ConfirmDialog).write_button)
    settle(window)
    assert statuses(window) == {"correct": 4, "review": 1}
    assert read_tags(messy / "old rip/track04.mp3").has_cover
    trimmed = listed(window, "trimmed.mp3")
    assert (trimmed.changes["title"].new, in_words(trimmed.reason)) == (["Paper Lanterns"], "First 10 s missing")
    assert services.requests == []


def test_a_refused_lookup_is_one_message(window, services, monkeypatch):
    monkeypatch.setenv("EARMARK_ACOUSTID_KEY", "a user key")
    window.commands.unknown.online.trigger()
    click(opened(window, OnlineDialog).go)
    settle(window)
    assert ["application key" in box.text() for box in window.findChildren(QMessageBox)] == [True]
    assert window.bar.fix_button.text() == "Fix all 6…"


def test_a_pack_goes_from_one_window_to_an_empty_one(window, new_window, messy, tmp_path):
    window.commands.library.export_pack.trigger()
    pick(window, tmp_path / "mine.earmark")
    settle(window)
    click_on((other := new_window(MainWindow, tmp_path / "other")).welcome, "Import a pack")
    pick(other, tmp_path / "mine.earmark")
    settle(other)
    drop(other, messy)
    settle(other)
    assert other.bar.fix_button.text() == "Fix all 6…"
    drop(other, tmp_path / "mine.earmark")
    settle(other)
    assert said(other) == "Imported 0 references. Already known: 12."


def test_the_pattern_editor_previews_and_its_guesses_go_to_review(new_window, messy):
    drop(window := new_window(), shutil.copy(messy / "voice memo.mp3", messy / "Tune ~ Ada.mp3"))
    settle(window)
    window.commands.unknown.guess.trigger()
    dialog = opened(window, HintsDialog)
    type_into(dialog.editor.lineEdit(), "{title} ~ {artis}")
    assert "artis" in dialog.problem.text() and not dialog.go.isEnabled()
    type_into(dialog.editor.lineEdit(), "{title} ~ {artist}")
    assert dialog.preview.model().index(0, 2).data() == "Ada"
    click(dialog.go)
    settle(window)
    assert (window.bar.review_button.text(), window.bar.fix_button.text()) == ("Review 1…", "Fix all")
