import dataclasses
import errno
import os
from pathlib import Path

import pytest

from earmark.store.database import scalar
from earmark.system import windows as windows_module
from earmark.tags import relocate, replace
from earmark.tags.reading import read_tags
from earmark.workflows.change.restarting import recover
from workflows.helpers import contents, edit, results, scanned, song, tone, undone, written


def refuse(*_arguments, **_options):
    raise OSError(errno.EPERM, "Operation not permitted")


@pytest.mark.parametrize(
    ("failures", "flags", "note"),
    [([], [0], ""), ([32, 32], [0, 0, 0], ""), ([5], [0, 6], "access rights"), ([50, 50], [0, 6], "access rights")],
    ids=["plain", "virus scanner", "no right to the access list", "a share without the call"],
)
def test_windows_replaces_with_its_own_call(windows, workspace, music, monkeypatch, failures, flags, note):
    monkeypatch.setattr(windows_module, "_WAITS_S", (0, 0))
    path, windows.failures = tone(music), list(failures)
    before = contents(music)
    (outcome,) = written(workspace, edit(path, title="New"))
    assert (outcome.result, windows.replacements, bool(outcome.reason)) == ("written", flags, bool(note))
    assert note in outcome.reason
    assert (list(contents(music)), read_tags(path).tags) == ([path], {"title": ["New"]})
    undone(workspace)
    assert contents(music) == before


@pytest.mark.parametrize("code", [1176, 1177])
def test_a_failed_replacement_on_windows_puts_the_original_back(windows, workspace, music, code):
    path, windows.failures = tone(music), [code]
    before = contents(music)
    assert results(written(workspace, edit(path, title="New"))) == ["error"]
    assert (contents(music), workspace.journal.batches()) == (before, [])


def half_replaced(windows, workspace, music, monkeypatch):
    path, windows.failures = tone(music), [1177]
    before, rename = path.read_bytes(), Path.rename
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", lambda old, new: refuse() if new == path else rename(old, new))
        assert results(written(workspace, edit(path, title="New"))) == ["error"]
    assert sorted(each.suffix for each in contents(music)) == [".old", ".tmp"]
    return path, before


def test_both_copies_stay_until_the_next_start_can_put_one_back(windows, workspace, music, monkeypatch):
    path, before = half_replaced(windows, workspace, music, monkeypatch)
    recover(workspace)
    assert contents(music) == {path: before}


def test_the_original_is_not_dropped_for_a_stranger_that_took_its_name(windows, workspace, music, monkeypatch):
    path, before = half_replaced(windows, workspace, music, monkeypatch)
    path.write_bytes(b"another file")
    recover(workspace)
    assert {each.suffix for each in contents(music)} == {".mp3"}
    assert sorted(contents(music).values()) == sorted([before, b"another file"])


def test_a_share_that_deletes_the_original_and_then_fails_leaves_the_new_copy(workspace, music, monkeypatch):
    path = tone(music)
    before = contents(music)
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", lambda _new, old: (Path(old).unlink(), refuse()))
        written(workspace, edit(path, title="New"))
    assert read_tags(path).tags == {"title": ["New"]}
    undone(workspace)
    assert contents(music) == before


def test_windows_copies_to_another_drive_with_its_own_call(windows, music, monkeypatch):
    monkeypatch.setattr(replace, "_draft", refuse)
    data = (path := tone(music)).read_bytes()
    relocate._move_across(path, music / "moved.mp3", music / "draft")
    assert contents(music) == {music / "moved.mp3": data}


@pytest.mark.parametrize("can_sync_fully", [True, False])
def test_macos_keeps_the_creation_date_and_syncs_fully(macos, workspace, music, can_sync_fully):
    macos.set_created(path := tone(music), 1e9)
    macos.can_sync_fully = can_sync_fully
    assert results(written(workspace, edit(path, title="New"))) == ["written"]
    assert (macos.created_s(path), macos.full_syncs) == (1e9, 2 * can_sync_fully)  # the file and its folder
    assert scalar(workspace.journal._db, "pragma fullfsync") == 1


@pytest.mark.parametrize(("mode", "left", "note"), [(0o644, 0o644, ""), (0o666, 0o644, "now rw-r--r--")])
def test_where_chmod_is_refused_the_file_is_not_left_private(workspace, music, monkeypatch, mode, left, note):
    (path := tone(music)).chmod(mode)
    monkeypatch.setattr(os, "chmod", refuse)
    umask = os.umask(0o022)
    try:
        (outcome,) = written(workspace, edit(path, title="New"))
    finally:
        os.umask(umask)
    assert (path.stat().st_mode & 0o777, note in outcome.reason, bool(outcome.reason)) == (left, True, bool(note))


def test_undo_restores_the_modification_time(workspace, music):
    os.utime(path := tone(music), ns=(0, 10**18))
    written(workspace, edit(path, title="New"))
    assert path.stat().st_mtime_ns > 10**18
    undone(workspace)
    assert path.stat().st_mtime_ns == 10**18


def test_an_edit_that_keeps_size_and_time_is_seen_on_a_disk_without_change_times(windows, workspace, music):
    windows.has_change_times = False
    path = song(music / "a.mp3", title="Old")
    pending, status = edit(path, artist="Ida"), path.stat()
    scanned(workspace, path)
    workspace.files.note_examined(
        path, replace_stamp(workspace.files.examination(path), pending.stamp)
    )  # a worker stamped it
    path.write_bytes(path.read_bytes().replace(b"Old", b"New", 1))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert scanned(workspace, path)["a.mp3"].tags == {"title": ["New"]}
    assert results(written(workspace, pending)) == ["skipped"]


def replace_stamp(examination, stamp):
    return dataclasses.replace(examination, stamp=stamp)
