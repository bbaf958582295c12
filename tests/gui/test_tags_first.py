import threading

import pytest

from driving import click, drop, listed, opened, paths_in, select, settle, statuses, until
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.running.jobs import Job, Lane
from earmark.model.verdict import Status
from earmark.workflows.collection import listening
from workflows.helpers import song


@pytest.fixture
def held(taught, new_window, tmp_path):
    """A window with three files dropped on it while its ears are busy, and what frees them."""
    (music := tmp_path / "music").mkdir(exist_ok=True)
    song(music / "a fine.mp3", 40, title="Harbour Lights", artist="Ida", album="Coast", tracknumber="1")
    song(music / "b bare.mp3", 0)
    song(music / "c junk.mp3", 1, title="www.example.com")
    window, free = new_window(), threading.Event()
    window.views.grid.trigger()
    window.jobs.start(Job(lambda *_: [free.wait(60)], lambda _: None, lane=Lane.HEAR))
    drop(window, music)
    until(lambda: statuses(window)[Status.WAITING] == 3 and window.table.isVisible())
    yield window, free.set
    free.set()


def test_files_are_listed_and_can_be_saved_before_they_are_heard(held):
    window, go_on = held
    assert listed(window, "a fine.mp3").tags["title"] == ["Harbour Lights"]
    select(window, "a fine.mp3")
    window.drafts.type(window.table.selected_rows(), {"artist": ["Ida Lind"]})
    until(window.bar.fix_button.isEnabled)
    click(window.bar.fix_button)
    click(opened(window, ConfirmDialog).write_button)
    until(lambda: listed(window, "a fine.mp3").tags["artist"] == ["Ida Lind"])
    assert listed(window, "a fine.mp3").status == "waiting"
    go_on()
    settle(window)
    assert statuses(window) == {"review": 2, "correct": 1}  # the two are shorter than their references
    assert window.files.counts[Kind.UNHEARD] == 0


def test_files_that_need_help_get_their_status_first_and_one_taken_off_the_list_stays_off(held, monkeypatch):
    window, go_on = held
    order, in_workers = [], listening.in_workers
    monkeypatch.setattr(
        listening, "in_workers", lambda task, calls, *more: order.extend(calls) or in_workers(task, calls, *more)
    )
    select(window, "c junk.mp3")
    window.commands.collection.remove.trigger()
    until(lambda: len(window.files.rows) == 2)
    go_on()
    window.commands.rescan.trigger()
    settle(window)
    assert [path.stem for path, _ in order[:2]] == ["b bare", "a fine"]
    assert [path.stem for path in paths_in(window)] == ["a fine", "b bare"]
