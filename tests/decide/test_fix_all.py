"""What Fix all makes of a folder with every source: examples of each rule."""

import pytest

from decide.pressing import Music, album
from earmark.model.reasons import Why
from earmark.model.suggestions import OFFLINE_SOURCES, Source

FERRY = {"title": "Night Ferry", "artist": "The Lanterns", "album": "Low Tide", "tracknumber": "2"}
TRIMMED = (1, {"missing_start_s": 9.0})
SECOND = "The Lanterns/Low Tide/2"


def pressed(files, **known):
    return Music(files, **known).press()


def test_a_status_describes_the_file():
    files = {
        "a/1": {"title": "Kelp", "artist": "Ida Marsh"},
        "b/Bo Finch - Thistledown": {},
        "c/1": {"title": "Slipway", "artist": "Cy Wetherby", "date": "0000"},
        "d/Cy Wetherby ~ Vanes - and more - of it": {"artist": "Zed Quill"},
        "e/audio (3)": {"title": "Track 01", "artist": "Unknown Artist", "album": "Unknown Album"},
        "f/1": {"title": "Closer"},
    }
    assert list(Music(files).statuses().values()) == ["correct", "fixable", "fixable", "review", "unknown", "unknown"]


def test_sure_changes_go_first_and_the_likely_ones_come_up_afterwards():
    music = Music({"Downloads/Ida Marsh - Maps - Kelp": {}})
    assert list(music.press().values()) == [{"artist": "Ida Marsh"}]
    (verdict,) = music.verdicts().values()
    assert (verdict.status, verdict.changes["title"].new) == ("review", ["Maps - Kelp"])


@pytest.mark.parametrize("source", OFFLINE_SOURCES)
def test_each_source_can_be_switched_off(source):
    files = album(odd={2: {"date": ""}}) | {
        "Downloads/copy": {},
        "Downloads/Bo Finch - Thistledown": {},
        "Downloads/a": {"title": "Kelp (Official Video)", "artist": "Ida Marsh"},
        "Downloads/b": {"title": "Reed Bed", "artist": "Lanterns, The"},
    }
    on = set(OFFLINE_SOURCES) - {source}
    music = Music(files, references=[FERRY], heard={"Downloads/copy": 1}, sources=on)
    assert {each.source for verdict in music.verdicts().values() for each in verdict.sure_suggestions} == on


# The ear and the rest


def test_a_file_name_does_not_outvote_the_ear():
    name = "Ida Marsh/Maps/07 Reed Bed"
    single = {"title": "Night Ferry", "artist": "The Lanterns"}
    assert pressed({name: {}}, references=[single], heard={name: 1}) == {name: single}


def test_the_ear_replaces_a_written_guess_whole():
    name = "Ida Marsh - Maps (1999)/07 Reed Bed"
    music = Music({name: {}})
    assert music.press()[name]["date"] == "1999"
    later = Music({name: {}}, references=[FERRY], heard={name: 1})
    later.tags, later.guesses = music.tags, music.guesses
    assert later.press() == {name: FERRY | {"date": ""}}


def test_a_poor_reference_is_no_better_than_a_guess():
    name = "Downloads/Ida Marsh - Reed Bed"
    music = Music(
        {name: {"title": "Reed Bed", "artist": "Ida Marsh"}}, references=[{"title": "some old tune"}], heard={name: 1}
    )
    music.guesses[name] = {"title": Source.NAME, "artist": Source.NAME}
    assert music.press() == {}


def test_a_song_in_doubt_gets_only_what_keeps_its_album_together():
    files = album(album="Low Tide [www.example.org]", odd={2: {"title": "Reed Bed (Official Video)"}})
    music = Music(files, references=[FERRY], heard={SECOND: TRIMMED})
    assert music.statuses()[SECOND] == "review"
    assert list(music.press().values()) == [{"album": "Low Tide"}] * 4


def test_a_doubtful_match_that_the_name_agrees_with_is_no_doubt_about_the_song():
    name = "Downloads/The Lanterns - Night Ferry"
    music = Music({name: {}}, references=[FERRY], heard={name: TRIMMED})
    assert music.press() == {name: {"title": "Night Ferry", "artist": "The Lanterns"}}
    assert music.verdicts()[name].changes["album"].new == ["Low Tide"]


