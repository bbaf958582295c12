"""What Complete makes of votes, relations, lyrics and loudness."""

from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.decide.completion.credits import credit_tags, fitting_with
from earmark.decide.completion.edits import writable
from earmark.decide.completion.genres import Spellings, album_votes, genre_for, owners_genres
from earmark.decide.completion.loudness import TRACK, gain_tags
from earmark.decide.completion.lyrics import best_record, is_instrumental
from earmark.decide.completion.needs import lacks_of
from earmark.model.completion import Lack, Lyrics, Song, Wish
from earmark.model.credits import Performance, Person, Programme, Whole, Work
from earmark.model.stamp import NO_STAMP
from earmark.model.tags import FileTags
from earmark_engine.audio.loudness import LEVELS_IN_ONE_LU, Loudness
from workflows.helpers import as_tags

SALT = as_tags(title="Salt", artist="The Lanterns", album="Low Tide")
FILLING, REPLACING = Wish(frozenset()), Wish(frozenset(), replaces=True)


def performance(*works, people=(), votes=None):
    return Performance("id", ("Salt",), 60, tuple(people), works, votes or {})


def genre(own, of_album, owners=(), used=(), is_loose=False):
    return genre_for(own, of_album, list(owners), Spellings(used), is_loose=is_loose).genres


def lyrics(title="Salt", artist="The Lanterns", seconds=60, plain="La", timed="", album="", is_instrumental=False):
    return Lyrics(title, artist, album, seconds, is_instrumental, plain, timed)


def best(*records, tags=SALT, wants_times=False):
    return best_record(tags, 60, records, wants_times=wants_times)


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ({}, "Folk"),
        ({"reggae": 2}, "Folk"),
        ({"reggae": 6}, "Folk"),
        ({"reggae": 15, "folk": 9}, "Folk"),
        ({"reggae": 15, "folk": 2}, "Reggae"),
    ],
)
def test_a_track_has_its_albums_genre_unless_it_clearly_differs(own, expected):
    assert genre(own, {"folk": 8, "rock": 3}) == [expected]


def test_two_votes_do_not_take_a_track_from_its_album_but_do_name_a_loose_song():
    assert genre({"reggae": 2}, {"folk": 1}) == ["Folk"]
    assert genre({"reggae": 1}, {"folk": 8}, is_loose=True) == ["Reggae"]
    assert genre({}, {"other": 3}) == []


def test_an_album_with_no_votes_takes_those_of_its_tracks_unless_it_is_a_sampler():
    tracks = performance(votes={"folk": 1, "jazz": 1}), performance(votes={"folk": 1})
    assert album_votes(Programme(tracks, (), {})) == {"folk": 2, "jazz": 1}
    assert album_votes(Programme(tracks, (), {}, is_various=True)) == {}


def test_the_genre_that_most_of_an_album_has_is_the_albums():
    shanty = as_tags(genre="Sea Shanty")
    assert owners_genres([shanty, {}]) == owners_genres([as_tags(genre="Other")] * 3) == []
    assert genre({"rock": 2}, {"folk": 8}, owners_genres([shanty, shanty, {}])) == ["Sea Shanty"]


@pytest.mark.parametrize(
    ("voted", "used", "expected"),
    [
        ("hip hop", ["Hip-Hop", "hip hop", "Hip-Hop"], "Hip-Hop"),
        ("drum and bass", ["Drum'n'Bass"], "Drum'n'Bass"),
        ("rock and roll", ["Rock & Roll", "Rock"], "Rock & Roll"),
        ("r&b", ["RnB"], "RnB"),
        ("pop rock", ["Pop", "Rock"], "Pop Rock"),
        ("contemporary r&b", [], "Contemporary R&B"),
        ("uk garage", [], "UK Garage"),
        ("drum and bass", [], "Drum and Bass"),
        ("children's music", [], "Children's Music"),
        ("k-pop", [], "K-Pop"),
    ],
)
def test_a_genre_is_spelled_as_the_collection_spells_it(voted, used, expected):
    assert genre({}, {voted: 1}, used=used) == [expected]


def test_a_tie_goes_to_the_genre_that_the_collection_has():
    assert genre({}, {"blues": 2, "rock": 2}, used=["Rock"]) == ["Rock"]


