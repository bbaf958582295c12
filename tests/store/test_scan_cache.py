import os
from contextlib import closing
from pathlib import Path

import pytest

from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark.model.verdict import Examination
from earmark.store.scan_cache import ScanCache, open_cache
from earmark_engine.search.results import Match, Recognition, Stretch

PATH = Path(os.fsdecode(b"/m\xe9/caf\xe9.mp3"))
MATCH = Match(1, 30.0, 35.0, 0.0, 0.02, [Stretch(0.0, 12.0, 0.0, 12.0)], cuts=[(12.0, 5.0)])
SEEN = Examination(
    Stamp(1, 2, 3, 4), FileTags({"title": ["Огни"]}), Recognition(30.0, 29.0, [MATCH], probes=b"\0"), "a.1"
)


def test_an_examination_is_kept_until_it_is_forgotten(home):
    with closing(open_cache(home / "cache.db")) as db:
        ScanCache(db).put(PATH, SEEN)
        ScanCache(db).put(PATH.parent / "deeper" / "a.mp3", SEEN)
    with closing(open_cache(home / "cache.db")) as db:
        cache = ScanCache(db)
        assert (cache.get(PATH), cache.in_folder(PATH.parent)) == (SEEN, {PATH: SEEN})
        cache.forget(PATH)
        assert cache.get(PATH) is None


@pytest.mark.parametrize("junk", [b"\xc1", "text", 7])
def test_a_damaged_row_costs_only_itself(home, junk):
    with closing(open_cache(home / "cache.db")) as db:
        (cache := ScanCache(db)).put(PATH, SEEN)
        db.execute("update examinations set data = ?", (junk,))
        cache.put(sound := PATH.with_name("b.mp3"), SEEN)
        assert (cache.get(PATH), cache.in_folder(PATH.parent)) == (None, {sound: SEEN})


@pytest.mark.parametrize("sound_bytes", [0, 4096], ids=["from the start", "behind the header"])
def test_a_damaged_file_is_started_afresh(home, sound_bytes):
    with closing(open_cache(path := home / "cache.db")) as db:
        ScanCache(db).put(PATH, SEEN)
    path.write_bytes(path.read_bytes()[:sound_bytes].ljust(path.stat().st_size, b"x"))
    with closing(open_cache(path)) as db:
        assert ScanCache(db).get(PATH) is None
    with closing(open_cache(path)) as db:
        ScanCache(db).put(PATH, SEEN)
    with closing(open_cache(path)) as db:
        assert ScanCache(db).get(PATH) == SEEN


def test_a_cache_with_nowhere_to_go_works_in_memory(tmp_path):
    (tmp_path / "file").touch()
    with closing(open_cache(tmp_path / "file" / "cache.db")) as db:
        ScanCache(db).put(PATH, SEEN)
        assert ScanCache(db).get(PATH) == SEEN
