"""Health and duplicates, kept up from the store."""

import os

from earmark.decide.upkeep.health import Problem
from earmark.workflows.collection import checkup
from earmark.workflows.collection.checkup import Checkup
from earmark.workflows.upkeep.checking import check
from earmark.workflows.upkeep.duplicate_search import find_duplicates
from workflows.helpers import song, tagged


def problems(collection, findings):
    names = {file.id: file.path.name for file in collection.files()}
    return {(names[number], each.problem) for number, symptoms in findings.symptoms.items() for each in symptoms}


def test_it_finds_what_the_commands_do_without_decoding(collection, shelf, decoded):
    findings = Checkup().run(collection)
    assert decoded == []
    assert findings.copies == list(find_duplicates(collection.workspace, [shelf]))
    assert [file.path.name for file in collection.files() if file.id in findings.spare_copies] == ["copy.mp3"]
    found = [each for each in check(collection.workspace, [shelf]) if each.problem != Problem.NO_NAME]
    assert (
        problems(collection, findings) == {(path.name, each.problem) for each in found for path in each.paths} != set()
    )
    assert (findings.artists, findings.albums) == (["The Lanterns"], ["Low Tide"])


def test_it_looks_again_only_at_folders_that_have_changed(collection, shelf, monkeypatch):
    (kept := Checkup()).run(collection)
    looked_at, checked = [], checkup._checked
    monkeypatch.setattr(checkup, "_checked", lambda files, *more: looked_at.extend(files) or checked(files, *more))
    (shelf / "Downloads/copy.mp3").unlink()
    collection.refresh()
    assert kept.run(collection).copies == []
    assert [file.path.name for file in looked_at] == ["stranger.mp3"]


def test_it_reports_nothing_that_fix_all_mends_or_that_is_left_alone(collection, music):
    tagged(music / "zero.mp3", title="Salt", artist="Ada", date="0000")
    tagged(music / "future.mp3", title="Tar", artist="Ada", date="2999")
    tagged(music / "mine.mp3", title="Rope", artist="Ada", date="2999")
    collection.add(music)
    collection.refresh()
    collection.leave_path_alone(music / "mine.mp3")
    collection.listen()
    assert problems(collection, Checkup().run(collection)) == {("future.mp3", Problem.IMPOSSIBLE_YEAR)}


def test_a_link_is_no_duplicate_of_its_file(collection, music):
    path = song(music / "a/song.mp3", 1)
    os.link(path, music / "hard.mp3")
    (music / "soft.mp3").symlink_to(path)
    collection.add(music)
    collection.refresh()
    collection.listen()
    assert Checkup().run(collection).copies == []


def test_copies_that_are_kept_on_purpose_are_duplicates_again_once_another_turns_up(collection, shelf):
    collection.keep_copies([file.id for file in collection.files()])
    assert (kept := Checkup()).run(collection).spare_copies == []
    song(shelf / "Downloads/third.mp3", 1)
    collection.refresh()
    collection.listen()
    assert len(kept.run(collection).spare_copies) == 2
