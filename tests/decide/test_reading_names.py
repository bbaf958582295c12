"""Reading a folder's names together."""

from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from earmark.decide.text.paths.folders import Inside, Surroundings
from earmark.decide.text.paths.reader import read_folder
from earmark.decide.text.song_names import song_name_in

HOME = Path("/srv/people/ida")
SHORT = {"title": "t", "artist": "a", "album": "al", "tracknumber": "n", "discnumber": "d", "date": "y"}


def read(folder, *stems, known=(), beside=()):
    """The first name's reading, with short field names. A value that is only likely ends in "?"."""
    around = Surroundings(HOME, lambda _: Inside(folders=beside), lambda name: name in known)
    reading = read_folder(HOME / "Music" / folder, stems, [{}] * len(stems), around)[0]
    return {SHORT[name]: guess.value + "?" * (not guess.is_sure) for name, guess in reading.items()}


@pytest.mark.parametrize(
    "stem",
    [
        "Ida Marsh - Low Tide",
        "ida_marsh_-_low_tide",
        "ida_marsh-low_tide_320",
        "Ida Marsh – Low Tide (Official Music Video) [4K]",
        "Ida Marsh - Low Tide (1)",
        "Ida Marsh - Low Tide - Copy",
        "Ida Marsh - Low Tide (320 kbps) (2)",
        "Ida Marsh - Low Tide (152kbit_Opus)",
        "Ida Marsh - Low Tide(MP3_160K)",
        "Ida Marsh - Low Tide [dQw3x9WgXcZ]",
        "Ida Marsh - Low Tide-GVrRXhSomLs",
        "Ida Marsh - Low Tide [www.example.org]",
        "Ida Marsh - Low Tide (mp3cut.net)",
        "Ida Marsh - Low Tide.mp4",
        "y2mate.com - Ida Marsh  Low Tide Official Video",
        "[YT2mp3.info] - Ida Marsh - Low Tide (320kbps)",
        "SpotifyDown.com - Ida Marsh - Low Tide",
        "ytmp3free.cc_ida_marsh_-_low_tide",
        "Ida+Marsh+-+Low+Tide",
        "Ida%20Marsh%20-%20Low%20Tide",
        "Ida Marsh Official - Low Tide",
        "IdaMarshVEVO - Low Tide",
        "IdaMarshVEVO - Ida Marsh - Low Tide (Audio)",
        "Ida Marsh - Topic - Low Tide",
        "Low Tide - Ida Marsh - Topic",
        "Ida Marsh - ＂Low Tide＂",
        "Ida Marsh - Low Tide ｜ Official Video",
        "20200624-Ida Marsh - Low Tide",
        "[House] - Ida Marsh - Low Tide",
        "Ida Marsh - Low Tide - 1994",
    ],
)
def test_a_download_gives_its_artist_and_title(stem):
    assert read("Downloads", stem) == {"a": "Ida Marsh", "t": "Low Tide"}


