"""The page of duplicates."""

import pytest

from driving import (
    answer,
    click,
    close,
    go_to,
    keys,
    lines_of,
    opened,
    paths_in,
    pick,
    select,
    settle,
    untick,
    until,
    written_by,
)
from earmark.gui.duplicates.removal import TrashDialog
from earmark.gui.files.kinds import Kind
from earmark.tags.reading import read_tags
from sounds import encode
from sounds import music as piece
from workflows.helpers import SONG_S, contents, song


@pytest.fixture
def pairs(music):
    """Two songs, each as a tagged MP3 and as a bare FLAC."""
    (music / "rips").mkdir()
    for number, title in ((1, "Salt"), (2, "Tar")):
        song(music / f"old/{title}.mp3", number, title=title, artist="Ada")
        encode(music / f"rips/{number}.flac", piece(number, SONG_S), "flac")
    return music


def page_of(window):
    go_to(window, Kind.DUPLICATE)
    return window.duplicates


def test_copies_are_compared_chosen_and_trashed_and_that_is_undone(showing, pairs, serato, trash):
    before, page = contents(pairs), page_of(window := showing(pairs))
    assert "Duplicates, 2" in lines_of(window.sidebar.places)
    mp3, flac = lines_of(page.copies)
    assert mp3.startswith(f"Trash, Salt.mp3, {pairs / 'old'}, On no album, MP3 ")
    assert flac.startswith(f"Keep, 1.flac, {pairs / 'rips'}, On no album, FLAC 16 bit")

    page.copies.selectRow(0)
    click(page.keep_button)
    click(page.trash_button)
    dialog = opened(window, TrashDialog)
    assert "Serato remembers" in dialog.caution.text()
    untick(dialog.sets, str(pairs / "old/Tar.mp3"))
    click(dialog.go)
    settle(window)
    assert [path.name for path in trash.iterdir()] == ["1.flac"]
    assert (len(page.sets.items), window.files.counts[Kind.DUPLICATE]) == (1, 1)

    click(window.bar.undo_button)
    answer(window, "Undo")
    settle(window)
    assert contents(pairs) == before


def test_play_switches_between_the_copies_at_the_same_spot(sound, showing, pairs):
    page, heard = page_of(window := showing(pairs)), []
    window.player.moved.connect(lambda time_s: heard.append((window.player.path.name, time_s)))
    keys(window, "Space")
    until(lambda: heard)
    window.player.seek(8)
    until(lambda: heard[-1][1] > 8)
    click(page.play_button)
    heard.clear()
    assert until(lambda: heard)[0] == ("Salt.mp3", pytest.approx(8.5, abs=1.5))
    page.sets.selectRow(1)
    assert window.player.path is None


def test_tags_are_shared_and_keeping_them_all_lasts_also_for_the_command(showing, new_window, pairs, earmark):
    page = page_of(window := showing(pairs))
    click(page.share_button)
    written_by(window, pairs)
    assert read_tags(pairs / "rips/2.flac").tags["title"] == ["Tar"]
    click(page.leave_button)
    settle(window)
    close(window)
    assert [row["keep"] for row in earmark("duplicates", pairs, "--json").rows] == [str(pairs / "rips/2.flac")]

    page = page_of(again := new_window())
    assert again.files.counts[Kind.DUPLICATE] == 1
    page.tabs.setCurrentIndex(1)
    assert page.why.text() == "All stay. You chose to keep them all."
    click(page.count_button)
    settle(again)
    assert again.files.counts[Kind.DUPLICATE] == 2


def test_an_album_held_twice_is_one_set_and_a_track_on_another_album_is_apart(showing, music, trash):
    for folder, album, numbers in (("a", "Maps", (1, 2)), ("b", "Maps", (1, 2)), ("c", "Hits", (3, 4, 1))):
        for place, number in enumerate(numbers, 1):
            tags = {"title": f"Song {number}", "artist": "Ada", "album": album, "tracknumber": str(place)}
            song(music / f"{folder}/{place}.mp3", number, **tags)
    page = page_of(window := showing(music))
    assert (len(page.sets.items), page.tabs.tabText(1)) == (1, "Kept apart  1")
    assert "Album: Maps" in lines_of(page.copies)[0]
    click(page.trash_button)
    click(opened(window, TrashDialog).go)
    settle(window)
    assert sorted(path.parent.name for path in paths_in(window)) == [*"aaccc"]


def test_a_folder_outside_the_collection_is_searched_and_a_selection_narrows_the_page(new_window, pairs):
    (window := new_window()).going.duplicates.trigger()
    pick(window, pairs)
    until(lambda: len(window.duplicates.sets.items) == 2)
    assert window.keeper.folders == []
    select(window, "Tar.mp3")
    window.going.duplicates.trigger()
    settle(window)
    assert [each.name for each in window.duplicates.sets.items] == ["Tar – Ada"]
    assert window.duplicates.summary.text().endswith("Only the copies of the 1 selected file are shown.")
