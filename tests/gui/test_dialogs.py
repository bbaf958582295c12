import shutil
import sys

import mutagen
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from driving import answer, click, click_on, drop, listed, opened, select, settle, statuses, type_into, until
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.dialogs.code_page import CodePageDialog
from earmark.gui.dialogs.crash import CrashDialog, show_unexpected
from earmark.gui.dialogs.history import HistoryDialog
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.library.dialog import LibraryDialog, ReferenceEditor
from earmark.model.verdict import Status


def fix_all(window):
    click(window.bar.fix_button)
    click(opened(window, ConfirmDialog).write_button)
    settle(window)


def test_references_are_searched_edited_and_removed_and_the_list_follows(window):
    window.commands.library.open.trigger()
    library = opened(window, LibraryDialog)
    type_into(library.search, "low tide")
    until(lambda: len(library.references.items) == 1)
    library.references.selectRow(0)
    click(library.edit_button)
    editor = opened(window, ReferenceEditor)
    type_into(editor.form.boxes["title"], "Low Tide II")
    click_on(editor, "Save")
    settle(window)
    assert listed(window, "track02.mp3").changes["title"].new == ["Low Tide II"]
    library.references.selectRow(0)
    click(library.remove_button)
    answer(window, "Remove")
    settle(window)
    assert listed(window, "track02.mp3").is_unrecognised
    assert library.summary.text().startswith("11 references")


def test_the_library_learns_what_is_dropped_lists_what_it_skipped_and_refreshes(
    new_window, demo_files, messy, tmp_path
):
    first, second, *_ = sorted(demo_files[0].rglob("*.mp3"))
    (source := tmp_path / "source").mkdir()
    for path in (first, messy / "old rip/track01.mp3"):
        shutil.copy(path, source)
    (window := new_window()).commands.library.open.trigger()
    drop(library := opened(window, LibraryDialog), source)
    settle(window)
    assert len(library.references.items) == 1
    assert library.skipped.items == [(source / "track01.mp3", "Its title, “Track 01”, is a placeholder")]
    shutil.copy(second, source)
    click(library.refresh_button)
    settle(window)
    assert len(library.references.items) == 2


def test_history_undoes_one_file_then_the_batch_and_can_be_pruned(window):
    fix_all(window)
    window.commands.writing.history.trigger()
    history = opened(window, HistoryDialog)
    settle(window)
    assert [(batch.description, batch.files) for batch in history.batches.items] == [("Fix all", 6)]
    history.entries.selectRow(1)
    click(history.undo_files)
    assert opened(window, QMessageBox).text().endswith("deja vu.mp3")
    answer(window, "Undo")
    settle(window)
    assert [each.path.name for each in window.files.of_kind(Kind.READY)] == ["deja vu.mp3"]
    click(history.undo_batch)
    answer(window, "Undo")
    settle(window)
    assert statuses(window)[Status.FIXABLE] == 6
    history.days.setValue(0)
    click(history.prune_button)
    answer(window, "Forget")
    settle(window)
    assert history.batches.items == []


def test_settings_shape_what_is_written_and_are_kept(window, messy, new_window):
    path = messy / "deja vu.mp3"
    modified = path.stat().st_mtime_ns
    window.commands.settings.trigger()
    dialog = opened(window, SettingsDialog)
    dialog.field_items["album"].setCheckState(Qt.CheckState.Unchecked)
    dialog.id3_version.setCurrentIndex(2)
    dialog.covers.setChecked(False)
    dialog.keep_time.setChecked(True)
    dialog.workers.setValue(1)
    click_on(dialog, "Save")
    settle(window)
    fix_all(window)
    tags = mutagen.File(path).tags
    assert (tags.version, set(tags), path.stat().st_mtime_ns) == ((2, 4, 0), {"TIT2", "TPE1", "TRCK", "TDRC"}, modified)
    assert new_window().stored.settings == window.stored.settings


def test_an_unexpected_error_in_a_job_shows_one_dialog_with_a_log_to_copy(new_window, monkeypatch):
    window = new_window()
    monkeypatch.setattr(sys, "excepthook", show_unexpected)
    for _ in range(2):
        window.jobs.fetch(lambda *_: 1 / 0, print, window)
    settle(window)
    (dialog,) = [each for each in QApplication.topLevelWidgets() if isinstance(each, CrashDialog)]
    click(dialog.copy_button)
    assert "ZeroDivisionError" in QApplication.clipboard().text()


def test_a_code_page_is_picked_with_a_preview(window):
    select(window, "old encoding.mp3")
    window.commands.editor.repair.trigger()
    dialog = opened(window, CodePageDialog)
    assert dialog.preview.model().index(0, 3).data() == "Тихая река"
    dialog.choice.setCurrentText("Cyrillic (KOI8)")
    shown = dialog.preview.model().index(0, 3).data()
    click(dialog.go)
    window.commands.writing.fix_all.trigger()
    click(opened(window, ConfirmDialog).write_button)
    settle(window)
    assert listed(window, "old encoding.mp3").tags["title"] == [shown] == ["рХУЮЪ ПЕЙЮ"]
