"""What each release stored must go on opening. The samples are never made anew: a new format adds a folder."""

import hashlib
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from unittest.mock import Mock, call

import pytest

from earmark.decide.sources.typed import suggestions_for
from earmark.model.albums import release_key
from earmark.model.changes.draft import Draft
from earmark.model.changes.steps import KeptSteps, Step
from earmark.model.fields import FIELDS
from earmark.model.progress import Progress
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.visits import Visit
from earmark.workflows.references.packs import import_pack
from earmark.workflows.references.similarity import identifiers
from earmark.workflows.workspace import Workspace
from tags.builders import JPEG
from workflows.helpers import contents, song, undone, verdict_on

RELEASES = sorted((Path(__file__).parent / "released").iterdir())
since_the_second = pytest.mark.parametrize("stored", RELEASES[1:], ids=lambda folder: folder.name, indirect=True)


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def stored(request, home, monkeypatch):
    shutil.copytree(request.param, home)
    for name in ("library", "journal"):
        with closing(sqlite3.connect(home / f"{name}.db")) as db:
            db.executescript((home / f"{name}.sql").read_text("utf-8"))
    monkeypatch.chdir(home)  # the journal's sample names its file without a folder
    with Workspace(home) as workspace:
        yield workspace


def test_the_library_and_settings_still_serve(stored, tmp_path):
    verdict = verdict_on(stored, song(tmp_path / "copy.mp3", 0))
    assert (verdict.status, verdict.changes["title"].new, verdict.flags) == (
        "fixable",
        ["Northern Road"],
        ["do not share"],
    )
    assert [is_new for *_, is_new in identifiers(stored, [verdict.path])] == [False]
    assert (stored.settings.id3_version, stored.settings.covers) == (4, False)


def test_the_journal_still_undoes(stored):
    assert [outcome.result for outcome in undone(stored)] == ["written"]
    assert hashlib.sha256(Path("written.mp3").read_bytes()).hexdigest()[:16] in ("d1aa1c04773f36e6", "bc1cb9528608d1a2")


@since_the_second
def test_the_journal_still_takes_back_moves_copies_and_playlists(stored):
    music = Path("out/Ada/Maps/01 One.mp3").read_bytes()
    assert {outcome.result for _ in range(3) for outcome in undone(stored)} == {"written"}
    assert contents(Path("in")) == {
        Path("in/rip/a.mp3"): music,
        Path("in/rip/a.lrc"): b"la",
        Path("in/all.m3u"): b"rip/a.mp3",
    }
    assert (Path("out").exists(), Path("stick").exists()) == (False, False)


@since_the_second
def test_a_field_that_was_turned_off_stays_off(stored):
    assert set(FIELDS) - set(stored.settings.fields) == {"genre"}


@since_the_second
def test_saved_steps_still_load(stored):
    series = (Step("replace", find="ft", replacement="feat."), Step("case", style="upper"))
    assert stored.steps.load() == KeptSteps((Step("rename", pattern="{title}"),), {"mine": series})


@since_the_second
def test_unsaved_changes_are_taken_over_once(stored):
    (typed,) = suggestions_for({"title": ["Typed"]})
    draft = Draft({"title": typed}, JPEG, frozenset({"ID3v1"}), "renamed.mp3")
    collection = Collection(stored, visit=(visit := Visit(stored.home)).name)
    taken = visit.take_over(collection)
    (file,) = collection.files()
    assert (file.path.name, taken, collection.drafts()) == ("written.mp3", {file.id: draft}, {file.id: draft})
    assert visit.take_over(collection) == {}
    visit.end()


def test_the_pack_still_imports(stored, tmp_path):
    with Workspace(tmp_path / "empty") as empty:
        assert import_pack(empty, stored.home / "references.earmark") == (1, 0)
        assert verdict_on(empty, song(tmp_path / "copy.mp3", 0)).status == "fixable"


def test_a_hand_edit_in_the_journal_is_still_the_persons(stored):
    with closing(sqlite3.connect(stored.home / "journal.db")) as db, db:
        db.execute("update batches set description = 'Edit by hand'")
    assert stored.typed.fields(Path("written.mp3"), {"title": ["New"], "artist": ["Ida"]}) == {"title"}


def test_a_reference_is_found_by_its_release(stored):
    (reference,) = stored.references.find()
    assert stored.references.on_release(release_key(reference.tags)) == [reference]


def test_an_upgrade_shows_progress_and_goes_on_after_a_kill_at_any_step(home):
    """The sample's one reference is copied, to make several batches."""
    home.mkdir(exist_ok=True)
    with closing(sqlite3.connect(home / "library.db")) as db, db:
        db.executescript((RELEASES[0] / "library.sql").read_text("utf-8"))
        (words,) = db.execute("select words from fingerprints").fetchone()
        for track in range(2, 6):
            db.execute(
                "insert into tracks select ?, tags, 20, null, stamp, 0, origin, flag, search from tracks limit 1",
                (track,),
            )
            db.execute(
                "insert into fingerprints select ?, scheme, digest, frames, levels, words from fingerprints limit 1",
                (track,),
            )
    killed = """if True:
        import os, sys, pathlib
        from earmark.store.library import fingerprints
        from earmark.store.library import upgrading
        from earmark.workflows.workspace import Workspace
        upgrading._BATCH, left, flush = 2, iter(range(int(sys.argv[2]))), fingerprints.Fingerprints.flush
        fingerprints.Fingerprints.flush = lambda self: os._exit(9) if next(left, None) is None else flush(self)
        Workspace(pathlib.Path(sys.argv[1])).references
    """
    for flushes in (0, 1, 2):
        assert subprocess.run([sys.executable, "-c", killed, home, str(flushes)], check=False).returncode == 9
    progress = Mock(wraps=Progress())
    with Workspace(home, progress) as workspace, workspace.catalogue.snapshot():
        assert [workspace.catalogue.fingerprint(track).words.tobytes() for track in range(1, 6)] == [words] * 5
        assert workspace.catalogue.frames == 5 * len(words) // 4
        assert "old_fingerprints" not in workspace.references.db.table_names()
    progress.stage.assert_called_once_with("Upgrading the library")
    assert progress.report.call_args_list == [call(0, 1), call(1, 1)]
