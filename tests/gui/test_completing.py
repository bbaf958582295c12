"""Complete in the window: the toolbar, the cards, the preview, Stop, the chooser and the settings."""

import threading

import pytest
from PySide6.QtCore import Qt

from driving import answer, click, click_on, lines_of, opened, press, row_of, said, select, settle, untick, until
from earmark.decide.upkeep.health import Problem
from earmark.gui.completing.cover_chooser import CoverChooser
from earmark.gui.completing.dialog import CompleteDialog
from earmark.gui.completing.preview import CompletionPreview
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.dialogs.outcomes import OutcomesDialog
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.model.completion import Lack
from earmark.model.suggestions import COMPLETIONS, Source
from earmark.tags.reading import read_cover
from online.mock_catalogue import ALBUMS, performing, related, tracks_of, votes
from online.mock_lrclib import record
from tags import builders
from workflows.completion.albums import ROAD, TIDE, album, colours, picture, seen_in, values
from workflows.helpers import contents

TITLES = list(ALBUMS[TIDE])


@pytest.fixture
def paths(catalogue, music):
    """An album that the services know all about."""
    listed = catalogue.releases[0]
    listed["genres"] = votes(folk=2)
    for track in tracks_of(listed):
        track["recording"]["relations"] = [performing(track["title"], related("composer", "Anton Vessel"))]
    catalogue.lrclib.records = [record(title, seconds, f"<b>{title}") for title, seconds in ALBUMS[TIDE].items()]
    catalogue.covers = {listed["id"]: picture("red").data, listed["release-group"]["id"]: picture("blue", 400).data}
    return album(music / "Low Tide", listed)


@pytest.fixture
def window(paths, showing, music):
    return showing(music)


def asking_for(window, *kinds):
    click(window.toolbar.complete_button)
    dialog = opened(window, CompleteDialog)
    for kind, box in dialog.boxes.items():
        box.setChecked(kind in kinds)
    return dialog


def previewed(window, dialog):
    """It opens by itself only if the dialog is the active window."""
    click(dialog.go)
    settle(window)
    if not window.findChildren(CompletionPreview):
        click(dialog.go)
    return opened(window, CompletionPreview)


def previewed_with_the_groups_cover(window):
    """The person takes it in place of the release's, for the first album."""
    click((preview := previewed(window, asking_for(window, Source.COVERS))).other_covers)
    chooser = opened(window, CoverChooser)
    settle(window)
    click(chooser.ask_button)
    settle(window)
    chooser.list.setCurrentRow(1)
    click_on(chooser, "Use this cover")
    return preview


def write(window, preview):
    click(preview.write_button)
    settle(window)


def test_no_service_is_ticked_or_asked_until_the_person_does_and_each_is_named(window, catalogue):
    click(window.toolbar.complete_button)
    dialog = opened(window, CompleteDialog)
    assert dialog.wish.kinds == {Source.LOUDNESS}
    services = ("Cover Art Archive is sent", "MusicBrainz is sent", "MusicBrainz is sent", "LRCLIB is sent", "Nothing")
    assert all(name in box.accessibleDescription() for name, box in zip(services, dialog.boxes.values(), strict=True))
    write(window, previewed(window, dialog))
    assert catalogue.requests == catalogue.cover_requests == catalogue.lrclib.requests == []
    assert window.files.counts[Lack.LOUDNESS] == 0


def test_all_kinds_are_one_preview_and_one_batch_and_stay_ticked(window, paths, music):
    before = contents(music)
    (dialog := asking_for(window, *COMPLETIONS)).lrc.setChecked(True)
    preview = previewed(window, dialog)
    assert [group.key for group in preview.groups.groups] == list(COMPLETIONS)
    assert "CC BY-NC-SA" in preview.note.text() and contents(music) == before
    preview.groups.selectRow(1)
    assert preview.lyrics.toPlainText() == "<b>Harbour Lights" and preview.write_button.text() == "Write 10 files"
    write(window, preview)
    assert (colours(paths), values(paths, "genre"), values(paths, "work")) == (["red"] * 5, ["Folk"] * 5, TITLES)
    assert len(list(music.rglob("*.lrc"))) == 5 and said(window) == "Wrote 10 files."
    assert [window.files.counts[lack] for lack in Lack] == [0] * 5
    click(window.toolbar.complete_button)
    again = opened(window, CompleteDialog)
    assert again.wish == (set(COMPLETIONS), False, True)
    again.close()
    window.commands.writing.undo.trigger()
    answer(window, "Undo")
    settle(window)
    assert contents(music) == before and window.files.counts[Lack.GENRE] == 5


def test_a_kind_that_is_unticked_in_the_preview_makes_no_file(window, paths, music):
    (dialog := asking_for(window, Source.GENRES, Source.LYRICS)).lrc.setChecked(True)
    untick((preview := previewed(window, dialog)).groups, "Lyrics")
    write(window, preview)
    assert (values(paths, "genre"), values(paths, "lyrics"), list(music.rglob("*.lrc"))) == (["Folk"] * 5, [""] * 5, [])


def test_a_card_counts_what_is_lacking_and_asks_for_only_that(window, paths):
    window.going.overview.trigger()
    settle(window)
    card = window.overview.cards[Lack.CREDITS]
    assert card.title.text() == "5 without credits"
    card.links[0].click()
    dialog = opened(window, CompleteDialog)
    assert dialog.wish.kinds == {Source.CREDITS}
    write(window, previewed(window, dialog))
    assert values(paths, "composer") == ["Anton Vessel"] * 5 and not card.isVisible()
    assert window.stored.settings.complete_with == ("loudness",)


