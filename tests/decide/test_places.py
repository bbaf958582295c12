from pathlib import Path

import pytest

from earmark.decide.editing.file_names import DEFAULT_PATTERN
from earmark.decide.upkeep.destinations import places_for
from earmark.model.albums import AlbumFile
from earmark.wording.reasons import in_words


def as_tags(**fields):
    return {name: [value] for name, value in fields.items()}


def track(path, number, **fields):
    usual = {"title": Path(path).stem, "artist": "Ada", "album": "Maps", "tracknumber": str(number)}
    return AlbumFile(Path("/music", path), {name: v for name, v in as_tags(**usual | fields).items() if any(v)})


def places(*files):
    found = places_for(files, DEFAULT_PATTERN)
    return [found[file.path].as_posix() for file in files]


def test_discs_share_a_folder_and_do_not_interleave():
    assert places(track("x/CD1/a.mp3", 1), track("x/CD1/b.mp3", 2), track("x/CD2/c.mp3", 1)) == [
        "Ada/Maps/1-01 a.mp3",
        "Ada/Maps/1-02 b.mp3",
        "Ada/Maps/2-01 c.mp3",
    ]


def test_a_sampler_without_an_album_artist_stays_together():
    found = places(*(track(f"x/{name}.mp3", n, artist=name) for n, name in enumerate(["Ada", "Bo", "Cy"], 1)))
    assert {path.rpartition("/")[0] for path in found} == {"Various Artists/Maps"}


def test_namesakes_stay_apart():
    assert places(track("x/red.mp3", 1, date="1994"), track("y/blue.mp3", 1, date="2001")) == [
        "Ada/Maps (1994)/01 red.mp3",
        "Ada/Maps (2001)/01 blue.mp3",
    ]


def test_a_loose_song_has_a_place():
    assert places(track("x/a.mp3", "", album="")) == ["Ada/Singles/a.mp3"]


def test_numbers_sort_and_long_names_keep_what_tells_them_apart():
    found = places(track("x/a.mp3", 11), track("x/b.mp3", 100))
    assert found == sorted(found)
    long = [track(f"{end}/a.mp3", 1, album=f"{'Very ' * 40}{end}{' long' * 40}") for end in ("Red", "Blue")]
    assert len({*places(*long)}) == 2


def side(folder, titles, prefix="", **fields):
    return [track(f"{folder}/{prefix}{n:02}.mp3", n, title=title, **fields) for n, title in enumerate(titles, 1)]


def folders(*files):
    return [path.rpartition("/")[0] for path in places(*files)]


@pytest.mark.parametrize(
    "extra",
    [
        [track("x/03 (1).mp3", 3, title="Cc")],
        [track("x/zz.mp3", 3, title="Other")],
        side("x", ["Xx", "Yy"], "z"),
        side("x", ["Aa", "Bb", "Cc"], "copy of "),
        [*side("x", ["Xx", "Yy"], "z"), track("x/z09.mp3", 9, title="Zz")],
        [track("x/00.mp3", 7, title="Ww"), *side("x", ["Xx", "Yy", "Zz"], "z")],
    ],
    ids=["a second copy", "a wrong number", "two strays", "all copied", "a gap", "no start"],
)
def test_repeated_numbers_make_no_second_disc(extra):
    files = sorted([*side("x", ["Aa", "Bb", "Cc", "Dd", "Ee", "Ff"]), *extra], key=lambda file: file.path)
    assert [path for path in places(*files) if "-" in path] == []


def test_numbers_that_count_twice_over_with_other_songs_are_two_discs():
    found = places(*side("x", ["Aa", "Bb", "Cc"], "a"), *side("x", ["Dd", "Ee", "Ff"], "b"))
    assert found[2:4] == ["Ada/Maps/1-03 Cc.mp3", "Ada/Maps/2-01 Dd.mp3"]


def test_a_disc_in_the_tags_is_never_overruled():
    found = places(
        *side("x", ["Aa", "Bb", "Cc"], "a", discnumber="2"), *side("x", ["Dd", "Ee", "Ff"], "b", discnumber="1")
    )
    assert (found[0], found[3]) == ("Ada/Maps/2-01 Aa.mp3", "Ada/Maps/1-01 Dd.mp3")
    assert places(track("x/CD1/a.mp3", 1, discnumber="2", disctotal="2")) == ["Ada/Maps/2-01 a.mp3"]


def test_a_name_gives_the_disc_only_with_the_files_own_number():
    assert places(track("x/2-01 a.mp3", 1, title="a")) == ["Ada/Maps/2-01 a.mp3"]
    assert places(track("x/9-11 a.mp3", 1, title="a")) == ["Ada/Maps/01 a.mp3"]


