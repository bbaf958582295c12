import pytest

from earmark.tags.reading import read_cover
from online.mock_catalogue import single, tracks_of
from tags import builders
from workflows.completion.albums import ROAD, album, colours, complete, picture, seen_in
from workflows.helpers import contents

RED, GREEN, BLUE = map(picture, ("red", "green", "blue"))


@pytest.fixture
def listed(catalogue):
    """The archive has a red cover for the release, and a blue one for its group."""
    listed = catalogue.releases[0]
    catalogue.covers = {listed["id"]: RED.data, listed["release-group"]["id"]: BLUE.data}
    return listed


def test_the_albums_own_files_come_first_then_its_folder_and_nothing_is_sent(earmark, catalogue, listed, music):
    one, two = album(music / "a", listed), album(music / "b", listed)
    builders.write(one[3], {}, GREEN)
    for folder in "ab":
        (music / folder / "Folder.JPG").write_bytes(BLUE.data)
    complete(earmark, one[0], "covers")
    complete(earmark, music / "b", "covers")
    assert (colours(one), colours(two)) == (["green", None, None, "green", None], ["blue"] * 5)
    assert catalogue.requests == catalogue.cover_requests == []


def test_the_archive_is_asked_by_release_and_then_by_group(earmark, catalogue, listed, music):
    one, two = album(music / "a", listed), album(music / "b", road := catalogue.releases[2], ROAD)
    catalogue.covers[road["release-group"]["id"]] = GREEN.data
    assert complete(earmark, music, "covers").rows[0]["changes"]["cover"]["new"][0].startswith("300 × 300 JPEG")
    assert (colours(one), colours(two)) == (["red"] * 5, ["green"] * 5)
    assert [each[0] for each in catalogue.cover_requests] == ["release", "release", "release-group"]


def test_an_album_without_ids_gets_a_cover_only_if_it_is_sure(earmark, catalogue, listed, music):
    paths = album(music)
    lengths = [track["length"] for track in tracks_of(listed)]
    for track in tracks_of(listed):
        track["length"] += 40_000
    assert {row["status"] for row in complete(earmark, music, "covers").rows} == {"skipped"}
    for track, length in zip(tracks_of(listed), lengths, strict=True):
        track["length"] = length
    (music.parent / "home/cache.db").unlink()
    complete(earmark, music, "covers")
    assert colours(paths) == ["red"] * 5


def test_songs_that_only_share_a_folder_share_no_cover(earmark, listed, music):
    own, other = (single(music / f"{name}.mp3", name, 20, title=name, artist=name, album=name) for name in ("Ab", "Cd"))
    builders.write(own, {}, GREEN)
    (music / "cover.jpg").write_bytes(BLUE.data)
    complete(earmark, music, "covers")
    assert colours([own, other]) == ["green", None]


def test_tracks_that_each_have_their_own_cover_lend_none(earmark, listed, music):
    paths = album(music, listed)
    builders.write(paths[0], {}, GREEN)
    builders.write(paths[1], {}, BLUE)
    complete(earmark, music, "covers")
    assert colours(paths) == ["green", "blue", "red", "red", "red"]


def test_a_cover_is_no_larger_than_the_setting_and_is_added_though_fix_all_adds_none(earmark, catalogue, listed, music):
    paths = album(music, listed)
    catalogue.covers[listed["id"]] = picture("red", 500).data
    earmark("settings", "cover_size=400", "covers=false")
    complete(earmark, music, "covers")
    assert seen_in(read_cover(paths[0]).data) == ("red", 400)
    assert catalogue.cover_requests == [["release", listed["id"], "front-500"]]


@pytest.mark.parametrize(("place", "inside"), [("file", None), ("both", "red")])
def test_the_cover_goes_into_the_folder_as_a_jpeg_and_undo_takes_it_away(
    earmark, catalogue, listed, music, place, inside
):
    paths = album(music, listed)
    catalogue.covers[listed["id"]] = picture("red", kind="PNG").data
    before = contents(music)
    earmark("settings", f"cover_place={place}")
    complete(earmark, music, "covers")
    saved = (music / "cover.jpg").read_bytes()
    assert (saved[:2], seen_in(saved)[0], colours(paths)) == (b"\xff\xd8", "red", [inside] * 5)
    assert complete(earmark, music, "covers").rows == []
    earmark("undo", "--yes")
    assert contents(music) == before


