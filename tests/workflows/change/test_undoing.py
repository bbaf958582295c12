"""Undo from the trash, and out of order."""

import os
import shutil
from urllib.parse import quote

import pytest

from earmark.model.changes.edits import EntryState
from earmark.store.history.journal import OpenBatch, Recipe
from earmark.tags.reading import read_tags
from earmark.workflows.change import trashing
from workflows.folders import snapshot
from workflows.helpers import song, undone


@pytest.fixture
def copy(music):
    """The poorer of two copies, which a playlist names."""
    song(music / "kept/01.mp3", title="Salt")
    (music / "mine.m3u").write_text("copy/01.mp3")
    return song(music / "copy/01.mp3")


def throw_away(path, trash):
    for folder in (trash, trash.with_name("info")):
        folder.mkdir(parents=True, exist_ok=True)
    (trash.with_name("info") / f"{path.name}.trashinfo").write_text(f"[Trash Info]\nPath={quote(str(path))}\n")
    return path.rename(trash / path.name)


@pytest.mark.parametrize("has_trash", [True, False])
def test_undo_fetches_no_stranger_of_the_same_name_size_and_time(earmark, music, copy, trash, monkeypatch, has_trash):
    if not has_trash:
        monkeypatch.setattr(trashing, "send2trash", lambda path: None)
    earmark("duplicates", music, "--trash", "--yes")
    place = trash / "01.mp3" if has_trash else music / ".earmark-trash/copy/01.mp3"
    status = place.stat()
    place.write_bytes(stranger := bytes(status.st_size))
    os.utime(place, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert earmark("undo", "--yes", "--json").rows[-1]["reason"] == "It is no longer in the trash"
    assert (copy.exists(), place.read_bytes()) == (False, stranger)


@pytest.mark.parametrize("is_ours", [True, False])
def test_a_trashing_that_the_second_release_noted_is_checked_with_the_trash(workspace, music, copy, trash, is_ours):
    place = throw_away(copy if is_ours else song(music / "elsewhere/01.mp3", 1), trash)
    copy.unlink(missing_ok=True)
    entry = workspace.journal.begin(OpenBatch("Old"), copy, Recipe(copy.with_name(".tmp"), "", "", b"0"), {}, place)
    workspace.journal.mark(entry, EntryState.DONE)
    undone(workspace)
    assert (copy.exists(), place.exists()) == (is_ours, not is_ours)


@pytest.mark.parametrize("is_moved", [True, False])
def test_a_trashing_that_is_killed_is_undone(earmark, music, copy, trash, monkeypatch, is_moved):
    before, send = snapshot(music), trashing.send2trash
    throw_away(song(music.parent / "01.mp3", 1), trash)  # so that ours gets another name there

    def die(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(trashing, "send2trash", lambda path: die(is_moved and send(path)))
        patch.setattr(
            "earmark.workflows.change.moving.settle_unfinished", lambda journal: journal.unfinished() and die()
        )
        assert earmark("duplicates", music, "--trash", "--yes").status == 130
    earmark("history")
    assert (music / "mine.m3u").read_text() == ("kept/01.mp3" if is_moved else "copy/01.mp3")
    earmark("undo", "--yes")
    assert (snapshot(music), [path.name for path in trash.iterdir()]) == (before, ["01.mp3"])


def test_identical_twins_of_one_name_both_come_back(earmark, music, copy, trash):
    shutil.copytree(copy.parent, music / "twin")
    before = snapshot(music)
    earmark("duplicates", music, "--trash", "--yes")
    assert len(list(trash.iterdir())) == 2
    earmark("undo", "--yes")
    assert snapshot(music) == before


def test_a_later_edit_goes_back_with_its_file_and_can_still_be_undone(earmark, music, tmp_path):
    before = (path := song(music / "a.mp3", title="Salt", artist="Ada")).read_bytes()
    earmark("organize", music, "--to", tmp_path / "out", "--yes")
    earmark("tags", "set", tmp_path / "out", "--tag", "title=Rope", "--yes")
    earmark("undo", 1, "--yes")
    assert read_tags(path).tags["title"] == ["Rope"]
    earmark("undo", "--yes")
    assert path.read_bytes() == before


def test_an_older_change_waits_for_the_later_one_and_says_so(earmark, music):
    before = (path := song(music / "a.mp3", title="Salt")).read_bytes()
    for title in ("Rope", "Kelp"):
        earmark("tags", "set", path, "--tag", f"title={title}", "--yes")
    (row,) = earmark("undo", 1, "--yes", "--json").rows
    assert (row["status"], row["reason"]) == ("skipped", "Batch 2 changed a.mp3 later, and must be undone first")
    for _ in range(2):
        earmark("undo", "--yes")
    assert path.read_bytes() == before


def test_a_move_is_not_taken_back_from_a_file_that_has_taken_the_name_since(earmark, music):
    song(music / "a.mp3", title="One", artist="Two")
    earmark("tags", "rename", music, "--pattern", "{title}", "--yes")
    song(music / "b.mp3", 1, title="Other", artist="One")
    earmark("tags", "rename", music, "--pattern", "{artist}", "--yes")
    before = snapshot(music)
    earmark("undo", 1, "--yes")
    assert (sorted(before), snapshot(music)) == (["One.mp3", "Two.mp3"], before)


def test_an_edit_is_not_forgotten_when_its_file_was_moved_by_way_of_a_link(earmark, music, tmp_path):
    before = (path := song(music / "a.mp3", title="Salt")).read_bytes()
    (link := tmp_path / "link").symlink_to(music)
    earmark("tags", "set", path, "--tag", "title=Rope", "--yes")
    earmark("tags", "rename", link, "--pattern", "{title}", "--yes")
    for batch in ([1], [], []):
        earmark("undo", *batch, "--yes")
    assert path.read_bytes() == before
