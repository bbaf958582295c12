"""The window is a view of the collection: it forgets nothing, and follows the disk and other programs."""

import shutil

from PySide6.QtCore import Qt

from driving import (
    answer,
    click,
    click_on,
    close,
    drop,
    go_to,
    keys,
    opened,
    paths_in,
    pick,
    press,
    row_of,
    select,
    settle,
    statuses,
    type_into,
    until,
)
from earmark.gui.collection.folders import FoldersDialog
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.editing.tidy import TidyDialog
from earmark.gui.files.columns import FILE_COLUMN
from earmark.gui.files.kinds import Kind
from earmark.gui.review.queue import ReviewQueue
from earmark.gui.tools.organise import OrganiseDialog
from earmark.tags.reading import read_tags
from gui.test_albums import ROAD, TIDE, lines, looked_up
from online.mock_catalogue import rip
from tags import builders
from workflows.helpers import as_tags, contents, song, tone


def state_of(window):
    return {row.id: (row.look, row.is_ticked, row.to_be) for row in window.files.rows.values()}


def untick(window, name):
    select(window, name)
    window.table.setFocus()
    press(window, Qt.Key.Key_Space)


def organise(window, pattern):
    window.table.clearSelection()
    window.commands.tools.organise.trigger()
    if window.files.counts[Kind.PENDING]:
        answer(window, "Go on without writing")
    dialog = opened(window, OrganiseDialog)
    type_into(dialog.pattern, pattern)
    until(lambda: dialog.move_button.isEnabled() and any("Sorted" in str(move.target) for move in dialog.moves))
    click(dialog.move_button)
    settle(window)


def test_it_reopens_on_statuses_ticks_and_unsaved_changes_and_organising_keeps_them(window, new_window, messy):
    untick(window, "deja vu.mp3")
    select(window, "voice memo.mp3")
    window.inspector.form.boxes["title"].setFocus()
    keys(window, *"Half a wor")
    until(lambda: window.files.counts[Kind.EDITED])
    before, files = state_of(window), contents(messy)
    close(window)
    again = new_window()
    assert (state_of(again), again.bar.fix_button.text(), contents(messy)) == (before, "Fix 6 of 7…", files)
    unticked = row_of(again, "deja vu.mp3").id
    organise(again, "Sorted/{title}")
    assert again.files.rows[unticked].path.parent.name == "Sorted"
    assert state_of(again) == before
    close(again)
    assert state_of(new_window()) == before


def test_looked_up_albums_outlast_organising_and_a_restart(new_window, catalogue, music):
    rip(music / "Low Tide", TIDE, title="{title}", artist="The Lanterns")
    rip(music / "1", ROAD, title="Song {number}x")
    window = looked_up(new_window, music)
    before = state_of(window)
    assert statuses(window) == {"fixable": 5, "review": 5}
    organise(window, "Sorted {title}/{title}")
    assert {path.parent.name[:6] for path in paths_in(window)} == {"Sorted"}
    close(window)
    again = new_window()
    assert state_of(again) == before
    click(again.bar.review_button)
    click((review := opened(again, ReviewQueue)).accept_button)
    click(opened(review, ConfirmDialog).write_button)
    settle(again)
    assert sum(read_tags(path).tags.get("album") == [ROAD[1]] for path in paths_in(again)) == 5


def test_a_two_disc_album_is_counted_whole(new_window, music):
    for disc in "12":
        (folder := music / f"Maps/CD{disc}").mkdir(parents=True)
        for track in "123":
            place = {"discnumber": disc, "disctotal": "2", "tracknumber": track, "tracktotal": "6"}
            tags = as_tags(title=f"Song {disc}{track}", artist="Ada", album="Maps", **place)
            builders.write(tone(folder, name=f"{track}.mp3"), tags)
    drop(window := new_window(), music)
    window.views.albums.trigger()
    settle(window)
    assert lines(window) == ["Maps · Ada · 2 discs · 6 of 6 tracks · In order · 6 of its 6 files have no cover"]


def test_it_notices_files_that_come_move_and_go_while_it_is_open(window, messy):
    moved = row_of(window, "deja vu.mp3").id
    shutil.copy(messy / "old rip/track01.mp3", messy / "arrival.mp3")
    (messy / "deja vu.mp3").rename(messy / "old rip/moved.mp3")
    (messy / "karaoke.mp3").unlink()
    until(lambda: window.bar.fix_button.text() == "Fix all 7…")
    assert (row_of(window, "moved.mp3").id, messy / "karaoke.mp3" in paths_in(window)) == (moved, False)


def test_what_came_while_it_was_closed_is_new(window, new_window, messy):
    close(window)
    song(messy / "arrival.mp3", 40)
    again = new_window()
    go_to(again, Kind.NEW)
    assert lines(again, FILE_COLUMN) == ["arrival.mp3"]
    again.commands.collection.seen.trigger()
    settle(again)
    assert again.files.counts[Kind.NEW] == 0


def test_the_window_and_a_command_see_each_other(window, earmark, messy, tmp_path):
    untick(window, "deja vu.mp3")
    settle(window)
    assert [row["ticked"] for row in earmark("collection", "list", "deja", "--stored", "--json").rows] == [False]
    earmark("collection", "leave", messy / "old rip")
    until(lambda: window.bar.fix_button.text() == "Fix 1 of 2…")
    earmark("collection", "add", song(tmp_path / "more/a.mp3", 40).parent)
    until(lambda: len(window.files.rows) == 14)