def test_a_file_waits_for_the_ear_with_its_guesses_shown_and_so_does_its_album():
    files = album(album="Low Tide (320 kbps)") | {"Downloads/Ida Marsh - Kelp": {}, "Downloads/Bo Finch - Vanes": {}}
    music = Music(files, is_unheard=[SECOND, "Downloads/Ida Marsh - Kelp"])
    assert music.verdicts()["Downloads/Ida Marsh - Kelp"].changes["title"].new == ["Kelp"]
    assert list(music.statuses().values()).count("waiting") == 5
    assert list(music.press()) == ["Downloads/Bo Finch - Vanes"]


def test_probes_that_found_nothing_do_not_suffice_for_a_guess():
    files = {"a/Ida Marsh - Kelp": {}, "b/1": {"title": "Vanes", "artist": "Bo Finch"}}
    assert list(Music(files, is_only_probed=files).statuses().values()) == ["waiting", "correct"]


def test_what_was_turned_down_is_not_proposed_again_and_stays_on_offer():
    name = "Downloads/Ida Marsh - Kelp"
    music = Music({name: {}})
    music.turned_down[name] = [music.verdicts()[name].candidates[0].tags]
    verdict = music.verdicts()[name]
    assert (verdict.status, verdict.changes, verdict.candidates[0].tags["title"]) == ("unknown", {}, ["Kelp"])


# Names


def test_a_name_fills_the_gaps_of_the_song_that_it_is_about():
    name, own = "Ida Marsh/Maps (1999)/03 Kelp", {"title": "Kelp", "artist": "IDA MARSH"}
    assert pressed({name: own}) == {name: {"album": "Maps", "date": "1999", "tracknumber": "3"}}
    assert pressed({name: own | {"title": "Reed Bed"}}) == pressed({name: own | {"album": "Vanes"}}) == {}


def test_a_place_in_a_playlist_is_no_track_number_for_a_tagged_song():
    files = {f"Road Trip/0{n} {a} - Kelp": {"title": "Kelp", "artist": a} for n, a in enumerate(["Ida", "Bo", "Cy"], 1)}
    assert pressed(files) == {}


def test_a_guess_does_not_vouch_for_an_artist():
    files = {"a/Kelp - Ida Marsh": {}, "b/1": {"title": "Vanes", "artist": "Ida Marsh"}}
    assert pressed(files)["a/Kelp - Ida Marsh"]["artist"] == "Ida Marsh"
    music = Music(files)
    music.guesses["b/1"] = {"artist": Source.NAME}
    assert music.press()["a/Kelp - Ida Marsh"]["artist"] == "Kelp"


# Tidy


def test_an_uploader_gives_way_unless_other_files_show_them_to_be_an_artist():
    video = {"a/1": {"title": "Ida Marsh - Kelp (Lyrics)", "artist": "Seven Clouds"}}
    assert pressed(video)["a/1"] == {"title": "Kelp", "artist": "Ida Marsh"}
    known = video | {"b/1": {"title": "Vanes", "artist": "Seven Clouds"}}
    assert pressed(known)["a/1"] == {"title": "Ida Marsh - Kelp"}


def test_a_split_that_is_only_likely_goes_to_review():
    (verdict,) = Music({"a/1": {"title": "Ida Marsh: Kelp"}}).verdicts().values()
    assert (verdict.status, verdict.changes["artist"].new) == ("review", ["Ida Marsh"])


def test_a_title_is_not_split_if_its_artist_would_be_lost():
    assert pressed({"a/1": {"title": "Ida Marsh - Kelp"}}, typed={"a/1": {"artist"}}) == {}


def test_comments_are_the_persons():
    assert pressed({"a/1": {"title": "Kelp", "artist": "Ida", "comment": "Downloaded from www.mp3.example"}}) == {}


# Albums


@pytest.mark.parametrize(
    ("name", "usual", "gap"),
    [("date", "1994", ""), ("date", "1994", "0000"), ("genre", "Folk", "Other"),
     ("artist", "The Lanterns", "Unknown Artist"), ("album", "Low Tide", ""), ("albumartist", "The Lanterns", "")],
)  # fmt: skip
def test_a_gap_is_filled_from_the_other_tracks(name, usual, gap):
    assert pressed(album("a", odd={2: {name: gap}}, **{name: usual})) == {"a/2": {name: usual}}


