from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from driving import click, click_on, drop, lines_of, opened, press, settle, statuses, type_into, untick, written_by
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.lookup.albums import ConsentDialog
from earmark.gui.review.queue import ReviewQueue
from earmark.tags.reading import read_tags
from online.mock_catalogue import ALBUMS, release, rip
from workflows.helpers import tagged

TIDE, ENOUGH, ROAD = ALBUMS


def lines(window, column=0):
    files = window.files
    return [files.index(number, column).data() for number in range(files.rowCount())]


def looked_up(new_window, folder):
    drop(window := new_window(), folder)
    click(window.toolbar.look_up_button)
    click(opened(window, ConsentDialog).go)
    settle(window)
    window.views.albums.trigger()
    return window


def test_three_untagged_albums_get_tags_and_covers_in_four_clicks(new_window, catalogue, music):
    paths = [path for album in ALBUMS for path in rip(music / " - ".join(album), album)]
    window = looked_up(new_window, music)
    assert lines(window)[1] == "Low Tide · The Lanterns · 1994 · 5 of 5 tracks · Ready · Found in MusicBrainz"
    click(window.bar.fix_button)
    click(opened(window, ConfirmDialog).write_button)
    settle(window)
    assert [(read_tags(path).tags["title"][0], read_tags(path).has_cover) for path in paths] == [
        (title, True) for tracks in ALBUMS.values() for title in tracks
    ]
    assert (statuses(window), window.stored.reference_count) == ({"correct": 15}, 15)


def test_an_album_opens_to_its_tracks_and_is_ticked_and_rejected_as_one(new_window, catalogue, music):
    rip(music / "Low Tide", TIDE, "{number:02} {title}")[2].unlink()
    window = looked_up(new_window, music)
    window.table.setFocus()
    window.table.selectRow(0)
    press(window, Qt.Key.Key_Right)
    assert lines(window) == [
        "Low Tide · The Lanterns · 1994 · 4 of 5 tracks · Ready · Found in MusicBrainz",
        *["Ready"] * 2,
        "Missing",
        *["Ready"] * 2,
    ]
    assert lines(window, 2)[3] == "Night Ferry"
    press(window, Qt.Key.Key_Space)
    settle(window)
    assert window.bar.fix_button.text() == "Fix 0 of 4…"
    window.commands.reviewing.reject.trigger()
    settle(window)
    assert [row.verdict.best for row in window.files.rows.values()] == [None] * 4


def test_in_review_an_edition_is_picked_and_files_are_moved_by_key_and_by_drag(new_window, catalogue, music):
    catalogue.releases.append(american := release(*TIDE, ALBUMS[TIDE], "US", country="US", date="1999"))
    paths = rip(music / "1", TIDE)
    click((window := looked_up(new_window, music)).bar.review_button)
    review = opened(window, ReviewQueue)
    assert [review.album.editions.model().index(number, 1).data() for number in range(3)] == ["", "GB", "US"]
    review.album.editions.selectRow(2)
    pairing = review.album.pairing
    pairing.selectRow(0)
    QTest.keyClick(pairing, Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    start, end = (pairing.visualRect(pairing.model().index(number, 3)).center() for number in (3, 4))
    QTest.mousePress(pairing.viewport(), Qt.MouseButton.LeftButton, pos=start)
    QTest.mouseRelease(pairing.viewport(), Qt.MouseButton.LeftButton, pos=end)
    assert pairing.model().index(0, 3).data() == "0:21  ▲ +23 s"
    settle(window)
    click(review.accept_button)
    click(opened(review, ConfirmDialog).write_button)
    settle(window)
    assert [read_tags(path).tags["tracknumber"][0] for path in paths] == list("21354")
    assert (read_tags(paths[0]).tags["musicbrainz_albumid"], statuses(window)) == (
        [american["id"]],
        {"correct": 5},
    )


def test_the_search_box_takes_words_or_an_address(new_window, catalogue, music):
    rip(music / "1", TIDE)
    click((window := looked_up(new_window, music)).bar.review_button)
    review = opened(window, ReviewQueue)
    for text, name in (
        ("not enough", ENOUGH),
        (f"https://musicbrainz.org/release/{catalogue.releases[2]['id']}", ROAD),
    ):
        type_into(review.album.search, text)
        click(review.album.search_button)
        settle(window)
        assert review.album.editions.model().index(0, 0).data() == f"{name[1]} – {name[0]}"
    click_on(review, "Not this")
    settle(window)
    assert statuses(window) == {"unknown": 5}


def test_albums_and_songs_are_one_queue_with_the_present_tags_beside_the_proposed(new_window, catalogue, music):
    rip(music / "1", ROAD, title="Song {number}x", album="Mixtape")
    tagged(music / "loose/old.mp3", title="Тихая река".encode("cp1251").decode("latin-1"), genre="Folk")
    click((window := looked_up(new_window, music)).bar.review_button)
    queue = opened(window, ReviewQueue)
    assert (queue.counter.text(), queue.album.present.text()) == ("1 of 2", "Mixtape")
    assert queue.album.proposed.text() == "Road · Zed Quill · 1994-05-23"
    assert [lines_of(queue.album.pairing, column)[0] for column in range(3)] == [
        "track1.mp3",
        "Song 1x",
        "1  Desert Run",
    ]
    press(queue, Qt.Key.Key_S)
    assert (queue.song.isVisible(), lines_of(queue.song.fields, 1)[-1]) == (True, "Folk")
    press(queue, Qt.Key.Key_B)
    assert queue.album.isVisible()


def test_another_album_that_fits_stands_next_to_the_first_and_outlasts_a_search(new_window, catalogue, music):
    catalogue.releases += [release(*TIDE, ALBUMS[TIDE], "x" * count, date=f"20{count:02}") for count in range(1, 16)]
    catalogue.releases.append(release("Bo Finch", "Namesake", ALBUMS[TIDE]))
    rip(music / "1", TIDE)
    click((window := looked_up(new_window, music)).bar.review_button)
    album = opened(window, ReviewQueue).album
    assert {"Namesake" in line for line in lines_of(album.editions)[:2]} == {True, False}
    type_into(album.search, "not enough")
    click(album.search_button)
    settle(window)
    names = lines_of(album.editions)
    assert names[0].startswith("NOT Enough") and {"Namesake – Bo Finch", "Low Tide – The Lanterns"} <= set(names)


def test_a_file_that_is_unticked_when_its_album_is_accepted_stays_in_review(new_window, catalogue, music):
    rip(music / "1", TIDE)
    click((window := looked_up(new_window, music)).bar.review_button)
    click(opened(window, ReviewQueue).accept_button)
    untick(opened(window, ConfirmDialog).groups, "track2.mp3")
    assert "track2.mp3" not in written_by(window, music)
    assert statuses(window) == {"correct": 4, "review": 1}
