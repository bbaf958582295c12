"""Needs a name, as a queue: listening, typing with completion, and Enter."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from driving import click, click_on, keys, lines_of, opened, pause, settle, written_by
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.naming.queue import NamingQueue
from earmark.tags.reading import read_tags
from workflows.helpers import song, tagged


def naming(window):
    window.going.overview.trigger()
    click_on(window.overview.cards[Kind.NAMELESS], "Name them")
    return opened(window, NamingQueue)


def test_five_files_are_named_by_ear_without_the_mouse_and_written_as_one_batch(sound, showing, music):
    tagged(music / "known/a.mp3", title="Kelp", artist="The Lanterns", album="Low Tide")
    paths = [song(music / f"Downloads/audio ({number}).mp3", number) for number in range(1, 6)]
    queue = naming(window := showing(music))
    played = []
    for number, (title, artist) in enumerate([("One", "lant"), ("Two", "Zed Quill"), ("Three", "zed")], 1):
        played.append(window.player.path)
        assert queue.counter.text() == f"{number} of 5"
        keys(queue, *title, "Return", *artist)
        if artist.islower():
            popup = queue.boxes["artist"].completer().popup()
            assert len(lines_of(popup)) == 1
            for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
                QTest.keyClick(popup, key)
            pause(0.05)
        else:
            keys(queue, "Return")
    for title in ("Four", "Five"):
        played.append(window.player.path)
        keys(queue, *title, "Tab", *"Bo", "Return")

    assert (played, len(written_by(window, music)), window.player.path) == (paths, 5, None)
    assert [read_tags(path).tags["artist"][0] for path in paths] == [
        "The Lanterns",
        "Zed Quill",
        "Zed Quill",
        "Bo",
        "Bo",
    ]
    assert (window.files.counts[Kind.NAMELESS], window.stored.undoable_batch.files) == (0, 5)


def test_what_is_known_is_filled_in_skipping_keeps_nothing_and_closing_loses_nothing(showing, music):
    tagged(music / "1.mp3", title="Track 01", artist="Ada")
    tagged(music / "b/2.mp3", title="Salt")
    queue = naming(window := showing(music))
    assert [box.text() for box in queue.boxes.values()] == ["", "Ada", ""]
    keys(queue, *"Wrong")
    click(queue.skip_button)
    keys(queue, *"Bo", "Escape")
    opened(window, ConfirmDialog).close()
    settle(window)
    assert [row.to_be for row in window.files.of_kind(Kind.EDITED)] == [{"title": ["Salt"], "artist": ["Bo"]}]
