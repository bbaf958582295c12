"""Tidy, the bulk tools and Organise: which files they act on, which values they go by, and their ticks."""

import pytest

from driving import (
    answer,
    click,
    keys,
    lines_of,
    opened,
    row_of,
    select,
    settle,
    type_into,
    untick,
    until,
    written_by,
)
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.editing.bulk import BulkDialog
from earmark.gui.editing.tidy import TidyDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.tools.organise import OrganiseDialog
from workflows.helpers import contents, tagged


def previewed(window, command, kind):
    command.trigger()
    until((dialog := opened(window, kind)).summary.text)
    return dialog


def edited(window):
    return {row.path.name: row.draft for row in window.files.of_kind(Kind.EDITED)}


def planned(window, pattern):
    dialog = opened(window, OrganiseDialog)
    type_into(dialog.pattern, pattern)
    until(dialog.move_button.isEnabled)
    return dialog


@pytest.fixture
def junk(music):
    for name in ("Salt", "Tar", "Rope"):
        tagged(music / f"{name}.mp3", title=f"{name} (Official Video)", artist="Ada_Lind_Trio")
    return music


def test_with_one_file_selected_a_tool_acts_on_that_one_and_with_none_on_what_is_shown(showing, junk):
    select(window := showing(junk), "Tar.mp3")
    dialog = previewed(window, window.commands.editor.tidy, TidyDialog)
    assert dialog.summary.text().startswith("Of the 1 selected file, 1 would change.")
    click(dialog.go)
    assert list(edited(window)) == ["Tar.mp3"]

    keys(window, "Escape", "Ctrl+F", *"rope")
    dialog = previewed(window, window.commands.editor.tools["rename"], BulkDialog)
    assert dialog.summary.text().startswith("Of the 1 file shown")


def test_a_row_or_a_group_of_a_preview_can_be_unticked(showing, junk):
    dialog = previewed(window := showing(junk), window.commands.editor.tidy, TidyDialog)
    untick(dialog.preview, "Underscores")
    untick(dialog.preview, "Tar (Official")
    assert dialog.summary.text().startswith("Of all 3 files shown, 2 would change.")
    click(dialog.go)
    values = {name: draft.values for name, draft in edited(window).items()}
    assert values == {"Salt.mp3": {"title": ["Salt"]}, "Rope.mp3": {"title": ["Rope"]}}


def test_renaming_goes_by_the_values_on_screen_and_leaves_doubtful_ones_unticked(window):
    select(window, "track02.mp3", "radio edit.mp3", "Огни.mp3")
    window.drafts.type([row_of(window, "Огни.mp3")], {"title": ["Lights"]})
    dialog = previewed(window, window.commands.editor.tools["rename"], BulkDialog)
    rows = [line for line in lines_of(dialog.preview) if "→" in line]
    assert rows == ["track02.mp3 → 02 Low Tide.mp3", "Огни.mp3 → 02 Lights.mp3", "radio edit.mp3 → 03 Night Shift.mp3"]
    click(dialog.go)
    assert {draft.name for draft in edited(window).values()} == {"02 Low Tide.mp3", "02 Lights.mp3"}


def test_organise_leaves_what_is_unticked_with_its_lyrics_and_follows_later_typing(showing, music):
    for name in ("Salt", "Tar"):
        tagged(music / f"in/{name}.mp3", title=name, artist="Ada")
        (music / f"in/{name}.lrc").write_text(name)
    (window := showing(music)).commands.tools.organise.trigger()
    type_into(opened(window, OrganiseDialog).folder, str(music))
    dialog = planned(window, "{artist}/{title}")
    untick(dialog.plan, str(music / "in/Tar.mp3"))
    assert (dialog.move_button.text(), dialog.caution.isVisible()) == ("Move 1 file", False)
    click(dialog.move_button)
    settle(window)
    found = sorted(path.relative_to(music).as_posix() for path in contents(music))
    assert (found, window.bar.report.notes) == (["Ada/Salt.lrc", "Ada/Salt.mp3", "in/Tar.lrc", "in/Tar.mp3"], ())

    select(window, "Salt.mp3")
    window.drafts.type(window.table.selected_rows(), {"title": ["Sea Salt"]})
    window.commands.tools.organise.trigger()
    answer(window, "Go on without writing")
    type_into(opened(window, OrganiseDialog).folder, str(music))
    assert planned(window, "{artist}/{title}").moves[0].target == music / "Ada/Sea Salt.mp3"


def test_moving_and_renaming_warn_of_a_djs_library_and_copying_and_retagging_do_not(showing, junk, serato):
    click((window := showing(junk)).bar.fix_button)
    assert not opened(window, ConfirmDialog).caution.isVisible()
    written_by(window, junk)

    window.commands.tools.organise.trigger()
    dialog = planned(window, "{artist}/{title}")
    assert dialog.caution.isVisible() and "Serato remembers files by their paths" in dialog.caution.text()
    dialog.copies.setChecked(True)
    until(dialog.move_button.isEnabled)
    assert not dialog.caution.isVisible()
    dialog.close()

    dialog = previewed(window, window.commands.editor.tools["rename"], BulkDialog)
    type_into(dialog.texts["pattern"].lineEdit(), "{artist} - {title}")
    click(dialog.go)
    until(lambda: edited(window))
    keys(window, "Ctrl+S")
    assert "Serato" in opened(window, ConfirmDialog).caution.text()


def test_enter_on_cancel_cancels(showing, junk):
    before = contents(junk)
    click((window := showing(junk)).bar.fix_button)
    dialog = opened(window, ConfirmDialog)
    for _ in range(9):
        if dialog.focusWidget().accessibleName() or dialog.focusWidget().text() != "Cancel":
            keys(dialog, "Tab")
    keys(dialog, "Return")
    settle(window)
    assert (contents(junk), window.findChildren(ConfirmDialog)) == (before, [])
