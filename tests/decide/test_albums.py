from pathlib import Path

import pytest

from decide.records import tags
from earmark.decide.albums.fitting import fit
from earmark.decide.albums.grouping import album_folder, albums_in
from earmark.model.albums import AlbumFile, Release, Track


def grouped(files):
    albums = albums_in(AlbumFile(Path(name), tags(**fields)) for name, fields in files.items())
    return sorted(("".join(file.path.stem for file in album.files), album.is_loose) for album in albums)


@pytest.mark.parametrize(
    "discs", [("CD1", "CD 2"), ("Disc 1 - Day", "Disc 2 - Night"), ("Tide (Disc 1)", "Tide (Disc 2)")]
)
def test_disc_folders_are_one_album(discs):
    assert grouped({f"Tide/{discs[0]}/a.mp3": {}, f"Tide/{discs[1]}/b.mp3": {}}) == [("ab", False)]


def test_a_folder_is_split_by_tags_and_the_rest_is_loose():
    names = {"a": "Low Tide", "b": "Low Tyde", "c": "Road", "d": "Road (Deluxe Edition)", "e": "Single", "f": ""}
    assert grouped({f"{name}.mp3": {"album": album} for name, album in names.items()}) == [
        ("ab", False),
        ("cd", False),
        ("ef", True),
    ]


def test_two_greatest_hits_are_two_albums_and_a_sampler_is_one():
    def files(numbers):
        rows = zip("abcd", ("Ida", "Ida", "Bo", "Bo"), numbers, strict=True)
        return {f"{name}.mp3": {"album": "Hits", "artist": artist, "tracknumber": n} for name, artist, n in rows}

    assert grouped(files("1212")) == [("ab", False), ("cd", False)]
    assert grouped(files("1234")) == [("abcd", False)]


def test_the_fit_follows_sound_then_titles_and_lengths_and_leaves_a_stray_out():
    lengths = {"Salt": 200, "Rope": 201, "Tar": 150, "Ferry": 320, "Lost": 260}
    release = Release("", tuple(Track(tags(title=title), length, title) for title, length in lengths.items()))
    files = [
        AlbumFile(Path(), tags(title="rope"), 200),
        AlbumFile(Path(), {}, 201),
        AlbumFile(Path(), tags(title="Ferry"), 320, frozenset({"Tar"})),
        AlbumFile(Path(), {}, 45),
    ]
    found = fit(files, release)
    assert (found.pairs, found.missing) == ({0: 1, 1: 0, 2: 2}, 2)


def split(*files, names="abcdefgh"):
    """The sizes of the albums in one folder; a negative one for its loose files."""
    found = albums_in(AlbumFile(Path(f"{name}.mp3"), tags(**each)) for name, each in zip(names, files, strict=False))
    return sorted(-len(album.files) if album.is_loose else len(album.files) for album in found)


IDA, BO = {"album": "Maps", "artist": "Ida"}, {"album": "Maps", "artist": "Bo"}
HITS = {"album": "Greatest Hits"}
HERS, HIS = IDA | {"albumartist": "Ida", "date": "1994"}, BO | {"albumartist": "Bo", "date": "2008"}
FOLDERS = {
    "one file": ([IDA], [1]),
    "an untagged track": ([IDA, IDA, {}], [3]),
    "more untagged than tagged": ([IDA, IDA, {}, {}, {}], [2, 3]),
    "another artist's song": ([IDA, IDA, {"artist": "Bo"}], [-1, 2]),
    "untagged among loose ones": ([IDA, IDA, {}, {"album": "Roads"}], [-2, 2]),
    "downloads": ([{"artist": "Ida"}, {"artist": "Bo"}], [-2]),
    "numbered ones": ([{"artist": name, "tracknumber": "1"} for name in ("Ida", "Bo")], [2]),
    "one artist's": ([{"artist": "Ida"}, {"artist": "Ida"}], [2]),
    "a guest": ([IDA, IDA, BO], [3]),
    "a guest with her own album artist": ([HERS, HERS, HIS | {"date": "1994"}], [3]),
    "a guest with her own year": ([HERS, HERS, HIS | {"albumartist": ""}], [3]),
    "only the guest has an album artist": ([IDA | {"date": "1994"}] * 2 + [HIS], [3]),
    "a namesake": ([HERS, HERS, HIS], [-1, 2]),
    "a sampler with an album artist for each": ([HERS, HIS], [2]),
    "anyone's title": ([IDA | HITS, IDA | HITS, BO | HITS], [-1, 2]),
    "on a compilation": ([IDA | HITS, IDA | HITS, BO | HITS | {"compilation": "1"}], [3]),
    "beside a compilation": ([IDA | HITS | {"compilation": "1"}] * 2 + [BO | HITS], [3]),
    "with another album artist for the same singer": ([HERS, HERS, HIS | {"artist": "Ida"}], [-1, 2]),
    "on a compilation with album artists": ([HERS, HERS, HIS | {"compilation": "1"}], [3]),
    "beside one with album artists": ([HERS | {"compilation": "1"}] * 2 + [HIS], [3]),
    "with no artist": ([IDA | HITS] * 3 + [HITS, BO | HITS], [-1, 4]),
    "with a guest": ([IDA | HITS, IDA | HITS, HITS | {"artist": "Ida & Bo"}], [3]),
    "one album artist": ([each | HITS | {"albumartist": "Ida"} for each in (IDA, IDA, BO)], [3]),
    "a repeat with no artist": ([IDA | {"tracknumber": "1"}, {"album": "Maps", "tracknumber": "1"}], [2]),
    "two discs and a guest": ([IDA | {"tracknumber": "1"}] * 2 + [BO | {"tracknumber": "2"}], [3]),
}


@pytest.mark.parametrize(("files", "sizes"), FOLDERS.values(), ids=FOLDERS)
def test_which_files_of_a_folder_are_one_album(files, sizes):
    assert split(*files) == sizes


def test_a_heap_of_untagged_files_is_no_album():
    assert split(*[{}] * 201, names=range(201)) == [-201]


def test_a_disc_counts_as_the_folder_above_only_if_that_is_its_albums():
    folders = ["Music/Tide (Disc 1)", "Ida - Tide/Tide (Disc 1)", "Tide/CD1", "Tide/Tide (Deluxe Edition)"]
    assert [album_folder(Path(each)).as_posix() for each in folders] == ["Music/Tide", "Ida - Tide", "Tide", folders[3]]
