import shutil

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from driving import click, drop, listed, opened, press, select, settle, statuses, type_into, until
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.review import evidence
from earmark.gui.review.fields import differing
from earmark.gui.review.queue import ReviewQueue
from earmark.model.reasons import Why
from earmark.model.verdict import Status
from earmark.tags.reading import read_tags
from earmark.workflows.references.learning import learn_as
from earmark.workflows.workspace import Workspace

Key = Qt.Key


def review(window, *names):
    select(window, *names)
    window.commands.reviewing.selected.trigger()
    return opened(window, ReviewQueue)


def test_thirty_files_are_settled_by_keyboard_and_stay_settled(taught, messy, tmp_path, new_window):
    (folder := tmp_path / "thirty").mkdir()
    for number in range(30):
        shutil.copy(messy / ("radio edit.mp3", "karaoke.mp3", "from tape.mp3")[number % 3], folder / f"{number:02}.mp3")
    drop(window := new_window(), folder)
    settle(window)
    click(window.bar.review_button)
    dialog = opened(window, ReviewQueue)
    for number in range(30):
        assert dialog.counter.text() == f"{number + 1} of 30"
        press(dialog, (Key.Key_A if number % 2 else Key.Key_Return, Key.Key_N, Key.Key_S)[number % 3])
    settle(window)
    expected = {"correct": 10, "unknown": 10, "review": 10}
    assert statuses(window) == expected
    assert read_tags(folder / "27.mp3").tags["title"] == ["Night Shift"]
    assert statuses(new_window()) == expected


def test_fields_are_edited_and_unticked_by_keyboard(window, messy):
    dialog = review(window, "radio edit.mp3")
    press(dialog, Key.Key_Down)
    press(dialog, Key.Key_Space)
    press(dialog, Key.Key_Up)
    press(dialog, Key.Key_F2)
    type_into(dialog.focusWidget(), "Night Shift; sans intro")
    click(dialog.accept_button)
    settle(window)
    tags = read_tags(messy / "radio edit.mp3").tags
    assert tags["title"] == ["Night Shift; sans intro"]
    assert "artist" not in tags
    settled = listed(window, "radio edit.mp3")
    assert (settled.reason.kind, settled.changes) == (Why.NEEDS_AN_ARTIST, {})


def test_enter_in_an_editor_only_ends_the_edit(window):
    dialog = review(window, "radio edit.mp3")
    press(dialog, Key.Key_F2)
    type_into(dialog.focusWidget(), "Mine")
    press(dialog, Key.Key_Return)
    settle(window)
    assert dialog.isVisible()
    assert dialog.song.fields.changes()["title"].new == ["Mine"]


def test_back_returns_to_a_skipped_file(window):
    dialog = review(window, "karaoke.mp3", "radio edit.mp3")
    press(dialog, Key.Key_S)
    press(dialog, Key.Key_B)
    assert dialog.song.name.text() == "karaoke.mp3"


def test_a_repair_of_garbled_text_is_accepted_like_a_match(window, messy):
    dialog = review(window, "old encoding.mp3")
    assert not dialog.song.evidence.timeline.isVisible()
    click(dialog.accept_button)
    settle(window)
    assert read_tags(messy / "old encoding.mp3").tags["title"] == ["Тихая река"]


def test_one_album_is_applied_to_the_rest_of_the_folder(taught, demo_files, messy, tmp_path, new_window):
    originals = sorted((demo_files[0] / "The Sine Waves").rglob("*.mp3"))
    best_of = {shutil.copy(path, tmp_path / path.name): read_tags(path).tags for path in originals}
    with Workspace(taught) as workspace:
        list(learn_as(workspace, {p: t | {"album": ["Best Of"], "date": ["2024"]} for p, t in best_of.items()}))
    drop(window := new_window(), messy / "old rip")
    settle(window)
    dialog = review(window, "track01.mp3")
    press(dialog, Key.Key_2)
    assert dialog.song.candidate.tags["album"] == ["Best Of"]
    assert "3 more files" in dialog.song.album_button.text()
    press(dialog, Key.Key_F)
    click(opened(window, ConfirmDialog).write_button)
    settle(window)
    albums = [(row.status, row.verdict.tags["album"]) for row in window.files.rows.values()]
    assert albums == [("correct", ["Best Of"])] * 4


