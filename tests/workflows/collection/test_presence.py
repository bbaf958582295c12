"""Files that are out of reach, only online, new, or open just for now."""

import shutil

import pytest

from earmark import system
from earmark.model.collection import Presence
from earmark.model.errors import FileError
from earmark.workflows.collection import intake
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.visits import Visit
from workflows.collection.looking import ids, looked, statuses, stored
from workflows.helpers import contents, song


@pytest.mark.parametrize("leaves_a_mount_point", [False, True])
def test_an_unplugged_drives_files_are_absent_and_come_back_unheard(collection, shelf, decoded, leaves_a_mount_point):
    before = stored(collection)
    away = shelf.rename(shelf.with_name("away"))
    if leaves_a_mount_point:
        shelf.mkdir()
    absent = looked(collection)
    assert ids(absent) == ids(before)
    assert {(file.presence, file.status, bool(file.verdict.changes)) for file in absent.values()} == {
        (Presence.ABSENT, "waiting", False)
    }
    assert (absent["1.mp3"].verdict.tags["title"], collection.workspace.references.count()) == (["Harbour Lights"], 2)
    shutil.rmtree(shelf, ignore_errors=True)
    away.rename(shelf)
    assert (looked(collection), decoded) == (before, [])


def test_a_linked_folder_whose_drive_is_gone_is_absent_and_a_deleted_one_is_gone(collection, shelf, tmp_path):
    song(tmp_path / "drive/far.mp3", 4)
    (shelf / "linked").symlink_to(tmp_path / "drive")
    looked(collection)
    shutil.rmtree(tmp_path / "drive")
    shutil.rmtree(shelf / "Downloads")
    presences = {name: file.presence for name, file in looked(collection).items()}
    assert presences == {"1.mp3": "here", "2.mp3": "here", "far.mp3": "absent"}


def test_a_file_kept_only_online_is_listed_and_never_opened(collection, shelf, monkeypatch, decoded):
    online, opened, read = {song(shelf / "cloud.mp3", 2)}, [], intake.read_tags_and_mark
    monkeypatch.setattr(system.host, "is_only_online", lambda path: path in online)
    monkeypatch.setattr(intake, "read_tags_and_mark", lambda path: opened.append(path) or read(path))
    listed = looked(collection)["cloud.mp3"]
    assert (listed.presence, listed.status, opened, decoded) == ("online", "waiting", [], [])
    online.clear()
    fetched = looked(collection)["cloud.mp3"]
    assert (fetched.id, fetched.presence, fetched.status) == (listed.id, "here", "fixable")


def test_only_what_came_since_the_last_look_is_new(collection, shelf):
    assert collection.mark_seen() == 4
    song(shelf / "arrival.mp3", 4)
    (shelf / "Downloads/copy.mp3").rename(shelf / "moved.mp3")
    assert [name for name, file in looked(collection).items() if file.marks.is_new] == ["arrival.mp3"]


def test_a_friends_stick_is_recognised_teaches_nothing_and_is_seen_by_no_other(workspace, collection, shelf, tmp_path):
    song(tmp_path / "stick/theirs.mp3", 4, title="Their Song", artist="Ada", album="Maps")
    song(tmp_path / "stick/bare.mp3", 2)
    visiting = Collection(workspace, visit=(visit := Visit(workspace.home)).name)
    visiting.open_just_for_now([tmp_path / "stick"])
    found = statuses(looked(visiting))
    assert (found["theirs.mp3"], found["bare.mp3"], workspace.references.count()) == ("unknown", "fixable", 2)
    assert (len(looked(collection)), collection.folders) == (4, [shelf])
    visit.end()
    later = Collection(workspace, visit=(next_visit := Visit(workspace.home)).name)
    next_visit.take_over(later)
    assert (len(later.files()), workspace.members.just_for_now()) == (4, [])
    next_visit.end()


def test_removing_a_folder_forgets_what_it_taught_and_touches_no_file(collection, shelf):
    before = contents(shelf)
    assert collection.remove(shelf / "Low Tide") == 2
    assert statuses(looked(collection)) == {"copy.mp3": "unknown", "stranger.mp3": "unknown"}
    assert (collection.workspace.references.count(), contents(shelf)) == (0, before)
    collection.add(shelf / "Low Tide")
    assert statuses(looked(collection))["copy.mp3"] == "fixable"


def test_what_an_identical_album_elsewhere_also_teaches_is_not_forgotten(collection, shelf):
    shutil.copytree(shelf / "Low Tide", shelf / "Backup")
    looked(collection)
    collection.remove(shelf / "Low Tide")
    assert statuses(looked(collection))["copy.mp3"] == "fixable"


def test_a_folder_is_in_the_collection_once_by_whatever_way_it_is_added(collection, shelf, tmp_path):
    (tmp_path / "link").symlink_to(shelf)
    before = ids(stored(collection))
    for folder in (shelf, shelf / "Downloads", tmp_path / "link", shelf / "Downloads/.."):
        collection.add(folder)
    assert (ids(looked(collection)), len(collection.files()), collection.folders) == (before, 4, [shelf])


def test_what_cannot_be_added_or_removed_says_why(collection, shelf, tmp_path):
    for change, path, cause in (
        (collection.add, tmp_path / "nowhere", "no such folder"),
        (collection.add, song(tmp_path / "single.mp3"), "it is a file"),
        (collection.remove, tmp_path / "single.mp3", "not in the collection"),
    ):
        with pytest.raises(FileError, match=cause):
            change(path)
