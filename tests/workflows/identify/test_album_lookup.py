import re
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.decide.merge.mending import ALBUM_FIELDS
from earmark.model.albums import SearchTerms
from earmark.model.progress import UNWATCHED
from earmark.online import queries
from earmark.online.services import _rate_for
from earmark.online.transport import RateLimit
from earmark.tags.reading import read_tags
from earmark_engine.methods.chromaprint import chromaprint_of
from online.mock_catalogue import ALBUMS, release, rip, single

TIDE, ENOUGH, ROAD = ALBUMS
TITLES = list(ALBUMS[TIDE])


@pytest.fixture
def look_up(earmark, catalogue, music):
    return lambda: sorted(earmark("identify", music, "--musicbrainz", "--json").rows, key=lambda row: row["path"])


def found(rows, name):
    return [row["match"] and row["match"]["tags"].get(name, [None])[0] for row in rows]


def statuses(rows):
    return {row["status"] for row in rows}


def test_a_folders_name_and_lengths_fix_an_album_which_is_then_known_offline(earmark, catalogue, music, look_up):
    paths = rip(music / "The Lanterns - Low Tide [MP3]", TIDE)
    assert "sends MusicBrainz the names" in earmark("identify", music, "--musicbrainz").err
    rows = look_up()
    assert (found(rows, "title"), statuses(rows)) == (TITLES, {"fixable"})
    assert {(row["reason"], row["match"]["source"]) for row in rows} == {
        ("5 of 5 lengths within 2 s; folder name; artist", "musicbrainz")
    }
    assert len({row["album"] for row in rows}) == 1
    run = earmark("fix", music, "--musicbrainz", "--yes")
    tags = read_tags(paths[1])
    assert (run.err, len(catalogue.requests), tags.has_cover) == ("", 2, True)
    assert [tags.tags[name][0] for name in ("artists", "releasetype", "releasecountry", "catalognumber", "media")] == [
        "The Lanterns",
        "album",
        "GB",
        "Q0",
        "CD",
    ]
    (music / "single.mp3").write_bytes(rip(music.parent / "again", TIDE)[2].read_bytes())
    assert [
        (row["status"], row["match"]["tags"]["title"])
        for row in earmark("identify", music / "single.mp3", "--json").rows
    ] == [("fixable", ["Night Ferry"])]
    earmark("undo", "--yes")
    assert statuses(earmark("identify", music, "--json").rows) == {"unknown"}


def test_nothing_is_sent_until_it_is_asked_for_and_the_contact_is_asked_once(earmark, catalogue, music):
    rip(music / "Low Tide", TIDE)
    earmark("identify", music, "--hints")
    assert catalogue.requests == []
    earmark("identify", music, "--musicbrainz", typed="ada@example.org\n")
    assert [agent.partition(" ")[2] for agent in catalogue.agents] == ["( ada@example.org )"]


def test_lengths_alone_on_a_short_disc_and_against_wrong_tags_go_to_review(music, look_up):
    rip(music / "1", TIDE)
    rip(music / "2", ENOUGH, title="Mile {number}", artist="Zed Quill", album="Road", tracknumber="{number}")
    rows = look_up()
    assert (found(rows, "title"), statuses(rows)) == ([*TITLES, *ALBUMS[ENOUGH]], {"review"})


def test_a_live_album_of_the_same_songs_is_never_sure(catalogue, music, look_up):
    catalogue.releases = [release(*TIDE, {title: seconds + 7 for title, seconds in ALBUMS[TIDE].items()})]
    rip(music / "a", TIDE, title="{title}", artist=TIDE[0], album=TIDE[1], tracknumber="{number}")
    assert {(row["status"], row["reason"][:18]) for row in look_up()} == {("review", "The lengths differ")}


def test_editions_that_fit_equally_give_what_they_agree_on_unless_the_tags_name_one(catalogue, music, look_up):
    catalogue.releases += [
        release(*TIDE, ALBUMS[TIDE], "US", country="US", date="1999"),
        release(*TIDE, ALBUMS[TIDE], "bootleg", status="Bootleg", date="1993"),
    ]
    rip(music / "1 Low Tide", TIDE)
    rip(music / "2", TIDE, barcode=catalogue.releases[-2]["barcode"])
    rows = look_up()
    names = "date", "label", "releasecountry", "catalognumber", "musicbrainz_albumid"
    assert [found(rows, name)[::5] for name in names] == [
        ["1994", "1999"], ["Quay", "Quay"], [None, "US"], [None, "Q2"], [None, catalogue.releases[-2]["id"]],
    ]  # fmt: skip


