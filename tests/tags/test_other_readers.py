"""What other programs make of what Earmark writes."""

import av
import mutagen
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mutagen import id3
from mutagen.mp4 import MP4

from earmark.decide.editing.file_names import Naming
from earmark.model.values.dates import parse_date
from earmark.tags.reading import read_tags
from earmark_engine.audio.decode import LENIENT_TAGS
from sounds import encode, music
from tags.builders import audio, id3v2, saved, text, write
from workflows.helpers import song, tone


def frames(path):
    return {key: list(map(str, frame.text)) for key, frame in id3.ID3(path, translate=False).items()}


def test_a_new_tag_keeps_lists_apart_and_joins_only_the_artists(tmp_path):
    values = {"artist": ["Ida", "Bo Lind"], "genre": ["Rock", "Folk"]}
    write(path := tone(tmp_path), values)
    assert (id3.ID3(path).version, read_tags(path).tags) == ((2, 4, 0), values)
    assert frames(path) == {"TPE1": ["Ida/Bo Lind"], "TXXX:ARTISTS": ["Ida", "Bo Lind"], "TCON": ["Rock", "Folk"]}


def test_several_values_are_joined_for_players_and_read_back_apart(tmp_path):
    values = {"artist": ["Ida", "Bo Lind"], "genre": ["Rock", "Folk"], "composer": ["AC/BC", "Ida"]}
    write(path := tone(tmp_path), values, id3_version=3)
    found = frames(path)
    assert [found[key] for key in ("TPE1", "TCON", "TCOM")] == [["Ida/Bo Lind"], ["Rock/Folk"], ["AC/BC; Ida"]]
    assert (found["TXXX:ARTISTS"], read_tags(path).tags["genre"]) == (["Ida", "Bo Lind"], ["Rock", "Folk"])
    write(path, {}, id3_version=4)
    assert [frames(path).get(key) for key in ("TCON", "TXXX:GENRES")] == [["Rock", "Folk"], None]
    write(path, {}, id3_version=3)
    assert (frames(path)["TPE1"], read_tags(path).tags["composer"]) == (["Ida/Bo Lind"], ["AC/BC", "Ida"])
    write(path, {"artist": ["Cy"], "genre": []})
    assert [each for each in ("Ida/Bo", "Lind", "Folk") if each.encode() in path.read_bytes()] == []


def test_a_list_that_another_tagger_has_overtaken_is_not_believed(tmp_path):
    write(path := tone(tmp_path), {"artist": ["Ida", "Bo"]})
    path.write_bytes(path.read_bytes().replace(b"Ida/Bo", b"AC/BCD"))
    assert read_tags(path).tags["artist"] == ["AC/BCD"]


@pytest.mark.parametrize("kind", ["wav", "rf64.wav"])
def test_a_wav_gets_an_info_list_with_all_that_it_says(tmp_path, kind):
    write(path := tone(tmp_path, kind), {"title": ["Björk’s"], "artist": ["新"]})
    assert b"INAM\x08\0\0\0Bj\xf6rk\x92s\0" in path.read_bytes()
    with av.open(str(path), **LENIENT_TAGS) as container:
        assert container.metadata["artist"] == "新"


@pytest.mark.parametrize("key", ["ALBUM ARTIST", "album_artist", "AlbumArtist"])
@pytest.mark.parametrize("kind", ["mp3", "flac", "m4a", "wv", "wma"])
def test_a_second_key_is_read_and_kept_up_to_date(tmp_path, kind, key):
    file = mutagen.File(path := tone(tmp_path, kind))
    if file.tags is None:
        file.add_tags()
    if kind == "mp3":
        file.tags.add(id3.TXXX(desc=key, text="Zed Quill"))
    elif isinstance(file, MP4):
        file[f"----:com.apple.iTunes:{key}"] = [b"Zed Quill"]
    else:
        file[key] = ["Zed Quill"]
    file.save()
    assert read_tags(path).tags["albumartist"] == ["Zed Quill"]
    write(path, {"albumartist": ["Ida"]})
    assert "Quill" not in repr(mutagen.File(path))


