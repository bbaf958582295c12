"""Drop, review, Fix all, undo: through the real window, checked on the disk."""

import mutagen
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from driving import (
    answer,
    click,
    click_on,
    close,
    drop,
    listed,
    opened,
    paths_in,
    pick,
    press,
    said,
    select,
    settle,
    statuses,
    until,
)
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.dialogs.outcomes import OutcomesDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.review.queue import ReviewQueue
from earmark.gui.window.demo import DemoWindow
from earmark.model.verdict import Status


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def changed(folder, before):
    return {path.name for path, data in contents(folder).items() if before.get(path) != data}


def confirm(window):
    click(opened(window, ConfirmDialog).write_button)
    settle(window)


def test_the_main_job_from_an_empty_library_to_undo_after_a_restart(new_window, demo_files, messy):
    before, window = contents(messy), new_window()
    assert window.welcome.heading.text() == "Drop your Music folder here"
    window.commands.library.learn_folder.trigger()
    pick(window, demo_files[0])
    settle(window)
    assert said(window) == "Learned 12 references."
    drop(window, messy)
    settle(window)
    assert statuses(window) == {"fixable": 6, "review": 4, "unknown": 1, "correct": 1, "error": 1}
    assert contents(messy) == before

    click(window.bar.review_button)
    review = opened(window, ReviewQueue)
    assert review.song.reason.text() == "Same recording, 4% faster"
    click(review.accept_button)
    review.close()
    settle(window)
    assert changed(messy, before) == {"from tape.mp3"}
    assert mutagen.File(messy / "from tape.mp3")["TIT2"].text == ["Slow Orbit"]

    assert window.bar.fix_button.text() == "Fix all 6…"
    sure = {row.path.name for row in window.files.of_kind(Kind.READY)}
    click(window.bar.fix_button)
    confirm(window)
    assert said(window) == "Wrote 6 files."
    assert changed(messy, before) == sure | {"from tape.mp3"}
    assert mutagen.File(messy / "deja vu.mp3")["TIT2"].text == ["Déjà Vu"]
    assert statuses(window)[Status.CORRECT] == 8

    click(window.bar.undo_button)
    answer(window, "Undo")
    settle(window)
    assert changed(messy, before) == {"from tape.mp3"}
    assert window.bar.fix_button.text() == "Fix all 6…"

    close(window)
    window = new_window()
    click(window.bar.undo_button)
    answer(window, "Undo")
    settle(window)
    assert contents(messy) == before
    assert not window.bar.undo_button.isEnabled()


def test_cancelling_the_confirmation_writes_nothing(window, messy):
    before = contents(messy)
    click(window.bar.fix_button)
    click_on(opened(window, ConfirmDialog), "Cancel")
    settle(window)
    assert contents(messy) == before


def test_unticked_files_and_fields_are_not_written(window, messy):
    before = contents(messy)
    select(window, "track01.mp3", "track02.mp3")
    window.table.setFocus()
    press(window, Qt.Key.Key_Space)
    until(lambda: window.bar.fix_button.text() == "Fix 4 of 6…")
    click(window.bar.fix_button)
    dialog = opened(window, ConfirmDialog)
    click(dialog.fields_button)
    dialog.boxes["album"].setChecked(False)
    dialog.boxes["cover"].setChecked(False)
    confirm(window)
    assert changed(messy, before) == {"track03.mp3", "track04.mp3", "deja vu.mp3", "audio_final (2).mp3"}
    assert set(mutagen.File(messy / "deja vu.mp3")) == {"TIT2", "TPE1", "TRCK", "TDRC"}


def test_filling_only_empty_fields_keeps_real_values(window):
    click(window.bar.fix_button)
    dialog = opened(window, ConfirmDialog)
    dialog.only_empty.setChecked(True)
    assert dialog.boxes["title"].text() == "Title (5)"
    confirm(window)
    assert listed(window, "deja vu.mp3").tags["artist"] == ["Oscilator club"]
    assert listed(window, "deja vu.mp3").tags["album"] == ["Café Électrique"]
    assert listed(window, "track01.mp3").tags["title"] == ["Northern Road"]


def test_a_failure_is_listed_with_its_reason_and_can_be_retried(window, messy):
    (messy / "deja vu.mp3").chmod(0o444)
    click(window.bar.fix_button)
    confirm(window)
    dialog = opened(window, OutcomesDialog)
    assert [(each.path.name, each.reason) for each in dialog.files.items] == [("deja vu.mp3", "The file is read-only")]
    (messy / "deja vu.mp3").chmod(0o644)
    click(dialog.retry_button)
    settle(window)
    assert listed(window, "deja vu.mp3").status == Status.CORRECT


def test_files_dropped_first_are_recognised_once_references_arrive(new_window, demo_files, messy):
    drop(window := new_window(), messy)
    settle(window)
    assert window.overview.cards[Kind.NAMELESS].isVisible()
    assert listed(window, "track01.mp3").is_unrecognised
    window.librarian.learn([demo_files[0]])
    settle(window)
    assert listed(window, "track01.mp3").status == Status.FIXABLE


def test_stop_ends_a_scan_and_adding_the_folder_again_finishes_it(taught, new_window, messy):
    drop(window := new_window(), messy)
    click(window.bar.activity.stop_button)
    settle(window)
    assert said(window).startswith("Stopped")
    counts = window.files.counts
    assert counts[Kind.ALL] - counts[Kind.UNHEARD] < 13
    window.commands.collection.add_folder.trigger()
    pick(window, messy)
    settle(window)
    assert (counts[Kind.ALL], counts[Kind.UNHEARD]) == (13, 0)


def test_closing_during_a_write_leaves_each_file_whole_and_undoable(window, new_window, messy):
    before = contents(messy)
    click(window.bar.fix_button)
    click(opened(window, ConfirmDialog).write_button)
    until(lambda: (messy / "audio_final (2).mp3").read_bytes() != before[messy / "audio_final (2).mp3"])
    window.close()
    until(lambda: not window.isVisible())
    assert not window.jobs.active
    assert contents(messy).keys() == before.keys()
    click((window := new_window()).bar.undo_button)
    answer(window, "Undo")
    settle(window)
    assert contents(messy) == before


def test_a_library_that_cannot_be_opened_is_explained(home, new_window):
    home.mkdir()
    (home / "library.db").write_text("not a database" * 100)
    assert "library.db cannot be opened" in opened(new_window(), QMessageBox).text()


def test_the_demo_shows_every_status_and_leaves_the_users_library_alone(new_window, home):
    window = new_window(DemoWindow, None)
    assert set(statuses(window)) == set(Status) - {Status.WAITING}
    sources = {each.source for row in window.files.rows.values() for each in row.verdict.sure_suggestions}
    assert sources == {"ear", "name", "tidy", "album", "spelling"}
    some_file = paths_in(window)[0]
    close(window)
    assert not home.exists()
    assert not some_file.exists()
