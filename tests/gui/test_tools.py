import shutil

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from driving import (
    answer,
    click,
    click_on,
    drop,
    listed,
    opened,
    pick,
    press,
    said,
    settle,
    type_into,
    until,
)
from earmark.gui.dialogs.tracklist import TracklistDialog
from earmark.gui.library.dialog import LibraryDialog
from earmark.gui.parts.controls import Dialog
from earmark.gui.review.queue import ReviewQueue
from earmark.gui.tools.listen import ListenDialog
from earmark.gui.tools.organise import OrganiseDialog
from earmark.gui.tools.similar import SimilarDialog
from earmark_engine.audio import microphone
from sounds import capture_of, encode, mix, music


def test_organising_previews_moves_the_rows_and_is_undone(window, messy, tmp_path):
    window.commands.tools.organise.trigger()
    answer(window, "Go on without writing")
    dialog = opened(window, OrganiseDialog)
    type_into(dialog.pattern, "{nonsense}")
    until(lambda: "nonsense" in dialog.summary.text())
    assert not dialog.move_button.isEnabled()
    type_into(dialog.pattern, "{year}/{title}")
    type_into(dialog.folder, str(tmp_path / "to"))
    until(dialog.move_button.isEnabled)
    assert dialog.summary.text().startswith("7 to go, 5 to stay")
    click(dialog.move_button)
    settle(window)
    assert listed(window, "Огни.mp3").path == tmp_path / "to/2016/Огни.mp3"
    assert listed(window, "Déjà Vu.mp3").tags["title"] == ["DEJA VU (www.example.com)"]  # placed as the list shows it
    click(window.bar.undo_button)
    answer(window, "Undo")
    settle(window)
    assert listed(window, "Огни.mp3").path == messy / "Огни.mp3"


def test_a_dropped_mix_offers_its_track_list_and_is_settled_without_a_write(taught, new_window, tmp_path):
    drop(window := new_window(), encode(tmp_path / "mix.mp3", mix()))
    settle(window)
    click(window.bar.review_button)
    review = opened(window, ReviewQueue)
    assert not review.song.fields.isVisible() and not window.bar.fix_button.isEnabled()
    press(review, Qt.Key.Key_T)
    dialog = opened(window, TracklistDialog)
    settle(window)
    assert [slot.text("title") for _, slot in dialog.slots.items] == ["Northern Road", "Low Tide", "", "Paper Lanterns"]
    click(dialog.cue_button)
    pick(window, tmp_path / "mix.cue")
    settle(window)
    assert "TRACK 04" in (tmp_path / "mix.cue").read_text()
    before = (tmp_path / "mix.mp3").read_bytes()
    dialog.close()
    press(review, Qt.Key.Key_A)
    settle(window)
    assert (listed(window, "mix.mp3").status, (tmp_path / "mix.mp3").read_bytes()) == ("unknown", before)


def test_a_watched_folders_arrivals_wait_for_confirmation(taught, new_window, messy, tmp_path):
    (inbox := tmp_path / "inbox").mkdir()
    tools = (window := new_window()).commands.tools
    tools.watch.trigger()
    pick(window, inbox)
    until(lambda: said(window).startswith("New files in"))
    shutil.copy(messy / "deja vu.mp3", inbox)
    until(lambda: window.bar.fix_button.text() == "Fix all 1…")
    assert (inbox / "deja vu.mp3").read_bytes() == (messy / "deja vu.mp3").read_bytes()
    assert window.bar.activity.text.text() == "Watching inbox…"
    until(tools.stop_watching.isEnabled)
    tools.stop_watching.trigger()
    settle(window)
    assert not window.bar.activity.isVisible()


def test_what_is_playing(taught, new_window, monkeypatch):
    monkeypatch.setattr(microphone, "microphone", capture_of(music(3, 32)))
    (window := new_window()).commands.tools.listen.trigger()
    dialog = opened(window, ListenDialog)
    settle(window)
    assert dialog.answer.text() == "First Frost – The Sine Waves"


def test_a_flag_set_in_the_library_filters_the_list(window):
    window.commands.library.open.trigger()
    library = opened(window, LibraryDialog)
    type_into(library.search, "night shift")
    until(lambda: len(library.references.items) == 1)
    library.references.selectRow(0)
    click(library.flag_button)
    type_into(opened(library, Dialog).findChild(QLineEdit), "embargo")
    click_on(opened(library, Dialog), "Save")
    settle(window)
    window.going.flagged.trigger()
    files = window.files
    assert [(each.verdict.path.name, each.verdict.flags) for each in files.rows_at(range(files.rowCount()))] == [
        ("radio edit.mp3", ["embargo"])
    ]


def test_sounds_like_says_in_place_why_a_file_cannot_be_heard(new_window, tmp_path):
    (path := tmp_path / "notes.mp3").write_text("some words")
    (dialog := SimilarDialog(window := new_window(), window.jobs, path)).open()
    settle(window)
    assert dialog.note.text() == "▲ This is text, not audio"
