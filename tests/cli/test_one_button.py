"""Fix all with every source, on real files: what is written, what is remembered of it, and what never teaches."""

import json

import pytest

from earmark.tags.reading import read_tags
from workflows.helpers import as_tags, contents, song, tagged

TIDE = {"artist": "The Lanterns", "album": "Low Tide", "date": "1994"}
GUESSED = "Ida Marsh/Maps (1999)/07 Reed Bed.mp3"


def by_name(run):
    return {row["path"].replace("\\", "/").rpartition("/")[2]: row for row in run.rows}


def learned(earmark):
    return sorted(row["tags"]["title"][0] for row in earmark("reference", "list", "--json").rows)


@pytest.fixture
def mixed(music):
    """One file for each source to mend, beside an album that is in order, and one file that nothing names."""
    song(music / "Low Tide/1.mp3", 1, title="Harbour Lights", tracknumber="1", **TIDE)
    tagged(music / "Low Tide/2.mp3", title="Salt and Rope", tracknumber="2", **TIDE)
    tagged(music / "Low Tide/gap.mp3", title="Kelp", tracknumber="3", **TIDE | {"date": "0000"})
    song(music / "Downloads/copy.mp3", 1)
    tagged(music / "Downloads/bo_finch_-_thistledown.mp3")
    tagged(music / "Downloads/junk.mp3", title="Slipway (Official Video)", artist="Cy Wetherby")
    tagged(music / "Downloads/spelled.mp3", title="Tar Paper", artist="Lanterns, The")
    tagged(music / "Downloads/audio (3).mp3")
    return music


def test_each_change_names_its_source_and_each_status_describes_the_file(earmark, mixed):
    rows = by_name(earmark("identify", "--all", mixed, "--json"))
    found = {name: (row["status"], {each["source"] for each in row["changes"].values()}) for name, row in rows.items()}
    assert found == {
        "1.mp3": ("correct", set()),
        "2.mp3": ("correct", set()),
        "gap.mp3": ("fixable", {"album"}),
        "copy.mp3": ("fixable", {"ear"}),
        "bo_finch_-_thistledown.mp3": ("fixable", {"name"}),
        "junk.mp3": ("fixable", {"tidy"}),
        "spelled.mp3": ("fixable", {"spelling"}),
        "audio (3).mp3": ("unknown", set()),
    }
    assert "Artist: — → Bo Finch  [name]" in earmark("identify", "--all", mixed).out


def test_without_all_only_the_ear_is_sure(earmark, mixed):
    rows = by_name(earmark("identify", "--learn", mixed, "--json"))
    assert [name for name, row in rows.items() if row["status"] == "fixable"] == ["copy.mp3"]
    assert rows["copy.mp3"]["changes"]["title"] == {"old": [], "new": ["Harbour Lights"]}


def test_one_press_writes_what_the_dry_run_shows_and_one_undo_takes_it_back(earmark, mixed):
    before = contents(mixed)
    planned = by_name(earmark("fix", "--all", "--dry-run", mixed, "--json"))
    assert (contents(mixed), len(planned), planned["1.mp3"]["changes"]) == (before, 8, {})

    earmark("fix", "--all", "--yes", mixed)
    for row in planned.values():
        tags = read_tags(mixed / row["path"]).tags
        assert all(tags[field] == change["new"] for field, change in row["changes"].items())
    assert not any(row["changes"] for row in earmark("fix", "--all", "--dry-run", mixed, "--json").rows)

    (batch,) = earmark("history", "--json").rows
    history = by_name(earmark("history", batch["batch"], "--json"))
    assert history["bo_finch_-_thistledown.mp3"]["sources"] == {"title": "name", "artist": "name"}
    earmark("undo", "--yes")
    assert contents(mixed) == before


def test_one_file_is_read_with_its_neighbours_which_stay_as_they_are(earmark, mixed):
    tagged(mixed / "Low Tide/another.mp3", title="Shingle", tracknumber="4", **TIDE | {"date": "0000"})
    (row,) = earmark("fix", "--all", "--yes", mixed / "Low Tide/gap.mp3", "--json").rows
    assert row["changes"]["date"]["new"] == ["1994"]
    assert read_tags(mixed / "Low Tide/another.mp3").tags["date"] == ["0000"]


