import shutil

from decide.records import SONG
from driving import answer, click, click_on, drop, listed, opened, settle
from earmark.gui.files.kinds import Kind
from earmark.gui.library.corrections import CorrectionsDialog
from earmark.gui.library.dialog import LibraryDialog
from earmark.gui.lookup.guess_dialog import HintsDialog
from earmark.model.settings import Settings
from earmark.workflows.workspace import Workspace
from workflows.helpers import song


def test_a_music_folder_dropped_on_an_empty_library_heals_itself(new_window, demo_files, messy):
    shutil.copytree(demo_files[0], messy / "albums")
    drop(window := new_window(), messy)
    settle(window)
    assert window.bar.fix_button.text() == "Fix all 6…"
    assert window.overview.sentence.text() == "13 of 25 files are in order. Fix all would mend 6 more."


def test_a_reference_is_corrected_from_a_better_file_and_its_folder_dropped(new_window, music, tmp_path):
    (window := new_window()).librarian.learn([song(tmp_path / "junk/a.mp3", title="salt (www.example.com)").parent])
    settle(window)
    drop(window, song(music / "a.mp3", **SONG))
    settle(window)
    window.going.overview.trigger()
    click_on(window.overview.cards[Kind.BETTER_THAN_KNOWN], "Learn them")
    click(opened(window, CorrectionsDialog).go)
    settle(window)
    assert listed(window, "a.mp3").best.tags["title"] == ["Harbour Lights"]
    assert not window.overview.cards[Kind.BETTER_THAN_KNOWN].isVisible()
    window.commands.library.open.trigger()
    dialog = opened(window, LibraryDialog)
    settle(window)
    dialog.tabs.setCurrentWidget(dialog.folders)
    dialog.folders.selectRow(0)
    click_on(dialog, "Remove")
    answer(dialog, "Remove")
    settle(window)
    assert (dialog.folders.items, dialog.references.items) == ([], [])


def test_a_guess_can_be_taken_back(new_window, music, home):
    with Workspace(home) as workspace:
        workspace.save(Settings(sources_off=("name",)))
    drop(window := new_window(), song(music / "Ada - Tune.mp3"))
    settle(window)
    window.commands.unknown.guess.trigger()
    click(opened(window, HintsDialog).go)
    settle(window)
    assert listed(window, "Ada - Tune.mp3").status == "review"
    window.commands.unknown.take_back.trigger()
    settle(window)
    assert listed(window, "Ada - Tune.mp3").status == "unknown"