def test_each_relation_goes_to_picards_field():
    writers = Person("composer", "Ida Lind", "Lind, Ida"), Person("librettist", "Bo"), Person("writer", "Nobody")
    players = [
        Person("instrument", "Cy", attributes=("cello", "guest", "viola", "oud")),
        Person("vocal", "Di"),
        Person("vocal", "Di"),
        Person("performer", "Ed"),
        Person("performing orchestra", "Quay Band"),
        Person("conductor", "Flo"),
        Person("engineer", "Nobody"),
    ]
    assert credit_tags(performance(Work("Salt", writers), people=players)) == as_tags(
        composer="Ida Lind", composersort="Lind, Ida", lyricist="Bo", conductor="Flo", work="Salt"
    ) | {"performer": ["Cy (guest cello, viola and oud)", "Di (vocals)", "Ed", "Quay Band (orchestra)"]}
    assert "lyricist" not in credit_tags(performance(Work("Salt", writers, is_instrumental=True)))


def test_a_releases_credits_stand_in_only_where_they_must_be_the_tracks():
    people = Person("conductor", "Flo"), Person("composer", "Ida"), Person("composer", "Bo"), Person("lyricist", "Cy")
    assert credit_tags(performance(), Programme((), people, {})) == {"conductor": ["Flo"]}
    assert credit_tags(performance(), Programme((), people, {}, is_various=True)) == {}
    own = performance(people=[Person("conductor", "Gil")])
    assert credit_tags(own, Programme((), people, {})) == {"conductor": ["Gil"]}


@pytest.mark.parametrize(
    ("title", "whole", "expected"),
    [
        ("Suite in D: II. Adagio", Whole("Suite in D", 2), ("Suite in D", "Adagio", "2")),
        ("Suite in D: XIV. Gigue", Whole("Suite in D"), ("Suite in D", "Gigue", "14")),
        ("Suite in D: II. Adagio", Whole("Suite in D", 3), ("Suite in D", "II. Adagio", "3")),
        ("Suite, op. 2: Air", Whole("Suite in D", has_movements=True), ("Suite in D", "Air", None)),
        ("Tonight", Whole("Harbour Story", 7), ("Tonight", None, None)),
        ("Suite in D minor", Whole("Suite in D", 1), ("Suite in D minor", None, None)),
    ],
)
def test_a_movement_is_named_and_numbered_and_a_song_of_a_musical_is_none(title, whole, expected):
    tags = credit_tags(performance(Work(title, wholes=(whole,))))
    assert tuple(tags.get(name, [None])[0] for name in ("work", "movement", "movementnumber")) == expected


def test_a_medley_has_all_its_works_and_is_no_movement():
    works = [Work(f"Suite: {name}", wholes=(Whole("Suite", 1),)) for name in ("Air", "Gigue")]
    assert credit_tags(performance(*works)) == {"work": ["Suite: Air", "Suite: Gigue"]}


@given(st.text(), st.text(min_size=1), st.integers(0, 99), st.booleans())
def test_no_title_of_a_work_gives_a_blank_value(rest, whole, number, has_movements):
    tags = credit_tags(performance(Work(whole + rest, wholes=(Whole(whole, number, has_movements),))))
    assert all(values and all(map(str.strip, values)) for values in tags.values())


def test_what_describes_a_credit_is_not_written_beside_another():
    offered = as_tags(composer="Ida", composersort="Lind, Ida", work="Suite", movement="Air", lyricist="Bo")
    new = {name: offered[name] for name in ("composersort", "movement", "lyricist")}
    assert fitting_with(as_tags(composer="Trad.", work="Mass"), new, offered) == as_tags(lyricist="Bo")
    assert fitting_with(as_tags(composer="ida", work="Suite: Air"), new, offered) == new


def test_only_gaps_are_filled_and_what_was_typed_is_never_replaced():
    tags, offered = (
        as_tags(genre="Other", composer="Own", work="Typed"),
        as_tags(genre="Folk", composer="Ida", work="A"),
    )
    song = Song(Path("a.mp3"), NO_STAMP, FileTags(tags), closed=frozenset({"work"}))
    assert writable(song, offered, FILLING) == as_tags(genre="Folk")
    assert writable(song, offered, REPLACING) == as_tags(genre="Folk", composer="Ida")
    assert writable(replace(song, declined=(as_tags(genre="Folk"),)), offered, FILLING) == {}


