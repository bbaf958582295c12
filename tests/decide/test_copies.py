"""Which copies are duplicates, and which of them stays."""

from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from decide.records import tags
from earmark.decide.upkeep.best_copy import Copy, Hold, group_of
from earmark.decide.upkeep.claims import Claim, in_order_of_right
from earmark.decide.upkeep.duplicates import groups_among, inheritance, keeping_folder, shared_tags
from earmark.model.fields import FIELDS
from earmark.model.stamp import NO_STAMP
from earmark.model.tags import FileTags
from earmark.wording.reasons import in_words
from earmark_engine.audio.encoding import Encoding
from earmark_engine.audio.inspection import Condition


def copy(path, kbits=128, *, seconds=200, lost_s=0, channels=2, hz=16_000, bin=False, cover=False, **fields):
    """Copies of one recording have names that begin with the same letter. A FLAC is lossless."""
    is_lossless = path.endswith(".flac")
    encoding = Encoding(is_lossless, 0 if is_lossless else 1000 * kbits, seconds, "codec", 44100, 2, 16 * is_lossless)
    condition = Condition(lost_s, hz, not is_lossless, channels)
    return Copy(
        Path(path), NO_STAMP, FileTags(tags(**fields), has_cover=cover), seconds, seconds, encoding, condition, bin
    )


def album(folder, songs, kbits=128, **fields):
    def named(song):
        return {"title": song * 3, "artist": "Ada", "album": "Maps", "tracknumber": str(ord(song) - 96)}

    return [copy(f"{folder}/{song}.mp3", kbits, **named(song) | fields) for song in songs]


def groups(*copies):
    recordings = {}
    for each in copies:
        recordings.setdefault(each.path.name[0], []).append(each)
    return groups_among([each for each in recordings.values() if len(each) > 1], copies)


def going(*copies):
    return sorted(each.path.as_posix() for group in groups(*copies) if not group.hold for each in group.others)


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        (copy("a long.mp3", 64), copy("a.flac", bin=True)),
        (copy("a long.mp3", 64), copy("a.flac", seconds=197)),
        (copy("a long.mp3", 64), copy("a.flac", lost_s=5)),
        (copy("a long.mp3", 64), copy("a.flac", lost_s=0.1)),
        (copy("a long.mp3", hz=19_000), copy("a.mp3", 320)),
        (copy("a long.mp3"), copy("a.mp3", 320, channels=1)),
        (copy("a long.flac"), copy("a.mp3", 320)),
        (copy("a long.mp3", 192), copy("a.mp3", title="Salt", lyrics="la")),
        (copy("a long.mp3", lyrics="la"), copy("a.mp3", title="Salt", artist="Ida")),
        (copy("a long.mp3", title="Salt"), copy("a.mp3")),
    ],
    ids=["bin", "short", "cut", "damaged", "bandwidth", "channels", "lossless", "rate", "own data", "tags"],
)
def test_the_better_copy_is_kept(better, worse):
    assert group_of([better, worse]).keep is better


@pytest.mark.parametrize(
    "other",
    ["Salt (String Mix)", "Salt - Live", "Salt (Strings Attached)", "Salt Instrumental"],
)
def test_a_title_that_names_another_version_is_believed(other):
    assert groups(copy("a.mp3", title="Salt"), copy("a2.mp3", title=other)) == []


def test_so_is_a_file_name_and_two_copies_of_a_version_are_duplicates():
    assert groups(copy("a.mp3", title="Salt"), copy("a (Club Mix).mp3")) == []
    assert groups(copy("a.mp3", title="Salt (Ida Mix)"), copy("a2.mp3", title="Salt (Bo Mix)")) == []
    mixes = [copy(f"a{kbits}.mp3", kbits, title="Salt (Club Mix)") for kbits in (96, 192)]
    assert going(copy("a.mp3", title="Salt"), *mixes) == ["a96.mp3"]


@pytest.mark.parametrize(
    "title", ["", "salt", "Salt (2)", "Salt - 2011 Remaster", "Salt (feat. Ida)", "Salt (Official Video)", "Desert Run"]
)
def test_no_other_title_keeps_a_true_duplicate(title):
    assert going(copy("a.mp3", 192, title="Salt"), copy("a2.mp3", title=title)) == ["a2.mp3"]


@pytest.mark.parametrize(
    ("keeper", "richer"),
    [(copy("a.flac", hz=21_000, channels=1), copy("a.mp3")), (copy("a.flac"), copy("a.mp3", seconds=203, bin=True))],
    ids=["channels", "seconds"],
)
def test_a_copy_with_sound_that_the_keeper_lacks_is_left_alone(keeper, richer):
    assert [(group.hold, len(group.copies)) for group in groups(keeper, richer)] == [(Hold.MORE_SOUND, 2)]


@pytest.mark.parametrize("fields", [{}, {"album": "Maps", "tracknumber": "2"}], ids=["untagged", "tagged"])
def test_a_better_loose_copy_leaves_no_hole_in_an_album(fields):
    files = [*album("x", "abc"), copy("downloads/b.mp3", 320, **fields), copy("more/b.mp3", 192, **fields)]
    assert going(*files) == ["more/b.mp3"]
    assert [group.hold for group in groups(*files)] == [None, Hold.WHOLE_ALBUM]