def test_a_folder_of_two_albums_gets_no_picture(earmark, catalogue, listed, music):
    for path in album(music, listed):
        path.rename(path.with_stem(f"a{path.stem}"))
    album(music, catalogue.releases[2], ROAD)
    earmark("settings", "cover_place=file")
    assert "not one album" in complete(earmark, music, "covers").rows[0]["reason"]
    assert not list(music.glob("*.jpg"))


def test_replacing_changes_files_and_folder_and_is_undone(earmark, listed, music):
    paths = album(music, listed)
    for path in paths:
        builders.write(path, {}, GREEN)
    (music / "Folder.jpg").write_bytes(GREEN.data)
    before = contents(music)
    earmark("settings", "cover_place=both")
    assert complete(earmark, music, "covers").rows == []
    rows = complete(earmark, music, "covers", "--replace").rows
    assert all(change["old"][0].startswith("300 × 300") for row in rows for change in row["changes"].values())
    assert (colours(paths), [path.read_bytes() for path in music.glob("*.jpg")]) == (["red"] * 5, [RED.data])
    assert complete(earmark, music, "covers", "--replace").rows == []
    earmark("undo", "--yes")
    assert contents(music) == before


def test_a_much_larger_cover_is_not_replaced(earmark, listed, music):
    for path in album(music, listed):
        builders.write(path, {}, picture("green", 700))
    (music / "cover.jpg").write_bytes(picture("green", 700).data)
    before = contents(music)
    earmark("settings", "cover_place=both")
    assert "much larger" in complete(earmark, music, "covers", "--replace").rows[0]["reason"]
    assert contents(music) == before


def test_a_thumbnail_in_one_file_gives_way_to_the_folders_picture(earmark, listed, music):
    builders.write((paths := album(music, listed))[0], {}, picture("green", 60))
    (music / "cover.jpg").write_bytes(BLUE.data)
    complete(earmark, music, "covers")
    assert colours(paths) == ["green", *["blue"] * 4]


def test_one_songs_cover_is_not_a_samplers(earmark, listed, music):
    for number, path in enumerate(paths := album(music, listed)):
        builders.write(path, {"albumartist": ["Various Artists"]}, None if number else GREEN)
    complete(earmark, music, "covers")
    assert colours(paths) == ["green", *["red"] * 4]


def test_discs_share_one_picture_whatever_becomes_of_the_first_song(earmark, listed, music):
    for number, path in enumerate(album(music / "Low Tide", listed)):
        (disc := path.parent / f"CD{1 + number // 3}").mkdir(exist_ok=True)
        path.rename(disc / path.name).chmod(0o644 if number else 0o444)
    earmark("settings", "cover_place=both")
    complete(earmark, music, "covers")
    assert list(music.rglob("*.jpg")) == [music / "Low Tide/cover.jpg"]


def test_with_nothing_new_to_replace_them_the_albums_covers_stay(earmark, catalogue, listed, music):
    paths, catalogue.covers = album(music, listed), {}
    for path, cover in zip(paths, (GREEN, GREEN, BLUE), strict=False):
        builders.write(path, {}, cover)
    complete(earmark, music, "covers", "--replace")
    assert colours(paths) == ["green", "green", "blue", "green", "green"]


@pytest.mark.parametrize("sent", [b"<html>", RED.data[:200]], ids=["no picture", "damaged"])
def test_what_is_no_whole_picture_is_never_embedded(earmark, catalogue, listed, music, sent):
    paths, catalogue.covers[listed["id"]] = album(music, listed), sent
    complete(earmark, music, "covers")
    assert colours(paths) == ["blue"] * 5


@pytest.mark.parametrize("failure", [500, RED.data + bytes(4_000_000)], ids=["fault", "too large"])
def test_a_failure_costs_one_album_and_is_reported(earmark, catalogue, listed, music, failure):
    one, two = album(music / "a", listed), album(music / "b", road := catalogue.releases[2], ROAD)
    catalogue.covers |= {listed["id"]: failure, road["id"]: GREEN.data}
    run = complete(earmark, music, "covers")
    assert (run.status, colours(one), colours(two)) == (1, [None] * 5, ["green"] * 5)
    assert [row["status"] for row in run.rows if "Cover Art Archive" in row["reason"]] == ["error"] * 5
