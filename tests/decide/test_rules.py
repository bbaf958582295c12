"""The table in docs/matching.md, row by row, and the properties that follow from it."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from decide.records import SONG, Known, heard_as, judged, new_values, on_album, tags
from earmark.decide.merge.quality import Appraisal
from earmark.decide.sources.case import Case
from earmark.decide.sources.registry import verdicts_on
from earmark.model.tags import after_changes
from earmark.model.verdict import FileFacts
from earmark.wording.reasons import in_words

LONG = "The Long Way Round the Harbour at Night"
GARBLED = "Yağmur ışığı".encode("cp1254").decode("latin-1")


@pytest.mark.parametrize(
    "file",
    [
        {},
        {"title": "Track 01", "artist": "Unknown Artist", "album": "Unknown Album (3/12/2009 1:02 PM)"},
        {"title": "03 - harbour_lights (www.example.com)", "artist": "LANTERNS", "album": "www.example.com"},
        {"title": "The Lanterns - Harbour Lights (Official Video)", "artist": "LanternsVEVO"},
        {"title": "The Lanterns - Harbour Lights [HD]", "artist": "someone1987"},
        SONG | {"title": "Harbor Lihgts", "artist": "the lanterns"},
        SONG | {"title": "HARBOUR LIGHTS", "artist": "Lanterns, The", "album": "low tide"},
        SONG | {"title": "Harbour Lights (2)"},
        {"title": "Desert Run", "artist": "Zed Quill", "album": "Road", "tracknumber": "4", "musicbrainz_trackid": "x"},
    ],
    ids=str,
)
def test_empty_junk_mistyped_and_wrong_tags_are_fixed_without_review(file):
    verdict = judged(tags(**file), tags(**SONG))
    after = after_changes(verdict.tags, verdict.changes)
    assert (verdict.status, {name: after[name] for name in SONG}) == ("fixable", tags(**SONG))


@pytest.mark.parametrize(
    ("name", "good", "poor"),
    [
        ("title", "Harbour Lights", "HARBOUR LIGHTS"),
        ("title", "Harbour Lights", "Harbour Lights (www.example.com)"),
        ("title", "Harbour Lights", "Harbour_Lights"),
        ("title", "Déjà Vu", "Deja Vu"),
        ("title", "Yağmur ışığı", GARBLED),
        ("title", LONG, LONG[:30]),
        ("title", "Salt (feat. Ida)", "Salt"),
        ("artist", "Bjørn Lind", "Bjorn Lind"),
        ("artist", ["The Lanterns", "Ida"], "The Lanterns"),
        ("date", "1994", "0000"),
        ("date", "1994-05-23", "1994"),
        ("tracknumber", "4", "0"),
        ("genre", ["Rock", "Shanty"], "Rock"),
    ],
)
def test_the_better_value_wins_whichever_side_has_it(name, good, poor):
    good, poor = tags(**SONG | {name: good}), tags(**SONG | {name: poor})
    assert judged(good, poor).changes == {}
    assert after_changes(poor, judged(poor, good).changes) == good


def test_a_total_below_the_track_is_not_written():
    assert judged(tags(**SONG, tracknumber="9"), tags(**SONG, tracktotal="1")).changes == {}


def test_a_total_that_fits_survives_a_reference_whose_total_is_too_low():
    file = tags(**SONG, tracknumber="9", tracktotal="12")
    reference = tags(**SONG, tracktotal="1")
    assert judged(file, reference, others=on_album(reference)).changes == {}


def test_what_described_another_song_goes_and_the_genre_stays():
    stale = dict.fromkeys(("albumartist", "artists", "artistsort", "isrc", "musicbrainz_albumid", "composer"), "Zed")
    file = tags(title="Run", artist="Zed", album="Road", genre="Folk", discnumber="2", compilation="1", **stale)
    verdict = judged(file, tags(**SONG))
    assert after_changes(file, verdict.changes) == tags(**SONG, genre="Folk")


def test_a_swapped_track_keeps_what_describes_its_album():
    file = tags(**SONG | {"title": "Salt"}, isrc="X", label="Quay", tracknumber="2")
    assert new_values(judged(file, tags(**SONG, tracknumber="3"))) == {
        "title": "Harbour Lights",
        "tracknumber": "3",
        "isrc": "",
    }


@pytest.mark.parametrize(
    "theirs",
    [{"title": "Harbour Lights - 2011 Remaster"}, {"artist": "Lanterns, The"}, {"artist": "The Lanterns ft. Ida"}],
    ids=str,
)
def test_the_same_song_on_another_album_goes_to_review(theirs):
    verdict = judged(tags(**SONG), tags(**SONG | {"album": "Summer Hits"} | theirs))
    assert (verdict.status, "another album" in in_words(verdict.reason)) == ("review", True)


def test_a_version_is_asked_about_if_it_sounds_the_same_and_else_keeps_its_title():
    file = tags(**SONG | {"title": "Harbour Lights (Clean)"})
    same, muted = judged(file, tags(**SONG)), judged(file, tags(**SONG), differences=[(20, 21)])
    assert (same.status, new_values(same)) == ("review", {"title": "Harbour Lights"})
    assert (muted.status, muted.changes) == ("review", {})


def test_probes_alone_never_replace_another_songs_title():
    assert judged(tags(title="Desert Run"), tags(**SONG), probed=True).status == "review"


def test_a_track_of_a_whole_album_outranks_a_lone_reference_and_offers_to_correct_it():
    file = tags(**SONG, tracknumber="3")
    verdict = judged(file, tags(**SONG | {"title": "Harbor Lights"}), beside=on_album(file))
    assert (verdict.status, verdict.corrections["title"].new) == ("correct", ["Harbour Lights"])


def test_typed_values_are_never_proposed_over():
    verdict = judged(tags(title="My Name", date="2001"), tags(**SONG, date="1994"), typed={"title", "date"})
    assert new_values(verdict) == {"artist": "The Lanterns"}


def test_a_typed_track_number_keeps_its_disc_too():
    file, reference = tags(**SONG, tracknumber="2", discnumber="1"), tags(**SONG, tracknumber="7", discnumber="2")
    assert new_values(judged(file, reference, others=on_album(reference))) == {"tracknumber": "7", "discnumber": "2"}
    assert judged(file, reference, others=on_album(reference), typed={"tracknumber"}).changes == {}


def test_what_was_typed_is_neither_junk_nor_garbled():
    file = tags(**SONG | {"title": "Salt (www.example.com)", "artist": GARBLED})
    guesses = tags(artist="Yağmur ışığı")
    untyped, typed = (Appraisal(file, repairs=guesses, settled=names) for names in ((), {"title", "artist"}))
    assert (list(untyped.junk), untyped.repairs) == (["title"], guesses)
    assert (typed.junk, typed.repairs, typed.tags) == ({}, {}, file)


def test_two_junk_copies_do_not_vouch_for_each_other():
    junk = tags(title="harbour lights (www.example.com)", artist="lanterns")
    assert judged(junk, junk).status == "unknown"


def test_two_albums_of_one_name_are_two_releases():
    hits = [
        tags(title=f"Song {n}", artist="Ida", album="Greatest Hits", date=date)
        for date in ("1990", "2005")
        for n in (1, 2)
    ]
    hits[1] = hits[1] | tags(title="Other")
    files = {Path("1.mp3"): heard_as({}, 1, 3), Path("2.mp3"): heard_as({}, 4)}
    verdicts = verdicts_on(Case([FileFacts.examined(*pair) for pair in files.items()], Known(hits)))
    assert {new_values(verdict)["date"] for verdict in verdicts} == {"2005"}


# Each field's spellings of the truth, best first, and then values that are simply other.
LADDERS = {
    "title": (
        ["Déjà Vu Again", "Deja Vu Again", "DEJA VU AGAIN", "deja_vu_again (www.example.com)", "Track 01", ""],
        ["Run", "Déjà Vu Again (Live)"],
    ),
    "artist": (["The Lanterns", "the lanterns", "Unknown Artist", ""], ["Zed Quill"]),
    "album": (["Low Tide", "LOW TIDE", "Unknown Album", ""], ["Summer Hits"]),
    "date": (["1994-05-23", "1994", "0000", ""], ["2011"]),
    "tracknumber": (["3", "0", ""], ["17"]),
    "genre": ([["Rock", "Folk"], "Rock", ""], ["Jazz"]),
}
TRUE_TAGS = st.fixed_dictionaries({name: st.sampled_from(ladder) for name, (ladder, _) in LADDERS.items()})
ANY_TAGS = st.fixed_dictionaries({name: st.sampled_from(one + two) for name, (one, two) in LADDERS.items()})


def references_of(strategy):
    titled = strategy.filter(lambda each: each["title"] not in ("", "Track 01"))
    learned = titled.map(lambda each: tags(**{n: v for n, v in each.items() if "Unknown" not in v}))
    return st.lists(learned, min_size=1, max_size=3)


def fixed(file, references):
    verdict = judged(file, *references)
    return after_changes(file, verdict.changes) if verdict.status == "fixable" else file


@settings(max_examples=400)
@given(TRUE_TAGS, references_of(TRUE_TAGS))
def test_no_field_gets_worse(file, references):
    after = fixed(tags(**file), references)
    for name, (ladder, _) in LADDERS.items():
        rungs = [tags(value=each).get("value") for each in ladder]
        now = ["deja_vu_again (www.example.com)"] if after.get(name) == ["deja vu again"] else after.get(name)
        assert rungs.index(now) <= ladder.index(file[name]), name


@settings(max_examples=400)
@given(ANY_TAGS, references_of(ANY_TAGS))
def test_a_second_fix_all_proposes_nothing(file, references):
    assert judged(fixed(tags(**file), references), *references).status != "fixable"


@settings(max_examples=400)
@given(ANY_TAGS, references_of(ANY_TAGS), st.randoms())
def test_the_order_of_learning_changes_no_verdict(file, references, random):
    one, two = (judged(tags(**file), *each) for each in (references, random.sample(references, len(references))))
    assert (one.status, one.reason, one.changes) == (two.status, two.reason, two.changes)
