"""Damage, kills, and two programs at once."""

import os
import shutil
import subprocess
import sys
from unittest.mock import Mock

import pytest

from earmark.model.progress import Progress
from earmark.store.database import NewerFormatError
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.following import Follower
from earmark.workflows.collection.mending import despite_damage
from earmark.workflows.workspace import Workspace
from workflows.collection.looking import DRAFT, ids, looked, statuses, stored
from workflows.helpers import song, teach

DAMAGES = {
    "deleted": lambda path: path.unlink(),
    "emptied": lambda path: path.write_bytes(b""),
    "overwritten": lambda path: path.write_bytes(b"rot" * 9999),
    "cut short": lambda path: os.truncate(path, path.stat().st_size // 2),
    "rotten within": lambda path: path.write_bytes(path.read_bytes()[:16384].ljust(path.stat().st_size, b"x")),
}
# Ends the program, as a kill would, before the so-manyeth commit.
KILLED = """if True:
    import os, sys
    from earmark.cli import main
    from earmark.store import database
    left, connect = iter(range(int(sys.argv[1]))), database.sqlite3.connect
    def trace(sql):
        if sql.lower() == "commit" and next(left, None) is None:
            os._exit(9)
    def traced(*arguments, **options):
        (connection := connect(*arguments, **options)).set_trace_callback(trace)
        return connection
    database.sqlite3.connect = traced
    main(sys.argv[2:])
"""


def mended(workspace):
    """The files after a look, and what was said meanwhile."""
    progress = Mock(wraps=Progress())
    collection = Collection(workspace, progress)
    files = despite_damage(workspace, progress, lambda: looked(collection))
    return files, " ".join(call.args[0] for call in progress.warn.call_args_list)


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_store_is_rebuilt_with_a_message_and_every_choice(workspace, collection, shelf, damage):
    files = stored(collection)
    collection.tick([files["copy.mp3"].id], is_ticked=False)
    collection.leave_alone([files["stranger.mp3"].id])
    collection.keep_drafts({files["1.mp3"].id: DRAFT})
    before = looked(collection)
    workspace.close()
    DAMAGES[damage](workspace.home / "collection.db")
    after, said = mended(workspace)
    assert "is rebuilt from your files" in said
    assert (ids(after), statuses(after)) == (ids(before), statuses(before))
    assert {name: file.marks for name, file in after.items()} == {name: file.marks for name, file in before.items()}
    assert (collection.drafts(), mended(workspace)[1]) == ({files["1.mp3"].id: DRAFT}, "")


def test_a_garbled_verdict_is_damage_too(earmark, workspace, shelf):
    workspace.collection_db.execute("update files set verdict = x'c1'")
    run = earmark("collection", "list", "--stored", "--json")
    assert ("is rebuilt" in run.err, sorted(row["status"] for row in run.rows)[2:]) == (True, ["fixable", "fixable"])


@pytest.mark.parametrize("damage", ["overwritten", "cut short"])
def test_damaged_choices_are_kept_aside_and_the_folders_are_found_again(workspace, collection, shelf, damage):
    before = statuses(stored(collection))
    workspace.close()
    DAMAGES[damage](workspace.home / "choices.db")
    after, said = mended(workspace)
    assert (statuses(after), collection.folders) == (before, [shelf])
    assert "what you leave alone are lost" in said and (workspace.home / "choices.damaged").exists()


@pytest.mark.parametrize("name", ["choices", "collection"])
def test_a_newer_format_is_refused_and_left_as_it_is(workspace, collection, shelf, name):
    (workspace.members.db if name == "choices" else workspace.collection_db).execute("pragma user_version = 99")
    workspace.close()
    before = (workspace.home / f"{name}.db").read_bytes()
    with pytest.raises(NewerFormatError):
        mended(workspace)
    assert (workspace.home / f"{name}.db").read_bytes() == before


def test_a_kill_before_any_commit_leaves_the_store_usable(workspace, collection, shelf):
    """Each run gets a little further, with files that have come, gone and moved."""
    before = ids(stored(collection))
    (shelf / "Downloads/copy.mp3").rename(shelf / "moved.mp3")
    (shelf / "Low Tide/2.mp3").unlink()
    song(shelf / "good.mp3", 3, title="Tin Roof", artist="Ida")
    for commits in range(99):
        run = subprocess.run([sys.executable, "-c", KILLED, str(commits), "collection", "list"], capture_output=True)
        assert len(stored(collection)) >= 3
        if run.returncode != 9:
            break
    assert (run.returncode, commits > 3) == (0, True), run.stderr
    after = looked(collection)
    assert statuses(after) == {
        "1.mp3": "correct",
        "good.mp3": "correct",
        "moved.mp3": "fixable",
        "stranger.mp3": "fixable",
    }
    assert (after["moved.mp3"].id, workspace.references.count()) == (before["copy.mp3"], 2)


def test_programs_that_add_one_folder_at_once_list_each_file_once(collection, music):
    for number in range(6):
        song(music / f"{number}.mp3", number, title=f"Song {number} of the Sea", artist="Ida")
    command = [sys.executable, "-m", "earmark", "collection", "add", music]
    programs = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(3)]
    assert [program.wait() for program in programs] == [0] * 3
    assert sorted((file.id, file.status) for file in collection.files()) == [(n, "correct") for n in range(1, 7)]
    assert collection.workspace.references.count() == 6


def test_a_listener_is_told_what_a_command_did(earmark, collection, shelf):
    follower = Follower(collection)
    before = {file.path.name: file.id for file in follower.everything()}
    assert follower.changes(99) is None
    earmark("collection", "remove", shelf / "Downloads/stranger.mp3")
    earmark("collection", "leave", shelf / "Downloads/copy.mp3")
    changes = follower.changes(99)
    assert [(file.path.name, file.status) for file in changes.files] == [("copy.mp3", "correct")]
    assert changes.gone == [before["stranger.mp3"]]


def test_a_library_that_is_deleted_under_the_workers_is_learned_again(workspace, collection, shelf):
    before = statuses(stored(collection))
    workspace.close()
    for path in workspace.home.glob("library.db*"):
        path.unlink()
    assert (statuses(looked(collection)), workspace.references.count()) == (before, 2)


def test_what_was_heard_in_one_library_is_never_read_in_another(workspace, collection, shelf, tmp_path):
    with Workspace(tmp_path / "other") as other:
        teach(other, *(song(tmp_path / f"{n}.mp3", n, title=f"Another Song {n}", artist="Zed") for n in (5, 6)))
    workspace.close()
    shutil.copytree(tmp_path / "other", workspace.home, dirs_exist_ok=True)
    for path in workspace.home.glob("library.db-*"):
        path.unlink()
    collection.settle()
    assert set(statuses(stored(collection)).values()) == {"waiting"}
