from pathlib import Path

import pytest

from decide.records import SONG, tags
from earmark.decide.sources.tidy import tidied
from earmark.decide.text.code_pages import repairs_for
from earmark.model.tags import FileTags

BAND = "The Harbour Lights Dance Band"  # as long as ID3v1 can hold
LONG = "The Long Way Round the Harbour at Night"


def changes(*files, **options):
    """What Tidy would write to each file of one folder, by its number from 1."""
    stored = [tags(**each) for each in files]
    read = [(Path(f"in/{n}.mp3"), FileTags(each, repairs_for(each))) for n, each in enumerate(stored, 1)]
    found = tidied(read, **options)
    return {int(path.stem): {name: "; ".join(new) for name, new in each.tags.items()} for path, each in found.items()}


def album(odd, count=6, **usual):
    """`odd` holds, by track number, what sets a file apart."""
    shared = SONG | {"date": "1994"} | usual
    return [shared | {"title": f"Song {n}", "tracknumber": str(n)} | odd.get(n, {}) for n in range(1, count + 1)]


def test_an_album_is_made_to_agree_but_a_guest_and_a_fuller_date_stay():
    odd = {1: {"artist": "the lanterns"}, 2: {"album": "Low Tyde"}, 3: {"date": "1949"}, 4: {"date": "1994-05"}}
    assert changes(*album(odd | {5: {"artist": "The Lanterns & Ida"}})) == {
        1: {"artist": "The Lanterns"},
        2: {"album": "Low Tide"},
        3: {"date": "1994"},
    }


@pytest.mark.parametrize(
    ("name", "usual", "odd"),
    [
        ("artist", "The Lanterns", ""),
        ("artist", "The Lanterns", "The Lantrens"),
        ("artist", "The Lanterns", "Lanterns, The"),
        ("artist", "ABBA", "Abba"),
        ("albumartist", "The Lanterns", ""),
        ("albumartist", "Various Artists", ""),
        ("album", LONG, LONG[:28]),
        ("album", "Hits Vol. 3", "Hits Vol.3"),
        ("date", "1994-05-23", ""),
        ("date", "1994", "0000"),
    ],
)
def test_one_tracks_slip_or_gap_is_mended(name, usual, odd):
    assert changes(*album({2: {name: odd}}, **{name: usual})) == {2: {name: usual}}


@pytest.mark.parametrize(
    ("name", "usual", "better"),
    [
        ("artist", "Bjorn Lind", "Bjørn Lind"),
        ("artist", "the lanterns", "The Lanterns"),
        ("artist", "Lanterns, The", "The Lanterns"),
        ("albumartist", "Various\u3000Artists", "Various Artists"),
        ("album", LONG[:28], LONG),
    ],
)
def test_one_tracks_plainly_better_spelling_wins(name, usual, better):
    assert changes(*album({1: {name: better}}, 3, **{name: usual})) == {2: {name: better}, 3: {name: better}}


@pytest.mark.parametrize(
    ("name", "usual", "odd"),
    [
        ("artist", "J.S. Bach", "J.C. Bach"),
        ("artist", "Ida Marsh", "Ada Marsh"),
        ("artist", BAND, f"{BAND} feat. Ida Marsh"),
        ("artist", BAND, f"{BAND} Orchestra"),
        ("artist", f"{BAND} feat. Ida Marsh", BAND),
        ("artist", "The Lanterns", ["The Lanterns", "Ida"]),
        ("artist", "Ida Marsh Bo Finch", ["Ida Marsh", "Bo Finch"]),
        ("artist", "Abba", "ABBA"),
        ("artist", BAND, f"{BAND} X"),
        ("artist", "Ida Marsh Bo Finch", ["Ida Marsh", "Bo Fnich"]),
        ("artist", "Ida Marsh and the Harbour Boys", "Ida Marsh and the Harbour Boys X"),
        ("artist", "Mccoy Lind", "McCoy Lind"),
        ("artist", "girl in grey", "Girl In Grey"),
        ("artist", "Bjorn Lindquist", "Bjørn Lindqvist"),
        ("albumartist", "The Lanterns", "Ida Marsh"),
        ("albumartist", "The Lanterns", "The Lanterns & Ida"),
        ("album", "Know Yourself: Tear", "Know Yourself: Her"),
        ("album", "Low Tide", "Low Tide (Deluxe Edition)"),
        ("date", "1994", "1987"),
        ("date", "1994", "1949-05-23"),
    ],
)
def test_the_majority_outvotes_no_other_name_or_year(name, usual, odd):
    assert changes(*album({2: {name: odd}}, **{name: usual})) == {}


