"""The inspector: why, each field with its old value, source and cross, and pictures for what they are."""

import pytest

from driving import click, keys, row_of, select, settle, until, written_by
from earmark.gui.files.kinds import Kind
from earmark.tags.reading import read_cover, read_tags
from earmark.workflows.demo.collection import painted_cover
from workflows.helpers import song, tagged


def test_it_says_why_and_gives_each_changes_old_value_and_source(showing, downloads):
    select(window := showing(downloads), "plain.mp3")
    head, fields = window.inspector.head, window.inspector.form.fields
    assert (head.heading.text(), head.reason.text()) == (
        "One spelling for each artist",
        "Elsewhere this artist is spelled “Björk Lind”.",
    )
    artist = fields["artist"]
    assert (artist.box.text(), artist.old.text()) == ("Björk Lind", "Bjork Lind")
    assert artist.source.accessibleName().startswith("One spelling for each artist")
    assert [name for name, field in fields.items() if field.cross.isVisible()] == ["artist"]


def test_a_change_that_is_crossed_out_is_not_written_then_or_later(window, messy):
    select(window, "deja vu.mp3")
    for name in ("artist", "date"):  # one that replaces a value, and one that fills a gap
        click(window.inspector.form.fields[name].cross)
        settle(window)
    assert window.inspector.form.boxes["artist"].text() == "Oscilator club"
    click(window.bar.fix_button)
    written_by(window, messy)

    tags = read_tags(messy / "deja vu.mp3").tags
    assert (tags["title"], tags["artist"], "date" in tags) == (["Déjà Vu"], ["Oscilator club"], False)
    assert window.files.counts[Kind.READY] == 0


def test_a_file_whose_only_change_is_crossed_out_is_in_order_until_that_is_undone(showing, downloads):
    select(window := showing(downloads), "junk.mp3")
    click(window.inspector.form.fields["title"].cross)
    settle(window)
    assert (row_of(window, "junk.mp3").look.word, window.bar.fix_button.text()) == ("In order", "Fix all 3…")
    click(window.bar.undo_button)
    settle(window)
    assert (window.inspector.form.boxes["title"].text(), window.bar.fix_button.text()) == ("Slipway", "Fix all 4…")


def test_the_cross_takes_typing_back_by_keyboard(showing, downloads):
    select(window := showing(downloads), "best.mp3")
    keys(window, "F6", "End", *"!")
    until((title := window.inspector.form.fields["title"]).cross.isVisible)
    keys(window, "Tab")
    assert window.focusWidget() is window.inspector.form.boxes["artist"]
    window.inspector.form.all_fields.setFocus()
    keys(window, "Tab")
    assert window.focusWidget() is title.cross
    keys(window, "Space")
    settle(window)
    assert (title.box.text(), title.box.hasFocus(), window.files.counts[Kind.EDITED]) == ("Kelp", True, 0)


def test_a_picture_in_the_folder_is_not_shown_as_the_files_own_and_can_be_put_in(showing, music):
    path = song(music / "Maps/1.mp3", 1, title="Reed Bed", artist="Ada", album="Maps", tracknumber="1")
    (music / "Maps/cover.png").write_bytes((cover := painted_cover(0)).data)
    select(window := showing(music), "1.mp3")
    window.inspector.tabs.setCurrentIndex(1)
    settle(window)
    pictures = window.inspector.pictures
    assert (window.inspector.head.cover.caption, "not in the file" in pictures.where.text()) == ("In folder", True)

    click(pictures.embed_button)
    until(window.bar.save_button.isVisible)
    click(window.bar.save_button)
    written_by(window, music)
    assert (read_cover(path), window.inspector.head.cover.caption) == (cover, "")
    assert pictures.where.text() == "The front cover, stored in the file."


def test_lyrics_and_the_file_have_their_tabs(showing, music):
    path = tagged(music / "a.mp3", title="Kelp", artist="Ada", lyrics="One\nTwo")
    select(window := showing(music), "a.mp3")
    window.inspector.tabs.setCurrentIndex(3)
    until(lambda: window.inspector.file.facts["format"].text().startswith("MP3"))
    window.inspector.tabs.setCurrentIndex(2)
    window.inspector.lyrics.boxes["lyrics"].setFocus()
    keys(window, "Ctrl+End", "Return", *"Three", "Ctrl+S")
    written_by(window, music)
    assert read_tags(path).tags["lyrics"] == ["One\nTwo\nThree"]


def test_the_player_strip_plays_the_selection_seeks_and_pauses(sound, showing, music):
    song(music / "a.mp3", 1)
    select(window := showing(music), "a.mp3")
    strip, player = window.music.player_strip, window.player
    click(strip.button)
    until(lambda: strip.slider.maximum() > 10)
    click(strip.button)
    strip.slider.setFocus()
    keys(window, "Right", "Right")
    assert (player.is_paused, player.position_s) == (True, pytest.approx(10, abs=1.5))
    assert strip.time.text().startswith("0:1")