def test_an_equal_loose_copy_goes_however_well_it_is_tagged():
    (group,) = groups(*album("x", "abc"), copy("b.mp3", title="bbb", lyrics="la"))
    assert (group.keep.path, in_words(group.reason), group.hold) == (Path("x/b.mp3"), "On its album", None)


def test_numbers_make_an_album_and_a_shared_folder_does_not():
    def beside_a_better_copy(*files):
        return going(*files, copy("downloads/1.mp3", 320))

    assert beside_a_better_copy(copy("x/10.mp3"), copy("x/20.mp3")) == []
    assert beside_a_better_copy(copy("x/1.mp3"), copy("x/b.mp3")) == ["x/1.mp3"]
    assert beside_a_better_copy(copy("x/1.mp3", album="Maps", tracknumber="1")) == ["x/1.mp3"]
    assert beside_a_better_copy(copy("x/1.mp3", album="Maps"), copy("x/b.mp3", album="Roads")) == ["x/1.mp3"]


def test_an_album_in_a_bin_is_not_kept_whole():
    assert going(*album("bin", "ab", bin=True), copy("a.mp3"), copy("b.mp3")) == ["bin/a.mp3", "bin/b.mp3"]


def test_a_second_copy_inside_an_album_goes():
    assert going(*album("x", "abc"), copy("x/b (1).mp3", 96, title="bbb", album="Maps")) == ["x/b (1).mp3"]


def test_an_album_goes_only_as_a_whole_and_for_one_that_has_all_its_songs():
    assert going(*album("x", "abc"), *album("y", "ab")) == ["y/a.mp3", "y/b.mp3"]
    assert going(*album("x", "abc"), *album("y", "bcd", 320)) == []
    assert going(*album("x", "abc"), *album("y", "abd")) == []
    assert going(*album("x", "abc"), *album("y", "ab", 320)) == []
    assert going(*album("x", "abc"), *album("y", "ab", 320), *album("y", "c", 96)) == ["x/a.mp3", "x/b.mp3", "x/c.mp3"]


def test_an_album_never_goes_for_a_damaged_track():
    kept = [*album("x", "ab", 320), *album("x", "c", 320, lost_s=0.1)]
    assert going(*kept, *album("y", "abc")) == ["y/a.mp3", "y/b.mp3"]
    chosen = keeping_folder([group_of([kept[2], *album("y", "c")])], Path("x"), "")
    assert chosen[0].keep.path == Path("y/c.mp3")


@pytest.mark.parametrize("other", [{"album": "Hits"}, {"date": "2014"}, {"tracknumber": "9"}, {"discnumber": "2"}])
def test_the_same_recording_in_another_place_is_no_duplicate(other):
    own = {"album": "Maps", "tracknumber": "1", "discnumber": "1", "date": "1994"}
    (group,) = groups(copy("x/a.mp3", **own), copy("y/a.mp3", **own | other))
    assert group.hold == Hold.OTHER_ALBUMS


ALBUMS = st.lists(st.tuples(st.sets(st.sampled_from("abcd"), min_size=1), st.sampled_from([96, 320])), max_size=4)


@settings(max_examples=200)
@given(ALBUMS)
def test_every_album_stays_whole_or_goes_whole_and_no_song_is_lost(albums):
    folders = [album(str(number), sorted(songs), kbits) for number, (songs, kbits) in enumerate(albums)]
    gone = going(*(each for folder in folders for each in folder))
    left = [{each.path.stem for each in folder if each.path.as_posix() not in gone} for folder in folders]
    for (songs, _), own in zip(albums, left, strict=True):
        assert own in (songs, set())
        assert any(songs <= each for each in left)


def test_the_keeper_inherits_only_what_it_lacks():
    keep = copy("a.flac", title="Salt", artist="Ida", comment="mine")
    other = copy("a.mp3", title="Salt", artist="Ida", album="Maps", comment="theirs", lyrics="la", cover=True)
    edit = inheritance(group_of([keep, other]), [other])
    assert (edit.values, edit.cover) == (tags(lyrics="la", album="Maps"), other.path)
    placed = copy("a.flac", title="Salt", artist="Ida", album="Roads", cover=True)
    edit = inheritance(group_of([placed, other]), [other])
    assert ("album" in edit.values, edit.cover) == (False, None)


def test_sharing_tags_mixes_no_two_albums_and_spoils_no_spelling():
    best = copy("a.flac", title="Salt", artist="Abba", album="Maps", tracknumber="1", genre="Pop")
    other = copy("a.mp3", title="Salt", artist="ABBA", album="Hits", tracknumber="9", label="Quay", lyrics="la")
    edits = {edit.path.name: edit.values for edit in shared_tags([group_of([best, other])], FIELDS)}
    assert edits == {"a.mp3": tags(album="Maps", tracknumber="1", genre="Pop")}