def test_sources_that_are_switched_off_say_nothing(earmark, mixed, home):
    earmark("settings", "sources_off=ear,spelling,tidy")
    rows = earmark("identify", "--all", mixed, "--json").rows
    assert {change["source"] for row in rows for change in row["changes"].values()} == {"name", "album"}
    assert learned(earmark) == []
    refused = earmark("settings", "sources_off=nose")
    assert (refused.status, "nose" in refused.err) == (2, True)
    assert json.loads((home / "settings.json").read_text())["sources_off"] == ["ear", "spelling", "tidy"]


def test_a_damaged_file_costs_only_itself(earmark, mixed):
    (mixed / "Downloads/Ida Marsh - Broken.mp3").write_text("some words")
    run = earmark("fix", "--all", "--yes", mixed, "--json")
    statuses = [row["status"] for row in run.rows]
    assert (run.status, statuses.count("error"), statuses.count("written")) == (1, 1, 5)


# A guess stays a guess


@pytest.fixture(params=[["fix", "--all"], ["tags", "from-names"]], ids=" ".join)
def guessed(request, earmark, music):
    path = song(music / GUESSED, 2)
    earmark(*request.param, "--yes", music)
    assert read_tags(path).tags["title"] == ["Reed Bed"]
    return path


def test_a_guess_teaches_nothing_wherever_it_goes_and_however_old_it_is(earmark, music, guessed):
    earmark("history", "--prune", "0")
    assert earmark("history", "--json").rows == []
    guessed.rename(music / "moved.mp3")
    earmark("identify", "--all", music)
    earmark("reference", "add", music)
    earmark("collection", "add", music)
    assert learned(earmark) == []


def test_the_ear_replaces_a_guess_after_the_history_is_pruned(earmark, music, guessed):
    earmark("history", "--prune", "0")
    song(music / "Low Tide/2.mp3", 2, title="Night Ferry", tracknumber="2", **TIDE)
    earmark("fix", "--all", "--yes", music)
    assert read_tags(guessed).tags == as_tags(title="Night Ferry", tracknumber="2", **TIDE)


def test_the_person_can_vouch_for_a_guess(earmark, guessed):
    earmark("reference", "add", guessed)
    assert learned(earmark) == ["Reed Bed"]


def test_what_a_pattern_of_the_persons_reads_is_no_guess(earmark, music):
    song(music / GUESSED, 2)
    earmark("tags", "from-names", "--pattern", "{artist}/{album} ({date})/{tracknumber} {title}", "--yes", music)
    earmark("identify", "--all", music)
    assert learned(earmark) == ["Reed Bed"]


def test_what_was_typed_stays_though_it_looks_like_junk(earmark, music):
    path = tagged(music / "Bo Finch - Thistledown.mp3")
    earmark("tags", "set", path, "--tag", "title=Down (Official Video)", "--tag", "genre=Other", "--yes")
    earmark("fix", "--all", "--yes", music)
    tags = read_tags(path).tags
    assert (tags["title"], tags["genre"]) == (["Down (Official Video)"], ["Other"])


# Not everything is a song


@pytest.fixture
def book(music):
    folder = music / "Audiobooks/Ida Marsh - The Long Road"
    song(folder / "01 The Inn.mp3", 1, title="The Inn", artist="Ida Marsh", album="The Long Road", tracknumber="1")
    tagged(folder / "02 The Ford.mp3")
    return folder


def test_what_is_no_song_is_not_named_learned_or_looked_up(earmark, music, book, catalogue):
    earmark("settings", "album_lookup=true")
    rows = earmark("identify", "--all", "--musicbrainz", music, "--json").rows
    assert [(row["changes"], "audiobook" in row["reason"]) for row in rows] == [({}, True)] * 2
    assert (learned(earmark), catalogue.requests) == ([], [])


def test_the_person_can_say_that_they_are_songs(earmark, music, book):
    assert "earmark collection songs" in earmark("collection", "add", music).out
    earmark("collection", "songs", book)
    assert by_name(earmark("collection", "list", "--json"))["02 The Ford.mp3"]["changes"]["title"]["new"] == [
        "The Ford"
    ]
    assert learned(earmark) == ["The Inn"]
    earmark("collection", "songs", book, "--no-longer")
    assert not any(row["changes"] for row in earmark("collection", "list", "--json").rows)
