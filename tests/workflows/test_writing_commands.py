"""What holds for every command that writes, on generated folders."""

import os
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from earmark.decide.editing.file_names import DEFAULT_PATTERN
from earmark.model.changes.edits import Aim
from earmark.model.errors import StoppedError
from earmark.model.progress import UNWATCHED
from earmark.store.history.journal import OpenBatch
from earmark.tags.playlists import SUFFIXES
from earmark.workflows.change.restarting import recover
from earmark.workflows.files.reading import read_all
from earmark.workflows.upkeep.organising import organise, plan_moves
from earmark.workflows.workspace import Workspace
from pictures import png
from workflows.folders import FOLDERS, lay_out, played_by, recording_at, recordings_in, snapshot, text_of
from workflows.helpers import StopAfter, undone

COMMANDS = {
    "fix": ["fix", "top"],
    "tidy": ["tidy", "top", "--case"],
    "set": ["tags", "set", "top", "--tag", "genre=Folk"],
    "replace": ["tags", "replace", "top", "--field", "title", "--find", "Salt", "--with", "Rope"],
    "case": ["tags", "case", "top", "--field", "title"],
    "number": ["tags", "number", "top"],
    "from-names": ["tags", "from-names", "top"],
    "rename": ["tags", "rename", "top"],
    "cover": ["cover", "set", "top", "--image", "cover.png"],
    "share": ["duplicates", "top", "--share-tags"],
    "trash": ["duplicates", "top", "--trash"],
    "organise": ["organize", "top", "--to", "top/out"],
    "organise in place": ["organize", "top", "--to", "top/in"],
    "organise by year": ["organize", "top", "--to", "top/out", "--pattern", "{year}/{artist} - {title}"],
    "copy": ["organize", "top/in", "--to", "top/stick", "--copy"],
}
QUICK = sorted(COMMANDS.keys() - {"fix", "share", "trash"})  # those that listen to nothing


@pytest.fixture
def lay(tmp_path, monkeypatch, trash):
    """Lays a folder out in a scratch folder of its own, which becomes the current one."""
    numbers = count()

    def laid(folder):
        (scratch := tmp_path / str(next(numbers))).mkdir()
        monkeypatch.chdir(scratch)
        monkeypatch.setenv("EARMARK_HOME", str(scratch / "home"))
        (scratch / "cover.png").write_bytes(png(2, 2, "grey", bytes(4)))
        lay_out(folder, scratch / "top/in")
        return scratch / "top"

    return laid


def run(earmark, *arguments):
    ending = earmark(*arguments, "--yes", "--json")
    assert ending.status in (0, 1), ending.err
    return ending.rows


def assert_nothing_is_lost(folder, top):
    wanted = [file.recording for file in folder.files]
    assert set(recordings_in(top)) == set(wanted)
    lists = [path for path in top.rglob("*") if path.suffix in SUFFIXES]
    assert [played_by(path) for path in lists] == [wanted] * len(folder.lists)
    assert not folder.has_link or recording_at(top / "in/favourite.mp3") == wanted[0]


def assert_lyrics_are_with_their_songs(folder, top):
    lyrics = [path for path in top.rglob("*.lrc") if "stick" not in path.parts]
    assert len(lyrics) == sum(file.has_lyrics for file in folder.files)
    assert [str(recording_at(path.with_suffix(".mp3"))) for path in lyrics] == [path.read_text() for path in lyrics]


@pytest.mark.parametrize("name", COMMANDS)
@settings(max_examples=12)
@given(folder=FOLDERS)
def test_nothing_is_lost_a_second_run_changes_nothing_and_undo_restores_all(earmark, lay, name, folder):
    before = snapshot(top := lay(folder))
    if name == "fix":
        earmark("reference", "add", shutil.copytree(top, "references"))
    run(earmark, *COMMANDS[name])
    assert_nothing_is_lost(folder, top)
    if name != "trash":
        assert_lyrics_are_with_their_songs(folder, top)
        assert name == "copy" or len(recordings_in(top)) == len(folder.files)
    after = snapshot(top)
    run(earmark, *COMMANDS[name])
    assert snapshot(top) == after
    run(earmark, "undo")
    assert snapshot(top) == before


@settings(max_examples=30)
@given(FOLDERS, st.lists(st.sampled_from(QUICK), min_size=2, max_size=4), st.randoms())
def test_batches_undone_in_any_order_all_come_back(earmark, lay, folder, names, random):
    before = snapshot(top := lay(folder))
    for name in names:
        run(earmark, *COMMANDS[name])
    batches = [row["batch"] for row in earmark("history", "--json").rows]
    for batch in random.sample(batches, len(batches)):
        run(earmark, "undo", batch)
        assert_nothing_is_lost(folder, top)
    for _ in batches:
        run(earmark, "undo")
    files = {path: held for path, held in snapshot(top).items() if held is not None}
    assert files == {path: held for path, held in before.items() if held is not None}


def organised(top, aim, progress=UNWATCHED):
    with Workspace(top.parent / "home") as workspace:
        recover(workspace)
        plan = plan_moves(workspace, read_all([top / "in"]), aim)
        list(organise(workspace, plan, aim, OpenBatch("Organise"), [top / "in"], progress))


def with_lists_as_text(top):
    """A list that is plain ASCII for a while forgets its encoding."""
    return {path: text_of(held) if Path(path).suffix in SUFFIXES else held for path, held in snapshot(top).items()}


def killed_after(calls):
    """The dead do not clean up: every later call fails too."""
    left = iter(range(calls))

    def failing(call):
        def maybe(*arguments, **options):
            if next(left, None) is None:
                raise KeyboardInterrupt
            return call(*arguments, **options)

        return maybe

    names = ("link", "unlink", "rename", "replace", "mkdir", "rmdir", "symlink")
    return patch.multiple(os, **{name: failing(getattr(os, name)) for name in names})


@pytest.mark.parametrize("how", ["stopped", "killed"])
@settings(max_examples=30)
@given(folder=FOLDERS, to=st.sampled_from(["out", "in", "stick"]), step=st.integers(1, 9))
def test_organise_cut_short_and_run_again_ends_as_if_it_had_never_stopped(lay, how, folder, to, step):
    before = snapshot(top := lay(folder))
    organised(top, aim := Aim(top / to, DEFAULT_PATTERN, copies=to == "stick"))
    whole = with_lists_as_text(top)
    for each in (top, top.parent / "home"):
        shutil.rmtree(each)
    lay_out(folder, top / "in")
    with suppress(StoppedError, KeyboardInterrupt):
        if how == "stopped":
            organised(top, aim, StopAfter(step))
        else:
            with killed_after(5 * step):
                organised(top, aim)
    organised(top, aim)
    assert with_lists_as_text(top) == whole
    with Workspace(top.parent / "home") as workspace:
        undone(workspace)
    assert snapshot(top) == before