@pytest.mark.parametrize(
    ("stem", "expected"),
    [
        ("Closer", {"t": "Closer"}),
        ("my_little_dog_v2", {"t": "My Little Dog V2"}),
        ("Low Tide - Live at the Pier", {"t": "Low Tide - Live at the Pier"}),
        ("Symphony No. 5 - Allegro", {"t": "Symphony No. 5 - Allegro"}),
        ("K. 545 - Allegro", {"t": "K. 545 - Allegro"}),
        ("K70 - Low Tide", {"a": "K70", "t": "Low Tide"}),
        ("Gulls Season 2 - Low Tide", {"a": "Gulls Season 2?", "t": "Low Tide?"}),
        ("Ida Marsh (UK)_Low Tide", {"a": "Ida Marsh (UK)?", "t": "Low Tide?"}),
        ("Low Tide - Ida Marsh 128 Kbps", {"a": "Low Tide?", "t": "Ida Marsh?"}),
        ("Ida Marsh - Low Tide-Example.com", {"a": "Ida Marsh", "t": "Low Tide"}),
        ("21 Gulls", {"t": "21 Gulls"}),
        ("Stand by Me", {"t": "Stand by Me"}),
        ("Spider-Man Theme", {"t": "Spider-Man Theme"}),
        ("50 Pence - In Da Harbour", {"a": "50 Pence", "t": "In Da Harbour"}),
        ("311 - Amber", {"a": "311", "t": "Amber"}),
        ("Ida Marsh - 1979", {"a": "Ida Marsh", "t": "1979"}),
        ("Ida Marsh - Music", {"a": "Ida Marsh", "t": "Music"}),
        ("deadGull5 - LOW TIDE", {"a": "deadGull5", "t": "LOW TIDE"}),
        ("Ida Marsh - Don_t Go", {"a": "Ida Marsh", "t": "Don't Go"}),
        ("03 Low Tide", {"n": "3", "t": "Low Tide"}),
        ("12. Ida Marsh - Low Tide", {"n": "12", "a": "Ida Marsh", "t": "Low Tide"}),
        ("Ida Marsh - Maps - 03 Low Tide", {"a": "Ida Marsh", "al": "Maps", "n": "3", "t": "Low Tide"}),
        ("метроном - тихая река", {"a": "Метроном", "t": "Тихая река"}),
        ("海風 - 港の灯", {"a": "海風", "t": "港の灯"}),
        ("海風「港の灯」MV", {"a": "海風?", "t": "港の灯?"}),
        ("فنار - ليل", {"a": "فنار", "t": "ليل"}),
        ("Ida Marsh ~ Low Tide", {"a": "Ida Marsh?", "t": "Low Tide?"}),
        ("Ida Marsh - Maps - Low Tide", {"a": "Ida Marsh", "t": "Maps - Low Tide?"}),
        ("Ida Marsh - Low Tide (Harbour Rem", {"a": "Ida Marsh", "t": "Low Tide (Harbour Rem?"}),
        ("ida-marsh-low-tide", {"t": "Ida Marsh Low Tide?"}),
        ("BjÃ¶rn Lind - Kelp", {"a": "Björn Lind?", "t": "Kelp"}),
    ],
)
def test_a_name_on_its_own(stem, expected):
    assert read("Downloads", stem) == expected


@pytest.mark.parametrize(
    "stem",
    ["audio (3)", "AUD-20190412-WA0003", "dQw3x9WgXcZ", "videoplayback", "New Recording 12", "REC001", "b",
     "2019-04-12 10.31.07", "3f9a1c77e0b24d5a", "untitled", "final mix 2", "LOWTID~1", "Unknown Artist - Track 1",
     "___", "a\udcff - b", "word " * 60],
)  # fmt: skip
def test_a_name_that_says_nothing_gives_nothing(stem):
    assert not {"t", "a", "al"} & read("Downloads", stem).keys()


ALBUM = ("03 Low Tide", "01 Salt", "02 Rope")
FULL = {"a": "Ida Marsh", "al": "Maps", "n": "3", "t": "Low Tide"}


@pytest.mark.parametrize(
    ("folder", "more"),
    [
        ("Ida Marsh/Maps", {}),
        ("Folk/Ida Marsh/Albums/Maps", {}),
        ("Ida Marsh/1999 - Maps", {"y": "1999"}),
        ("Ida Marsh/[1999] Maps [FLAC]", {"y": "1999"}),
        ("Ida Marsh - Maps (1999)/CD 2", {"y": "1999", "d": "2"}),
        ("Ida Marsh/Maps/Disc_2", {"d": "2"}),
        ("Ida Marsh/Maps (Disc 2)", {"d": "2"}),
        ("Ida Marsh - 1999 - Maps {Quay QR-104} - FLAC", {"y": "1999"}),
        ("Ida Marsh - Discography (1990-2010)/1999. Maps (320 kbps)", {"y": "1999"}),
        ("Ida_Marsh-Maps-WEB-1999-GRP", {"y": "1999"}),
        ("ida_marsh/maps", {}),
        ("Ida Marsh/02. Maps (1999)", {"y": "1999"}),
        ("Ida Marsh/01 - Maps", {}),
        ("Ida Marsh/Album - Maps", {}),
        ("Ida Marsh/Maps - Ida Marsh", {}),
        ("Ida Marsh - Maps (Full Album)", {}),
        ("Ida Marsh - Maps (1999) Mp3 320kbps [GRP] *", {"y": "1999"}),
        ("Ida Marsh - Maps [1999] [MP3-320] gull77", {"y": "1999"}),
    ],
)
def test_folders_give_artist_album_year_and_disc(folder, more):
    assert read(folder, *ALBUM) == FULL | more


