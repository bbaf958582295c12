import json

import mutagen
import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.online.musicbrainz_credits import programme_of
from earmark.online.musicbrainz_replies import CreditedRelease
from earmark.online.salvage import decoded
from online.mock_catalogue import ALBUMS, performing, related, release, single, tracks_of, votes
from online.mock_services import mbid
from tags import builders
from workflows.completion.albums import ROAD, TIDE, album, complete, values
from workflows.helpers import contents, tagged, tone

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["type", "name", "work", "id"]), inner),
)


def credited(listed):
    listed["release-group"]["genres"] = votes(hip_hop=7, rock=3)
    for track in tracks_of(listed):
        work = performing(track["title"], related("composer", "Anton Vessel"))
        track["recording"]["relations"] = [work, related("instrument", "Cy", "drums (drum set)")]
    return listed


@pytest.fixture
def listed(catalogue):
    return credited(catalogue.releases[0])


def test_one_request_gives_an_album_its_genre_and_credits_and_a_second_run_nothing(earmark, catalogue, listed, music):
    paths = album(music, listed)
    before = contents(music)
    run = complete(earmark, music, "genres,credits")
    assert (values(paths, "genre"), values(paths, "composer")) == (["Hip Hop"] * 5, ["Anton Vessel"] * 5)
    assert mutagen.File(paths[0])["TMCL"].people == [["drums (drum set)", "Cy"]]
    assert run.rows[0]["changes"]["genre"] == {"old": [], "new": ["Hip Hop"], "source": "genres"}
    assert "MusicBrainz is sent" in run.err and "CC BY-NC-SA" in run.err
    assert complete(earmark, music, "genres,credits").rows == []
    assert len(catalogue.requests) == 1 and catalogue.cover_requests == catalogue.lrclib.requests == []
    earmark("undo", "--yes")
    assert contents(music) == before


def test_nothing_is_written_until_it_is_confirmed(earmark, listed, music):
    album(music, listed)
    before = contents(music)
    assert "Composer: — → Anton Vessel" in earmark("complete", music, "--with", "credits", "--dry-run").out
    assert earmark("complete", music, "--with", "credits").status == 2
    assert contents(music) == before


@pytest.mark.parametrize("options", [["--with", "moods"], ["--with", ","], ["--with", "genres", "--lrc"], []])
def test_a_wrong_request_is_refused(earmark, music, options):
    assert earmark("complete", music, *options).status == 2


def test_a_sure_album_and_a_sure_single_song_need_no_ids(earmark, catalogue, listed, music):
    paths = album(music / "a")
    paths.append(single(music / "b/x.mp3", "Dust", 23, title="Dust", artist="Zed Quill"))
    paths.append(single(music / "b/y.mp3", "Motel", 21, title="Motel", artist="Zed Quill"))  # 6 s too short
    credited(catalogue.releases[2])
    complete(earmark, music, "genres,credits")
    assert values(paths, "composer") == ["Anton Vessel"] * 6 + [""]
    assert values(paths, "genre") == ["Hip Hop"] * 6 + [""]


def test_ids_of_another_song_are_not_followed(earmark, listed, music):
    paths = album(music, listed)
    builders.write(paths[0], {"musicbrainz_trackid": [tracks_of(listed)[4]["recording"]["id"]]})
    builders.write(paths[1], {"title": ["Соль и канат"]})
    run = complete(earmark, music, "credits")
    assert values(paths, "work")[:2] == ["", "Salt and Rope"]
    assert "those of another song" in run.rows[0]["reason"]


