import pytest

from decide.records import SONG, tags
from earmark.decide.sources.tidy import tidied
from earmark.decide.text.letter_case import title_case
from earmark.model.tags import FileTags
from earmark.tags.reading import read_cover, read_tags
from earmark.workflows.demo.collection import painted_cover
from earmark.workflows.files import pictures
from tags import builders
from workflows.helpers import contents, tone


def album(folder, odd):
    for number in range(1, 7):
        yield (
            folder / f"{number}.mp3",
            FileTags(tags(**SONG | {"title": f"Song {number}", "date": "1994"} | odd.get(number, {}))),
        )


def test_a_compilations_years_and_garbled_text_are_left_alone(music):
    odd = {n: {"albumartist": "Various Artists", "date": "1971" if n == 1 else "1994"} for n in range(1, 7)}
    garbled = FileTags(tags(title="voil\xc3\xa0"), tags(title="voilà"))
    assert tidied([*album(music, odd), (music / "x/a.mp3", garbled)]) == {}


def test_rules_can_be_turned_off_and_case_must_be_asked_for(earmark, music):
    builders.write(path := tone(music), tags(title="IDA - SALT AND ROPE.mp3"))

    def plan(*options):
        (row,) = earmark("tidy", path, "--dry-run", "--json", *options).rows
        return row["changes"]["title"]["new"], row["changes"]["title"]["rule"]

    assert plan() == (["SALT AND ROPE"], "extensions, split")
    assert plan("--skip", "split") == (["IDA - SALT AND ROPE"], "extensions")
    assert plan("--case")[0] == ["Salt and Rope"]
    assert "The rules are" in earmark("tidy", path, "--skip", "spelling").err


@pytest.mark.parametrize(
    "name", ["The Way of the Sea (The End)", "Don't Go On", "Part II: A Start", "DJ McCoy feat. Ida"]
)
def test_title_case(name):
    assert title_case(name) == name
    assert "McCoy" in name or title_case(name.lower()) == title_case(name.upper()) == name


@pytest.mark.parametrize(("find", "replacement"), [("(", ""), ("a", "\\9"), ("(a{999}){999}", "")])
def test_a_pattern_that_cannot_be_used_changes_nothing(earmark, music, find, replacement):
    builders.write(tone(music), tags(title="a"))
    run = earmark(
        "tags", "replace", music, "--field", "title", "--regex", "--find", find, "--with", replacement, "--yes"
    )
    assert (run.status, "Unexpected" in run.err, read_tags(music / "tone.mp3").tags) == (2, False, tags(title="a"))


def test_a_series_renumbers_and_renames_into_each_others_names_as_one_batch(earmark, music):
    for number in (1, 2, 3):
        builders.write(tone(music, name=f"0{number}.mp3"), tags(title=f"Song {number}"))
    before = contents(music)
    earmark("tags", "number", music, "--start", 2, "--add-to", "Shift", "--dry-run")
    earmark("tags", "rename", music, "--pattern", "{tracknumber}", "--add-to", "Shift", "--dry-run")
    assert earmark("tags", "run", music, "--series", "Shift", "--yes").status == 0
    assert {path.name: read_tags(path).tags["title"][0] for path in music.iterdir()} == {
        f"0{n + 1}.mp3": f"Song {n}" for n in (1, 2, 3)
    }
    earmark("undo", "--yes")
    assert contents(music) == before


@pytest.mark.parametrize("kind", builders.KINDS)
def test_a_cover_is_set_shrunk_saved_and_removed_in_every_format(earmark, music, tmp_path, kind):
    (image := tmp_path / "a.png").write_bytes(painted_cover(0).data)
    builders.write(path := tone(music, kind), tags(title="One"), builders.JPEG)
    earmark("cover", "set", path, "--image", image, "--yes")
    assert builders.JPEG.data not in path.read_bytes()
    earmark("cover", "shrink", path, "--size", 100, "--yes")
    assert earmark("cover", "show", path, "--json").rows[0]["cover"]["width"] == 100
    earmark("cover", "save", path)
    assert (music / "cover.jpg").read_bytes() == read_cover(path).data
    earmark("cover", "remove", path, "--yes")
    assert (read_cover(path), read_tags(path).tags) == (None, tags(title="One"))


@pytest.mark.parametrize(
    ("data", "words"), [(b"GIF89a", "not a JPEG"), (b"\x89PNG junk", "damaged"), (bytes(99), "limit")]
)
def test_what_is_no_picture_is_refused_by_name(earmark, music, tmp_path, monkeypatch, data, words):
    monkeypatch.setattr(pictures, "MOST_BYTES", 50)
    (image := tmp_path / "front.jpg").write_bytes(data)
    run = earmark("cover", "set", tone(music), "--image", image, "--yes")
    assert (run.status, "front.jpg" in run.err, words in run.err) == (2, True, True)


def test_a_disc_is_numbered_as_one_whether_its_folder_or_a_tag_names_it(earmark, music):
    (music / "Low Tide/CD1").mkdir(parents=True)
    paths = [tone(music / "Low Tide/CD1", name="a.mp3"), tone(music / "Low Tide", name="c.mp3")]
    for path in paths:
        builders.write(path, tags(album="Low Tide", artist="Ida"))
    earmark("tags", "number", music, "--yes")
    assert sorted(read_tags(path).tags["tracknumber"] for path in paths) == [["1"], ["2"]]