def test_a_missing_track_a_stray_file_and_no_numbers(music, look_up):
    rip(music / "new", TIDE, "{title}", title="{title}", artist=TIDE[0], album="Low Tyde")[3].unlink()
    rip(music.parent / "other", ROAD)[1].rename(music / "new/zz 7.mp3")
    rows = look_up()
    assert (found(rows, "tracknumber"), statuses(rows[:4])) == (["5", "1", "3", "2", None], {"fixable"})


def test_two_discs_and_two_albums_in_one_folder(catalogue, music, look_up):
    two = release("Zed Quill", "Long Road", ALBUMS[ROAD])
    two["media"].append(release(*ENOUGH, ALBUMS[ENOUGH])["media"][0] | {"position": 2})
    catalogue.releases = [catalogue.releases[0], two]
    rip(music / "Long Road/CD1", ROAD)
    rip(music / "Long Road/CD2", ENOUGH)
    assert found(look_up(), "discnumber") == list("1111122222")
    catalogue.releases[1:] = [release(*ROAD, ALBUMS[ROAD])]
    rip(music / "new", TIDE, "a{number}", title="{title}", tracknumber="{number}")
    rip(music / "new", ROAD, "b{number}", title="{title}", tracknumber="{number}")
    rows = look_up()[10:]
    assert ({*found(rows[:5], "album")}, len({row["album"] for row in rows}), statuses(rows)) == (
        {"Low Tide"},
        2,
        {"fixable"},
    )


def test_with_a_key_what_acoustid_heard_counts(catalogue, services, music, look_up, monkeypatch):
    for name, value in catalogue.environment.items():
        monkeypatch.setenv(name, value)
    for path, (title, seconds) in zip(rip(music / "1", TIDE), ALBUMS[TIDE].items(), strict=True):
        services.heard[chromaprint_of(path)] = seconds, TIDE[0] + title
    assert {(row["status"], row["reason"]) for row in look_up()} == {
        ("fixable", "5 of 5 lengths within 2 s; 5 heard by AcoustID")
    }


def test_the_oldest_edition_is_found_behind_nearer_ones_and_on_a_late_page(catalogue, music, look_up):
    reissues = [release(*TIDE, ALBUMS[TIDE], str(count), date="2004", country="US") for count in range(90)]
    catalogue.releases = [*reissues, *catalogue.releases]
    rip(music / "Low Tide", TIDE)
    rows = look_up()
    assert (statuses(rows), {*found(rows, "date")}, {*found(rows, "releasecountry")}) == ({"fixable"}, {"1994"}, {None})


def test_a_self_titled_albums_editions_crowd_out_no_other(catalogue, music, look_up):
    debut = [release(TIDE[0], TIDE[0], ALBUMS[ROAD], str(count)) for count in range(120)]
    catalogue.releases = [*debut, *catalogue.releases]
    rip(music / "The Lanterns - Low Tide", TIDE)[2].unlink()
    rows = look_up()
    assert (statuses(rows), {*found(rows, "album")}) == ({"fixable"}, {"Low Tide"})


def test_of_many_namesakes_an_album_by_several_artists_is_one_of_theirs(catalogue, music, look_up):
    others = dict([*ALBUMS[ROAD].items()][:4])
    catalogue.releases[:0] = [release(f"Band {letter}", TIDE[1], others) for letter in "ABC"]
    for number, title in enumerate(TITLES, 1):
        own = {"title": title, "album": TIDE[1], "tracknumber": str(number)}
        single(music / f"{number}.mp3", title, ALBUMS[TIDE][title], artist=title if number > 1 else TIDE[0], **own)
    (music / "3.mp3").unlink()
    assert set(found(look_up(), "albumartist")) == {TIDE[0]}


def test_an_id_of_zeros_is_never_sent(catalogue, music, look_up):
    zeros = "00000000-0000-0000-0000-000000000000"
    rip(music / "Low Tide", TIDE, musicbrainz_albumid=zeros, musicbrainz_releasegroupid=zeros)
    assert (statuses(look_up()), zeros in str(catalogue.requests)) == ({"fixable"}, False)


