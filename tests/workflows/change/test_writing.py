import os
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from earmark.decide.editing.edits import edit_by_hand
from earmark.model.errors import EarmarkError, StoppedError
from earmark.model.tags import Cover
from earmark.store.history.journal import OpenBatch
from earmark.tags.reading import read_tags
from earmark.workflows.change.undo import prune_history, undo, undoable
from earmark.workflows.change.writing import write
from earmark.workflows.files.reading import read_stamped
from earmark.workflows.workspace import Workspace
from tags import builders
from workflows.helpers import StopAfter, contents, edit, results, tone, undone, written

NOISY_COVER = Cover(b"\x89PNG\r\n\x1a\n" + np.random.default_rng(0).bytes(500_000), "image/png")
_TEXT = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=200)
_TAGS = st.dictionaries(st.sampled_from(["title", "artist", "album", "composer"]), st.lists(_TEXT, max_size=3))


def test_undo_after_a_restart_restores_every_byte_of_every_format(home, music):
    paths = [tone(music, kind) for kind in builders.KINDS]
    before = contents(music)
    with Workspace(home) as workspace:
        written(workspace, *(replace(edit(path, title="Новое"), cover=builders.JPEG) for path in paths))
    assert [read_tags(path).tags["title"] for path in paths] == [["Новое"]] * len(paths)
    with Workspace(home) as restarted:
        assert results(undone(restarted)) == ["written"] * len(paths)
        assert undone(restarted) == []
    assert contents(music) == before


@given(kind=st.sampled_from(builders.KINDS), batches=st.lists(_TAGS, min_size=1, max_size=3))
def test_any_writes_then_undos_give_each_earlier_file_back(tmp_path, kind, batches):
    folder = Path(tempfile.mkdtemp(dir=tmp_path))
    path, states = tone(folder, kind), []
    with Workspace(folder / "home") as workspace:
        for values in batches:
            before = path.read_bytes()
            (outcome,) = written(workspace, edit_by_hand(path, *read_stamped(path), values))
            assert not outcome.failed
            states += [before] if outcome.result == "written" else []
    with Workspace(folder / "home") as restarted:
        for before in reversed(states):
            assert results(undone(restarted)) == ["written"]
            assert path.read_bytes() == before


def test_a_stopped_batch_holds_only_what_was_written(workspace, music):
    edits = [edit(tone(music, name=f"{name}.mp3"), title="New") for name in "abc"]
    with pytest.raises(StoppedError):
        list(write(workspace, edits, OpenBatch("Test"), StopAfter(2)))
    assert [bool(read_tags(each.path).tags) for each in edits] == [True, True, False]
    assert results(undone(workspace)) == ["written"] * 2


def test_a_file_changed_since_its_scan_is_not_written(workspace, music):
    stale = edit(path := tone(music), title="Ours")
    theirs = builders.write(path, {"artist": ["Theirs"]})
    (outcome,) = written(workspace, stale)
    assert (outcome.result, outcome.reason) == ("skipped", "The file has changed since it was scanned")
    assert (path.read_bytes(), workspace.journal.batches()) == (theirs, [])


def test_undo_leaves_a_later_edit_alone_and_restores_the_rest(workspace, music):
    edited, deleted, untouched = paths = [tone(music, name=f"{name}.mp3") for name in "abc"]
    written(workspace, *(edit(path, title="Ours") for path in paths))
    theirs = builders.write(edited, {"artist": ["Theirs"]})
    deleted.unlink()
    reasons = {outcome.path: outcome.reason for outcome in undone(workspace)}
    assert "edited since" in reasons[edited]
    assert "moved or deleted" in reasons[deleted]
    assert contents(music) == {edited: theirs, untouched: builders.audio("mp3")}
    assert undoable(workspace) == []


def test_an_older_batch_can_be_undone_once_the_newer_one_is(workspace, music):
    written(workspace, edit(path := tone(music), title="First"))
    written(workspace, edit(path, title="Second"))
    assert results(undone(workspace, 1)) == ["skipped"]
    assert results(undone(workspace) + undone(workspace, 1)) == ["written"] * 2
    assert path.read_bytes() == builders.audio("mp3")