@pytest.mark.parametrize(("count", "odd"), [(3, [2]), (8, [2, 3])])
def test_a_typo_is_one_file_against_a_clear_majority(count, odd):
    assert changes(*album({n: {"artist": "The Lantrens"} for n in odd}, count)) == {}
    assert changes(*album({n: {"date": "1949"} for n in odd}, count)) == {}


def test_a_guest_leaves_the_album_artist_while_the_artist_still_names_them():
    def with_artist(artist, count=6):
        return changes(*album({2: {"artist": artist, "albumartist": artist}}, count, albumartist="The Lanterns"))

    assert with_artist("The Lanterns & Ida") == {2: {"albumartist": "The Lanterns"}}
    assert with_artist("The Lanterns & Ida", 3) == with_artist("Ida") == {}


@pytest.mark.parametrize(
    "files",
    [
        album({1: {"artist": "Ida"}, 2: {"artist": "Bo"}, 3: {"date": ""}}),
        album({1: {"artist": "Ida"}, 3: {"date": "1949"}}),
        album({3: {"date": ""}}, compilation="1"),
        album({1: {"date": "1994-11-08"}, 2: {"date": "1994-11-22"}, 3: {"date": ""}}),
        album({1: {"date": "1987"}, 3: {"date": ""}}),
        album({2: {"date": ""}}, 2),
        album({n: {"date": ""} for n in (1, 2, 3, 4)}),
        album({3: {"date": "", "tracknumber": "2"}}),
        album({3: {"date": "Spring"}}),
        album({1: {"artist": "Ida"}, 3: {"artist": ""}}),
        album({3: {"artist": ""}}, compilation="1"),
        album({3: {"artist": "", "albumartist": "Ida"}}),
        album({2: {"artist": ""}}, 2),
        album({n: {"artist": ""} for n in (1, 2, 3, 4)}),
        album({3: {"artist": "", "tracknumber": "2"}}),
        album({3: {"artist": "", "title": "Ida - Kelp"}}, albumartist="The Lanterns"),
        album({3: {"artist": "Ida", "albumartist": ""}}, albumartist="The Lanterns"),
        album({1: {"album": "Maps"}, 2: {"album": "Roads"}, 3: {"album": "Kelp", "date": ""}}, 3),
        album({3: {"date": ""}}, album="Unknown Album"),
    ],
    ids=[
        *(
            f"year: {why}"
            for why in ("sampler", "sampler's slip", "compilation", "podcast", "two years", "one witness")
        ),
        *(f"year: {why}" for why in ("most lack it", "another's number", "words")),
        *(f"artist: {why}" for why in ("two artists", "compilation", "another's album", "one witness", "most lack it")),
        *(f"artist: {why}" for why in ("another's number", "in its title")),
        *("album artist: another artist", "loose files", "no album"),
    ],
)
def test_no_gap_is_filled_by_a_guess(files):
    assert changes(*files) == {}


def test_a_namesake_album_among_the_downloads_keeps_its_artist_and_year():
    hers = {"artist": "Ida Marsh", "albumartist": "Ida Marsh", "date": "2008"}
    assert changes(*album({5: hers}, album="Greatest Hits", albumartist="The Lanterns")) == {}


NOTES = [
    "2011 Remaster", "Remastered 2009", "Live", "Live at the Pier", "Ao Vivo", "Radio Edit", "Ida Marsh Remix", "Mono",
    "10th Anniversary", "Pt. 2", 'From "The Sea"', "II. Adagio", "Live - Harbour / 2002", "(Slowed)", "feat. Ida",
]  # fmt: skip


@pytest.mark.parametrize("note", NOTES)
def test_a_note_after_a_dash_is_no_title(note):
    assert changes({"title": f"Night Ferry - {note}"}) == {}
    assert changes({"title": f"The Lanterns - {note}", "artist": "The Lanterns"}) == {}
    assert changes({"title": f"Night Ferry - {note}", "artist": "Various"}) == {}


