"""The sidebar and the Overview: their counts agree with the buttons', and each leads to its files."""

from datetime import date

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtTest import QTest

from driving import (
    click,
    click_on,
    close,
    go_to,
    keys,
    lines_of,
    opened,
    said,
    select,
    settle,
    until,
    written_by,
)
from earmark.decide.upkeep.health import Problem
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.files.columns import FILE_COLUMN
from earmark.gui.files.kinds import Kind
from earmark.gui.sidebar.entries import new_since
from earmark.model.settings import Settings
from earmark.model.suggestions import Source
from sounds import encode
from sounds import music as piece
from workflows.helpers import tagged


def names_shown(window):
    return {row.path.name for row in window.files.shown()}


def numbers_of_ready(window):
    """As the sidebar, the Overview and the button give it."""
    window.going.overview.trigger()
    sidebar = next(line for line in lines_of(window.sidebar.places) if line.startswith("Ready"))
    return sidebar, window.overview.shares.links[Kind.READY].text(), window.bar.fix_button.text()


def test_the_counts_agree_through_typing_unticking_and_writing(showing, downloads):
    window = showing(downloads)
    assert numbers_of_ready(window) == ("Ready, 4", "Ready 4", "Fix all 4…")
    select(window, "audio (3).mp3")
    window.drafts.type(window.table.selected_rows(), {"title": ["Vanes"], "artist": ["Zed Quill"]})
    assert numbers_of_ready(window) == ("Ready, 5", "Ready 5", "Fix all 5…")
    assert "Needs a name, 0" in lines_of(window.sidebar.places)
    select(window, "junk.mp3")
    window.table.toggle_ticks()
    assert numbers_of_ready(window) == ("Ready, 5", "Ready 5", "Fix 4 of 5…")
    assert window.overview.sentence.text() == "2 of 7 files are in order. Fix all would mend 4 more."

    click(window.bar.fix_button)
    assert opened(window, ConfirmDialog).write_button.text() == "Write 4 files"
    assert len(written_by(window, downloads)) == 4
    assert numbers_of_ready(window) == ("Ready, 1", "Ready 1", "Fix 0 of 1…")


def test_fix_all_writes_only_what_is_shown_whatever_is_selected_and_save_also_what_is_hidden(showing, downloads):
    window = showing(downloads)
    select(window, "best.mp3")
    window.drafts.type(window.table.selected_rows(), {"genre": ["Folk"]})
    keys(window, "Ctrl+F", *"lanterns", "Ctrl+Return")  # before the search has had its pause
    assert "4 more are ready, but are not among these" in opened(window, ConfirmDialog).note.text()
    assert written_by(window, downloads) == {"turned.mp3"}

    keys(window, "Ctrl+S")
    assert written_by(window, downloads) == {"best.mp3"}
    window.toolbar.search.clear()
    until(lambda: len(names_shown(window)) == 7)
    select(window, "junk.mp3")
    click(window.bar.fix_button)
    assert len(written_by(window, downloads)) == 3


def test_the_folder_tree_is_walked_by_keyboard_and_its_counts_are_live(showing, music):
    for name in ("Albums/Maps/1.mp3", "Albums/Maps/2.mp3", "Albums 2/Ida - Salt.mp3", "Downloads/Bo - Tar.mp3"):
        tagged(music / name)
    places = (window := showing(music)).sidebar.places
    keys(window, "F6", "End", "Ctrl+End", "Up", "Right", "Down")
    assert lines_of(places)[-5:] == ["music, 4", "Albums, 2", "Albums 2, 1", "Downloads, 1", "Add a folder…"]
    assert (window.music.name.text(), names_shown(window)) == ("Albums", {"1.mp3", "2.mp3"})

    (music / "Albums/Maps").rename(music / "Downloads/Maps")
    window.commands.rescan.trigger()
    settle(window)
    assert lines_of(places)[-4:] == ["music, 4", "Albums 2, 1", "Downloads, 3", "Add a folder…"]
    assert window.music.name.text() == "All music"


def test_each_card_of_fix_all_leads_to_its_files(showing, downloads):
    window = showing(downloads)
    expected = {Source.NAME: {"Bo Finch - Thistledown.mp3"}, Source.SPELLING: {"plain.mp3", "turned.mp3"}}
    for source, names in expected.items():
        window.going.overview.trigger()
        assert window.overview.cards[source].title.text().startswith(f"{len(names)} ")
        click_on(window.overview.cards[source], "Show them")
        assert (window.table.isVisible(), names_shown(window)) == (True, names)