@pytest.mark.parametrize(
    "stems",
    [
        ("03-ida_marsh-low_tide-grp", "01-ida_marsh-salt-grp", "02-ida_marsh-rope-grp"),
        ("03 - Ida Marsh - Low Tide", "01 - Ida Marsh - Salt"),
        ("03 - Low Tide - Ida Marsh", "01 - Salt - Ida Marsh"),
        ("Ida Marsh - 03 - Low Tide", "Ida Marsh - 01 - Salt"),
        ("Ida Marsh - Maps - 03 Low Tide", "Ida Marsh - Maps - 01 Salt"),
        ("03 Ida Marsh Low Tide", "01 Ida Marsh Salt", "02 Ida Marsh Rope"),
        ("(03) [Ida Marsh] Low Tide", "(01) [Ida Marsh] Salt", "(02) [Ida Marsh] Rope"),
        ("3 Low Tide", "1 Salt", "2 Rope"),
        ("Track 03 - Low Tide", "Track 01 - Salt"),
        ("03-low-tide", "01-salt-and-rope", "02-tar-paper"),
    ],
)
def test_an_albums_names_are_read_together(stems):
    assert read("Ida Marsh/Maps", *stems) == FULL


@pytest.mark.parametrize("stems", [("2-03 Low Tide", "1-01 Salt"), ("203 Low Tide", "101 Salt", "102 Rope")])
def test_a_number_can_hold_the_disc(stems):
    assert read("Ida Marsh/Maps", *stems) == FULL | {"d": "2"}


@pytest.mark.parametrize(
    "evidence",
    [
        {"known": ["Ida Marsh"]},
        {"stems": ["Salt - Ida Marsh"]},
        {"stems": ["Salt - Ida Marsh", "Rope - Ida Marsh", "Bo Finch - Kelp"]},
        {"stems": ["Salt - Bo Finch", "Rope - Cy Wetherby"], "known": ["Bo Finch", "Cy Wetherby"]},
        {"folder": "Ida Marsh/Singles"},
    ],
    ids=["a known artist", "its one neighbour", "what stays the same", "the neighbours' habit", "a folder"],
)
def test_evidence_shows_that_the_title_comes_first(evidence):
    folder, others = evidence.get("folder", "Downloads"), evidence.get("stems", ())
    found = read(folder, "Low Tide - Ida Marsh", *others, known=evidence.get("known", ()))
    assert (found["a"], found["t"]) == ("Ida Marsh", "Low Tide")


def test_one_song_in_several_covers_is_no_artist():
    others = [f"Singer {letter} - Song {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZÅÄÖ"]
    found = read("Downloads", "Ida - Low Tide", "Bo - Low Tide", "Cy - Low Tide", *others)
    assert found == {"a": "Ida", "t": "Low Tide"}


@pytest.mark.parametrize(
    "shelf",
    ["Downloads", "New folder (2)", "Rock", "Old iPod", "Dad's music", "Various Artists", "M", "2019",
     "Unknown Artist"]
)  # fmt: skip
def test_a_shelf_is_nobodys_name(shelf):
    assert "a" not in read(f"{shelf}/Maps", *ALBUM)
    assert "al" not in read(shelf, "Ida Marsh - Low Tide", "Bo Finch - Kelp")


@pytest.mark.parametrize("category", ["Tamil", "Video Games", "Post-Punk", "Rock Nacional", "Vaporwave", "Рок", "Dad"])
def test_a_category_is_no_artist_unless_the_collection_has_one_so_called(category):
    assert "a" not in read(f"{category}/Maps", *ALBUM)
    assert read(f"{category}/Maps", *ALBUM, known=[category])["a"] == category


def test_a_name_that_only_begins_with_a_genre_is_an_artists():
    assert read("Folk Lanterns/Maps", *ALBUM)["a"] == "Folk Lanterns"


def test_a_folder_among_genres_is_one_more():
    assert "a" not in read("Shanties/Maps", *ALBUM, beside=["Jazz", "Shanties", "Techno"])


