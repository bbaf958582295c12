import shutil

from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.review.dialog import ReviewDialog
from earmark.gui.tools.duplicates import DuplicatesDialog
from earmark.gui.tools.health import HealthDialog
from earmark.gui.tools.tracklist import TracklistDialog
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from driving import (
    answer,
    click,
    click_on,
    drop,
    listed,
    opened,
    paths_in,
    pick,
    press,
    select,
    settle,
    type_into,
    until,
)
from earmark.gui.library.dialog import LibraryDialog
from earmark.gui.parts.controls import Dialog
from earmark.gui.tools.listen import ListenDialog
from earmark.gui.tools.organise import OrganiseDialog
from earmark.gui.tools.similar import SimilarDialog
from earmark.tags.reading import read_tags
from earmark_engine.audio import microphone
from sounds import capture_of, encode, mix, music
from workflows.helpers import SONG_S, song


def test_duplicates_share_tags_and_the_rest_goes_to_the_trash(window, messy, trash):
    drop(window, encode(messy / "copy.flac", music(9, 32), "flac"))
    settle(window)
    select(window, "copy.flac", "Огни.mp3", "track01.mp3")
    window.commands.tools.duplicates.trigger()
    dialog = opened(window, DuplicatesDialog)
    settle(window)
    assert [group.keep.path.name for group in dialog.groups] == ["copy.flac"]
    click(dialog.share_button)
    click(opened(window, ConfirmDialog).write_button)
    settle(window)
    assert read_tags(messy / "copy.flac").tags["title"] == ["Огни"]
    dialog.copies.selectRow(1)
    click(dialog.keep_button)
    click(dialog.trash_button)
    answer(window, "Move to trash")
    settle(window)
    assert [path.name for path in trash.iterdir()] == ["copy.flac"]
    assert messy / "copy.flac" not in paths_in(window)


def test_an_album_held_twice_is_one_row_and_a_track_on_another_album_is_apart(taught, new_window, tmp_path, trash):
    for folder, album, numbers in (("a", "Maps", (1, 2)), ("b", "Maps", (1, 2)), ("c", "Hits", (3, 4, 1))):
        for place, number in enumerate(numbers, 1):
            tags = {"title": f"Song {number}", "artist": "Ada", "album": album, "tracknumber": str(place)}
            song(tmp_path / f"all/{folder}/{place}.mp3", number, **tags)
    drop(window := new_window(), tmp_path / "all")
    settle(window)
    window.commands.tools.duplicates.trigger()
    dialog = opened(window, DuplicatesDialog)
    settle(window)
    assert (len(dialog.lines.items), len(dialog.apart.items)) == (1, 1)
    click(dialog.trash_button)
    answer(window, "Move to trash")
    settle(window)
    assert sorted(path.parent.name for path in paths_in(window)) == [*"aaccc"]


def test_a_track_that_its_album_needs_is_left_alone_and_says_why(new_window, tmp_path, trash):
    for number in (1, 2):
        song(tmp_path / f"all/Maps/{number}.mp3", number, title=f"Song {number}", album="Maps", tracknumber=str(number))
    (tmp_path / "all/Downloads").mkdir()
    encode(tmp_path / "all/Downloads/1.flac", music(1, SONG_S), "flac")
    drop(window := new_window(), tmp_path / "all")
    settle(window)
    window.commands.tools.duplicates.trigger()
    dialog = opened(window, DuplicatesDialog)
    settle(window)
    cells = [dialog.apart.model().index(0, column).data() for column in (1, 2)]
    assert (dialog.lines.items, cells) == ([], ["An album needs its own track", "Downloads · Maps"])


