import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QMessageBox

from driving import (
    answer,
    click,
    click_on,
    drop,
    keys,
    lines_of,
    opened,
    pause,
    pick,
    said,
    select,
    settle,
    type_into,
    until,
)
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.editing.bulk import BulkDialog
from earmark.gui.editing.frames import FramesDialog
from earmark.gui.editing.tidy import TidyDialog
from earmark.gui.files.columns import NUMBER_OF
from earmark.gui.files.kinds import Kind
from earmark.gui.files.places import ALL_MUSIC, Place
from earmark.tags.reading import read_cover, read_tags
from earmark.workflows.collection.query import parse_query
from earmark.workflows.demo.collection import painted_cover
from tags import builders
from workflows.helpers import contents, tone

COVER = painted_cover(0)


@pytest.fixture
def tapes(new_window, music):
    for number in range(1, 13):
        tone(music, name=f"side {number}.mp3")
    drop(window := new_window(), music)
    settle(window)
    window.views.albums.trigger()
    return window


def shown(window, name):
    rows = sorted(window.files.rows.values(), key=lambda row: (len(row.location), row.location))
    return ["; ".join(row.to_be.get(name, [])) for row in rows]


def go_to(window, name, field):
    select(window, name)
    window.table.setCurrentIndex(window.table.currentIndex().siblingAtColumn(NUMBER_OF[field]))
    window.table.setFocus()


def save(window):
    keys(window, "Ctrl+S")
    keys(opened(window, ConfirmDialog), "Return")
    settle(window)


def test_an_album_is_typed_numbered_given_a_cover_renamed_and_saved_without_the_mouse(tapes, music, tmp_path):
    before, window = contents(music), tapes
    (tmp_path / "front.png").write_bytes(COVER.data)
    keys(window, "Down", "Home", "Ctrl+Home", "Right", "Down")
    for number in range(1, 13):
        keys(window, *f"Song {number}", "Return")
    keys(window, "Ctrl+2", "Ctrl+A", "Tab", *"Ida", "Tab", *"Tapes", "Return", "Ctrl+K")
    keys(opened(window, BulkDialog), "Return")
    until(lambda: shown(window, "tracknumber")[-1] == "12")
    keys(window, "Ctrl+I")
    pick(window, tmp_path / "front.png")
    settle(window)
    keys(window, "Ctrl+Shift+R")
    keys(opened(window, BulkDialog), "Return")
    until(lambda: not any(dialog.isVisible() for dialog in window.findChildren(BulkDialog)))
    assert contents(music) == before
    save(window)
    assert sorted(path.name for path in music.iterdir()) == [f"{n:02} Song {n}.mp3" for n in range(1, 13)]
    expected = {"title": "Song 10", "artist": "Ida", "album": "Tapes", "tracknumber": "10", "tracktotal": "12"}
    assert read_tags(music / "10 Song 10.mp3").tags == {name: [value] for name, value in expected.items()}
    assert (read_cover(music / "10 Song 10.mp3"), window.isWindowModified()) == (COVER, False)
    keys(window, "Ctrl+Z")
    answer(window, "Undo")
    settle(window)
    assert contents(music) == before


def test_typing_wins_survives_everything_and_steps_back_and_forward(window, messy):
    select(window, "track01.mp3")
    type_into(window.inspector.form.boxes["title"], "Mine (www.example.com)")
    select(window, "track02.mp3")
    window.table.sortByColumn(NUMBER_OF["title"], Qt.SortOrder.DescendingOrder)
    window.navigation.go_to(Place(Kind.REVIEW))
    window.commands.rescan.trigger()
    settle(window)
    window.going.overview.trigger()
    window.commands.editor.tidy.trigger()
    dialog = opened(window, TidyDialog)
    assert until(dialog.summary.text).startswith("Of all 12 files shown, 0 would")
    dialog.close()
    path = messy / "old rip/track01.mp3"
    row = lambda: window.files.at(path)  # noqa: E731
    assert (row().to_be["title"], row().to_be["artist"]) == (["Mine (www.example.com)"], ["The Sine Waves"])
    window.commands.writing.undo.trigger()
    assert row().to_be["title"] == ["Northern Road"]
    settle(window)
    window.commands.writing.redo.trigger()
    save(window)
    assert (read_tags(path).tags["title"], window.bar.fix_button.text()) == (["Mine (www.example.com)"], "Fix all 6…")


def test_a_column_pastes_tags_copy_and_a_bad_number_is_refused(tapes):
    go_to(tapes, "side 1.mp3", "tracknumber")
    keys(tapes, *"x3", "Return")
    assert shown(tapes, "tracknumber")[0] == ""
    keys(tapes, "Escape")
    QApplication.clipboard().setText("1/12\tOne\r\nno\tTwo\r\n")
    keys(tapes, "Ctrl+V")
    assert [shown(tapes, name)[:2] for name in ("tracknumber", "tracktotal", "title")] == [
        ["1", ""],
        ["12", ""],
        ["One", "Two"],
    ]
    assert said(tapes) == "1 value did not fit, and was left out."
    tapes.commands.editor.copy_tags.trigger()
    select(tapes, "side 11.mp3", "side 12.mp3")
    tapes.commands.editor.paste_tags.trigger()
    assert shown(tapes, "title")[-3:] == ["", "One", "One"]


def test_closing_asks_about_files_open_just_for_now_and_after_a_crash_their_changes_are_back(new_window, music):
    drop(window := new_window(), tone(music))
    settle(window)
    go_to(window, "tone.mp3", "title")
    keys(window, *"Half a wor")
    window.close()
    answer(window, "Cancel")
    pause(0.8)
    settle(window)
    assert window.isVisible() and not new_window().files.rows
    window.keeper.visit.end()  # as the system does for a program that has died
    again = new_window()
    assert said(again) == "Earmark ended with unsaved changes to 1 file. They are back."
    again.close()
    answer(again, "Save")
    click(opened(again, ConfirmDialog).write_button)
    until(lambda: not again.isVisible())
    assert read_tags(music / "tone.mp3").tags == {"title": ["Half a wor"]}
    assert not new_window().files.rows


