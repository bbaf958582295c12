import os
import sys

import pytest

from workflows.helpers import contents, song

JUNK = "Ida - Tin Roof (www.example.com)"


@pytest.fixture
def added(earmark, music):
    song(music / "Low Tide/1.mp3", 1, title="Harbour Lights", artist="The Lanterns", album="Low Tide")
    song(music / "Mine/copy.mp3", 1)
    song(music / "Mine/Ada - Tune.mp3", 3, title=JUNK)
    assert earmark("collection", "add", music, "--json").rows == [{"path": str(music), "status": "added", "files": 3}]
    return music


def names(earmark, *arguments):
    return [os.path.basename(row["path"]) for row in earmark("collection", "list", *arguments, "--json").rows]  # noqa: PTH119


def test_the_list_speaks_to_people_and_to_scripts(earmark, added):
    (row,) = earmark("collection", "list", "copy", "--json").rows
    assert row["changes"]["title"] == {"old": [], "new": ["Harbour Lights"], "source": "ear"}
    flags = {name: row[name] for name in ("status", "new", "present", "left_alone", "ticked")}
    assert flags == {"status": "fixable", "new": True, "present": True, "left_alone": False, "ticked": True}
    said = earmark("collection", "list").out
    assert "Title: — → Harbour Lights" in said and said.endswith("1 correct, 2 fixable.\n")
    assert earmark("collection", "folders").out == f"{added}: 3 file(s)\n"


def test_terms_find_as_in_the_window(earmark, added):
    assert names(earmark, "artist:the lanterns", "missing:title") == ["copy.mp3"]
    assert names(earmark, "format:flac") == []


def test_new_lasts_until_seen_and_stored_does_not_look(earmark, added):
    assert earmark("collection", "seen", "--json").rows == [{"files": 3}]
    song(added / "arrival.mp3", 2)
    assert (names(earmark, "--new", "--stored"), names(earmark, "--new")) == ([], ["arrival.mp3"])


def test_a_bad_path_costs_only_itself(earmark, added, tmp_path):
    run = earmark("collection", "remove", tmp_path / "nowhere", added / "Mine", "--json")
    assert (run.status, [row["status"] for row in run.rows]) == (1, ["error", "removed"])
    assert names(earmark) == ["1.mp3"]


@pytest.mark.parametrize(
    "command",
    [["fix"], ["fix", "--learn"], ["tidy"], ["tags", "from-names"], ["duplicates", "--across-albums", "--trash"]],
    ids=" ".join,
)
def test_no_command_changes_what_is_left_alone_even_once_it_is_moved(earmark, added, trash, command):
    earmark("collection", "leave", added / "Mine")
    (added / "Mine").rename(added / "Renamed")
    before = contents(added / "Renamed")
    earmark(*command, added, "--yes")
    assert contents(added / "Renamed") == before
    earmark("collection", "leave", added / "Renamed", "--no-longer")
    earmark(*command, added, "--yes")
    assert contents(added / "Renamed") != before


def test_what_arrives_in_a_folder_left_alone_is_left_alone_and_typing_still_works(earmark, added):
    earmark("collection", "leave", added / "Mine")
    path = song(added / "Mine/later.mp3", 1)
    assert earmark("identify", path, "--json").rows[0]["changes"] == {}
    assert [row["left_alone"] for row in earmark("collection", "list", "later", "--json").rows] == [True]
    assert earmark("tags", "set", path, "--tag", "title=Mine", "--yes", "--json").rows[0]["status"] == "written"


def test_other_commands_begin_no_collection(earmark, music, home):
    earmark("fix", song(music / "a.mp3"), "--yes")
    assert not (home / "choices.db").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_names_that_are_not_utf_8_or_look_like_patterns_stay_text(earmark, music):
    for folder in (os.fsdecode(b"caf\xe9"), "100%_'", "100%_' more"):
        song(music / folder / f"{folder}\x1b[2J.mp3", 1, title="Salt", artist="Ida", album=folder[:3])
        earmark("collection", "add", music / folder)
    earmark("collection", "remove", music / "100%_'")
    run = earmark("collection", "list")
    assert (run.status, len(names(earmark)), "\x1b" in run.out) == (0, 2, False)
