import errno
import os
import shutil
import sqlite3
import sys
import time
from collections import deque, namedtuple
from pathlib import Path

import psutil
import pytest
from watchdog import events

from earmark import system
from earmark.cli import main
from earmark.model.errors import StoppedError
from earmark.model.progress import Progress
from earmark.store import database
from earmark.system.windows import DRIVE_REMOTE
from earmark.tags.reading import read_tags
from earmark.workflows.monitor import watching
from earmark.workflows.workspace import Workspace
from workflows.helpers import edit, fix_all, song, teach, tone, undone, written


def test_a_share_is_known_by_the_innermost_mount(monkeypatch):
    mount = namedtuple("Mount", "mountpoint fstype")
    mounts = [mount("/", "ext4"), mount("/net", "nfs4"), mount("/net/stick", "vfat"), mount("/far", "fuse.sshfs")]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: mounts)
    names = ["/net/a", "/far", "/net/stick/a", "/network"]
    assert [system.host.is_shared(Path(name)) for name in names] == [True, True, False, False]


def test_a_data_folder_that_moves_to_a_share_leaves_wal_and_takes_it_up_again(windows, home, music, tmp_path):
    def modes():
        database._is_shared.cache_clear()
        with Workspace(home) as one, Workspace(home) as two:
            assert (one.references.count(), two.references.count()) == (1, 1)
            assert written(two, edit(tone(music), title="New")) and undone(one)
            return {db.journal_mode for db in (one.references.db, one.journal._db, one.cache_db)}

    with Workspace(home) as workspace:
        teach(workspace, song(tmp_path / "reference.mp3", title="Known"))
    local, windows.drive = windows.drive, DRIVE_REMOTE
    assert modes() == {"delete"}
    windows.drive = local
    assert modes() == {"wal"}


def test_the_main_job_works_with_the_data_folder_on_a_share(windows, workspace, music, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("from earmark import system; system.host.is_shared = lambda path: True")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("earmark.workflows.workers.pool._idle", deque())
    monkeypatch.setattr("earmark.workflows.workers.pool._KEPT_IDLE", 0)
    windows.drive = DRIVE_REMOTE
    teach(workspace, song(tmp_path / "reference.mp3", title="Known"))
    fix_all(workspace, path := song(music / "a.mp3"))
    assert (read_tags(path).tags["title"], list(workspace.home.glob("*-shm"))) == (["Known"], [])


@pytest.mark.parametrize("when", ["opening", "locking", "writing"])
def test_a_read_only_data_folder_is_explained(earmark, taught, monkeypatch, when):
    def refuse(*_arguments, **_options):
        raise OSError(errno.EROFS, "Read-only file system", str(taught / "index.lock"))

    def connect(path, real=sqlite3.connect, **options):
        ending = "?mode=ro" if when == "writing" else "/absent"
        return real(f"file:{path}{ending}", uri=True) if isinstance(path, Path) else real(path, **options)

    if when == "locking":
        monkeypatch.setattr(database, "FileLock", refuse)
    else:
        monkeypatch.setattr(sqlite3, "connect", connect)
        monkeypatch.setattr(os, "access", lambda *_: False)
    run = earmark("reference", "rebuild")
    assert (run.status, "data folder is read-only" in run.err, "database" in run.err) == (2, True, False)


def test_windows_expands_wildcards_but_not_brackets(windows, earmark, music):
    (live := music / "[Live]").mkdir()
    for name in ("a.mp3", "b [Live].mp3", "L.mp3"):
        tone(live, name=name)
    (live / "cover.jpg").touch()

    def shown(pattern):
        return [Path(row["path"]).name for row in earmark("tags", "show", live / pattern, "--json").rows]

    assert shown("*.mp3") == shown("*") == ["L.mp3", "a.mp3", "b [Live].mp3"]
    assert shown("*[Live].mp3") == shown("b [Live].mp3") == ["b [Live].mp3"]
    assert earmark("tags", "show", live / "*.flac").status == 1


def test_a_unix_shell_has_done_that_already(earmark, music):
    tone(music)
    assert earmark("tags", "show", music / "*.mp3").status == 1


@pytest.mark.parametrize(("arguments", "status"), [(["settings"], 0), (["no such folder"], 2)])
def test_without_a_console_an_error_goes_to_a_message_box(windows, monkeypatch, arguments, status):
    for name in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    with pytest.raises(SystemExit) as ending:
        main(arguments)
    assert (ending.value.code, ["no such folder" in text for text in windows.messages]) == (
        status,
        [True] * bool(status),
    )


def test_a_wav_list_is_written_in_the_systems_code_page(windows, workspace, music):
    written(workspace, edit(path := tone(music, "wav"), title="Огни"))
    assert b"INAM\5\0\0\0" + "Огни".encode("cp1251") in path.read_bytes()


class Patience(Progress):
    def __init__(self):
        self.end = time.monotonic() + 30

    def check(self):
        if time.monotonic() > self.end:
            raise StoppedError


@pytest.fixture
def first_arrivals(monkeypatch):
    for name in ("QUIET_S", "QUIET_UNSEEN_S", "POLL_S"):
        monkeypatch.setattr(watching, name, 0.1)

    def watch(folder, deliver):
        batches = watching.arrivals(folder, Patience(), deliver)
        try:
            return next(batches)
        finally:
            batches.close()

    return watch


@pytest.mark.parametrize("link", ["link", "inbox/link"])
def test_watching_sees_through_links_and_not_into_bins(first_arrivals, music, tmp_path, link):
    (tmp_path / "inbox").mkdir()
    (tmp_path / link).symlink_to(music)
    (music / ".stversions").mkdir()
    found = first_arrivals(tmp_path / link.split("/")[0], lambda: (tone(music / ".stversions"), tone(music)))
    assert found == [tmp_path / link / "tone.mp3"]


def test_when_events_are_lost_the_folder_is_looked_through(first_arrivals, music, monkeypatch):
    dispatch = watching._Inbox.dispatch
    monkeypatch.setattr(watching._Inbox, "dispatch", lambda self, _: dispatch(self, events.EventsLostEvent(self.real)))
    old = tone(music)
    assert first_arrivals(music, lambda: shutil.copy(old, music / "new.mp3")) == [music / "new.mp3"]


def test_a_share_is_polled(windows, first_arrivals, music, monkeypatch):
    monkeypatch.setattr(watching._Inbox, "dispatch", lambda *_: None)
    windows.drive, old = DRIVE_REMOTE, tone(music)
    assert first_arrivals(music, lambda: shutil.copy(old, music / "new.mp3")) == [music / "new.mp3"]


@pytest.mark.parametrize("platform", ["windows", "macos"])
def test_a_file_that_a_cloud_drive_keeps_only_online_is_known_by_its_mark(request, platform, tmp_path):
    request.getfixturevalue(platform)
    assert [system.host.is_only_online(tmp_path / name) for name in ("online.mp3", "here.mp3")] == [True, False]
