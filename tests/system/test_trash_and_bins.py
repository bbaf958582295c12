import shutil
import sys
from pathlib import Path

import pytest

from earmark.system.windows import DRIVE_REMOTE, RecycleBin
from earmark.workflows.change import trashing
from earmark.workflows.files.discover import discover
from earmark.workflows.upkeep import duplicate_search as duplicates
from workflows.helpers import contents, song

LEFT_OUT = [".recycle", ".stversions", "#recycle", "$RECYCLE.BIN", ".Trash-1000", "#snapshot", ".hidden", "__MACOSX"]


def found_in(*paths):
    return sorted(path.parent.name for path in discover(paths)[0])


def filled(music, *names):
    for name in names:
        (music / name).mkdir()
        (music / name / "a.mp3").touch()


def test_no_scan_enters_a_bin_or_a_hidden_folder_unless_it_is_named(music):
    filled(music, *LEFT_OUT, "...And Then", "Trash")
    (music / "shortcut").symlink_to(music / ".recycle")
    (music / "Trash/link.mp3").symlink_to(music / ".stversions/a.mp3")
    assert found_in(music) == ["...And Then", "Trash"]
    assert found_in(*(music / name for name in LEFT_OUT)) == sorted(LEFT_OUT)


def test_windows_hides_by_attribute(windows, music):
    filled(music, "Secret", "Library")
    windows.hidden.add("Secret")
    assert found_in(music) == ["Library"]


def test_macos_hides_by_flag(macos, music):
    filled(music, "Secret", "Library")
    assert found_in(music) == ["Secret"]


def test_the_living_copy_is_kept_even_if_the_bin_is_named_and_has_the_better_one(earmark, music):
    living = song(music / "a.mp3")
    song(music / ".recycle/a.mp3", title="Better tagged")
    assert earmark("duplicates", music, music / ".recycle", "--json").rows[0]["keep"] == str(living)


@pytest.mark.parametrize(
    ("name", "value"),
    [("drive", DRIVE_REMOTE), ("drive", 2), ("bin", RecycleBin(False, 0, None)), ("bin", RecycleBin(True, 900, 1000))],
    ids=["share", "stick", "bin turned off", "bin full"],
)
def test_what_windows_cannot_recycle_goes_to_a_folder_and_comes_back(windows, earmark, music, monkeypatch, name, value):
    monkeypatch.setattr(trashing, "send2trash", Path.unlink)  # as the shell would
    setattr(windows, name, value)
    song(music / "album/a.mp3", title="Kept")
    copy = song(music / "downloads/a.mp3")
    before = contents(music)
    assert ".earmark-trash" in earmark("duplicates", music, "--trash", "--dry-run").out
    _, row = earmark("duplicates", music, "--trash", "--yes", "--json").rows
    assert (row["status"], ".earmark-trash" in row["reason"]) == ("trashed", True)
    assert (music / ".earmark-trash/downloads/a.mp3").read_bytes() == before[copy]
    assert earmark("duplicates", music, "--json").rows == []
    earmark("undo", "--yes")
    assert (contents(music), (music / ".earmark-trash").exists()) == (before, False)


def test_windows_recycles_on_a_fixed_drive(windows, earmark, music, trash):
    shutil.copy(song(music / "a.mp3"), music / "copy.mp3")
    earmark("duplicates", music, "--trash", "--yes")
    assert [path.name for path in trash.iterdir()] == ["copy.mp3"]


def test_a_trash_that_refuses_is_stood_in_for_and_nothing_there_is_overwritten(earmark, music, monkeypatch):
    def refuse(_path):
        raise PermissionError

    monkeypatch.setattr(trashing, "send2trash", refuse)
    for _ in range(2):
        shutil.copy(song(music / "a.mp3"), music / "copy.mp3")
        earmark("duplicates", music, "--trash", "--yes")
    assert sorted(path.name for path in (music / ".earmark-trash").iterdir()) == ["copy (2).mp3", "copy.mp3"]


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
def test_the_duplicate_search_leaves_nothing_open_or_mapped(workspace, music):
    """Windows would refuse to merge or remove it."""
    import psutil

    data = song(music / "a.mp3").read_bytes()
    (music / "b.mp3").write_bytes(data[:-1000])
    assert len(list(duplicates.find_duplicates(workspace, [music]))) == 1
    processes = (psutil.Process(), *psutil.Process().children())
    held = [f.path for process in processes for f in process.memory_maps() + process.open_files()]
    assert [path for path in held if path.startswith(str(workspace.home / "heard"))] == []
