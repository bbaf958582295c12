"""Files made beside the music: never over another's, never half there, and undone only while untouched."""

import errno

import pytest

from earmark.decide.completion.edits import edits_of
from earmark.model.changes.edits import LYRICS_FILE, Sidecar
from earmark.model.completion import Addition, Song
from earmark.model.reasons import Why, because
from earmark.model.stamp import NO_STAMP
from earmark.model.suggestions import Source
from earmark.model.tags import FileTags
from earmark.store.history.journal import Journal
from earmark.tags import relocate
from earmark.workflows.change import small_files
from earmark.workflows.change.restarting import recover
from earmark.workflows.files.reading import stamp_of
from workflows.helpers import contents, edit, results, tone, undone, written


@pytest.fixture
def lrc(music):
    return music / "tone.lrc"


def lrc_for(path, replaces=None):
    sidecar = Sidecar(LYRICS_FILE, path.with_suffix(".lrc"), "[00:01.00] La", path, replaces)
    song = Song(path, NO_STAMP, FileTags({}))
    return edits_of([Addition(song, Source.LYRICS, because(Why.LYRICS_AGREE), sidecar=sidecar)])[0]


def failing(error):
    def fail(*_arguments):
        raise error

    return fail


def test_a_sidecar_alone_leaves_its_song_untouched(workspace, music, lrc):
    stamp = stamp_of(path := tone(music))
    assert [(each.path, each.result) for each in written(workspace, lrc_for(path))] == [(lrc, "written")]
    assert stamp_of(path) == stamp


def test_a_song_that_has_gone_gets_no_sidecar(workspace, music, lrc):
    planned = lrc_for(path := tone(music))
    path.rename(music / "moved.mp3")
    assert results(written(workspace, planned)) == ["skipped"] and not lrc.exists()


@pytest.mark.parametrize("was_there", [False, True])
def test_a_file_that_came_or_changed_since_the_preview_is_not_overwritten(workspace, music, lrc, was_there):
    if was_there:
        lrc.write_text("Old")
    planned = lrc_for(tone(music), stamp_of(lrc) if was_there else None)
    lrc.write_text("Mine")
    assert results(written(workspace, planned)) == ["skipped"]
    undone(workspace)
    assert lrc.read_text() == "Mine"


def test_nor_is_one_that_comes_at_the_last_moment(workspace, music, lrc, monkeypatch):
    def after_another(*arguments):
        lrc.write_text("[00:01.00] La")
        relocate.create(*arguments)

    monkeypatch.setattr(small_files, "create", after_another)
    assert results(written(workspace, lrc_for(tone(music)))) == ["skipped"]
    assert undone(workspace) == [] and len(contents(music)) == 2


def test_undo_keeps_a_sidecar_that_was_edited_and_passes_over_one_that_is_gone(workspace, music, lrc):
    written(
        workspace, edit(tone(music), title="Salt"), lrc_for(music / "tone.mp3"), lrc_for(tone(music, name="other.mp3"))
    )
    lrc.write_text("Timed better")
    (music / "other.lrc").unlink()
    assert results(undone(workspace)) == ["unchanged", "skipped", "written"]
    assert lrc.read_text() == "Timed better"


def test_a_full_disk_leaves_nothing_behind(workspace, music, monkeypatch):
    planned, before = lrc_for(tone(music)), contents(music)
    monkeypatch.setattr(relocate.system.host, "flush", failing(OSError(errno.ENOSPC, "No space left")))
    assert results(written(workspace, planned)) == ["error"]
    assert contents(music) == before and workspace.journal.batches() == []


@pytest.mark.parametrize(("step", "is_made"), [((relocate, "_rename"), False), ((Journal, "mark"), True)])
def test_after_a_kill_it_is_there_and_can_be_undone_or_was_never_made(workspace, music, lrc, step, is_made):
    planned, before = lrc_for(tone(music)), contents(music)
    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(*step, failing(KeyboardInterrupt))
        written(workspace, planned)
    recover(workspace)
    assert lrc.exists() == is_made
    assert results(undone(workspace)) == ["written"] * is_made
    assert contents(music) == before