@pytest.mark.parametrize("title", ["Live Forever", "Radio Ga Ga", "Kelp (Club Mix)", "From the Sea", "Kelp - Live"])
def test_a_title_that_only_begins_like_a_note_is_split_off(title):
    assert changes({"title": f"Ida - {title}"}) == {1: {"artist": "Ida", "title": title}}


def test_a_video_is_named_artist_first():
    assert changes({"title": "Ida - Kelp Remix (Official Video)"}) == {1: {"artist": "Ida", "title": "Kelp Remix"}}
    assert changes({"title": "Kelp - Live (Official Video)"}) == {1: {"title": "Kelp - Live"}}


@pytest.mark.parametrize(
    "files",
    [
        [{"title": "Suite - Allegro", "albumartist": "The Lanterns"}],
        [{"title": "[House] - Kelp"}],
        [{"title": "1979 - Kelp"}],
        [{"title": "Unknown Artist - Kelp"}],
        [{"title": "Kelp - The Lanterns"}, {"title": "Salt - The Lanterns"}],
        [{"title": "Salt - Rope", "artist": "Salt&Co", "album": "Maps"}],
        [{"title": "81 - The Ghost - Part 1", "artist": "Ida", "album": "Episode 81"}],
        [{"title": "22 - Live", "artist": "Ida"}],
        [{"title": "22 Gulls", "artist": "Ida"}],
        [{"title": "7 - Gulls", "artist": "Ida"}],
        [{"title": "00 Gulls", "artist": "Ida"}],
        [{"title": ["01 Salt", "Rope"], "artist": "Ida"}],
        [{"title": "Kelp", "artist": "Ida Marsh", "album": "idamarsh.com"}],
    ],
    ids=str,
)
def test_right_names_that_look_like_junk_stay(files):
    assert changes(*files) == {}


def test_a_videos_uploader_gives_way_but_not_the_artist_of_an_album():
    video = {"title": "THE LANTERNS - Kelp (Official Video)"}
    assert changes(video | {"artist": "LanternsTV"})[1] == {"title": "Kelp", "artist": "THE LANTERNS"}
    assert changes({"title": "IDA - Kelp (Official Video)", "artist": "Ida"})[1] == {"title": "Kelp"}
    assert changes(video | {"artist": "Bo"})[1] == {"title": "Kelp", "artist": "THE LANTERNS"}
    assert changes(video | {"artist": "Lanterns and Friends"})[1] == {"title": "Kelp"}
    assert changes(video | {"artist": "LanternsTV", "album": "Maps"})[1] == {"title": "THE LANTERNS - Kelp"}


@pytest.mark.parametrize("title", ["Night Ferry - Harbour", "Night Ferry - Ida Remix", "Ida - Kelp (Official Video)"])
def test_a_garbled_artist_is_still_an_artist(title):
    found = changes({"title": title, "artist": "BjÃ¶rk"})
    assert found.get(1, {"title": title}) == {"title": title.removesuffix(" (Official Video)")}


def test_garbled_text_is_left_for_its_repair():
    assert changes({"title": "BjÃ¶rk - Kelp", "album": "DÃ©jÃ\xa0  Vu"}) == {}
    assert changes({"title": "Björk - Kelp (Official Video)", "artist": "BjÃ¶rkVEVO"})[1] == {"title": "Kelp"}
    assert changes(*album({2: {"artist": "BjÃ¶rn Lind", "date": ""}}, artist="Björn Lind")) == {}


@pytest.mark.parametrize(
    "comment",
    [
        "https://thelanterns.example.org/album/low-tide",
        "Visit http://lanterns-mp3.example.com",
        "http://creativecommons.org/licenses/by-sa/4.0/",
        "Downloaded from archive.org",
        "https://netlabel.example.org/free/042.mp3",
        "www.example.com",
        "Ripped from my own LP. More at www.example.com",
        "Downloaded from a friend",
    ],
)
def test_a_comment_that_may_name_the_source_or_the_licence_stays(comment):
    assert changes(SONG | {"comment": comment}) == {}


@pytest.mark.parametrize("advert", ["Downloaded from www.example.com", "free-mp3.example.com"])
def test_a_download_sites_advert_goes_and_other_comments_stay(advert):
    assert changes(SONG | {"artist": "Ex", "comment": [advert, "Mine"]}) == {1: {"comment": "Mine"}}
    assert changes(SONG | {"comment": advert}, skip={"addresses"}) == {}