def test_a_box_stays_whole_past_its_hundredth_disc():
    found = places(*(track(f"x/CD{disc}/{name}.mp3", 1) for disc, name in ((99, "a"), (100, "b"))))
    assert found == ["Ada/Maps/099-01 a.mp3", "Ada/Maps/100-01 b.mp3"]


def test_an_album_that_is_named_by_disc_is_one_album():
    found = places(track("x/a.mp3", 1, album="Maps (Disc 1)"), track("y/b.mp3", 1, album="Maps (Disc 2)"))
    assert found == ["Ada/Maps/1-01 a.mp3", "Ada/Maps/2-01 b.mp3"]


@pytest.mark.parametrize("folder", ["x", "y"], ids=["in one folder", "in two"])
@pytest.mark.parametrize(
    ("plain", "other", "names"),
    [
        ({}, {"album": "Maps (Deluxe Edition)"}, ["Maps", "Maps (Deluxe Edition)"]),
        ({"date": "1994"}, {"date": "2014"}, ["Maps (1994)", "Maps (2014)"]),
        ({"musicbrainz_albumid": "1"}, {"musicbrainz_albumid": "2"}, ["Maps (1)", "Maps (2)"]),
    ],
    ids=["title", "year", "id"],
)
def test_two_editions_get_two_folders(folder, plain, other, names):
    found = folders(*side("x", ["Aa", "Bb"], **plain), *side(folder, ["Aa", "Bb", "Cc"], "z", **other))
    assert found == [f"Ada/{names[0]}"] * 2 + [f"Ada/{names[1]}"] * 3


@pytest.mark.parametrize(
    "bonus", [{"album": "Maps (Deluxe Edition)"}, {"date": "1987"}, {"album": ""}, {"artist": "Bo"}]
)
def test_a_track_with_another_tag_stays_on_its_album(bonus):
    files = [*side("x", ["Aa", "Bb", "Cc"], date="1994"), track("x/04.mp3", 4, **bonus)]
    assert folders(*files) == ["Ada/Maps"] * 4


def test_parts_of_one_album_are_gathered_and_a_namesake_with_other_songs_is_not():
    assert folders(track("x/Salt.mp3", 1), track("y/Rope.mp3", 2)) == ["Ada/Maps"] * 2
    assert folders(track("x/Salt.mp3", 1), track("y/Rope.mp3", 1)) == ["Ada/Maps (1)", "Ada/Maps (2)"]
    assert folders(track("x/Maps (2)/Salt.mp3", 1), track("y/Rope.mp3", 1)) == ["Ada/Maps (2)", "Ada/Maps (1)"]


@pytest.mark.parametrize(
    ("usual", "hers"),
    [({"album": "Greatest Hits"}, {}), ({"albumartist": "Ada", "date": "1994"}, {"albumartist": "Bo", "date": "2008"})],
)
def test_a_song_from_another_artists_namesake_does_not_join_the_album(usual, hers):
    stray = track("x/z.mp3", 9, **usual | hers | {"artist": "Bo"})
    assert [folder[:3] for folder in folders(*side("x", ["Aa", "Bb", "Cc"], **usual), stray)] == [*["Ada"] * 3, "Bo/"]


def test_an_untitled_track_keeps_its_name_however_often_it_is_organised():
    first = places(track("x/a.mp3", 1), track("x/take.mp3", 2, title=""))
    assert first == places(track(first[0], 1, title="a"), track(first[1], 2, title=""))
    assert first[1] == "Ada/Maps/02 take.mp3"


def by_pattern(pattern, *files, residents=()):
    return [
        place.as_posix() if isinstance(place, Path) else in_words(place)
        for place in places_for(files, pattern, residents).values()
    ]


def test_an_album_shares_its_folders_and_each_file_keeps_its_own_name():
    files = track("x/a.mp3", 1, genre="Folk"), track("x/b.mp3", 2, artist="Bo", albumartist="Ada", discnumber="2")
    assert by_pattern("{genre}/{albumartist}/{album}/{discnumber} {tracknumber}", *files) == [
        "Folk/Ada/Maps/1 01.mp3",
        "Folk/Ada/Maps/2 02.mp3",
    ]
    assert by_pattern("{artist}/{album}/{artist} - {title}", *files) == ["Ada/Maps/Ada - a.mp3", "Bo/Maps/Bo - b.mp3"]
    assert by_pattern("{artist}/{title}", *files) == ["Ada/a.mp3", "Bo/b.mp3"]