DATES = {
    "1994-05-23": "19940523|1994.05.23|1994/5/23|23/05/1994|05-23-1994|23.5.1994|23 May 1994"
    "|May 23rd, 1994|1994年5月23日",
    "1994-05": "May 1994|mai 1994|05/1994|1994-05-00|1994-05-??|1994.5",
    "1994": "1994|05/06/1994|℗ 1994|1994-00-00|1994-95|1994/2011|Summer 1994|١٩٩٤|1994-??-12",
    "1994-05-23T07:30:00": "1994-05-23T07:30:00Z|1994-05-23 07:30:00",
    "": "0000|0|94|unknown|12345|",
}


@pytest.mark.parametrize("right", DATES)
def test_dates_are_read_in_every_spelling(right):
    assert {each: parse_date(each) for each in DATES[right].split("|") if parse_date(each) != right} == {}


@given(st.text() | st.from_regex(r"[0-9]{1,8}([-./ T:][0-9?]{1,4}){0,4}", fullmatch=True))
def test_a_parsed_date_parses_as_itself(spelled):
    assert parse_date(date := parse_date(spelled)) == date


@pytest.mark.parametrize(
    ("typed", "stored", "read"),
    [
        ("23/05/1994", {"TYER": ["1994"], "TDAT": ["2305"]}, "1994-05-23"),
        ("May 1994", {"TYER": ["1994"], "TXXX:FULLDATE": ["1994-05"]}, "1994-05"),
        ("05/06/1994", {"TYER": ["1994"]}, "1994"),
    ],
)
def test_id3v23_gets_one_date_that_readers_understand(earmark, tmp_path, typed, stored, read):
    path = saved(tmp_path, id3v2(text("TDRC", "1980")) + audio("mp3"))
    earmark("tags", "set", path, "--tag", f"date={typed}", "--yes")
    assert (frames(path), read_tags(path).tags) == (stored, {"date": [read]})
    assert Naming("{year}").path_for({"date": [typed]}, "").name == "1994"


def test_a_value_that_the_format_cannot_hold_is_announced_and_left_out(earmark, tmp_path):
    earmark("reference", "add", song(tmp_path / "vinyl.mp3", title="Tar", tracknumber="B2"))
    path = encode(tmp_path / "a.m4a", music(0, 20), "aac")
    assert "Track “B2” is left out" in earmark("fix", path, "--dry-run").out
    earmark("fix", path, "--yes")
    (row,) = earmark("identify", path, "--json").rows
    assert (row["tags"], row["status"], len(row["notes"])) == ({"title": ["Tar"]}, "correct", 1)
    (row,) = earmark("tags", "set", path, "--tag", "discnumber=A", "--tag", "genre=Folk", "--yes", "--json").rows
    assert (row["status"], "Disc “A” is left out" in row["reason"]) == ("written", True)


@pytest.mark.parametrize(("version", "frame"), [(3, "IPLS"), (4, "TMCL")])
def test_performers_comments_and_lyrics_are_where_picard_looks_and_spare_their_neighbours(tmp_path, version, frame):
    tag = id3.ID3()
    tag.add(id3.TIPL(people=[["producer", "Bo"]]))
    tag.add(id3.COMM(desc="iTunNORM", lang="eng", text="0000"))
    tag.update_to_v23() if version == 3 else None
    tag.save(path := tone(tmp_path), v2_version=version)
    write(path, {"performer": ["Ida (cello)"], "comment": ["Mine"], "lyrics": ["La\nla"]})
    tag = id3.ID3(path, translate=False)
    assert (tag[frame].people[-1], tag["IPLS" if version == 3 else "TIPL"].people[0]) == (
        ["cello", "Ida"],
        ["producer", "Bo"],
    )
    assert [str(tag[key]) for key in ("COMM::eng", "COMM:iTunNORM:eng", "USLT::eng")] == ["Mine", "0000", "La\nla"]