def test_a_runaway_pattern_is_reported_and_a_series_is_saved_and_recalled(tapes, earmark, music):
    tapes.drafts.type(tapes.files.rows.values(), {"title": ["a" * 60 + " ft bo!"]})
    tapes.commands.editor.tools["replace"].trigger()
    (dialog := opened(tapes, BulkDialog)).ticks["is_regex"].setChecked(True)
    type_into(dialog.texts["find"].lineEdit(), "(a|aa)+$")
    until(lambda: "takes too long" in dialog.summary.text())
    type_into(dialog.texts["find"].lineEdit(), r"a+ ft (\w+)!")
    type_into(dialog.texts["replacement"].lineEdit(), r"song feat. \1")
    click(dialog.add_button)
    dialog.tool.setCurrentIndex(dialog.tool.findData("case"))
    type_into(dialog.series.lineEdit(), "Guests")
    click(dialog.save_button)
    until(lambda: any("→ Song feat. Bo" in line for line in lines_of(dialog.preview)))
    dialog.close()
    settle(tapes)
    tapes.commands.editor.tools["swap"].trigger()
    dialog = opened(tapes, BulkDialog)
    until(dialog.series.count)
    dialog.series.setCurrentIndex(0)
    dialog.series.activated.emit(0)
    click(dialog.go)
    until(lambda: shown(tapes, "title")[0] == "Song feat. Bo")


def test_a_cover_is_dropped_pasted_shrunk_saved_out_and_removed(tapes, music, tmp_path):
    covers, path = tapes.commands.editor.covers, music / "side 1.mp3"
    select(tapes, path.name)
    (tmp_path / "page.jpg").write_text("<html>")
    drop(tapes, tmp_path / "page.jpg")
    assert "page.jpg: it is not a JPEG or PNG picture" in opened(tapes, QMessageBox).text()
    answer(tapes, "OK")
    (image := QImage(900, 450, QImage.Format.Format_RGB32)).fill(Qt.GlobalColor.red)
    QApplication.clipboard().setImage(image)
    for command in (covers.paste, covers.shrink):
        command.trigger()
        settle(tapes)
    tapes.inspector.tabs.setCurrentIndex(1)
    assert until(tapes.inspector.pictures.facts.text).startswith("600 × 300 JPEG")
    save(tapes)
    covers.save.trigger()
    pick(tapes, tmp_path / "out.jpg")
    settle(tapes)
    assert (tmp_path / "out.jpg").read_bytes() == read_cover(path).data
    covers.remove.trigger()
    save(tapes)
    assert read_cover(path) is None


def test_a_frame_and_a_whole_tag_are_removed(new_window, music):
    ours, audio = builders.text("TIT2", "One"), builders.audio("mp3")
    path = builders.saved(
        music, builders.id3v2(builders.frame("PRIV", b"shop\0id"), ours) + audio + builders.id3v1(b"One")
    )
    drop(window := new_window(), path)
    settle(window)
    select(window, path.name)
    window.inspector.tabs.setCurrentIndex(3)
    click_on(window.inspector.file, "All frames")
    dialog = opened(window, FramesDialog)
    assert [frame.key for frame in until(lambda: dialog.frames.items)] == ["ID3v1", "ID3v2:PRIV:shop", "ID3v2:TIT2"]
    for number in (0, 1):
        dialog.frames.selectRow(number)
        click(dialog.remove_button)
    dialog.close()
    save(window)
    assert path.read_bytes() == builders.id3v2(ours, padding=17) + audio


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ('artist:"oscilator club"', ["deja vu.mp3"]),
        ("has:album", ["Огни.mp3"]),
        ("missing:cover year>2020 déjà", ["deja vu.mp3"]),
        ("bitrate<64 format:mp3 length<0:25 size>100k", ["radio edit.mp3"]),
        ("bitrate>48", []),
    ],
)
def test_searches_by_field_and_by_measure(window, query, names):
    window.files.show_only(ALL_MUSIC, parse_query(query))
    settle(window)
    assert [row.verdict.path.name for row in window.files.rows.values() if row.is_listed] == names


def test_tidy_previews_each_rule_and_leaves_its_changes_pending(new_window, music):
    builders.write(path := tone(music), {"title": ["Ida - Salt (Official Video)"]})
    drop(window := new_window(), path)
    settle(window)
    window.commands.editor.tidy.trigger()
    (dialog := opened(window, TidyDialog)).rules["split"].setChecked(False)
    assert until(lambda: lines_of(dialog.preview)) == [
        "Video-site notes, 1 change",
        "Ida - Salt (Official Video) → Ida - Salt, Title · tone.mp3",
    ]
    click(dialog.go)
    assert (shown(window, "title"), read_tags(path).tags["title"]) == (["Ida - Salt"], ["Ida - Salt (Official Video)"])


def test_organise_offers_to_save_pending_changes_first(window):
    window.commands.tools.organise.trigger()
    answer(window, "Write them first")
    assert opened(window, ConfirmDialog).write_button.text() == "Write 6 files"


def test_a_cover_for_several_files_is_shown_before_it_is_saved(window, tmp_path):
    (tmp_path / "front.png").write_bytes(COVER.data)
    select(window, "voice memo.mp3", "karaoke.mp3")
    window.commands.editor.covers.set_from(tmp_path / "front.png")
    until(lambda: "PNG" in window.inspector.head.cover.accessibleDescription(), 20)
