"""Of two spellings, Fix all keeps the file's unless something shows it to be the slip."""

import pytest

from decide.records import SONG, judged, new_values, on_album, tags
from earmark.decide.text.names import are_alike, are_one_name
from earmark.wording.reasons import in_words

PLACED = SONG | {"tracknumber": "3"}


def on_a_whole_album(reference):
    return {"others": on_album(reference)}


@pytest.mark.parametrize(
    ("name", "ours", "theirs"),
    [
        *(("artist", ours, ours.title()) for ours in ("AC/DC", "ABBA", "KMFDM", "R.E.M. II", "ZZ Top", "McCoy Lind")),
        *(("artist", ours, ours.title()) for ours in ("BLACKPINK", "deadr4t", "k.d. lind", "MF DOOM", "girl in grey")),
        ("artist", "AC/DC", "ACDC"),
        ("artist", "ABBA", "Abba feat. Ida"),
        ("artist", "The Lanterns", "Lanterns"),
        ("artist", "The Lanterns", "Lanterns, The"),
        ("artist", "Men of the Tide", "Men Of The Tide"),
        ("artist", "J.C. Bach", "J.S. Bach"),
        ("artist", "J.C. Bach", "J.S. Bach feat. Ida"),
        ("artist", "Ida Marsh", "Ada Marsh"),
        ("artist", "Anna Marsh", "Anne Marsh"),
        ("composer", "J.C. Bach", "J.S. Bach"),
        ("title", "DAMN.", "Damn."),
        ("title", "Don't Go", "Dont Go"),
        ("title", "Déjà Vu", "Deja Vu (Live)"),
        ("album", "OK Harbour", "Ok Harbour"),
        ("label", "EMI", "Emi"),
        ("genre", "EDM", "Edm"),
    ],
)
def test_a_clean_spelling_stays_even_beside_a_whole_album(name, ours, theirs):
    reference = tags(**PLACED | {name: theirs})
    assert name not in judged(tags(**SONG | {name: ours}), reference, **on_a_whole_album(reference)).changes


@pytest.mark.parametrize("artist", ["AC/DC", "ABBA", "DJ Ida"])
def test_meant_capitals_stay_even_in_a_poor_file(artist):
    file = tags(title="harbour_lights (www.example.com)", artist=artist, albumartist=artist)
    reference = tags(**PLACED | {"artist": artist.title()}, albumartist=artist.title())
    assert new_values(judged(file, reference)).keys() == {"title", "album", "tracknumber"}


def test_a_name_with_stray_spaces_loses_only_those():
    verdict = judged(tags(**SONG | {"artist": "BLACKPINK "}), tags(**SONG | {"artist": "Blackpink"}))
    assert verdict.changes == {}


@pytest.mark.parametrize("theirs", ["Know Yourself: Tear", "Know Yourself: New Her"])
def test_another_album_of_a_series_gives_the_file_nothing(theirs):
    file = tags(**PLACED | {"album": "Know Yourself: Her"})
    verdict = judged(file, tags(**SONG | {"album": theirs}, tracknumber="9", date="2018"))
    assert (verdict.status, "another album" in in_words(verdict.reason)) == ("review", True)


@pytest.mark.parametrize(("ours", "theirs"), [("Harbor Lights", "Harbour Lights"), ("Harbour Lights", "Harbor Lights")])
def test_between_equals_a_typo_is_left(ours, theirs):
    assert judged(tags(**PLACED | {"title": ours}), tags(**PLACED | {"title": theirs})).changes == {}


@pytest.mark.parametrize(
    "file",
    [
        {"title": "Harbour Lihgts", "artist": "The Lanterns"},
        PLACED | {"title": "Harbour Lihgts (www.example.com)"},
        PLACED | {"title": "Harbour Lihgts", "artist": "the lanterns"},
        {"title": "Harbour Lights", "artist": "Lanterns", "album": "Low Tide"},
    ],
    ids=["it is on no album", "it has junk", "it is careless", "it lacks the article"],
)
def test_a_typo_is_mended_where_something_shows_whose_it_is(file):
    verdict = judged(tags(**file), tags(**PLACED))
    assert {name: new_values(verdict).get(name, file[name]) for name in ("title", "artist")} == {
        "title": "Harbour Lights",
        "artist": "The Lanterns",
    }


