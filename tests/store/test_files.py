"""What scans keep of the files that they have met. Losing it costs only time."""

import os
from pathlib import Path

import pytest

from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark.model.verdict import Examination
from earmark.workflows.identify.examining import remember, remembered
from earmark.workflows.workspace import Workspace
from earmark_engine.search.results import Match, Recognition, Stretch

PATH = Path(os.fsdecode(b"/m\xe9/caf\xe9.mp3"))
MATCH = Match(1, 30.0, 35.0, 0.0, 0.02, [Stretch(0.0, 12.0, 0.0, 12.0)], cuts=[(12.0, 5.0)])
SEEN = Examination(
    Stamp(1, 2, 3, 4), FileTags({"title": ["Огни"]}), Recognition(30.0, 29.0, [MATCH], probes=b"\0"), "a.1"
)


def test_an_examination_is_kept_until_it_is_forgotten(workspace):
    remember(workspace, PATH, SEEN)
    remember(workspace, PATH.parent / "deeper" / "a.mp3", SEEN)
    workspace.close()
    assert (remembered(workspace, PATH), workspace.files.examinations_beside(PATH)) == (SEEN, {PATH: SEEN})
    workspace.files.forget([PATH])
    assert remembered(workspace, PATH) is None


@pytest.mark.parametrize("junk", [b"\xc1", "text", 7])
def test_a_damaged_row_is_as_good_as_none(workspace, junk):
    remember(workspace, PATH, SEEN)
    workspace.collection_db.execute("update examinations set data = ?", (junk,))
    remember(workspace, sound := PATH.with_name("b.mp3"), SEEN)
    assert (remembered(workspace, PATH), remembered(workspace, sound)) == (None, SEEN)


@pytest.mark.parametrize("sound_bytes", [0, 4096], ids=["from the start", "behind the header"])
def test_a_damaged_file_is_started_afresh(workspace, sound_bytes):
    remember(workspace, PATH, SEEN)
    workspace.close()
    path = workspace.home / "collection.db"
    path.write_bytes(path.read_bytes()[:sound_bytes].ljust(path.stat().st_size, b"x"))
    assert remembered(workspace, PATH) is None
    workspace.close()
    remember(workspace, PATH, SEEN)
    workspace.close()
    assert remembered(workspace, PATH) == SEEN


def test_a_store_with_nowhere_to_go_works_in_memory(tmp_path):
    (tmp_path / "file").touch()
    with Workspace(tmp_path / "file") as workspace:
        remember(workspace, PATH, SEEN)
        assert remembered(workspace, PATH) == SEEN