def test_every_finding_of_health_has_a_card_that_leads_to_its_files(showing, music, workspace):
    workspace.save(Settings(sources_off=("spelling",)))

    def album(name, *tracks):
        for number, own in enumerate(tracks, 1):
            usual = {"title": f"{name} song {number}", "artist": "Ada", "album": name, "tracknumber": str(number)}
            tagged(music / name / f"{name} {number}.mp3", **usual | own)

    album("Gaps", {}, {"tracknumber": "3"})
    album("Twice", {}, {"tracknumber": "1"})
    album("Mixed", {"date": "1990"}, {"date": "1995"})
    tagged(music / "Loose/future.mp3", title="Soon", artist="Bo", date="2999")
    tagged(music / "audio (3).mp3")
    tagged(music / "Loose/one.mp3", title="One", artist="Mötley Bo")
    tagged(music / "Loose/two.mp3", title="Two", artist="Motley Bö")
    whole = encode(half := music / "Loose/half.flac", piece(3), "flac").read_bytes()
    half.write_bytes(whole[: len(whole) // 2])
    window = showing(music)
    expected = {
        Problem.MISSING_TRACKS: {"Gaps 1.mp3", "Gaps 2.mp3"},
        Problem.REPEATED_TRACKS: {"Twice 1.mp3", "Twice 2.mp3"},
        Problem.MIXED_TAGS: {"Mixed 1.mp3", "Mixed 2.mp3"},
        Problem.NO_COVER: {f"{name} {number}.mp3" for name in ("Gaps", "Twice", "Mixed") for number in (1, 2)},
        Problem.IMPOSSIBLE_YEAR: {"future.mp3"},
        Problem.ARTIST_SPELLINGS: {"one.mp3", "two.mp3"},
        Kind.BROKEN: {"half.flac"},
        Kind.NAMELESS: {"audio (3).mp3"},
    }
    for kind, names in expected.items():
        window.going.health.trigger()
        card = window.overview.cards[kind]
        assert card.isVisible(), kind
        QTest.mouseClick(card, Qt.MouseButton.LeftButton)
        assert names_shown(window) == names, kind
    in_other_cards = {Problem.DAMAGED, Problem.CUT_SHORT, Problem.NO_NAME}
    assert set(Problem) - in_other_cards <= window.overview.cards.keys()

    go_to(window, Kind.BROKEN)
    click(window.music.remedies[Kind.BROKEN])
    assert window.duplicates.isVisible()


def test_the_next_day_shows_what_is_new_and_fixes_only_that(showing, new_window, downloads):
    close(showing(downloads))
    for number in range(10):
        tagged(downloads / f"Downloads/Ida Marsh - Tide {'abcdefghij'[number]}.mp3")
    window = new_window()
    assert window.overview.cards[Kind.NEW].title.text() == "10 new files"
    click_on(window.overview.cards[Kind.NEW], "Show them")
    settle(window)
    assert (len(lines_of(window.table, FILE_COLUMN)), window.bar.fix_button.text()) == (10, "Fix 10 of 14…")
    click(window.bar.fix_button)
    assert len(written_by(window, downloads)) == 10
    assert window.sidebar.places.last_seen == date.today()


def test_what_is_new_is_named_by_the_day_that_one_last_looked():
    friday = date(2027, 1, 8)
    names = [new_since(day and date(2027, 1, day), friday) for day in (None, 8, 7, 5, 1)]
    assert names == ["New", "New", "New since yesterday", "New since Tuesday", "New"]


def test_before_there_is_music_the_systems_music_folder_is_offered(new_window, downloads, monkeypatch):
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda _kind: str(downloads))
    click((window := new_window()).welcome.music_button)
    settle(window)
    assert (window.overview.isVisible(), len(window.files.rows)) == (True, 7)


def test_messages_and_progress_leave_the_list_where_it_is(showing, downloads):
    window = showing(downloads)

    def place():
        return window.table.mapTo(window, window.table.pos()), window.table.size()

    before = place()
    select(window, "junk.mp3")
    window.drafts.type(window.table.selected_rows(), {"genre": ["Folk"]})
    window.jobs.report("A long message. " * 30)
    window.commands.rescan.trigger()
    until(window.bar.activity.isVisible)
    until(window.bar.save_button.isVisible)
    assert (said(window)[:6], place()) == ("A long", before)


def test_the_overview_leaves_no_hidden_selection_for_a_command_to_act_on(showing, downloads):
    window = showing(downloads)
    select(window, "junk.mp3")
    window.going.overview.trigger()
    assert (window.selection.subjects().in_words, window.commands.collection.remove.isEnabled()) == (
        "all 7 files shown",
        False,
    )


def test_a_file_that_was_just_named_stays_in_sight_and_is_not_counted(showing, music):
    for number in (3, 4):
        tagged(music / f"audio ({number}).mp3")
    go_to(window := showing(music), Kind.NAMELESS)
    assert window.music.about.text().startswith("2 files")
    select(window, "audio (3).mp3")
    keys(window, "F6", *"Kelp", "Tab", *"Ada", "Return")
    until(lambda: window.music.about.text().startswith("1 left of 2"))
    assert (len(names_shown(window)), window.files.counts[Kind.NAMELESS]) == (2, 1)