def test_a_box_is_paged_only_as_far_as_its_files_need(earmark, catalogue, music):
    box = credited(release(TIDE[0], "Box", {f"Song {number}": 21 for number in range(501)}))
    catalogue.releases.append(box)
    paths = [tagged(music / f"{number}.mp3", album="Box", musicbrainz_albumid=box["id"]) for number in (0, 150)]
    for path in paths:
        builders.write(path, {"musicbrainz_trackid": [tracks_of(box)[int(path.stem)]["recording"]["id"]]})
    complete(earmark, music, "genres")
    assert len(catalogue.requests) == 1
    complete(earmark, music, "credits")
    assert values(paths, "work") == ["Song 0", "Song 150"]
    assert [each.get("offset") for each in catalogue.requests] == [None, "0", "100"]


def test_the_collections_spelling_is_taken_from_files_that_were_not_named(earmark, listed, music):
    tagged(music / "elsewhere/a.mp3", title="A", artist="B", genre="Hip-Hop")
    earmark("collection", "add", music / "elsewhere")
    paths = album(music / "a", listed)
    complete(earmark, music / "a", "genres")
    assert values(paths, "genre") == ["Hip-Hop"] * 5


def test_the_person_wins_even_where_all_else_is_replaced(earmark, listed, music):
    paths = album(music, listed)
    earmark("tags", "set", paths[0], "--tag", "genre=Typed", "--yes")
    builders.write(paths[1], {"genre": ["Ripped"]})
    earmark("collection", "add", music)
    earmark("collection", "leave", paths[2])
    earmark("settings", "fields=genre,work")
    run = complete(earmark, music, "genres,credits", "--replace")
    assert values(paths, "genre") == ["Typed", "Hip Hop", "", "Hip Hop", "Hip Hop"]
    assert values(paths, "composer") == [""] * 5
    assert "You typed this field" in run.err


def test_a_podcast_is_not_asked_about(earmark, catalogue, music):
    single(music / "Podcasts/a.mp3", "Tar", 36, title="Tar", artist="The Lanterns", genre="Podcast")
    assert complete(earmark, music, "credits,covers,lyrics").rows[0]["status"] == "skipped"
    assert catalogue.requests == catalogue.lrclib.requests == []


def test_a_busy_service_is_asked_again_and_a_bad_reply_costs_one_album(earmark, catalogue, listed, music):
    one, two = album(music / "a", listed), album(music / "b", credited(catalogue.releases[2]), ROAD)
    (music / "b/broken.mp3").write_bytes(b"")
    catalogue.scripted = [(200, b"<html>"), *[(503, b"{}")] * 9]
    run = complete(earmark, music, "credits")
    assert (run.status, values(one, "work"), values(two, "work")) == (1, [""] * 5, list(ALBUMS[ROAD]))
    assert sum(row["status"] == "error" for row in run.rows) == 6


@pytest.mark.parametrize("kind", ["mp3", "flac", "m4a", "opus"])
def test_a_movement_is_where_picard_puts_it(earmark, listed, music, kind):
    whole = {"type": "parts", "direction": "backward", "ordering-key": 2, "work": {"title": "Suite"}}
    recording = tracks_of(listed)[0]["recording"]
    recording["relations"] = [performing("Suite: II. Air", whole)]
    builders.write(path := tone(music, kind), {"title": ["Harbour Lights"], "musicbrainz_trackid": [recording["id"]]})
    complete(earmark, music, "credits")
    keys = {"mp3": ("MVNM", "MVIN"), "m4a": ("©mvn", "©mvi")}.get(kind, ("movementname", "movement"))
    assert [str(mutagen.File(path)[key][0]) for key in keys] == ["Air", "2"]


@given(JSON, JSON)
def test_odd_relations_and_votes_cost_only_themselves(relations, genres):
    odd = {"recording": {"id": mbid("odd"), "relations": relations, "genres": genres}}
    sound = {"recording": {"id": mbid("sound"), "relations": [related("conductor", "Flo\0" + "x" * 5000)]}}
    body = json.dumps({"id": mbid("release"), "relations": relations, "media": [{"tracks": [odd, sound]}]})
    (person,) = programme_of(decoded(body.encode(), CreditedRelease), {}).performances[1].people
    assert person.name == "Flo" + "x" * 1997
