import os
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.model.changes.edits import EntryState
from earmark.model.changes.splice import Splice
from earmark.model.tags import Change
from earmark.store import schema
from earmark.store.database import open_database
from earmark.store.history.delta import make_delta, reversal
from earmark.store.history.journal import Journal, OpenBatch, Recipe

PATH = Path(os.fsdecode(b"/m/caf\xe9.mp3"))
RECIPE = Recipe(PATH.with_suffix(".tmp"), "old", "new", b"\0delta")
CHANGES = {"title": Change([], ["'); DROP TABLE entries; --"])}


@pytest.fixture
def journal(home):
    with closing(open_database(home / "journal.db", schema.journal, durable=True)) as db:
        yield Journal(db)


def spliced(data, splices):
    data = bytearray(data)
    for splice in reversed(splices):
        data[splice.offset : splice.offset + splice.length] = splice.data
    return bytes(data)


def test_an_entry_is_on_disk_as_soon_as_it_is_begun(journal, home):
    entry = journal.begin(OpenBatch(f"Fix {PATH.name}"), PATH, RECIPE, CHANGES, PATH.with_name("b.mp3"))
    with closing(open_database(home / "journal.db", schema.journal)) as db:
        assert Journal(db).unfinished() == [entry]
        assert Journal(db).recipe(entry) == RECIPE
        assert Journal(db).batches()[0].description == "Fix caf\ufffd.mp3"


def test_undo_goes_back_through_the_batches(journal):
    first, second = OpenBatch("first"), OpenBatch("second")
    entries = [journal.begin(batch, PATH, RECIPE, CHANGES) for batch in (first, first, second)]
    for entry in entries:
        journal.mark(entry, EntryState.DONE)
    assert (journal.last_undoable(), journal.unfinished()) == (second.id, [])
    journal.mark(entries[2], EntryState.UNDONE)
    assert journal.last_undoable() == first.id
    assert [(batch.files, batch.undone) for batch in journal.batches()] == [(1, 1), (2, 0)]


def test_a_batch_outlives_the_dropping_of_its_only_entry(journal):
    journal.drop(journal.begin(batch := OpenBatch("Fix"), PATH, RECIPE, CHANGES))
    assert journal.batches() == []
    entry = journal.begin(batch, PATH, RECIPE, CHANGES)
    assert journal.entries(journal.batches()[0].id) == [entry]


def test_pruning_forgets_only_old_batches(journal, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("time.time", lambda: 1e9)
        old = journal.begin(OpenBatch("old"), PATH, RECIPE, CHANGES)
    new = journal.begin(OpenBatch("new"), PATH, RECIPE, CHANGES)
    assert journal.prune(30) == 1
    assert (journal.recipe(old), journal.recipe(new)) == (None, RECIPE)


@given(st.lists(st.tuples(st.binary(), st.binary(), st.binary()), max_size=5), st.binary())
def test_a_delta_brings_the_old_bytes_back(tmp_path, edits, tail):
    old, splices = b"", []
    for kept, removed, added in edits:
        splices.append(Splice(len(old + kept), len(removed), added))
        old += kept + removed
    (path := tmp_path / "a").write_bytes(old + tail)
    delta = make_delta(path, splices)
    path.write_bytes(new := spliced(old + tail, splices))
    assert spliced(new, reversal(path, delta)) == old + tail


def test_a_shifted_cover_costs_little_and_the_delta_fits_no_other_file(tmp_path):
    cover = np.random.default_rng(0).bytes(2_000_000)
    (path := tmp_path / "a").write_bytes(b"old" + cover)
    delta = make_delta(path, [Splice(0, len(cover) + 3, b"longer" + cover)])
    assert len(delta) < len(cover) / 100
    path.write_bytes(b"longer" + cover[::-1])
    for unfit in (delta, delta[:-5], b"junk"):
        with pytest.raises(ValueError):
            reversal(path, unfit)
