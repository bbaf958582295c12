"""Fix all with every source, and Save beside it, through the real window."""

import threading

import pytest

from driving import (
    click,
    click_on,
    close,
    drop,
    keys,
    listed,
    opened,
    said,
    select,
    settle,
    statuses,
    untick,
    until,
    written_by,
)
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.model.suggestions import Source
from earmark.tags.reading import read_tags
from earmark.workflows.collection.collection import Collection
from workflows.helpers import tagged

NAMED = "Bo Finch - Thistledown.mp3"


def type_in(window, name, field, text):
    select(window, name)
    window.inspector.form.boxes[field].setFocus()
    keys(window, *text)


def test_save_writes_only_what_was_typed_and_fix_all_has_its_own_key(showing, downloads):
    window = showing(downloads)
    keys(window, "Ctrl+S")
    until(lambda: "no unsaved changes" in said(window))

    type_in(window, NAMED, "album", "Maps")
    keys(window, "Ctrl+S")
    assert written_by(window, downloads) == {NAMED}
    assert read_tags(downloads / NAMED).tags == {"album": ["Maps"]}

    keys(window, "Ctrl+Return")
    assert written_by(window, downloads) == {NAMED, "junk.mp3", "plain.mp3", "turned.mp3"}
    assert statuses(window) == {"correct": 6, "unknown": 1}
    assert not window.bar.fix_button.isEnabled()


def test_a_file_that_is_named_by_hand_is_in_order(showing, downloads):
    window = showing(downloads)
    assert listed(window, "audio (3).mp3").status == "unknown"
    type_in(window, "audio (3).mp3", "title", "Vanes")
    type_in(window, "audio (3).mp3", "artist", "Zed Quill")
    until(window.bar.save_button.isEnabled)
    click(window.bar.save_button)
    written_by(window, downloads)
    assert listed(window, "audio (3).mp3").status == "correct"


def test_a_source_a_file_or_one_artists_spelling_can_be_left_out(showing, downloads):
    tagged(downloads / "Cy Wetherby - Vanes.mp3")
    window = showing(downloads)
    click(window.bar.fix_button)
    dialog = opened(window, ConfirmDialog)
    for text in ("Junk removed", "Lanterns, The → The Lanterns", "Cy Wetherby - Vanes.mp3"):
        untick(dialog.groups, text)
    assert dialog.write_button.text() == "Write 2 files"
    assert written_by(window, downloads) == {NAMED, "plain.mp3"}


def test_one_row_of_an_unticked_group_can_be_ticked_again(showing, downloads):
    tagged(downloads / "Cy Wetherby - Vanes.mp3")
    window = showing(downloads)
    click(window.bar.fix_button)
    dialog = opened(window, ConfirmDialog)
    for text in ("Junk removed", "One spelling", "Named from", "Cy Wetherby - Vanes.mp3"):
        untick(dialog.groups, text)
    assert dialog.write_button.text() == "Write 1 file"
    assert written_by(window, downloads) == {"Cy Wetherby - Vanes.mp3"}


def test_fix_all_leaves_what_the_ear_has_not_heard_and_says_how_many(showing, downloads, monkeypatch):
    window = showing(downloads)
    may_listen, listen = threading.Event(), Collection.listen
    monkeypatch.setattr(Collection, "listen", lambda *given, **named: may_listen.wait(30) and listen(*given, **named))
    late = tagged(downloads.parent / "more/Ida Marsh - Reed Bed.mp3")
    try:
        drop(window, late.parent)
        until(lambda: statuses(window)["waiting"] == 1)
        until(lambda: listed(window, late.name).changes)  # it is listed before it is judged
        assert listed(window, late.name).changes["title"].new == ["Reed Bed"]
        click(window.bar.fix_button)
        dialog = opened(window, ConfirmDialog)
        assert "1 file is left for now" in dialog.note.text()
    finally:
        may_listen.set()
    assert late.name not in written_by(window, downloads.parent / "more")
    assert listed(window, late.name).status == "fixable"


def test_a_source_that_is_switched_off_stays_off(new_window, showing, downloads):
    window = showing(downloads)
    window.commands.settings.trigger()
    dialog = opened(window, SettingsDialog)
    dialog.sources[Source.NAME].setChecked(False)
    click_on(dialog, "Save")
    settle(window)
    assert listed(window, NAMED).status == "unknown"
    close(window)
    again = new_window()
    again.commands.settings.trigger()
    assert [each for each, box in opened(again, SettingsDialog).sources.items() if not box.isChecked()] == ["name"]


@pytest.mark.parametrize(
    ("answer", "status"), [("Leave it alone", "correct"), ("They are songs", "fixable"), ("No, thanks", "unknown")]
)
def test_a_folder_without_songs_is_asked_about_once(new_window, showing, music, answer, status):
    tagged(music / "Podcasts" / NAMED)
    window = showing(music)
    window.going.overview.trigger()
    assert "Podcasts" in window.overview.question.text.text()
    click_on(window.overview.question, answer)
    settle(window)
    assert listed(window, NAMED).status == status
    close(window)
    assert not new_window().overview.question.isVisible()
