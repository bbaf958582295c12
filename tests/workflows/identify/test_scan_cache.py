import os

import pytest

from earmark.model.errors import StoppedError
from earmark.workflows.identify.scan import scan
from earmark.workflows.workspace import Workspace
from workflows.helpers import StopAfter, fix_all, scanned, song, teach, undone, verdict_on


@pytest.fixture
def copy(workspace, music, tmp_path):
    teach(workspace, song(tmp_path / "reference.mp3", title="One"))
    return song(music / "copy.mp3", title="Old")


def test_a_rescan_after_a_restart_decodes_nothing_unless_asked(workspace, home, copy, examined):
    first = scanned(workspace, copy)
    with Workspace(home) as restarted:
        assert scanned(restarted, copy) == first
        assert examined == ["copy.mp3"]
        scanned(restarted, copy, use_cache=False)
    assert examined == ["copy.mp3"] * 2


def test_our_own_write_and_undo_cause_no_decoding(workspace, copy, examined):
    fix_all(workspace, copy)
    assert verdict_on(workspace, copy).status == "correct"
    undone(workspace)
    assert verdict_on(workspace, copy).status == "fixable"
    assert examined == ["copy.mp3"]


def test_other_audio_is_noticed_even_with_the_time_put_back(workspace, copy):
    assert verdict_on(workspace, copy).status == "fixable"
    status = copy.stat()
    os.utime(song(copy, 1, title="Old"), ns=(status.st_atime_ns, status.st_mtime_ns))
    assert verdict_on(workspace, copy).status == "unknown"


def test_a_stopped_scan_resumes(workspace, music, copy, examined):
    for name in "ab":
        song(music / f"{name}.mp3")
    finished = []
    with pytest.raises(StoppedError):
        finished.extend(verdict.path.name for verdict in scan(workspace, [music], progress=StopAfter(2)))
    examined.clear()
    assert len(scanned(workspace, music)) == 3
    assert examined == list({"a.mp3", "b.mp3", "copy.mp3"} - set(finished))
    assert len(examined) == 1


def test_new_references_give_unknown_files_another_hearing(workspace, music, tmp_path, copy):
    assert verdict_on(workspace, other := song(music / "other.mp3", 1)).status == "unknown"
    teach(workspace, song(tmp_path / "second.mp3", 1, title="Two"))
    assert verdict_on(workspace, other).changes["title"].new == ["Two"]


def test_a_new_rival_reference_makes_a_sure_file_doubtful(workspace, tmp_path, copy):
    assert verdict_on(workspace, copy).status == "fixable"
    teach(workspace, song(tmp_path / "rival.mp3", title="Another name"))
    assert verdict_on(workspace, copy).status == "review"


def test_a_damaged_store_costs_only_time(workspace, home, copy):
    (home / "collection.db").write_bytes(b"not a database" * 100)
    assert verdict_on(workspace, copy).status == "fixable"
