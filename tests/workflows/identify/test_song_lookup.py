"""Single songs on MusicBrainz, a busy service, and manners."""

import json
from pathlib import Path
from runpy import run_path

import pytest

from earmark.system import distribution
from earmark.tags.reading import read_tags
from earmark.workflows.lookup.session import key_if_any
from earmark_engine.methods.chromaprint import chromaprint_of
from online.mock_catalogue import ALBUMS, release, rip, single
from online.mock_services import mbid

TIDE, ENOUGH, ROAD = ALBUMS
FERRY = "Night Ferry", 29


@pytest.fixture
def look_up(earmark, catalogue, music):
    return lambda *flags: earmark("identify", music, "--musicbrainz", "--json", *flags)


def statuses(run):
    return [row["status"] for row in sorted(run.rows, key=lambda row: row["path"])]


@pytest.mark.parametrize("flags", [(), ("--all",)], ids=["alone", "with every source"])
@pytest.mark.parametrize(
    ("name", "tags"),
    [
        ("The Lanterns - Night Ferry (Official Video)", {}),
        ("Night Ferry - The Lanterns", {}),
        ("The Lanterns/Night Ferry", {}),
        ("a", {"title": "Night Ferry", "artist": "The Lanterns"}),
        ("a", {"title": "The Lanterns - Night Ferry [HD]", "artist": "TheLanternsVEVO"}),
    ],
)
def test_a_single_is_fixed_from_its_name_or_its_tags(earmark, catalogue, music, name, tags, flags):
    path = single(music / f"{name}.mp3", *FERRY, **tags)
    earmark("fix", music, "--musicbrainz", "--yes", *flags)
    written = read_tags(path).tags
    assert [written[field][0] for field in ("artist", "title", "album", "date", "musicbrainz_trackid")] == [
        "The Lanterns", "Night Ferry", "Low Tide", "1994", mbid("The LanternsNight Ferry"),
    ]  # fmt: skip
    assert "written" not in earmark("fix", music, "--musicbrainz", "--yes", *flags).out


def test_one_request_finds_an_artists_songs_and_their_best_of_is_not_their_album(catalogue, music, look_up):
    songs = dict([*ALBUMS[TIDE].items(), *ALBUMS[ROAD].items()][3:7])
    catalogue.releases[1:] = [
        release(TIDE[0], "Road", ALBUMS[ROAD], date="1996"),
        release(TIDE[0], "The Best Of", songs | {"More": 50}, kinds=("Album", "Compilation"), date="2001"),
    ]
    for title, seconds in songs.items():
        single(music / f"The Lanterns - {title}.mp3", title, seconds)
    rows = look_up().rows
    assert sorted(row["changes"]["album"]["new"][0] for row in rows) == ["Low Tide", "Low Tide", "Road", "Road"]
    assert ({row["status"] for row in rows}, len(catalogue.requests)) == ({"fixable"}, 1)


def test_the_name_of_a_song_that_is_left_alone_is_not_sent(earmark, catalogue, music, look_up):
    paths = [single(music / f"Zed Quill - {title}.mp3", title, ALBUMS[ROAD][title]) for title in ("Dust", "Motel")]
    earmark("collection", "add", music)
    earmark("collection", "leave", paths[1])
    assert (statuses(look_up()), "motel" in str(catalogue.requests)) == (["fixable", "correct"], False)


def test_songs_that_are_a_whole_compilation_are_that_though_the_search_misses_one(catalogue, music, look_up):
    kinds = ("Album", "Compilation")
    longer = release(*TIDE, ALBUMS[TIDE] | {"More": 90}, "longer", kinds=kinds, date="1993")
    catalogue.releases = [longer, release(*TIDE, ALBUMS[TIDE], kinds=kinds)]
    for title, seconds in ALBUMS[TIDE].items():
        single(music / f"{title[::-1]}.mp3", title, seconds, artist=TIDE[0], title=title.replace("Harbour", "Harbor"))
    assert [row["changes"]["album"]["new"] for row in look_up().rows] == [["Low Tide"]] * 5


def test_cover_versions_crowd_out_no_song(catalogue, music, look_up):
    catalogue.releases[:0] = [release(f"Band {count}", "Covers", dict([FERRY])) for count in range(150)]
    single(music / "The Lanterns - Night Ferry - Remastered 2009.mp3", *FERRY)
    assert statuses(look_up()) == ["fixable"]


def test_a_page_that_is_too_full_is_asked_for_in_parts_and_makes_nothing_sure(catalogue, music, look_up):
    for count in range(110):
        catalogue.releases.append(concert := release(TIDE[0], f"Night {count}", dict([FERRY]), status="Bootleg"))
        concert["media"][0]["tracks"][0]["recording"]["id"] = mbid(str(count))
    single(music / "The Lanterns - Night Ferry.mp3", *FERRY)
    single(music / "x/Zed Quill - Dust.mp3", "Dust", 23)
    assert statuses(look_up()) == ["review", "fixable"]


def test_with_a_key_the_sound_tells_studio_from_live(catalogue, services, music, look_up, monkeypatch):
    for name, value in catalogue.environment.items():
        monkeypatch.setenv(name, value)
    catalogue.releases.append(concert := release(TIDE[0], "At the Pier", dict([FERRY]), kinds=("Album", "Live")))
    concert["media"][0]["tracks"][0]["recording"]["id"] = mbid("live")
    path = single(music / "The Lanterns - Night Ferry.mp3", *FERRY)
    assert statuses(look_up()) == ["review"]
    services.heard[chromaprint_of(path)] = 29, "The LanternsNight Ferry"
    (row,) = look_up("--no-cache").rows
    assert (row["status"], row["changes"]["album"]["new"]) == ("fixable", ["Low Tide"])