def test_it_acts_on_the_selection_and_leaves_what_is_being_typed(window, paths):
    window.drafts.type([row_of(window, "1.mp3")], {"genre": ["Mine"]})
    select(window, "1.mp3", "2.mp3")
    write(window, previewed(window, asking_for(window, Source.GENRES)))
    assert values(paths, "genre") == ["", "Folk", "", "", ""]
    assert row_of(window, "1.mp3").shown["genre"] == ["Mine"]


def test_stop_offers_what_was_found_and_the_next_run_goes_on(window, paths, catalogue):
    go_on, lrclib = threading.Event(), catalogue.lrclib
    lrclib.status_for = lambda query: 200 if query["track_name"] != TITLES[2] or go_on.wait(60) else 500
    click((dialog := asking_for(window, Source.LYRICS)).go)
    until(lambda: len(lrclib.requests) == 3 and dialog.activity.is_busy)
    click(window.toolbar.complete_button)
    assert window.findChildren(CompleteDialog) == [dialog]
    press(dialog, Qt.Key.Key_Escape)
    settle(window)
    go_on.set()
    assert "2 files" in dialog.outcome.text() and "stopped early" in dialog.outcome.text()
    write(window, previewed(window, dialog))
    write(window, previewed(window, asking_for(window, Source.LYRICS)))
    assert all(values(paths, "lyrics")) and len(lrclib.requests) == 6


def test_a_failure_is_said_with_each_file_that_it_cost(window, catalogue):
    catalogue.lrclib.status_for = lambda _query: 503
    click((dialog := asking_for(window, Source.LYRICS)).go)
    settle(window)
    assert "It failed for 5 files. Lyrics: LRCLIB is busy" in dialog.outcome.text()
    click(dialog.not_added)
    assert lines_of(opened(window, OutcomesDialog).files) == [f"{number}.mp3" for number in range(1, 6)]


def test_the_chooser_shows_each_cover_with_its_size_and_asks_the_archive_only_on_request(window, paths, catalogue):
    builders.write(paths[4], {}, picture("green", 200))
    (paths[0].parent / "back.png").write_bytes(picture("green", 250, "PNG").data)
    select(window, "1.mp3", "2.mp3")
    window.commands.completing.find_cover.trigger()
    chooser = opened(window, CoverChooser)
    settle(window)
    assert len(chooser.pictures) == 2 and catalogue.cover_requests == []
    click(chooser.ask_button)
    settle(window)
    sizes = [line.partition(",")[0] for line in lines_of(chooser.list)]
    assert sizes == ["200 × 200 JPEG", "250 × 250 PNG", "300 × 300 JPEG", "400 × 400 JPEG"]
    chooser.list.setCurrentRow(3)
    click(chooser.use_button)
    settle(window)
    window.commands.writing.save.trigger()
    write(window, opened(window, ConfirmDialog))
    assert colours(paths) == ["blue", "blue", None, None, "green"]


def test_the_settings_say_where_and_how_large_and_the_preview_can_take_another_cover(window, paths):
    window.commands.settings.trigger()
    settings = opened(window, SettingsDialog)
    settings.cover_place.setCurrentText("In both")
    settings.cover_size.setValue(350)
    click(settings.save_button)
    settle(window)
    preview = previewed_with_the_groups_cover(window)
    assert "350 × 350" in lines_of(preview.groups)[1]
    write(window, preview)
    written = [(paths[0].parent / "cover.jpg").read_bytes(), *(read_cover(path).data for path in paths)]
    assert set(map(seen_in, written)) == {("blue", 350)}


def test_a_cover_is_chosen_for_one_album_at_a_time(paths, catalogue, showing, music):
    others = album(music / "Road", catalogue.releases[2], ROAD)
    catalogue.covers[catalogue.releases[2]["id"]] = picture("red").data
    (window := showing(music)).table.selectAll()
    settle(window)
    window.commands.completing.find_cover.trigger()
    settle(window)
    assert "one album" in said(window) and not window.findChildren(CoverChooser)
    preview = previewed_with_the_groups_cover(window)
    write(window, preview)
    assert (colours(paths), colours(others)) == (["blue"] * 5, ["red"] * 5)


def test_a_cover_in_the_folder_alone_takes_its_card_away_until_it_is_undone(paths, earmark, showing, music):
    earmark("settings", "cover_place=file")
    window = showing(music)
    write(window, previewed(window, asking_for(window, Source.COVERS)))
    assert window.files.counts[Problem.NO_COVER] == 0 and colours(paths) == [None] * 5
    window.commands.writing.undo.trigger()
    answer(window, "Undo")
    settle(window)
    assert window.files.counts[Problem.NO_COVER] == 5


def test_copied_tags_leave_the_loudness_behind(paths, showing, music):
    builders.write(paths[0], {"genre": ["Folk"], "replaygain_track_gain": ["-3 dB"]})
    window = showing(music)
    for name, command in (("1.mp3", window.commands.editor.copy_tags), ("2.mp3", window.commands.editor.paste_tags)):
        select(window, name)
        command.trigger()
    shown = row_of(window, "2.mp3").shown
    assert shown["genre"] == ["Folk"] and "replaygain_track_gain" not in shown