def test_a_file_that_cannot_be_written_stays_in_review_and_says_why(window, messy):
    (messy / "karaoke.mp3").chmod(0o444)
    dialog = review(window, "karaoke.mp3", "radio edit.mp3")
    click(dialog.accept_button)
    settle(window)
    assert "karaoke.mp3 was not written. The file is read-only" in dialog.failure.text()
    assert listed(window, "karaoke.mp3").status == Status.REVIEW


@pytest.mark.parametrize("name", ["radio edit.mp3", "from tape.mp3", "deja vu.mp3"])
def test_details_show_the_two_fingerprints_aligned(window, name):
    dialog = review(window, name)
    press(dialog, Key.Key_D)
    ours, theirs = until(lambda: dialog.song.evidence.pictures.pair)
    assert np.bitwise_count(ours ^ theirs).mean() / 32 < 0.12
    assert "Bit error rate" in dialog.song.evidence.figures.text()
    assert not dialog.grab().isNull()


def test_playback_switches_sides_at_the_aligned_spot(window, monkeypatch):
    monkeypatch.setattr(evidence, "why_no_playback", lambda: "")
    dialog, player = review(window, "radio edit.mp3"), window.player
    heard = []
    player.moved.connect(lambda time_s: heard.append((player.path.name, time_s)))
    timeline = dialog.song.evidence.timeline
    QTest.mouseClick(timeline, Qt.MouseButton.LeftButton, pos=QPoint(timeline.width() // 3, 5))
    spot_s = timeline.time_s
    assert 5 < spot_s < 15
    press(dialog, Key.Key_P)
    assert until(lambda: heard)[0] == ("radio edit.mp3", pytest.approx(spot_s, abs=1))
    spot_s = timeline.time_s
    press(dialog, Key.Key_R)
    heard.clear()
    assert until(lambda: heard)[0] == ("03 Night Shift.mp3", pytest.approx(spot_s + 8, abs=1))
    dialog.close()
    assert player.path is None


def test_without_sound_or_the_references_audio_playback_says_why(window, monkeypatch):
    monkeypatch.setattr(evidence, "why_no_playback", lambda: "No sound here")
    dialog = review(window, "karaoke.mp3", "radio edit.mp3")
    assert (dialog.song.evidence.file_button.isEnabled(), dialog.song.evidence.obstacle.text()) == (
        False,
        "No sound here",
    )
    monkeypatch.setattr(evidence, "why_no_playback", lambda: "")
    monkeypatch.setattr(evidence.os.path, "isfile", lambda _: False)
    click(dialog.skip_button)
    assert dialog.song.evidence.file_button.isEnabled()
    assert not dialog.song.evidence.reference_button.isEnabled()
    assert "not on this computer" in dialog.song.evidence.obstacle.text()


def test_only_the_differing_characters_are_marked():
    assert differing("Oscillator Club", "Osillator club") == [(2, 3), (11, 12)]
    assert differing("Low Tide", "Track 02") == [(0, 8)]
    assert differing("Same", "Same") == []


def test_the_chosen_field_stays_in_sight_when_the_details_open(window):
    dialog = review(window, "radio edit.mp3")
    dialog.resize(900, 420)
    for _ in dialog.song.fields.names:
        press(dialog, Key.Key_Down)
    press(dialog, Key.Key_D)
    settle(window)
    assert (
        dialog.song.fields.viewport()
        .rect()
        .contains(dialog.song.fields.visualRect(dialog.song.fields.currentIndex()).center())
    )
