"""The collection's verdicts rest on other files and folders, and follow them."""

import shutil

from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.visits import Visit
from workflows.collection.looking import looked, stored
from workflows.helpers import song, tagged


def artist_to_be(files, name):
    change = files[name].verdict.changes.get("artist")
    return change and change.new[0]


def test_a_file_waits_for_the_ear_and_its_guess_shows(collection, music):
    song(music / "Bo Finch - Thistledown.mp3", 1)
    collection.add(music)
    collection.refresh()
    (file,) = stored(collection).values()
    assert (file.status, file.verdict.changes["title"].new) == ("waiting", ["Thistledown"])
    assert [file.status for file in looked(collection).values()] == ["fixable"]


def test_a_spelling_follows_the_other_folders_as_they_come_and_go(collection, music):
    tagged(music / "a/plain.mp3", title="Kelp", artist="Bjork Lind")
    collection.add(music)
    assert artist_to_be(looked(collection), "plain.mp3") is None
    tagged(music / "b/best.mp3", title="Shingle", artist="Björk Lind")
    assert artist_to_be(looked(collection), "plain.mp3") == "Björk Lind"
    shutil.rmtree(music / "b")
    assert artist_to_be(looked(collection), "plain.mp3") is None


def test_an_artist_who_arrives_shows_which_side_of_a_name_is_the_title(collection, music):
    tagged(music / "Downloads/Thistledown - Bo Finch.mp3")
    collection.add(music)
    assert artist_to_be(looked(collection), "Thistledown - Bo Finch.mp3") == "Thistledown"
    tagged(music / "b/1.mp3", title="Shingle", artist="Bo Finch")
    assert artist_to_be(looked(collection), "Thistledown - Bo Finch.mp3") == "Bo Finch"


def test_a_file_that_is_open_just_for_now_takes_the_collections_spelling_and_gives_none(collection, music, tmp_path):
    tagged(music / "own.mp3", title="Kelp", artist="Bjork Lind")
    tagged(music / "other.mp3", title="Kelp", artist="Ida Marsh")
    collection.add(music)
    visitors = [
        tagged(tmp_path / "outside/better.mp3", title="Shingle", artist="Björk Lind"),
        tagged(tmp_path / "outside/worse.mp3", title="Shingle", artist="IDA MARSH"),
    ]
    visiting = Collection(collection.workspace, visit=(visit := Visit(collection.workspace.home)).name)
    visiting.open_just_for_now(visitors)
    files = looked(visiting)
    visit.end()
    assert (artist_to_be(files, "own.mp3"), artist_to_be(files, "worse.mp3")) == (None, "Ida Marsh")


def test_a_folder_without_songs_is_asked_about_once(collection, music):
    for name in ("kicks/kick 1.mp3", "snares/snare 1.mp3"):
        tagged(music / "Harbour Sample Pack" / name)
    collection.add(music)
    looked(collection)
    (found,) = collection.folders_to_ask_about()
    assert (found.folder.name, found.kind, found.files) == ("Harbour Sample Pack", "samples", 2)
    collection.note_what_it_holds(found.folder, holds_songs=False)
    tagged(music / "Harbour Sample Pack/hats/hat 1.mp3")
    assert not any(file.verdict.changes for file in looked(collection).values())
    assert collection.folders_to_ask_about() == []