def test_case_changes_only_when_asked_and_never_in_an_abbreviation():
    file = {"title": "HARBOUR LIGHTS", "artist": "AC/DC", "album": "tide", "albumartist": "Men Of The Tide"}
    assert (changes(file), changes(file, skip=())) == ({}, {1: {"title": "Harbour Lights"}})
    assert changes(*album({2: {"date": ""}}), skip={"album"}) == {}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"title": "01 Kelp"}, {"title": "Kelp", "tracknumber": "1"}),
        ({"title": "12 - Kelp"}, {"title": "Kelp", "tracknumber": "12"}),
        ({"title": "01 Reprise"}, {"title": "Reprise", "tracknumber": "1"}),
        ({"title": "007 Kelp"}, None),
        (
            {"title": "Ida - Kelp", "artist": "Various"},
            {"title": "Kelp", "artist": "Ida", "albumartist": "Various Artists"},
        ),
        ({"title": "Ida - Kelp", "albumartist": "Various Artists"}, {"title": "Kelp", "artist": "Ida"}),
        ({"title": "Ida - Kelp", "albumartist": "Ida"}, {"title": "Kelp", "artist": "Ida"}),
        ({"title": "Ida - ()", "artist": "Ida"}, None),
        ({"title": "Ida Lind - Kelp", "artist": "IdaLindVEVO"}, {"title": "Kelp", "artist": "Ida Lind"}),
        ({"title": "Ida - Kelp", "artist": "Idaho"}, None),
        ({"title": "Ida Lind - Ida - Kelp", "artist": "IdaLindaVEVO"}, {"title": "Ida - Kelp", "artist": "Ida Lind"}),
        ({"title": "example.com", "artist": "example.com"}, None),
        ({"artist": "Ida Marsh", "genre": "idamarsh.com"}, {"genre": ""}),
        ({"label": "mp3site.com", "comment": "mp3site.com"}, {"comment": ""}),
    ],
    ids=str,
)
def test_a_number_an_artist_or_an_address_is_taken_out_only_where_it_is_one(given, wanted):
    assert changes(given).get(1) == wanted


def test_a_tagged_neighbours_title_holds_no_other_back():
    assert changes({"title": "Ida - Kelp"}, {"title": "Sea - Kelp", "artist": "Bo"}) == {
        1: {"artist": "Ida", "title": "Kelp"}
    }


def test_a_track_with_no_artist_gets_the_albums_though_it_has_a_note_or_no_number():
    files = album({2: {"artist": "", "title": "Kelp - Live"}}, albumartist="The Lanterns")
    assert changes(*(each | {"tracknumber": ""} for each in files)) == {2: {"artist": "The Lanterns"}}


def test_of_the_spellings_that_mend_a_shouted_one_the_commonest_wins():
    odd = {1: {"artist": "Men Of The Tide"}, 2: {"artist": "Men Of The Tide"}, 3: {"artist": "Men of the Tide"}}
    assert changes(*album(odd, artist="MEN OF THE TIDE"))[3] == {"artist": "Men Of The Tide"}


def test_a_better_spelling_in_one_way_does_not_win_if_it_is_worse_in_another():
    assert changes(*album({1: {"artist": "Bjørn Mccoy"}}, artist="Bjorn McCoy")) == {}
    assert changes(*album({1: {"artist": "abba"}}, artist="ABBA")) == {1: {"artist": "ABBA"}}


def test_a_rare_spelling_gains_nothing_by_an_accent_that_it_shares_with_a_rarer_one():
    odd = {1: {"artist": "Bjørn Mccoy"}, 2: {"artist": "Bjorn Mc Coy"}, 3: {"artist": "Bjorn Mc Coy"}}
    assert {each["artist"] for each in changes(*album(odd, artist="Bjorn McCoy")).values()} <= {"Bjorn McCoy"}


def test_a_placeholder_fills_no_gap_however_many_tracks_have_it():
    assert changes(*album({2: {"artist": ""}}, artist="Unknown Artist")) == {}
    assert changes(*album({2: {"artist": "Unknown Artst"}}, artist="Unknown Artist")) == {}


def test_splitting_a_title_keeps_its_further_values():
    assert changes({"title": ["Ida - Salt", "Second"]}) == {1: {"title": "Salt; Second", "artist": "Ida"}}