@pytest.mark.parametrize(
    "odd",
    [
        {1: {"genre": "Punk"}, 2: {"genre": ""}},
        {1: {"date": "1987"}, 2: {"date": ""}},
        {2: {"album": "", "tracknumber": ""}},
        {2: {"album": "", "tracknumber": "3"}},
        {2: {"album": "Low Tyde"}},
        {2: {"date": "1949"}},
    ],
    ids=["two genres", "two years", "a stray with no number", "another's number", "a typo", "a slip in a year"],
)
def test_but_not_unless_they_all_agree_and_never_over_a_clean_value(odd):
    assert pressed(album("a", odd=odd, genre="Folk")) == {}


def test_guesses_fill_no_gap():
    music = Music(album("a", odd={2: {"date": ""}}))
    music.guesses = {name: {"date": Source.NAME} for name in music.guesses}
    assert music.press() == {}


def test_a_placeholder_that_nothing_fills_is_removed():
    own = {
        "title": "Kelp",
        "artist": "Ida",
        "album": "Unknown Album",
        "date": "0000",
        "genre": "Other",
        "tracknumber": "0",
    }
    assert pressed({"a/x": own}) == {"a/x": dict.fromkeys(("album", "date", "genre", "tracknumber"), "")}


def test_track_0_is_real_beside_its_albums_other_tracks():
    assert pressed(album("a", odd={1: {"tracknumber": "0"}})) == {}
    assert len(pressed(album("a", odd={n: {"tracknumber": "0"} for n in range(1, 5)}))) == 4


@pytest.mark.parametrize(
    ("artists", "album_artist"),
    [
        (["Ida", "Ida feat. Bo", "Ida", "Ida & Cy"], "Ida"),
        (["Salt & Rope", "Salt & Rope feat. Bo"], "Salt & Rope"),
        (["Ida", "Bo", "Cy", "Zed"], "Various Artists"),
        (["Ida", "Bo", "Ida", "Bo"], None),
        (["Ida", "Ida", "Ida", "Ida"], None),
    ],
)
def test_an_album_that_players_would_split_gets_an_album_artist(artists, album_artist):
    files = album("a", len(artists), {n: {"artist": each} for n, each in enumerate(artists, 1)})
    assert pressed(files) == ({name: {"albumartist": album_artist} for name in files} if album_artist else {})


def test_namesakes_among_downloads_are_no_sampler():
    hits = album(
        "Downloads", 3, {n: {"artist": a} for n, a in enumerate(["Ida", "Bo", "Cy"], 1)}, album="Greatest Hits"
    )
    loose = {f"Downloads/x{n}": {"title": "Kelp", "artist": "Zed", "album": f"Record {n}"} for n in "abcd"}
    assert pressed(hits | loose) == {}


def test_an_albums_name_changes_in_all_its_files_or_none():
    files = album(album="Low Tide [www.example.org]")
    assert len(pressed(files)) == 4
    assert pressed(files, is_left_alone=[SECOND]) == pressed(files, typed={SECOND: {"album"}}) == {}


def test_a_year_that_the_ear_gives_one_track_goes_to_the_whole_album_or_to_none():
    files, known = album(date=""), {"references": [FERRY | {"date": "1994"}], "heard": {SECOND: 1}}
    assert pressed(files, **known) == {name: {"date": "1994"} for name in files}
    assert pressed(files, sources=[Source.EAR], **known) == {}


def test_a_name_and_an_album_that_disagree_go_to_review():
    files = album("a", odd={}) | {"a/05 Bo Finch - Kelp": {"album": "Low Tide", "tracknumber": "5", "title": "Kelp"}}
    music = Music(files)
    music.press()
    assert music.verdicts()["a/05 Bo Finch - Kelp"].reason.kind == Why.SOURCES_DISAGREE


# Spellings


def respelled(*artists, **known):
    """What becomes of each: a new spelling, "review", or None."""
    files = {f"{n}/a": {"title": "Kelp"} | (a if isinstance(a, dict) else {"artist": a}) for n, a in enumerate(artists)}
    music = Music(files, **known)
    verdicts = music.verdicts()
    return [
        "review" if each.status == "review" else each.changes["artist"].new[0] if each.changes else None
        for each in map(verdicts.get, files)
    ]