def test_refused_searches_stop_nothing_else_and_what_is_open_is_said(catalogue, music, look_up):
    rip(music / "1", TIDE, barcode=catalogue.releases[0]["barcode"])
    rip(music / "2/Road", ROAD)
    single(music / "Ida Lind - Home.mp3", "Home", 31)
    catalogue.refuses = lambda query: "query" in query
    run = look_up()
    assert (run.status, statuses(run)) == (1, [*["fixable"] * 10, "unknown"])
    assert "MusicBrainz is busy" in run.err and "1 file is still open" in run.err
    assert run.rows[-1]["reason"] == "MusicBrainz has not answered about this file yet"
    catalogue.refuses, catalogue.requests = lambda _query: False, []
    assert (statuses(look_up())[-1], len(catalogue.requests)) == ("fixable", 2)  # the song, and the barcode


def test_a_refused_question_goes_to_the_back_and_is_answered_there(catalogue, music, look_up):
    rip(music / "1/Low Tide", TIDE)
    rip(music / "2/Road", ROAD)
    road = catalogue.releases[2]["release-group"]["id"]
    catalogue.refuses = lambda query: (
        query.get("release-group", road) != road
        and not any(each.get("release-group") == road for each in catalogue.requests)
    )
    run = look_up()
    assert (run.status, statuses(run)) == (0, ["fixable"] * 10)
    assert [Path(row["path"]).parent.name for row in run.rows[::5]] == ["Road", "Low Tide"]


def test_an_album_whose_other_editions_were_refused_gets_no_editions_id_unseen(catalogue, music, look_up):
    rip(music / "Low Tide", TIDE)
    catalogue.refuses = lambda query: "release-group" in query
    assert statuses(look_up()) == ["review"] * 5


def test_searches_that_are_all_turned_away_are_not_sent_for_every_file(catalogue, music, look_up):
    for count in range(240):
        single(music / f"Band {count} - Song.mp3", "Tar", 2)
    catalogue.refuses = lambda _query: True
    assert "240 files are still open" in look_up().err
    assert len(catalogue.requests) < 100  # 30 questions, in six rounds, at six tries each, would be 1,080


def test_what_needs_a_name_is_asked_first(catalogue, music, look_up):
    rip(music / "1", TIDE, title="{title}", artist=TIDE[0], album=TIDE[1], tracknumber="{number}")
    rip(music / "2/Road", ROAD)
    assert [Path(row["path"]).parent.name for row in look_up().rows[::5]] == ["Road", "1"]


@pytest.mark.parametrize("body", [b"<html>", b'{"releases": 3}', b"null"])
def test_an_unreadable_reply_costs_one_answer(catalogue, music, look_up, body):
    rip(music / "1", TIDE)
    rip(music / "2/Road", ROAD)
    catalogue.scripted = [(200, body)]
    run = look_up()
    assert (statuses(run)[::5], run.err.count("cannot read")) == (["unknown", "fixable"], 1)


def test_an_odd_recording_costs_no_other_song_of_its_search(catalogue, music, look_up):
    single(music / "The Lanterns - Night Ferry.mp3", *FERRY)
    single(music / "Zed Quill - Dust.mp3", "Dust", 23)
    reply = catalogue.answer(["recording"], {"query": 'recording:"dust" +dur:[0 TO 99000]'})
    reply["recordings"][0] |= {"length": "23000", "isrcs": None, "video": "maybe"}
    reply["recordings"].append({"id": 7, "title": ["Night Ferry"]})
    catalogue.scripted = [(200, json.dumps(reply).encode())]
    catalogue.releases = []
    run = look_up()
    assert (statuses(run), run.status) == (["unknown", "fixable"], 0)


@pytest.fixture
def distribute(tmp_path, monkeypatch):
    """Gives this copy the metadata that a distributor's build would."""
    add_to_metadata = run_path(str(Path(__file__).parents[3] / "bundle/distributing.py"))["add_to_metadata"]
    path = tmp_path / "site/earmark-9.dist-info/METADATA"
    path.parent.mkdir(parents=True)
    path.write_text("Metadata-Version: 2.4\nName: earmark\nVersion: 9\n\nThe README.\n")
    monkeypatch.syspath_prepend(tmp_path / "site")
    distribution.built_in_acoustid_key.cache_clear()
    yield lambda homepage="", key="": add_to_metadata(path, homepage=homepage, acoustid_key=key)
    distribution.built_in_acoustid_key.cache_clear()


@pytest.mark.parametrize(
    ("homepage", "contact", "agent"),
    [
        ("", "", "Earmark/9"),
        ("https://example.org/e", "", "Earmark/9 ( https://example.org/e )"),
        ("https://example.org/e", "ada@example.org", "Earmark/9 ( https://example.org/e ; ada@example.org )"),
    ],
)
def test_the_user_agent_has_only_real_addresses(
    earmark, catalogue, music, look_up, distribute, homepage, contact, agent
):
    distribute(homepage)
    earmark("settings", f"contact={contact}")
    single(music / "The Lanterns - Night Ferry.mp3", *FERRY)
    look_up()
    assert catalogue.agents == {agent}


def test_the_source_has_no_key_and_a_distributors_gives_way_to_the_persons(earmark, workspace, request):
    assert key_if_any(workspace.settings) == ""
    request.getfixturevalue("distribute")(key="built-in")
    assert key_if_any(workspace.settings) == "built-in"
    earmark("settings", "acoustid_key=mine")
    workspace.reload_settings()
    assert key_if_any(workspace.settings) == "mine"
