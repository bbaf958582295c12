"""An album that has not changed keeps its verdicts, and whatever they rest on makes it be judged again."""

import os
from dataclasses import replace

import pytest

from earmark.store.collection import files
from earmark.system.program import digest_of_sources
from earmark.workflows.change.settling import reject
from earmark.workflows.identify.judging import Judge
from workflows.helpers import scanned, song, teach


@pytest.fixture
def judged(monkeypatch):
    names, verdict = set(), Judge.verdict
    monkeypatch.setattr(Judge, "verdict", lambda self, file: names.add(file.path.name) or verdict(self, file))
    return names


@pytest.fixture
def music(workspace, tmp_path, judged):
    teach(workspace, song(tmp_path / "good.mp3", 0, title="Northern Road", artist="Ida", genre="Folk"))
    for name, number in (("Album/CD1/a.mp3", 0), ("Album/CD2/b.mp3", 1), ("Other/c.mp3", 0)):
        song(tmp_path / "music" / name, number)
    assert scanned(workspace, tmp_path / "music")["a.mp3"].status == "fixable"
    judged.clear()
    return tmp_path / "music"


def test_the_verdicts_come_back_whole_without_judging(workspace, music, judged):
    recalled = scanned(workspace, music)
    assert not judged and recalled == scanned(workspace, music, use_cache=False)


@pytest.mark.parametrize("name", ["Album/CD2/b.mp3", "Album/CD2/new.mp3", "Album/CD3/new.mp3"])
def test_a_change_in_an_album_has_all_of_it_judged_and_no_other(workspace, music, judged, name):
    path = song(music / name, 1, title="Salt")
    assert scanned(workspace, music)[path.name].tags == {"title": ["Salt"]}
    assert judged == {"a.mp3", "b.mp3", path.name}


def test_part_of_a_folder_is_always_judged(workspace, music, judged):
    song(music / "Other/neighbour.mp3", 1)
    scanned(workspace, music / "Other/c.mp3")
    judged.clear()
    scanned(workspace, music / "Other/c.mp3")
    assert judged == {"c.mp3"}


def test_an_edit_of_the_reference_shows(workspace, music):
    (reference,) = workspace.references.find()
    workspace.references.update(replace(reference, flag="keep"))
    assert scanned(workspace, music)["c.mp3"].flags == ["keep"]


def test_a_new_reference_shows(workspace, music, tmp_path):
    teach(workspace, song(tmp_path / "second.mp3", 1, title="Salt and Rope", artist="Ida"))
    assert scanned(workspace, music)["b.mp3"].status == "fixable"


def test_a_decision_shows(workspace, music):
    verdict = scanned(workspace, music)["c.mp3"]
    reject(workspace, verdict, verdict.best)
    assert scanned(workspace, music)["c.mp3"].status == "unknown"


def test_a_typed_value_shows(workspace, music):
    workspace.note_typed(music / "Other/c.mp3", {}, ["genre"])
    assert set(scanned(workspace, music)["c.mp3"].changes) == {"title", "artist"}


def test_other_fields_show(workspace, music):
    assert set(scanned(workspace, music, fields=("title",))["c.mp3"].changes) == {"title"}
    workspace.save(replace(workspace.settings, fields=("artist",)))
    assert set(scanned(workspace, music)["c.mp3"].changes) == {"artist"}


def test_what_a_thorough_scan_heard_replaces_them(workspace, music):
    assert scanned(workspace, music)["c.mp3"].best.match.probed
    scanned(workspace, music / "Other/c.mp3", use_cache=False, thorough=True)
    assert not scanned(workspace, music)["c.mp3"].best.match.probed


def test_nothing_that_another_version_read_heard_or_concluded_is_used(workspace, music, judged, examined, monkeypatch):
    monkeypatch.setattr(files, "program_digest", lambda: b"another version")
    workspace.close()
    scanned(workspace, music)
    assert judged == set(examined) == {"a.mp3", "b.mp3", "c.mp3"}


def test_a_version_is_known_by_its_code_at_any_depth_whatever_the_files_times(tmp_path):
    (rule := tmp_path / "decide/text/rule.py").parent.mkdir(parents=True)
    rule.write_text("LIMIT = 1")
    before, status = digest_of_sources([tmp_path]), rule.stat()
    os.utime(rule, ns=(0, 0))
    assert digest_of_sources([tmp_path]) == before
    rule.write_text("LIMIT = 2")
    os.utime(rule, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert digest_of_sources([tmp_path]) != before


def test_the_work_on_one_album_does_not_grow_with_the_files_met_elsewhere(workspace, music, tmp_path):
    def steps_of_sqlite():
        steps = []
        os.utime(music / "Other/c.mp3")
        workspace.collection_db.conn.set_progress_handler(lambda: steps.append(1), 1)
        scanned(workspace, music / "Other")
        assert workspace.files.outsiders_under(music / "Other") == [music / "Other/c.mp3"]
        return len(steps)

    among_few = steps_of_sqlite()
    examination = workspace.files.examination(music / "Other/c.mp3")
    for number in range(1000):
        workspace.files.note_examined(tmp_path / "elsewhere" / f"{number}.mp3", examination)
    assert steps_of_sqlite() < among_few + 1000
