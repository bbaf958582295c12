import errno
import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.model.changes.splice import Splice
from earmark.model.errors import FileError, FileSkippedError
from earmark.tags import replace
from earmark.tags.replace import check_writable, digests, replace_file, sibling_of
from tags.builders import saved, spliced

OLD, NEW, SPLICES = b"old tag, audio", b"newer tag, audio", [Splice(0, 3, b"newer")]
NEW_DIGEST = hashlib.sha256(NEW).hexdigest()
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's owners and extended attributes")


@pytest.fixture
def song(tmp_path):
    (tmp_path / "music").mkdir()
    return saved(tmp_path / "music", OLD)


def run(path, *, modified_ns=None, check=lambda sibling: None, digest=NEW_DIGEST):
    return replace_file(path, sibling_of(path), SPLICES, digest, modified_ns=modified_ns, check=check)


def folder_of(path):
    return {each.name: each.read_bytes() for each in path.parent.iterdir()}


def failing(code):
    def fail(*arguments, **options):
        raise OSError(code, os.strerror(code))

    return fail


@given(st.binary(min_size=20), st.sets(st.integers(0, 20)), st.binary())
def test_any_splices_give_the_announced_file(song, data, bounds, insert):
    ordered = sorted(bounds)
    splices = [Splice(start, end - start, insert) for start, end in zip(ordered[::2], ordered[1::2], strict=False)]
    song.write_bytes(data)
    before, after = digests(song, splices)
    replace_file(song, sibling_of(song), splices, after, modified_ns=None, check=lambda sibling: None)
    assert folder_of(song) == {song.name: spliced(data, splices)}
    assert [before, after] == [hashlib.sha256(each).hexdigest() for each in (data, song.read_bytes())]


@pytest.mark.parametrize(
    ("owner", "step"),
    [(os, "open"), (replace, "_blocks"), (os, "fsync"), (replace, "_check_copy"), (Path, "chmod"), (os, "replace")],
)
def test_a_failure_at_any_step_leaves_only_the_old_file(song, monkeypatch, owner, step):
    with monkeypatch.context() as patch, pytest.raises(FileError, match=os.strerror(errno.ENOSPC)):
        patch.setattr(owner, step, failing(errno.ENOSPC))
        run(song)
    assert folder_of(song) == {song.name: OLD}


@pytest.mark.parametrize(("step", "content"), [("fsync", OLD), ("replace", OLD), ("close", NEW)])
def test_a_process_that_dies_leaves_a_whole_file(song, step, content):
    script = f"""
import os, pathlib, sys
from earmark.tags.replace import Splice, replace_file, sibling_of
path = pathlib.Path(sys.argv[1])
os.{step} = lambda *arguments: os._exit(9)
replace_file(path, sibling_of(path), {SPLICES}, {NEW_DIGEST!r}, modified_ns=None, check=str)
"""
    if step == "close" and sys.platform == "win32":
        pytest.skip("Windows has no folder sync to die in")
    assert subprocess.run([sys.executable, "-c", script, song], check=False).returncode == 9
    assert song.read_bytes() == content


def test_a_wrong_digest_stops_the_write(song):
    with pytest.raises(FileError, match="not what was planned"):
        run(song, digest="0")
    assert folder_of(song) == {song.name: OLD}


def test_a_failed_check_is_reported_under_the_files_own_name(song):
    def check(sibling):
        raise FileError(sibling, f"unhappy with {sibling.read_text()}")

    with pytest.raises(FileError) as raised:
        run(song, check=check)
    assert (raised.value.path, raised.value.cause) == (song, "unhappy with newer tag, audio")
    assert folder_of(song) == {song.name: OLD}


def test_an_edit_made_meanwhile_is_not_overwritten(song):
    with pytest.raises(FileError, match="another program"):
        run(song, check=lambda sibling: song.write_bytes(b"theirs"))
    assert folder_of(song) == {song.name: b"theirs"}


def test_a_file_that_has_the_siblings_name_is_left_alone(song):
    other = saved(song.parent, b"other", "other")
    with pytest.raises(FileError):
        replace_file(song, other, SPLICES, NEW_DIGEST, modified_ns=None, check=lambda sibling: None)
    assert folder_of(song) == {song.name: OLD, "other": b"other"}


@on_linux
def test_permissions_and_owner_are_kept(song):
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    os.chown(song, *owner)
    song.chmod(0o646)
    run(song)
    status = song.stat()
    assert (status.st_mode & 0o7777, status.st_uid, status.st_gid) == (0o646, *owner)


@on_linux
def test_extended_attributes_are_kept(song):
    try:
        os.setxattr(song, "user.rating", b"5")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    run(song)
    assert os.getxattr(song, "user.rating") == b"5"


@on_linux
def test_a_share_that_refuses_attributes_still_works(song, monkeypatch):
    for call in ("chmod", "chown", "listxattr", "removexattr", "utime", "fsync"):
        monkeypatch.setattr(os, call, failing(errno.ENOTSUP))
    run(song, modified_ns=10**18)
    assert folder_of(song) == {song.name: NEW}


@pytest.mark.parametrize("keep_mtime", [False, True])
def test_the_modification_time_is_kept_on_request(song, keep_mtime):
    os.utime(song, (10**9, 10**9))
    run(song, modified_ns=10**18 if keep_mtime else None)
    assert (song.stat().st_mtime == 10**9) == keep_mtime


def test_a_hard_links_twin_is_not_altered(song):
    (song.parent / "twin").hardlink_to(song)
    run(song)
    assert folder_of(song) == {song.name: NEW, "twin": OLD}


@on_linux
def test_a_name_at_the_length_limit_works(song):
    run(path := song.rename(song.with_name("x" * 251 + ".mp3")))
    assert folder_of(path) == {path.name: NEW}


def test_a_read_only_file_is_skipped_and_a_folder_is_an_error(song):
    check_writable(song)
    song.chmod(0o444)
    with pytest.raises(FileSkippedError, match="read-only"):
        check_writable(song)
    with pytest.raises(FileError, match="is a folder"):
        check_writable(song.parent)
