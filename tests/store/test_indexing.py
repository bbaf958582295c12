import os

import numpy as np
import pytest

from earmark.model.errors import EarmarkError
from earmark.store.library import indexing
from earmark.store.library.indexing import Indexer, listed_segments
from earmark_engine.fingerprint.schemes import SCHEMES


class CrashError(Exception):
    pass


def listed_files(library):
    return sorted(library.folder / segment.name for segment in listed_segments(library.db))


def scramble(path, modified_ns):
    """Keeps the header and the size, so that the file still opens."""
    data = path.read_bytes()
    path.write_bytes(data[:100] + np.random.default_rng(0).bytes(len(data) - 100))
    os.utime(path, ns=(modified_ns, modified_ns))


def test_an_empty_library_finds_nothing(library):
    library.indexer.update()
    assert (library.found(1), library.catalogue.frames) == ([], 0)


def test_a_small_addition_leaves_the_large_segment_alone(library):
    library.learn(*range(1, 11))
    [large], generation = library.files(), library.references.generation
    library.learn(11)
    assert large in library.files()
    assert library.found(3, 11, 12) == [3, 11]
    assert library.references.generation != generation


def test_segments_are_merged_as_they_pile_up(library):
    for seed in range(1, 31):
        library.learn(seed)
        assert len(library.files()) <= 3
    assert library.found(*range(1, 31)) == list(range(1, 31))
    assert library.files() == listed_files(library)


def test_a_removed_track_is_gone_at_once(library):
    library.learn(*range(1, 9))
    assert library.found(2) == [2]
    files = library.files()
    library.references.remove([2])
    assert library.found(1, 2, 3) == [1, 3]
    library.indexer.update()
    assert library.files() == files


@pytest.mark.parametrize("kept", [0, 1, 4])
def test_a_segment_with_many_removed_tracks_is_made_anew(library, monkeypatch, kept):
    tracks = library.learn(*range(1, 9))
    monkeypatch.setattr(indexing, "_FRESH_WORDS", 500)
    library.references.remove(tracks[kept:])
    library.learn(9)
    assert library.found(*range(1, 10)) == [*tracks[:kept], 9]
    assert library.catalogue.frames == 300 * (kept + 1)
    assert library.files() == listed_files(library)


@pytest.mark.parametrize(
    "damage",
    [os.remove, lambda path: os.truncate(path, 500), lambda path: scramble(path, 0)],
    ids=["gone", "cut", "rewritten"],
)
@pytest.mark.parametrize("updated_first", [True, False])
def test_a_missing_or_damaged_segment_is_rebuilt(library, damage, updated_first):
    library.learn(1, 2, 3)
    damage(library.files()[0])
    if updated_first:
        library.indexer.update()
    assert library.found(1, 2, 3) == [1, 2, 3]


def test_unnoticed_damage_is_not_merged_into_a_new_segment(library):
    library.learn(1, 2)
    [path] = library.files()
    scramble(path, path.stat().st_mtime_ns)
    library.learn(3, 4)
    assert library.found(1, 2, 3, 4) == [1, 2, 3, 4]


def test_damage_that_a_search_runs_into_is_reported_once_and_mended(library):
    library.learn(1, 2)
    [path] = library.files()
    scramble(path, path.stat().st_mtime_ns)
    with pytest.raises(EarmarkError, match="damaged"):
        library.found(1)
    assert library.found(1, 2) == [1, 2]


def test_a_copied_library_keeps_its_segments(library):
    library.learn(1, 2)
    [path] = library.files()
    os.utime(path, ns=(0, 0))
    assert library.found(1, 2) == [1, 2]
    library.indexer.update()
    assert library.files() == [path]


@pytest.mark.parametrize("listings", [0, 1], ids=["new segment", "merged segment"])
def test_a_crash_between_writing_and_listing_loses_nothing(library, connect, monkeypatch, listings):
    library.learn(1)
    relist, allowed = Indexer._relist, iter(range(listings))

    def crashing(*arguments, **options):
        if next(allowed, None) is None:
            raise CrashError
        relist(*arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Indexer, "_relist", crashing)
        patch.setattr(Indexer, "_sweep", lambda _: None)  # a killed program tidies nothing
        with pytest.raises(CrashError):
            library.learn(2)
    assert library.files() != listed_files(library)
    restarted = connect()
    restarted.indexer.update()
    assert restarted.found(1, 2) == [1, 2]
    assert restarted.files() == listed_files(restarted)


def test_a_snapshot_stands_still_while_another_program_writes(library, connect):
    library.learn(1, 2)
    other = connect()
    with library.catalogue.snapshot():
        other.references.remove([1])
        other.learn(3, 4)
        assert library.look_up(1, 2, 3) == [1, 2]
        assert np.array_equal(library.catalogue.fingerprint(1).words, library.audio(1).words)
    assert library.found(1, 2, 3) == [2, 3]


def test_a_new_scheme_leaves_tracks_without_it_dormant(library):
    library.learn(1, 2)
    library.references.set_fingerprint(2, library.audio(22), SCHEMES["f1-t1"])
    library.indexer.reset(SCHEMES["f1-t1"])
    library.indexer.update()
    assert library.found(1, 2, 22) == [2]
    assert (library.catalogue.scheme.name, library.references.stats().dormant) == ("f1-t1", 1)