def test_an_undo_that_another_instance_has_already_done_changes_nothing(workspace, music):
    written(workspace, edit(path := tone(music), title="New"))
    stale = undoable(workspace)
    undone(workspace)
    written(workspace, edit(path, title="New"))
    assert results(undo(workspace, stale)) == ["unchanged"]
    assert read_tags(path).tags == {"title": ["New"]}


def test_a_symlink_stays_a_link_and_its_target_is_written_once(workspace, music):
    (link := music / "link.mp3").symlink_to(target := tone(music))
    assert results(written(workspace, edit(link, title="New"), edit(target, title="New"))) == ["written", "unchanged"]
    assert (link.readlink(), read_tags(target).tags) == (target, {"title": ["New"]})
    assert results(undone(workspace)) == ["written"]
    assert (link.readlink(), target.read_bytes()) == (target, builders.audio("mp3"))


def test_a_hard_links_twin_is_left_alone_and_the_user_is_told(workspace, music):
    os.link(path := tone(music), twin := music / "twin.mp3")
    twins_edit = edit(twin, title="Twin")
    assert "hard link is broken" in written(workspace, edit(path, title="New"))[0].reason
    assert twin.read_bytes() == builders.audio("mp3")
    assert results(written(workspace, twins_edit)) == ["written"]


def test_an_undo_that_breaks_a_hard_link_says_so_too(workspace, music):
    written(workspace, edit(path := tone(music), title="New"))
    os.link(path, twin := music / "twin.mp3")
    assert "hard link is broken" in undone(workspace)[0].reason
    assert read_tags(twin).tags == {"title": ["New"]}


def test_a_read_only_file_is_skipped_by_write_and_undo_until_it_is_writable(workspace, music):
    wanted = edit(path := tone(music), title="New")
    for attempt in (lambda: written(workspace, wanted), lambda: undone(workspace)):
        before = path.read_bytes()
        path.chmod(0o444)
        assert [(outcome.result, outcome.reason) for outcome in attempt()] == [("skipped", "The file is read-only")]
        assert path.read_bytes() == before
        path.chmod(0o644)
        assert results(attempt()) == ["written"]


@pytest.mark.parametrize("keep", [False, True])
def test_the_modification_time_follows_the_setting(workspace, music, keep):
    workspace.save(replace(workspace.settings, keep_modification_time=keep))
    os.utime(path := tone(music), (1e9, 1e9))
    written(workspace, edit(path, title="New"))
    assert (path.stat().st_mtime == 1e9) == keep


def test_tags_are_written_although_the_covers_source_is_gone(workspace, music):
    wanted = replace(edit(tone(music), title="New"), cover=music / "gone.mp3")
    assert results(written(workspace, wanted)) == ["written"]


def journalled_bytes(workspace):
    return sum(len(workspace.journal.recipe(entry).delta) for entry in undoable(workspace))


@pytest.mark.parametrize("kind", ["mp3", "flac", "ogg", "opus", "m4a", "faststart.m4a", "wav", "wma", "wv"])
def test_the_journal_holds_no_copy_of_a_cover_that_stays(workspace, music, kind):
    builders.write(path := tone(music, kind), {"title": ["Old"]}, NOISY_COVER)
    assert results(written(workspace, edit(path, title="Much longer " * 500))) == ["written"]
    assert journalled_bytes(workspace) < len(NOISY_COVER.data) / 50


def test_the_journal_holds_no_audio_when_every_ogg_page_is_renumbered(workspace, music):
    soundfile.write(path := music / "long.ogg", np.random.default_rng(0).uniform(-0.5, 0.5, 20 * 44100), 44100)
    before = path.read_bytes()
    written(workspace, replace(edit(path, title="New"), cover=NOISY_COVER))
    assert 0 < journalled_bytes(workspace) < len(before) / 50
    undone(workspace)
    assert path.read_bytes() == before


def test_pruning_forgets_old_batches_and_frees_their_space(workspace, music):
    builders.write(path := tone(music), {}, NOISY_COVER)
    written(workspace, replace(edit(path), cover=builders.JPEG))
    stale, size = undoable(workspace), workspace.journal.size()
    assert prune_history(workspace, 1) == 0
    assert prune_history(workspace, 0) == 1
    assert workspace.journal.size() < size - 400_000
    written(workspace, edit(path, title="New"))
    assert [outcome.reason for outcome in undo(workspace, stale)] == ["It is no longer in the history"]
    with pytest.raises(EarmarkError, match="no batch 1"):
        undoable(workspace, 1)