def test_a_line_of_the_health_report_leads_to_its_tool(new_window, tmp_path):
    for number in (1, 2):
        song(tmp_path / f"all/{number}.mp3", number, artist="Ada", album="Maps", tracknumber=str(number))
    whole = encode(half := tmp_path / "half.flac", music(3), "flac").read_bytes()
    half.write_bytes(whole[: len(whole) // 2])
    drop(window := new_window(), tmp_path / "all", half)
    settle(window)
    window.commands.tools.health.trigger()
    dialog = opened(window, HealthDialog)
    settle(window)
    assert [each.problem for each in dialog.findings.items] == ["cut_short", "no_cover", "no_name", "no_name"]
    dialog.findings.selectRow(0)
    click(dialog.mend_button)
    assert opened(window, DuplicatesDialog).isVisible()
    settle(window)


def test_organising_previews_moves_the_rows_and_is_undone(window, messy, tmp_path):
    window.commands.tools.organise.trigger()
    answer(window, "Use the old tags")
    dialog = opened(window, OrganiseDialog)
    type_into(dialog.pattern, "{nonsense}")
    until(lambda: "nonsense" in dialog.summary.text())
    assert not dialog.move_button.isEnabled()
    type_into(dialog.pattern, "{year}/{title}")
    type_into(dialog.folder, str(tmp_path / "to"))
    until(dialog.move_button.isEnabled)
    assert dialog.summary.text().startswith("1 to go, 11 to stay")
    click(dialog.move_button)
    settle(window)
    assert listed(window, "Огни.mp3").path == tmp_path / "to/2016/Огни.mp3"
    click(window.banner_undo)
    answer(window, "Undo")
    settle(window)
    assert listed(window, "Огни.mp3").path == messy / "Огни.mp3"


def test_a_dropped_mix_offers_its_track_list_and_is_settled_without_a_write(taught, new_window, tmp_path):
    drop(window := new_window(), encode(tmp_path / "mix.mp3", mix()))
    settle(window)
    click(window.review_button)
    review = opened(window, ReviewDialog)
    assert not review.fields.isVisible() and not window.fix_button.isEnabled()
    press(review, Qt.Key.Key_T)
    dialog = opened(window, TracklistDialog)
    settle(window)
    assert [slot.text("title") for _, slot in dialog.slots.items] == ["Northern Road", "Low Tide", "", "Paper Lanterns"]
    click(dialog.cue_button)
    pick(window, tmp_path / "mix.cue")
    settle(window)
    assert "TRACK 04" in (tmp_path / "mix.cue").read_text()
    before = (tmp_path / "mix.mp3").read_bytes()
    dialog.close()
    press(review, Qt.Key.Key_A)
    settle(window)
    assert (listed(window, "mix.mp3").status, (tmp_path / "mix.mp3").read_bytes()) == ("unknown", before)


def test_a_watched_folders_arrivals_wait_for_confirmation(taught, new_window, messy, tmp_path):
    (inbox := tmp_path / "inbox").mkdir()
    tools = (window := new_window()).commands.tools
    tools.watch.trigger()
    pick(window, inbox)
    until(tools.watch_banner.isVisible)
    shutil.copy(messy / "deja vu.mp3", inbox)
    until(lambda: window.fix_button.text() == "Fix all 1")
    assert (inbox / "deja vu.mp3").read_bytes() == (messy / "deja vu.mp3").read_bytes()
    click_on(tools.watch_banner, "Stop watching")
    settle(window)
    assert not tools.watch_banner.isVisible()


def test_what_is_playing(taught, new_window, monkeypatch):
    monkeypatch.setattr(microphone, "microphone", capture_of(music(3, 32)))
    (window := new_window()).commands.tools.listen.trigger()
    dialog = opened(window, ListenDialog)
    settle(window)
    assert dialog.answer.text() == "First Frost – The Sine Waves"


def test_a_flag_set_in_the_library_filters_the_list(window):
    click(window.library_button)
    library = opened(window, LibraryDialog)
    type_into(library.search, "night shift")
    until(lambda: len(library.references.items) == 1)
    library.references.selectRow(0)
    click(library.flag_button)
    type_into(opened(library, Dialog).findChild(QLineEdit), "embargo")
    click_on(opened(library, Dialog), "Save")
    settle(window)
    window.commands.tools.flagged.trigger()
    files = window.files
    assert [(each.verdict.path.name, each.verdict.flags) for each in files.rows_at(range(files.rowCount()))] == [
        ("radio edit.mp3", ["embargo"])
    ]


def test_sounds_like_says_in_place_why_a_file_cannot_be_heard(new_window, tmp_path):
    (path := tmp_path / "notes.mp3").write_text("some words")
    (dialog := SimilarDialog(window := new_window(), window.jobs, path)).open()
    settle(window)
    assert dialog.note.text() == "▲ This is text, not audio"