def test_a_hidden_track_is_named_as_track_0_and_is_not_missed(earmark, catalogue, music, look_up):
    listed = catalogue.releases[0]["media"][0]
    listed["pregap"] = release(TIDE[0], "x", {"Before the Tide": 33})["media"][0]["tracks"][0] | {"position": 0}
    rip(music / "Low Tide", TIDE, "{number:02}")
    assert (statuses(rows := look_up()), found(rows, "title")) == ({"fixable"}, TITLES)
    hidden = single(music / "Low Tide/00.mp3", "Desert Run", 33)
    earmark("fix", music, "--musicbrainz", "--yes")
    assert [read_tags(hidden).tags[name] for name in ("title", "tracknumber")] == [["Before the Tide"], ["0"]]


def test_the_settings_choose_among_equal_editions_and_which_year(earmark, catalogue, music, look_up):
    catalogue.releases.append(american := release(*TIDE, ALBUMS[TIDE], "US", country="US", date="1999"))
    american["release-group"]["first-release-date"] = "1994-05-23"
    rip(music / "Low Tide", TIDE)
    earmark("settings", "countries=jp, us,uk")
    assert [found(look_up(), name)[0] for name in ("musicbrainz_albumid", "date")] == [american["id"], "1999"]
    earmark("settings", "year=original")
    assert [found(look_up(), name)[0] for name in ("musicbrainz_albumid", "date")] == [american["id"], "1994-05-23"]
    refused = earmark("settings", "countries=Japan")
    assert (refused.status, "“Japan” is no country's code" in refused.err) == (2, True)


@pytest.mark.parametrize("flags", [(), ("--all",)], ids=["alone", "with every source"])
def test_a_bonus_track_stays_on_its_album_and_a_stray_gets_nothing(earmark, catalogue, music, flags):
    names = {"artist": TIDE[0], "album": TIDE[1]}
    paths = rip(music / "a", TIDE, title="{title}", tracknumber="{number}", **names)
    paths.append(single(music / "a/track6.mp3", "Mile One", 55, title="Driftwood", tracknumber="6", **names))
    stray = single(music / "a/zz.mp3", "Dust", 23, title="Dust Bowl", artist="Zed", album="Elsewhere")
    before = stray.read_bytes()
    earmark("fix", music, "--musicbrainz", "--yes", *flags)
    shared = {str([read_tags(path).tags[name] for name in ALBUM_FIELDS]) for path in paths}
    assert (len(shared), read_tags(paths[-1]).tags["title"], stray.read_bytes()) == (1, ["Driftwood"], before)
    assert "written" not in earmark("fix", music, "--musicbrainz", "--yes", *flags).out


def test_a_track_that_the_ear_knows_from_a_single_still_joins_its_album(earmark, catalogue, music):
    paths = rip(music / "Low Tide", TIDE)
    earmark("reference", "add", single(music.parent / "s.mp3", "Tar", 36, title="Tar", artist=TIDE[0]))
    earmark("fix", music, "--musicbrainz", "--yes")
    assert [read_tags(path).tags.get("musicbrainz_albumid") for path in paths] == [[catalogue.releases[0]["id"]]] * 5


@given(st.text(max_size=30), st.text(max_size=30))
def test_a_name_stays_text_in_a_query(album, artist):
    songs = [SearchTerms(album, artist, 60)]
    for query in (
        queries.for_release(album, artist),
        *(ask(songs, 5) for ask in (queries.for_songs, queries.for_titles, queries.for_misspelled_songs)),
    ):
        plain = re.sub(r"\\.", "", query, flags=re.DOTALL)
        word = r'[^-+&|!(){}\[\]^"~*?:\\/A-Z]'
        clause = rf'\+?(release|artist|recording):("{word}*"|\({word}*\)|\(({word}+~)+\))|\+dur:\[55000 TO 65000\]'
        rest = re.sub(clause, "", plain)
        assert re.fullmatch(r"([ ()+]|\^4| OR )*", rest) and rest.count("(") == rest.count(")")


def test_two_programs_share_the_rate_and_only_a_mirror_can_raise_it(tmp_path, monkeypatch):
    one, two = (RateLimit(0.2, tmp_path / "time") for _ in range(2))
    began = time.time()
    one.wait_for_turn(UNWATCHED)
    two.wait_for_turn(UNWATCHED)
    assert float((tmp_path / "time").read_bytes()) >= began + 0.19
    monkeypatch.setenv("EARMARK_MUSICBRAINZ_RATE", "50")
    urls = "http://attic:5000/ws/2", "https://musicbrainz.org/ws/2", "https://beta.MusicBrainz.org/ws/2"
    assert [_rate_for(url, None).interval_s for url in urls] == [0.02, 1.05, 1.05]
