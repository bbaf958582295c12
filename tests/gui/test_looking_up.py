"""The lookup on MusicBrainz behind the window: its order, Stop, a restart, a busy service, and its settings."""

import threading
from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QMessageBox

from driving import click, drop, opened, said, settle, statuses, type_into, written_by
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.lookup.online_dialog import OnlineDialog
from earmark.gui.parts import activity
from earmark.gui.running.jobs import Lane
from earmark.model.suggestions import Source
from earmark.tags.reading import read_tags
from earmark.workflows.lookup import session
from online.mock_catalogue import ALBUMS, release, rip, single

TIDE, ENOUGH, ROAD = ALBUMS


@pytest.fixture
def agreed(earmark, catalogue):
    earmark("settings", "album_lookup=true")


def looked_up(window):
    click(window.toolbar.look_up_button)
    settle(window)
    return window


def with_music(new_window, music):
    drop(window := new_window(), music)
    settle(window)
    return window


def found(window):
    return window.files.counts[Source.MUSICBRAINZ]


def group_of(catalogue, number):
    return catalogue.releases[number]["release-group"]["id"]


def groups_asked(catalogue):
    return [each["release-group"] for each in catalogue.requests if "release-group" in each]


@pytest.fixture
def held_up(new_window, agreed, catalogue, music, qtbot):
    """A window whose lookup has found the first of three albums, and waits for an answer about the second."""
    for number, album in enumerate(ALBUMS):
        rip(music / f"{number}" / " - ".join(album), album)
    go_on = threading.Event()
    catalogue.refuses = lambda query: query.get("release-group") == group_of(catalogue, 1) and not go_on.wait(60)
    click((window := with_music(new_window, music)).toolbar.look_up_button)
    qtbot.waitUntil(lambda: len(groups_asked(catalogue)) == 2, timeout=30_000)
    yield window, go_on
    go_on.set()


def test_a_lookup_shows_its_progress_and_goes_on_after_a_restart(held_up, new_window, catalogue, qtbot):
    window, go_on = held_up
    qtbot.waitUntil(lambda: window.bar.activity.text.text().startswith("Looking up: 5 of 15"))
    window.close()
    qtbot.waitUntil(lambda: not window.isVisible(), timeout=30_000)
    go_on.set()
    settle(again := new_window())
    assert (found(again), said(again)) == (15, "2 albums are sure.")
    assert groups_asked(catalogue).count(group_of(catalogue, 0)) == 1


def test_the_time_left_goes_by_the_pace_of_many_files_and_not_by_the_last_wait(window, qtbot, monkeypatch):
    clock, go_on = SimpleNamespace(now=0), threading.Event()
    monkeypatch.setattr(activity, "time", SimpleNamespace(monotonic=lambda: clock.now))
    job = window.jobs.fetch(lambda *_: go_on.wait(60), lambda _: None, window, "Looking up")
    shown = window.bar.activity.text.text
    for clock.now, done in [(0, 10), (30, 69), (60, 70)]:
        job.done, job.total = done, 670
        qtbot.waitUntil(lambda done=done: shown().startswith(f"Looking up: {done} of"))
    text = shown()
    go_on.set()
    assert text == "Looking up: 70 of 670 · 10 min left"


def test_after_stop_it_waits_to_be_asked_again(held_up, new_window, qtbot):
    window, go_on = held_up
    click(window.bar.activity.stop_button)
    settle(window)
    assert said(window) == "Stopped. Look up again to go on from here."
    go_on.set()
    window.close()
    settle(again := new_window())
    assert found(again) == 5
    assert found(looked_up(again)) == 15


def test_other_jobs_do_not_wait_for_a_lookup(held_up, qtbot):
    window, _ = held_up
    done = []
    window.keeper.run(lambda _collection: None, done.append, lane=Lane.ASKED)
    qtbot.waitUntil(lambda: bool(done))
    assert window.jobs.is_busy(Lane.LOOKUP)


def test_what_is_on_the_screen_is_asked_first(new_window, agreed, catalogue, music):
    rip(music / "1/Low Tide", TIDE)
    rip(music / "2/Road", ROAD)
    window = with_music(new_window, music)
    everything = list(window.files.rows)
    window.navigation.search("Road")
    settle(window)
    window.commands.lookup.background.start(lambda each: each.questions.add(everything, are_chosen=False))
    settle(window)
    assert groups_asked(catalogue) == [group_of(catalogue, 2), group_of(catalogue, 0)]


def test_what_stays_open_is_listed_and_asked_again_later(new_window, agreed, catalogue, music):
    rip(music / "Low Tide", TIDE)
    path = single(music / "a.mp3", "Dust", 23, title="Dust", artist="Zed Quill")
    catalogue.refuses = lambda query: "query" in query
    window = looked_up(with_music(new_window, music))
    assert said(window).startswith("1 album is sure. 1 file is still open, and will be asked about again later.")
    assert [note.path for note in window.bar.report.notes] == [path]
    catalogue.refuses, retry = lambda _query: False, window.commands.lookup.background.retry
    assert retry.isActive()
    retry.timeout.emit()
    settle(window)
    assert (said(window), retry.isActive()) == ("1 single song is sure.", False)
    click(window.bar.fix_button)
    assert "a.mp3" in written_by(window, music)
    assert (read_tags(path).tags["date"], statuses(window)) == (["1994"], {"correct": 6})


def test_a_well_tagged_song_in_doubt_goes_to_review_only_if_it_was_selected(new_window, agreed, music):
    single(music / "a.mp3", "Dust", 28, title="Dust", artist="Zed Quill")
    window = looked_up(with_music(new_window, music))
    assert window.files.counts[Kind.REVIEW] == 0
    window.views.select_all.trigger()
    assert looked_up(window).files.counts[Kind.REVIEW] == 1


def test_new_preferences_change_the_albums_that_wait(new_window, agreed, catalogue, music):
    catalogue.releases.append(release(*TIDE, ALBUMS[TIDE], "US", country="US", date="1999"))
    rip(music / "Low Tide", TIDE)
    window = looked_up(with_music(new_window, music))
    window.commands.settings.trigger()
    dialog = opened(window, SettingsDialog)
    type_into(dialog.countries, "jp, us")
    dialog.save_button.click()
    settle(window)
    assert window.stored.settings.countries == ("JP", "US")
    assert {row.verdict.changes["date"].new[0] for row in window.files.rows.values()} == {"1999"}


def test_a_country_that_is_no_code_is_named_and_nothing_is_saved(window):
    window.commands.settings.trigger()
    dialog = opened(window, SettingsDialog)
    type_into(dialog.countries, "GB, Narnia")
    dialog.save_button.click()
    assert opened(window, QMessageBox).text().startswith("“Narnia” is no country's code.")
    assert (dialog.isVisible(), window.stored.settings.countries) == (True, ())


def test_a_copy_that_came_with_a_key_asks_for_none(window, monkeypatch):
    monkeypatch.delenv("EARMARK_ACOUSTID_KEY", raising=False)
    monkeypatch.setattr(session, "built_in_acoustid_key", lambda: "distributors")
    window.commands.unknown.online.trigger()
    dialog = opened(window, OnlineDialog)
    assert (dialog.key.text(), dialog.key.placeholderText()) == ("", "Not needed: Earmark has one")
    assert dialog.go.isEnabled()
