import errno
import os
import sqlite3
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from earmark.model.errors import EarmarkError
from earmark.store.history.journal import Journal
from earmark.tags import replace
from earmark.tags.reading import read_tags
from earmark.workflows.change import journalling, undo
from earmark.workflows.change.restarting import recover
from tags import builders
from workflows.helpers import contents, edit, results, song, tone, undone, written

REPLACING = [(replace, name) for name in ("_pieces", "_sync", "_check_copy", "_copy_attributes")] + [(os, "replace")]


def failing(error):
    def fail(*_arguments, **_options):
        raise error

    return fail


@pytest.fixture(params=["write", "undo"])
def change(request, workspace, music):
    """A write or an undo, ready to be carried out."""
    path = tone(music)
    if request.param == "write":
        return lambda: written(workspace, edit(path, title="New"))
    written(workspace, edit(path, title="New"))
    return lambda: undone(workspace)


def assert_fails_cleanly(change, music, fault, reason):
    before = contents(music)
    with fault:
        (outcome,) = change()
    assert outcome.result == "error"
    assert reason in outcome.reason
    assert contents(music) == before
    assert results(change()) == ["written"]


@contextmanager
def broken(error, *places):
    with pytest.MonkeyPatch.context() as patch:
        for owner, step in places:
            patch.setattr(owner, step, failing(error))
        yield


@pytest.mark.parametrize(
    "places",
    [[place] for place in REPLACING]
    + [[(journalling, "digests"), (undo, "digest_of")], [(journalling, "make_delta"), (undo, "reversal")]],
    ids=lambda places: places[0][1],
)
def test_a_failure_at_any_step_changes_nothing_and_a_retry_works(change, music, places):
    assert_fails_cleanly(change, music, broken(OSError(errno.ENOSPC, "No space left"), *places), "No space left")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_a_disk_that_fills_halfway_through_the_copy_leaves_no_trace(workspace, music):
    import resource

    @contextmanager
    def room_for(size):
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    path = builders.saved(music, builders.audio("mp3") * 2000)
    for change in (lambda: written(workspace, edit(path, title="New")), lambda: undone(workspace)):
        assert_fails_cleanly(change, music, room_for(path.stat().st_size // 2), os.strerror(errno.EFBIG))
    assert [(batch.files, batch.undone) for batch in workspace.journal.batches()] == [(1, 1)]


def test_nothing_is_changed_while_the_journal_cannot_be_written(change, workspace, music):
    @contextmanager
    def read_only(db):
        db.execute("pragma query_only = on")
        yield
        db.execute("pragma query_only = off")

    assert_fails_cleanly(change, music, read_only(workspace.journal._db), "journal cannot be written")


def test_nothing_is_written_if_the_journal_cannot_be_opened(workspace, home, music):
    (home / "journal.db").mkdir(parents=True)
    with pytest.raises(EarmarkError, match="cannot be opened"):
        written(workspace, edit(path := tone(music), title="New"))
    assert path.read_bytes() == builders.audio("mp3")


def test_a_write_whose_completion_was_not_journalled_can_still_be_undone(workspace, music):
    with broken(sqlite3.OperationalError("disk is full"), (Journal, "mark")):
        assert results(written(workspace, edit(path := tone(music), title="New"))) == ["written"]
    assert results(undone(workspace)) == ["written"]
    assert path.read_bytes() == builders.audio("mp3")


def test_a_leftover_that_could_not_be_removed_is_cleared_at_the_next_start(change, workspace, music):
    before = contents(music)
    with broken(OSError(errno.EIO, "The share has gone"), (replace, "_sync"), (Path, "unlink")):
        assert results(change()) == ["error"]
    assert len(contents(music)) == 2
    recover(workspace)
    assert contents(music) == before


@pytest.mark.parametrize("step", ["_sync", "sync_folder"])
def test_after_an_interruption_the_history_agrees_with_the_file(change, workspace, music, step):
    with broken(KeyboardInterrupt(), (replace, step)), pytest.raises(KeyboardInterrupt):
        change()
    recover(workspace)
    (path,) = music.iterdir()
    assert len(undo.undoable(workspace)) == len(read_tags(path).tags)


def test_a_rename_that_is_carried_out_but_reported_as_failed_can_be_undone(workspace, music):
    rename = os.replace

    def unsure(source, target):
        rename(source, target)
        raise TimeoutError(errno.ETIMEDOUT, "The share did not answer")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "replace", unsure)
        assert results(written(workspace, edit(tone(music), title="New"))) == ["error"]
    assert results(undone(workspace)) == ["written"]


def test_a_damaged_journal_entry_never_reaches_the_file(workspace, music):
    written(workspace, edit(tone(music), title="New"))
    before = contents(music)
    workspace.journal._db.execute("update entries set delta = substr(delta, 1, 9)")
    assert "damaged" in undone(workspace)[0].reason
    assert contents(music) == before


def started(*arguments, **options):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    return subprocess.Popen([sys.executable, "-m", *map(str, arguments)], env=environment, text=True, **options)


@contextmanager
def killed_at(step, *command):
    """The block runs while a real process waits at the step."""
    with started(
        "workflows.mishaps", step, *command, "--yes", stdin=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        try:
            assert process.stderr.readline() == "reached\n"
            yield
        finally:
            process.kill()


def test_the_leftover_of_a_killed_write_is_cleared_but_not_while_it_lives(workspace, music):
    path = tone(music)
    with killed_at("_sync", "tags", "set", path, "--tag", "title=New"):
        recover(workspace)
        assert len(contents(music)) == 2
    recover(workspace)
    assert contents(music) == {path: builders.audio("mp3")}
    assert workspace.journal.batches() == []


def test_a_write_killed_after_the_rename_is_undone_even_if_the_undo_is_killed_too(workspace, music):
    path = tone(music)
    with killed_at("sync_folder", "tags", "set", path, "--tag", "title=New"):
        assert read_tags(path).tags == {"title": ["New"]}
    with killed_at("_sync", "undo"):
        assert len(contents(music)) == 2
    recover(workspace)
    assert results(undone(workspace)) == ["written"]
    assert contents(music) == {path: builders.audio("mp3")}


def test_two_instances_learning_at_once_add_each_reference_once(workspace, music):
    for number in range(3):
        song(music / f"{number}.mp3", number, title=f"Song {number}")
    processes = [started("earmark", "reference", "add", music) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    assert workspace.references.count() == 3


def test_two_instances_writing_at_once_leave_a_history_that_undoes_both(workspace, music):
    for number in range(20):
        tone(music, name=f"{number}.mp3")
    before = contents(music)
    processes = [started("earmark", "tags", "set", music, "--tag", f"title={title}", "--yes") for title in "AB"]
    assert [process.wait() for process in processes] == [0, 0]
    assert all(read_tags(path).tags["title"] in (["A"], ["B"]) for path in before)
    assert set(results(undone(workspace) + undone(workspace))) == {"written"}
    assert contents(music) == before
