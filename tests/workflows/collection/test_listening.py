"""Each file is heard once, and judged again only when something that concerns it changes."""

from collections import Counter
from dataclasses import replace

import pytest

from earmark.model.errors import StoppedError
from earmark.workflows.collection import listening
from earmark.workflows.collection.collection import Collection
from earmark.workflows.identify import excusing
from earmark.workflows.identify.judging import Judge
from earmark.workflows.references.editing import retag, set_flag
from earmark.workflows.workers import tasks
from earmark_engine.search.recording import Recording
from sounds import at_speed, encode
from sounds import music as tune
from tags import builders
from workflows.collection.looking import looked, statuses, stored
from workflows.helpers import SONG_S, StopAfter, edit, song, teach, verdict_on, written


@pytest.fixture
def judged(monkeypatch):
    names, verdicts = set(), Judge.verdicts

    def spy(judge, files):
        names.update(file.path.name for file in files)
        return verdicts(judge, files)

    monkeypatch.setattr(Judge, "verdicts", spy)
    return names


def test_the_well_tagged_files_teach_the_rest_and_each_is_decoded_once(collection, music, monkeypatch):
    """The workers' tasks run in this process here, where every opening of audio can be counted."""
    opened, of_file = Counter(), Recording.of_file
    monkeypatch.setattr(Recording, "of_file", lambda path, *more: opened.update([path.name]) or of_file(path, *more))
    monkeypatch.setattr(tasks, "identify", None)
    monkeypatch.setattr(
        listening, "in_workers", lambda task, calls, *_: ((path, task(path, *more)) for path, more in calls)
    )
    for number in (1, 2):
        song(music / f"{number}.mp3", number, title=f"Song {number} of the Sea", artist="Ida")
    song(music / "copy.mp3", 1)
    song(music / "stranger.mp3", 3)
    collection.add(music)
    expected = {"1.mp3": "correct", "2.mp3": "correct", "copy.mp3": "fixable", "stranger.mp3": "unknown"}
    assert (statuses(looked(collection)), opened) == (expected, dict.fromkeys(expected, 1))


def test_statuses_come_from_probes_before_any_file_is_heard_in_full(collection, shelf, decoded):
    song(shelf / "a.mp3", 2)
    song(shelf / "b.mp3", 1)
    looked(collection)
    assert [task for task, _ in decoded] == ["examine_by_probes"] * 2 + ["hear"] * 2


def test_duplicates_and_health_decode_nothing_afterwards(earmark, collection, shelf, decoded):
    encode(shelf / "lossless.flac", tune(3, SONG_S), "flac")
    looked(collection)
    decoded.clear()
    assert len(earmark("duplicates", shelf, "--json").rows) == 2
    assert earmark("check", shelf, "--json").rows
    assert decoded == []


def test_a_look_that_finds_nothing_judges_and_decodes_nothing(collection, shelf, judged, decoded):
    looked(collection)
    assert (judged, decoded) == (set(), [])


def test_an_edited_reference_has_only_its_files_judged_again(workspace, collection, shelf, judged, decoded):
    (reference,) = workspace.references.from_file(shelf / "Low Tide/1.mp3")
    retag(workspace, [reference.id], {"genre": ["Shanty"]})
    assert looked(collection)["copy.mp3"].verdict.changes["genre"].new == ["Shanty"]
    assert ("stranger.mp3" in judged, decoded) == (False, [])


def test_a_reference_that_the_person_flagged_or_taught_outlasts_its_folder(workspace, collection, shelf):
    (flagged,) = workspace.references.from_file(shelf / "Low Tide/1.mp3")
    set_flag(workspace, [flagged.id], "keep")
    collection.remove(shelf)
    assert [reference.flag for reference in workspace.references.find()] == ["keep"]