def test_a_careless_reference_shows_nothing():
    careless = PLACED | {"artist": "the lanterns"}
    assert judged(tags(**careless), tags(**careless | {"title": "Harbor Lights"})).changes == {}


def test_small_letters_are_a_style_on_a_whole_album_or_from_a_catalogue():
    file, reference = tags(**PLACED | {"title": "harbour lights"}), tags(**PLACED)
    assert new_values(judged(file, reference)) == {"title": "Harbour Lights"}
    assert judged(file, reference, beside=on_album(file)).changes == {}
    assert judged(file | tags(musicbrainz_trackid="x"), reference).changes == {}


def test_an_album_that_shouts_throughout_is_mended():
    file = tags(title="HARBOUR LIGHTS", artist="LANTERNISTS", album="LOW TIDE", tracknumber="3")
    verdict = judged(file, tags(**PLACED | {"artist": "Lanternists"}), beside=on_album(file))
    assert new_values(verdict) == SONG | {"artist": "Lanternists"}


def test_an_untagged_file_gets_the_spelling_with_its_capitals():
    references = [tags(**PLACED | {"artist": "ABBA"}, genre="Pop"), tags(**PLACED | {"artist": "Abba"})]
    assert new_values(judged({}, *references))["artist"] == "ABBA"


def test_no_control_character_or_code_of_zeros_is_passed_on():
    zeros = {"isrc": "0" * 12, "barcode": "0", "musicbrainz_albumid": "00000000-0000-0000-0000-000000000000"}
    verdict = judged({}, tags(**SONG | {"title": "The Pilot\x92s Daughter"}, **zeros))
    assert new_values(verdict) == SONG | {"title": "The Pilot’s Daughter"}


@pytest.mark.parametrize(
    ("one", "two"),
    [
        ("Low Tide", "Low Tyde"),
        ("Low Tide", "Lw Tide"),
        ("Low Tide", "Lwo Tide"),
        ("Low Tide", "LowTde"),
        ("Harbour Lights", "Harbor Lihgts"),
        ("Night of the Ferry", "Night of te Ferry"),
        ("A Night at the Harbour", "Night at the Harbour"),
        ("Lighthouses", "Lihgthoses"),
        ("The Low Tide", "TheLow Tide"),
        ("The Low Tide", "Te Low Tide"),
        ("The Low Tide", "Low Tyde"),
        ("Café of the Sea", "Cafe of the Sae"),
        ("The Harbour Ox Band", "The Harbour O Band"),
        ("Lihgts of an Old Harbuor", "Lights of an Old Harbour"),
    ],
)
def test_a_typo_leaves_one_name(one, two):
    assert are_one_name(one, two)


@pytest.mark.parametrize(
    ("one", "two"),
    [
        ("J.C. Bach", "J.S. Bach"),
        ("J. Bach", "J.S. Bach"),
        ("JC Harbour", "CJ Harbour"),
        ("Big Sun Band", "Big Son Band"),
        ("Know Yourself: Her", "Know Yourself: Tear"),
        ("Know Yourself: Fear", "Know Yourself: Tear"),
        ("The Lanterns", "The Lanterns Jr"),
        ("The Lanterns Jr", "The Lanterns"),
        ("Songs of the Tide", "Songs of the Tree"),
        ("Songs for the Interior of the Sea", "Songs for the Inferno of the Sea"),
        ("Harbour Reloaded", "Harbour Loaded"),
        ("High Tide Original Soundtrack", "High Tide New Original Soundtrack"),
        ("ベスト盤上巻です", "ベスト盤下巻です"),
    ],
)
def test_another_word_or_initial_makes_another_name(one, two):
    assert (are_alike(one, two), are_one_name(one, two)) == (True, False)