def test_an_album_left_alone_is_not_fixed_and_has_its_own_list(window, messy):
    before = contents(messy / "old rip")
    select(window, "track01.mp3")
    window.commands.collection.leave_folder.trigger()
    settle(window)
    click(window.bar.fix_button)
    click(opened(window, ConfirmDialog).write_button)
    settle(window)
    assert contents(messy / "old rip") == before
    go_to(window, Kind.LEFT_ALONE)
    window.table.selectAll()
    until(lambda: window.commands.collection.leave.text() == "No longer leave alone")
    window.commands.collection.leave.trigger()
    settle(window)
    assert window.files.counts[Kind.READY] == 4


def test_an_unplugged_drive_keeps_its_rows_and_offers_nothing(window, new_window, messy):
    close(window)
    away = messy.rename(messy.with_name("away"))
    again = new_window()
    assert (len(again.files.rows), again.bar.fix_button.text(), again.bar.review_button.text()) == (
        13,
        "Fix all",
        "Review",
    )
    away.rename(messy)
    until(lambda: again.bar.fix_button.text() == "Fix all 6…")


def test_a_folder_is_opened_just_for_now_or_removed(window, new_window, tmp_path):
    window.commands.collection.open_folder.trigger()
    pick(window, song(tmp_path / "stick/a.mp3", 40, title="Theirs", artist="Ada").parent)
    settle(window)
    assert len(window.files.rows) == 14
    close(window)
    again = new_window()
    assert len(again.files.rows) == 13
    again.commands.collection.folders.trigger()
    click_on(dialog := opened(again, FoldersDialog), "Remove")
    answer(dialog, "Remove")
    settle(again)
    assert (again.files.rows, dialog.folders.items, again.stored.reference_count) == ({}, [], 12)


def test_a_damaged_store_is_explained_and_the_list_fills_again(window, new_window, home):
    untick(window, "deja vu.mp3")
    before = state_of(window)
    close(window)
    until(lambda: not (home / "collection.db-wal").exists())
    (home / "collection.db").write_bytes(b"rot" * 9999)
    answer(again := new_window(), "OK")
    settle(again)
    assert state_of(again) == before


def test_fix_on_the_command_line_heeds_the_windows_ticks(window, earmark, messy):
    untick(window, "deja vu.mp3")
    settle(window)
    reasons = {row["path"]: row["reason"] for row in earmark("fix", messy, "--yes", "--json").rows}
    assert reasons[str(messy / "deja vu.mp3")] == "You unticked it in the window"
    assert "album" not in read_tags(messy / "deja vu.mp3").tags


def test_two_windows_keep_each_others_typing(window, new_window):
    other = new_window()
    other.drafts.type([row_of(other, "voice memo.mp3")], {"title": ["Memo"]})
    until(lambda: window.files.counts[Kind.EDITED])
    window.drafts.type([row_of(window, "voice memo.mp3")], {"artist": ["Me"]})
    until(lambda: row_of(other, "voice memo.mp3").to_be == {"title": ["Memo"], "artist": ["Me"]})


def test_leaving_a_file_alone_takes_back_tidy_but_not_typing_and_is_not_counted_correct(window, messy):
    song(messy / "mine.mp3", 40, title="My_Own_Song (Official Video)")
    window.commands.rescan.trigger()
    settle(window)
    select(window, "mine.mp3", "voice memo.mp3")
    window.drafts.type([row_of(window, "mine.mp3")], {"genre": ["Mine"]})
    window.commands.editor.tidy.trigger()
    click(until(lambda: (dialog := opened(window, TidyDialog)).go.isEnabled() and dialog.go))
    until(lambda: "title" in row_of(window, "mine.mp3").draft.values)
    window.commands.collection.leave.trigger()
    until(lambda: row_of(window, "mine.mp3").draft.values == {"genre": ["Mine"]})
    settle(window)
    assert window.files.counts[Kind.IN_ORDER] == 1


def test_organise_stays_within_ones_own_folders_and_closing_saves_only_what_it_asks_about(window, messy, tmp_path):
    theirs = song(tmp_path / "stick/a.mp3", 40, title="Theirs", artist="Ada")
    drop(window, theirs, song(tmp_path / "more/b.mp3", 41, title="Mine", artist="Ida").parent)
    settle(window)
    window.commands.tools.organise.trigger()
    answer(window, "Go on without writing")
    until((dialog := opened(window, OrganiseDialog)).move_button.isEnabled)
    assert (dialog.folder.text(), theirs in [move.path for move in dialog.moves]) == (str(messy), False)
    dialog.close()
    window.drafts.type([row_of(window, "a.mp3")], {"genre": ["Folk"]})
    window.close()
    answer(window, "Save")
    assert opened(window, ConfirmDialog).write_button.text() == "Write 1 file"


def test_a_list_that_opens_full_leaves_room_for_its_scroll_bar(window, new_window, messy):
    for name in ("artist", "album", "folder", "bitrate"):  # so that the rest fit the tests' small screen
        window.table.columns.toggles[name].trigger()
    for number in range(60):
        tone(messy, name=f"{number}.mp3")
    window.commands.rescan.trigger()
    settle(window)
    close(window)
    (again := new_window()).views.grid.trigger()
    table = again.table
    settle(again)
    at_first = table.horizontalHeader().length()
    assert table.verticalScrollBar().isVisible()
    table.columns.apply()
    assert table.horizontalHeader().length() == at_first