def test_a_file_whose_tags_become_good_teaches_without_being_heard_again(workspace, collection, shelf, decoded):
    song(shelf / "twin.mp3", 3)
    looked(collection)
    decoded.clear()
    written(workspace, edit(shelf / "Downloads/stranger.mp3", title="Tin Roof", artist="Ida"))
    assert looked(collection)["twin.mp3"].verdict.changes["title"].new == ["Tin Roof"]
    assert "hear" not in dict(decoded)


def test_a_new_reference_and_other_settings_show(workspace, collection, shelf, tmp_path):
    teach(workspace, song(tmp_path / "theirs.mp3", 3, title="Tin Roof", artist="Ida"))
    assert set(looked(collection)["stranger.mp3"].verdict.changes) == {"title", "artist"}
    workspace.save(replace(workspace.settings, fields=("artist",)))
    assert set(looked(collection)["stranger.mp3"].verdict.changes) == {"artist"}


def test_a_stopped_hearing_goes_on_where_it_was(workspace, collection, music, decoded):
    for number in range(6):
        song(music / f"{number}.mp3", number)
    collection.add(music)
    collection.refresh()
    with pytest.raises(StoppedError):
        Collection(workspace, StopAfter(2)).listen()
    done = {name for name, status in statuses(stored(collection)).items() if status != "waiting"}
    decoded.clear()
    assert set(statuses(looked(collection)).values()) == {"unknown"}
    assert len(decoded) == 4 and not done & {name for _, name in decoded}


def test_a_bad_file_says_why_and_is_tried_again_only_once_it_changes(collection, shelf, decoded):
    (shelf / "page.mp3").write_text("<html>")
    assert looked(collection)["page.mp3"].status == "error"
    decoded.clear()
    looked(collection)
    assert decoded == []
    song(shelf / "page.mp3", 2)
    assert looked(collection)["page.mp3"].status == "fixable"


@pytest.fixture
def large(monkeypatch, collection, shelf):
    """The shelf, counted as a large collection, with a sped-up copy of its stranger."""
    monkeypatch.setattr(excusing, "FEWEST_EXCUSED", 0)
    monkeypatch.setattr(excusing, "_MOST_OWED_SHARE", 0.4)
    encode(shelf / "fast.mp3", at_speed(tune(3, SONG_S), 1.04))
    looked(collection)
    return shelf


def test_in_a_large_collection_a_new_teacher_has_only_its_copies_compared_until_more_is_asked(
    collection, large, decoded
):
    encode(large / "good.flac", tune(3, SONG_S), "flac")
    builders.write(large / "good.flac", {"title": ["Tin Roof"], "artist": ["Ida"]})
    found = statuses(looked(collection))
    assert (found["stranger.mp3"], found["fast.mp3"]) == ("fixable", "unknown")
    assert {name for _, name in decoded} == {"good.flac", "stranger.mp3"}
    collection.retry_everything()
    assert statuses(looked(collection))["fast.mp3"] == "review"


@pytest.mark.parametrize("way", ["much has been learned", "a reference from elsewhere", "a plain scan"])
def test_no_file_stays_excused_after(workspace, collection, large, tmp_path, way):
    tags = {"title": "Tin Roof", "artist": "Ida"}
    if way == "a reference from elsewhere":
        teach(workspace, song(tmp_path / "good.mp3", 3, **tags))
    else:
        song(large / "good.mp3", 3, **tags)
        assert statuses(looked(collection))["fast.mp3"] == "unknown"
    if way == "much has been learned":
        song(large / "more.mp3", 4, title="Long Day", artist="Ida")
    elif way == "a plain scan":
        assert verdict_on(workspace, large / "fast.mp3").status == "review"
    assert statuses(looked(collection))["fast.mp3"] == "review"


def test_a_lost_reference_has_only_the_files_that_matched_it_compared(collection, large, decoded):
    (large / "Low Tide/1.mp3").unlink()
    assert statuses(looked(collection))["copy.mp3"] == "unknown"
    assert {name for _, name in decoded} == {"copy.mp3"}