@pytest.mark.parametrize(
    "record",
    [
        lyrics(seconds=63),
        lyrics(title="Sand"),
        lyrics(title="Salt (Live)"),
        lyrics(title="Salt, Pt. 2"),
        lyrics(artist="The Lantern Makers"),
        lyrics(artist=""),
        lyrics(plain=""),
    ],
)
def test_lyrics_of_another_song_version_artist_or_length_are_left(record):
    assert best(record) is None


@pytest.mark.parametrize(
    "record", [lyrics(title="SALT (2011 Remaster)"), lyrics(artist="Lanterns feat. Ida"), lyrics(seconds=62)]
)
def test_lyrics_may_be_spelled_otherwise(record):
    assert best(record).plain == "La"


def test_timed_lyrics_are_preferred_only_if_they_are_wanted():
    records = lyrics(plain="Own album", album="Low Tide"), lyrics(timed="[00:01.00] La")
    assert (best(*records).plain, best(*records, wants_times=True).plain) == ("Own album", "La")


def test_times_stay_out_of_the_tag_and_a_text_without_them_is_no_timed_one():
    timed = "[ar: Ida]\n[00:01.00][01:01.00] La <00:01.50> di\n[00:02]Da [softly]"
    assert best(lyrics(plain="", timed=timed))[-2:] == ("La di\nDa [softly]", timed)
    assert best(lyrics(timed="La")).timed == ""


@pytest.mark.parametrize("record", [lyrics(is_instrumental=True), lyrics(plain="[Instrumental]")])
def test_a_record_can_say_that_there_are_no_words(record):
    assert best(record)[-3:] == (True, "", "")


@given(st.text(), st.text())
def test_any_text_gives_words_or_none(plain, timed):
    found = best(lyrics(plain=plain, timed=timed))
    assert found is None or found.is_instrumental or found.plain == found.plain.strip() != ""


@pytest.mark.parametrize(
    ("path", "tags", "expected"),
    [
        ("a/1.mp3", {"title": "Salt (off vocal)"}, True),
        ("a/1.mp3", {"title": "Salt Instrumental"}, True),
        ("a/salt_karaoke.mp3", {}, True),
        ("Instrumentals/1.mp3", {}, True),
        ("a/1.mp3", {"album": "Low Tide (Instrumentals)"}, True),
        ("a/Karaoke.mp3", {"title": "Karaoke"}, False),
        ("a/1.mp3", {}, False),
    ],
)
def test_a_file_can_say_that_it_is_an_instrumental(path, tags, expected):
    assert is_instrumental(Path(path), SALT | as_tags(**tags)) == expected


def test_gains_aim_at_replaygains_level_and_in_opus_at_its_own():
    loudness = Loudness({-10 * LEVELS_IN_ONE_LU: 5}, 0.5)
    assert gain_tags(TRACK, loudness, is_opus=False) == as_tags(
        replaygain_track_gain="-8.00 dB", replaygain_track_peak="0.500000"
    )
    in_opus = {"r128_track_gain": ["-3328"], "replaygain_track_gain": [], "replaygain_track_peak": []}
    assert gain_tags(TRACK, loudness, is_opus=True) == in_opus
    assert gain_tags(TRACK, Loudness({}, 0.0), is_opus=False) == {}


def test_what_a_file_lacks_is_counted():
    full = SALT | as_tags(genre="Folk", conductor="Flo", lyrics="La", replaygain_track_gain="-1 dB")
    assert lacks_of(Path("a.mp3"), FileTags(full, has_cover=True)) == set()
    assert lacks_of(Path("a.opus"), FileTags(full)) == {Lack.COVER, Lack.LOUDNESS}
    assert lacks_of(Path("a.mp3"), FileTags(SALT)) == set(Lack)
    assert lacks_of(Path("a.mp3"), FileTags({})) == set(Lack) - {Lack.LYRICS}
