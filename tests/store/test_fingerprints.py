import os
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from earmark.model.errors import EarmarkError, StoppedError
from earmark.store.database import transaction
from earmark.store.library.fingerprints import Fingerprints


def words_of(library, track):
    found = library.references.fingerprint(track, library.references.scheme)
    return found and found.words.tolist()


def test_each_word_is_stored_once_beside_its_entry(library):
    library.learn(*range(1, 41))
    words = 40 * 300
    assert library.references.fingerprints.size == 4 * words
    assert sum(path.stat().st_size for path in library.files()) < 5.1 * words


def test_the_index_is_made_again_from_the_words(library):
    library.learn(1, 2)
    shutil.rmtree(library.folder)
    assert library.found(1, 2) == [1, 2]


def test_words_left_by_a_rollback_are_never_found(library):
    library.learn(1)
    with pytest.raises(StoppedError), transaction(library.db):
        library.add(7)
        raise StoppedError
    library.learn(2)
    assert library.found(1, 7, 2) == [1, 2]


@pytest.mark.parametrize("kept_bytes", [0, 501])
def test_a_power_cut_costs_only_what_was_not_yet_indexed(library, kept_bytes):
    library.learn(1)
    library.add(2)
    os.truncate(library.references.fingerprints.path, 1200 + kept_bytes)
    library.learn(3)
    assert library.found(1, 2, 3) == [1, 3]
    assert (words_of(library, 2), words_of(library, 3)) == (None, library.audio(3).words.tolist())
    assert library.references.with_audio(library.audio(2)) == []


@pytest.mark.parametrize("damage", [os.remove, lambda path: os.truncate(path, 1500)], ids=["gone", "cut"])
def test_a_missing_file_is_reported_and_nothing_is_given_up_meanwhile(library, connect, damage):
    library.learn(1, 2)
    whole = (path := library.references.fingerprints.path).read_bytes()
    damage(path)
    for attempt in (library.indexer.update, lambda: library.add(3), lambda: connect().found(1)):
        with pytest.raises(EarmarkError, match=path.name):
            attempt()
    path.write_bytes(whole)
    assert library.found(1, 2) == [1, 2]


def test_removing_most_references_gives_their_room_back(library, connect):
    tracks = library.learn(*range(1, 11))
    assert (other := connect()).found(9) == [9]
    library.references.remove(tracks[:7])
    library.indexer.update()
    assert [path.stat().st_size for path in library.path.with_name("fingerprints").iterdir()] == [3 * 1200]
    assert other.found(*range(1, 11)) == [8, 9, 10]
    assert words_of(other, 9) == library.audio(9).words.tolist()


@pytest.mark.parametrize("step", ["flush", "sweep"], ids=["before the commit", "after it"])
def test_a_crash_while_compacting_loses_nothing(library, connect, monkeypatch, step):
    library.references.remove(library.learn(1, 2, 3)[:1])

    def crash(_):
        raise StoppedError

    with monkeypatch.context() as patch, pytest.raises(StoppedError):
        patch.setattr(Fingerprints, step, crash)
        library.indexer.reset(library.references.scheme)
    (restarted := connect()).learn(4)
    assert restarted.found(1, 2, 3, 4) == [2, 3, 4]


def test_an_older_copy_of_the_database_still_finds_its_words(library, connect):
    library.learn(1, 2)
    with closing(sqlite3.connect(":memory:")) as backup:
        library.db.conn.backup(backup)
        library.learn(3, 4)
        backup.backup(library.db.conn)
    assert connect().found(1, 2, 3) == [1, 2]
    assert np.array_equal(words_of(library, 2), library.audio(2).words)