def test_a_file_that_lacks_a_field_stays_unless_its_album_would_lose_it():
    untitled = track("x/b.mp3", 2, title="")
    assert by_pattern("{album}/{tracknumber}", track("x/a.mp3", 1), untitled) == ["Maps/01.mp3", "Maps/02.mp3"]
    assert by_pattern("{artist}/{title}", track("x/a.mp3", 1), untitled)[0] == "Missing: title"
    assert by_pattern(DEFAULT_PATTERN, untitled) == ["Missing: title"]
    assert by_pattern("{album}/{title}", track("x/a.mp3", 1, album="")) == ["Missing: album"]
    assert by_pattern("{album}/{title} {genre}", track("x/a.mp3", 1)) == by_pattern(
        "{genre}/{album}/{title}", track("x/a.mp3", 1)
    )


def test_singles_and_loose_tracks_do_not_make_up_an_album():
    assert folders(track("x/a.mp3", 1, album=""), track("x/b.mp3", 1, album="")) == ["Ada/Singles"] * 2
    assert folders(track("x/a.mp3", 1, album=""), track("x/b.mp3", 2, album="", artist="Bo")) == [
        "Ada/Singles",
        "Bo/Singles",
    ]
    assert folders(track("x/a.mp3", 1), track("x/b.mp3", 2, album="Roads")) == ["Ada/Maps", "Ada/Roads"]


def test_whose_folder_an_album_goes_to():
    assert folders(track("x/a.mp3", 1, compilation="1")) == ["Various Artists/Maps"]
    assert folders(track("x/a.mp3", 1, artist="")) == ["Unknown Artist/Maps"]
    assert folders(track("x/a.mp3", 1), track("x/b.mp3", 2, artist="")) == ["Ada/Maps"] * 2


def test_a_part_with_no_year_or_no_numbers_joins_and_keeps_no_other_edition_out():
    parts = [
        track(f"{at}/a.mp3", at, title=title, date=year)
        for at, (title, year) in enumerate((("Aa", "1994"), ("Bb", ""), ("Cc", "1994"), ("Dd", "2001")), 1)
    ]
    assert folders(*parts) == ["Ada/Maps (1994)"] * 3 + ["Ada/Maps (2001)"]
    assert folders(parts[1], track("3/a.mp3", 3, date="1994")) == ["Ada/Maps"] * 2
    assert folders(track("x/Salt.mp3", ""), track("y/Rope.mp3", "")) == ["Ada/Maps"] * 2
    assert folders(track("x/Salt.mp3", "", date="1994"), track("x/Rope.mp3", "", date="2001")) == ["Ada/Maps"] * 2


def test_namesakes_never_share_a_mark():
    same_year = [track(f"{name}/{name}.mp3", 1, date="1994") for name in ("Salt", "Rope")]
    assert sorted(folders(*same_year)) == ["Ada/Maps (1)", "Ada/Maps (2)"]
    assert folders(track("x/Salt.mp3", 1, date="1994"), track("y/Rope.mp3", 1)) == ["Ada/Maps (1994)", "Ada/Maps (1)"]
    numbered = [track(f"{name}/Maps (1)/{name}.mp3", 1) for name in ("Rope", "Salt")]
    assert folders(*numbered) == ["Ada/Maps (1)", "Ada/Maps (2)"]


def test_an_edition_that_is_there_gets_no_place_but_keeps_a_namesake_apart():
    there = [track("to/Ada/Maps/a.mp3", 1, date="1994")]
    assert by_pattern(DEFAULT_PATTERN, track("x/a.mp3", 1, date="2014"), residents=there) == [
        "Ada/Maps (2014)/01 a.mp3"
    ]
    assert by_pattern(DEFAULT_PATTERN, track("x/b.mp3", 2), residents=there) == ["Ada/Maps/02 b.mp3"]


def test_a_part_with_no_id_keeps_no_other_edition_out():
    ids = {"Aa": "1", "Bb": "", "Cc": "2"}
    parts = [track(f"{at}/a.mp3", at, title=title, musicbrainz_albumid=ids[title]) for at, title in enumerate(ids, 1)]
    assert folders(*parts) == ["Ada/Maps (1)"] * 2 + ["Ada/Maps (2)"]
    years = {"Aa": "1994", "Bb": "", "Cc": "2001"}
    parts = [track(f"{at}/a.mp3", at, title=title, date=years[title]) for at, title in enumerate(years, 1)]
    assert folders(*parts) == ["Ada/Maps (1994)"] * 2 + ["Ada/Maps (2001)"]