def test_a_folder_of_known_artists_is_no_artist():
    others = ["Bo Finch", "Cy Wetherby"]
    assert "a" not in read("Attic/Maps", *ALBUM, beside=[*others, "Maps"], known=others)


def test_an_albums_folder_can_end_in_a_known_artist():
    assert read("Maps - Ida Marsh", *ALBUM, known=["Ida Marsh"]) == FULL


def test_a_bracket_that_ends_an_artists_name_stays_whole():
    assert read("Downloads", "Ida [UK] Low Tide", known=["Ida [UK]"]) == {"a": "Ida [UK]?", "t": "Low Tide?"}


def test_a_persons_home_and_a_drive_are_no_artists():
    for folder in (HOME, Path("/home/bo"), Path("/media/bo/STICK"), Path("/Volumes/Backup Disk")):
        assert "a" not in read(folder / "Maps", *ALBUM)


def test_a_folder_of_other_artists_albums_is_no_artist():
    assert "a" not in read("Attic/Maps", *ALBUM, beside=["Bo Finch - Kelp", "Cy Wetherby - Vanes", "Maps"])


def test_a_playlist_is_no_album_and_a_sampler_is_one():
    stems = ("01 - Ida Marsh - Low Tide", "02 - Bo Finch - Kelp", "03 - Cy Wetherby - Vanes")
    assert "al" not in read("Road Trip", *stems)
    assert read("VA - Road Trip (2004)", *stems)["al"] == read("Compilations/Road Trip", *stems)["al"] == "Road Trip"


def test_a_dash_in_a_few_of_an_albums_titles_is_theirs():
    assert read("Ida Marsh/Maps", "03 Low Tide - Ebb", "01 Salt", "02 Rope")["t"] == "Low Tide - Ebb"


def test_an_artists_folder_is_no_album():
    assert read("Ida Marsh", "Ida Marsh - Low Tide", "Ida Marsh - Salt") == {"a": "Ida Marsh", "t": "Low Tide"}
    assert read("Ida Marsh", "Low Tide", known=["Ida Marsh"]) == {"a": "Ida Marsh", "t": "Low Tide"}
    assert read("Road Trip", "Low Tide", "Salt") == {"t": "Low Tide"}


def test_numbers_alone_name_an_album_only_below_an_artist():
    stems = ("Track 01", "Track 02", "Track 03")
    assert read("Ida Marsh/Maps", *stems) == {"a": "Ida Marsh", "al": "Maps", "n": "1"}
    assert read("Attic", *stems) == {"al": "Attic?", "n": "1?"}


def test_names_that_a_program_has_cut_are_not_sure():
    stems = [f"Ida Marsh - The Long Way Round {word} the Harbour"[:36] for word in ("and", "by", "to", "from")]
    assert read("Downloads", *stems)["t"].endswith("?")


def test_an_ipods_names_are_codes():
    assert read("F07", "QXTB", "MOLA") == {}


PIECES = [
    "Ida", " - ", "_", "-", "03", "1999", ".", " ", "(", ")", "[", "]", '"', "海", "feat.", "VEVO", "www.a.com", "é",
]  # fmt: skip
NAMES = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), min_size=1, max_size=9).map("".join)


@given(
    st.lists(NAMES.filter(lambda name: "/" not in name and "\0" not in name), max_size=3),
    st.lists(NAMES, min_size=1, max_size=4),
)
def test_any_names_give_only_clean_values(folders, stems):
    for reading in read_folder(Path("/", *folders), stems, [{}] * len(stems), Surroundings()):
        for guess in reading.values():
            assert guess.value and guess.value == guess.value.strip() and "\0" not in guess.value


@given(st.sampled_from(PIECES), st.sampled_from(PIECES), st.integers(300, 5000))
def test_an_endless_name_is_passed_over(one, other, count):
    name = (one + other) * count
    assert read_folder(Path("/", name), [name], [{}], Surroundings()) == [{}]


@settings(max_examples=300)
@given(NAMES)
def test_a_line_is_parted_into_two_names_of_its_own_letters(text):
    song = song_name_in(text)
    if song:
        assert song.credit.strip() and song.title.strip()
        assert Counter(filter(str.isalnum, song.credit + song.title)) <= Counter(text)