@pytest.mark.parametrize(
    ("best", "common"),
    [("Björk Lind", "Bjork Lind"), ("Ida Marsh", "IDA MARSH"), ("Ida Marsh", "ida marsh"),
     ("The Lanterns", "Lanterns, The"), ("The Lanterns", "Lanterns"), ("AC/DX", "Ac-Dx"),
     ("McCoy Lind", "Mccoy Lind"), ("Sons of the Sea", "Sons Of The Sea")],
)  # fmt: skip
def test_the_best_spelling_need_not_be_the_commonest(best, common):
    assert respelled(best, common, common) == [None, best, best]


@pytest.mark.parametrize(
    ("common", "stray"), [("Gulls", "The Gulls"), ("gull5", "Gull5"), ("Salt & Rope", "Salt and Rope")]
)
def test_otherwise_it_is(common, stray):
    assert respelled(*[common] * 4, stray)[-1] == common


@pytest.mark.parametrize(
    "names",
    [("J.S. Bach", "J.C. Bach"), ("Ida Marsh", "Ada Marsh"), ("P!nk", "Pnk"),
     ("カモメ", "ガモメ"), ("किरण", "करण"), ("!!!", "???")]
)  # fmt: skip
def test_other_letters_make_another_artist(names):
    assert respelled(*names) == [None, None]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"musicbrainz_artistid": "1"}, {"musicbrainz_artistid": "2"}),
        ({"genre": "Ska", "date": "1980"}, {"genre": "Techno", "date": "2015"}),
        ({"artist": "I.D.A."}, {"artist": "Ida"}),
    ],
    ids=["ids", "other times and genres", "initials and a word"],
)
def test_evidence_that_parts_two_spellings_makes_it_review(one, other):
    assert set(respelled({"artist": "The Beat"} | one, {"artist": "Beat"} | other)) == {None, "review"}


def test_a_respelling_that_would_lose_something_is_review():
    assert respelled("BJÖRK LIND", "Bjork Lind") == ["review", None]


def test_a_typed_or_catalogued_spelling_wins():
    assert respelled("ida marsh", "Ida Marsh", typed={"0/a": {"artist"}}) == [None, "ida marsh"]
    assert respelled({"artist": "ida marsh", "musicbrainz_artistid": "1"}, "Ida Marsh") == [None, "ida marsh"]


def test_the_main_artist_is_respelled_before_a_guest():
    assert respelled("Ida Marsh", "IDA MARSH feat. Bo") == [None, "Ida Marsh feat. Bo"]


def test_a_guess_gets_the_collections_spelling_and_a_visitor_has_no_say():
    files = {"a/ac_dx_-_kelp": {}, "b/1": {"title": "Vanes", "artist": "AC/DX"}}
    assert pressed(files)["a/ac_dx_-_kelp"]["artist"] == "AC/DX"
    assert respelled("Björk Lind", "Bjork Lind", is_visitor=["0/a"]) == [None, None]
    assert respelled("Björk Lind", "Bjork Lind", is_visitor=["1/a"]) == [None, "Björk Lind"]


# What is no song


@pytest.mark.parametrize(
    ("folder", "stem", "own"),
    [
        ("Samples/Quay Sounds", "Quay - Warm Pad {n}", {}),
        ("Quay Drum Kit", "{n:02} Thump", {}),
        ("Beats", "Kick {n:02}", {}),
        ("Beats", "Groove {n} 120bpm", {}),
        ("Ableton/Demo Project/Samples/Recorded", "{n} Audio take", {}),
        ("Audiobooks/Ida Marsh/The Long Tide", "{n:02} The Storm", {}),
        ("Ida Marsh/The Long Tide", "Chapter {n}", {}),
        ("Podcasts/Harbour Talk", "Harbour Talk - Gulls {n}", {"title": "Gulls (www.example.org)"}),
        ("Downloads", "Harbour Talk - Gulls {n}", {"genre": "Podcast"}),
        ("Voice Memos", "Idea for a song {n}", {}),
    ],
)
def test_what_is_no_song_gets_no_guess(folder, stem, own):
    music = Music({f"{folder}/{stem.format(n=n)}": own for n in range(1, 5)})
    assert {(each.reason.kind, bool(each.changes)) for each in music.verdicts().values()} == {(Why.NOT_A_SONG, False)}


@pytest.mark.parametrize(
    "folder", ["The Lanterns/Loops", "The Lanterns Project/Low Tide", "The Lanterns/Low Tide EP 1"]
)
def test_an_album_can_be_called_like_that(folder):
    assert pressed(album(folder, odd={2: {"date": ""}}))