def claim(path, target, kbits=128, seconds=200, share=1.0, bits=0):
    encoding = Encoding(bool(bits), 0 if bits else 1000 * kbits, seconds, "codec", 44100, 2, bits)
    return Claim(Path(path), Path("to", target), round(share * 125 * kbits * seconds), encoding)


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ({"kbits": 192}, {}),
        ({}, {"kbits": 320, "share": 0.7}),
        ({}, {"kbits": 320, "seconds": 150}),
        ({"bits": 16}, {"kbits": 2000}),
        ({"bits": 24}, {"bits": 16}),
    ],
    ids=["rate", "broken off", "shorter", "lossless", "resolution"],
)
@pytest.mark.parametrize("folder", ["x", "y"])
def test_the_better_copy_has_the_first_claim_to_a_place(better, worse, folder):
    claims = [claim("x/a", "1", **worse), claim(f"{folder}/a (1)", "1", **better)]
    assert in_order_of_right(claims)[0] is claims[1]


def test_a_whole_album_comes_before_a_better_stray_and_a_plain_name_before_a_copys():
    claims = [claim("x/a", "1", 320), claim("y/a (1)", "1"), claim("y/a", "1"), claim("y/b", "2")]
    assert [each.path.as_posix() for each in in_order_of_right(claims) if each.target.name == "1"] == [
        "y/a",
        "y/a (1)",
        "x/a",
    ]


def with_sound(each, codec="codec", bits=16, is_low_passed=False, **changes):
    encoding = each.encoding._replace(codec=codec, bits=bits * each.encoding.is_lossless)
    return replace(each, encoding=encoding, condition=each.condition._replace(is_low_passed=is_low_passed), **changes)


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        (copy("a long.mp3"), with_sound(copy("a.flac"), is_low_passed=True)),
        (copy("a long.mp3", 192), with_sound(copy("a.opus", hz=20_000), "opus", is_low_passed=True)),
        (copy("a long.mp3", 192), with_sound(copy("a.mp3", hz=22_000))),
        (with_sound(copy("a long.flac"), bits=24), copy("a.flac")),
        (with_sound(copy("a long.flac"), audible_s=190), copy("a.mp3")),
        (with_sound(copy("a long.flac"), duration_s=190), copy("a.mp3")),
        (copy("a long.flac", lost_s=5), copy("a.mp3", lost_s=5)),
    ],
    ids=["lossless in name", "Opus's noise", "no edge", "resolution", "a quieter fade", "less silence", "both cut"],
)
def test_what_headers_or_silence_claim_does_not_decide(better, worse):
    assert group_of([better, worse]).keep is better


def test_the_keeper_takes_one_albums_place_and_a_cover_only_from_a_copy_that_has_one():
    keep, song = copy("a.flac", title="Salt", artist="Ida"), {"title": "Salt", "artist": "Ida"}
    others = [copy("a1.mp3", genre="Folk", **song), copy("a2.mp3", album="Maps", **song)]
    others.append(copy("a3.mp3", album="Hits", label="Quay", cover=True, **song))
    edit = inheritance(group_of([keep, *others]), others)
    assert (edit.values, edit.cover) == (tags(album="Maps"), Path("a3.mp3"))
    placed = copy("a.flac", album="Maps", **song)
    assert inheritance(group_of([placed]), [copy("a.mp3", album="Maps", genre="Folk", **song)]).values == {}


def test_an_album_held_twice_is_one_decision_and_a_person_can_choose_the_other_folder():
    found = groups(*album("x", "abc"), *album("y", "ab"))
    assert ({in_words(group.reason) for group in found}, len({group.album for group in found} - {""})) == (
        {"Has more tracks"},
        1,
    )
    assert {group.keep.path.parent.name for group in keeping_folder(found, Path("y"), "")} == {"y"}


def test_an_album_goes_for_the_one_that_has_all_of_it_and_needs_no_numbers():
    found = groups(*album("x", "abc"), *album("y", "ab", 96), *album("z", "ad", 320))
    assert {group.keep.path.parent.name for group in found if not group.hold} == {"x"}
    assert going(copy("x/a.mp3", album="Maps"), copy("x/b.mp3", album="Maps"), copy("a.mp3", 320)) == []


def test_where_headers_give_no_rate_the_size_does():
    claims = [claim("x/a", "1"), claim("x/a (1)", "1", 192)]
    unstated = [each._replace(encoding=each.encoding._replace(bit_rate=0)) for each in claims]
    padded = [claim("x/a", "1", share=3), claim("x/a (1)", "1", 192)]
    assert [in_order_of_right(each)[0].path.name for each in (unstated, padded)] == ["a (1)"] * 2


def test_a_keeper_whose_album_is_a_placeholder_takes_that_of_the_best_tagged_copy():
    song = {"title": "Salt", "artist": "Ida"}
    keep = copy("a.flac", album="Unknown Album", **song)
    others = [copy("a1.mp3", album="Maps", tracknumber="2", **song), copy("a2.mp3", album="Party Mix", **song)]
    assert inheritance(group_of([keep, *others]), others).values == tags(album="Maps", tracknumber="2")
