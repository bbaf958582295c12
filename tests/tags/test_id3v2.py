import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mutagen.id3 import ID3

from earmark.model.errors import FileError
from earmark.tags.id3.frames import Frame, resynchronised, split_frames, unsynchronised
from earmark.tags.planning import plan_write
from earmark.tags.reading import read_cover, read_tags
from tags.builders import JPEG, audio, frame, id3v2, saved, syncsafe, text, write

NEW = {"title": ["New"]}


def tagged(folder, tag):
    return saved(folder, tag + audio("mp3"))


@pytest.mark.parametrize("version", [3, 4])
def test_only_the_changed_frame_changes(tmp_path, version):
    encrypted = 0x40 if version == 3 else 0x04
    before = [frame("GEOB", b"\0\0\0Serato\0" + bytes(range(256)), version), frame("ZZZZ", b"\xff\xfe", version)]
    after = [*[text("TPE1", "Twice", version)] * 2, frame("PRIV", b"\x81secret", version, encrypted)]
    path = tagged(tmp_path, id3v2(*before, text("TIT2", "Old", version), *after, version=version, padding=9))
    assert write(path, NEW) == id3v2(*before, text("TIT2", "New", version), *after, version=version, padding=9) + audio(
        "mp3"
    )


def test_an_untagged_file_gets_version_2_4(tmp_path):
    assert write(tagged(tmp_path, b""), NEW).startswith(b"ID3\x04")


def test_version_2_2_becomes_2_3_with_all_its_frames(tmp_path):
    old = [
        text("TT2", "Old", 2),
        text("TSP", "Sort", 2),
        frame("PIC", b"\0JPG\3\0" + JPEG.data, 2),
        text("ABC", "?", 2),
    ]
    new = [
        text("TIT2", "New"),
        text("TSOP", "Sort"),
        frame("APIC", b"\0image/jpeg\0\3\0" + JPEG.data),
        text("XABC", "?"),
    ]
    path = tagged(tmp_path, id3v2(*old, version=2))
    assert read_cover(path) == JPEG
    assert write(path, NEW) == id3v2(*new, padding=1024) + audio("mp3")


LONG = b"x\0" + b"\xff\xe0" * 150
ARTIST = b"\0Ada"
ODD_TAGS = {
    "plain sizes in v2.4": id3v2(frame("PRIV", LONG), frame("TPE1", ARTIST), version=4),
    "syncsafe sizes in v2.3": id3v2(frame("PRIV", LONG, 4), frame("TPE1", ARTIST)),
    "unsynchronised v2.3": id3v2((frame("PRIV", LONG) + frame("TPE1", ARTIST)).replace(b"\xff", b"\xff\0"), flags=0x80),
    "unsynchronised v2.4": id3v2(frame("TPE1", b"\1\xff\0\xfeA\0d\0a\0", 4), version=4, flags=0x80),
    "extended header in v2.3": id3v2(b"\0\0\0\6" + bytes(6), frame("TPE1", ARTIST), flags=0x40),
    "extended header in v2.4": id3v2(b"\0\0\0\6\1\0", frame("TPE1", ARTIST), version=4, flags=0x40),
    "extended header promised only": id3v2(frame("TPE1", ARTIST), flags=0x40),
    "footer": id3v2(frame("TPE1", ARTIST), version=4, flags=0x10),
    "compressed in v2.3": id3v2(frame("TPE1", b"\0\0\0\4" + zlib.compress(ARTIST), 3, 0x80)),
    "compressed in v2.4": id3v2(frame("TPE1", b"\0\0\0\4" + zlib.compress(ARTIST), 4, 0x09), version=4),
    "grouped": id3v2(frame("TPE1", b"\x81" + ARTIST, 3, 0x20)),
    "three-letter id": id3v2(frame("TP1\0", ARTIST), frame("TT2\0", b"\0Old")),
    "empty frame": id3v2(frame("WOAR", b""), frame("TPE1", ARTIST)),
    "no byte order mark": id3v2(frame("TPE1", b"\1A\0d\0a\0\0")),
    "big-endian": id3v2(frame("TPE1", b"\1\xfe\xff\0A\0d\0a")),
    "size too small": b"ID3\3\0\0" + syncsafe(12) + frame("TPE1", ARTIST),
    "junk in the padding": id3v2(frame("TPE1", ARTIST), b"\0\0\0junk"),
    "junk after a picture": id3v2(frame("TPE1", ARTIST), frame("APIC", b"\0\0\3\0" + LONG), bytes(20), b"junk"),
    "junk before": b"junk\0" * 99 + id3v2(frame("TPE1", ARTIST)),
    "junk after": id3v2(frame("TPE1", ARTIST)) + b"\0junk" * 9999,
}


@pytest.mark.parametrize("version", [None, 3, 4])
@pytest.mark.parametrize("oddity", ODD_TAGS)
def test_odd_tags_are_read_and_written(tmp_path, oddity, version):
    path = tagged(tmp_path, ODD_TAGS[oddity])
    assert read_tags(path).tags["artist"] == ["Ada"]
    data = write(path, NEW, JPEG, version)
    assert read_tags(path).tags == {"artist": ["Ada"], "title": ["New"]}
    assert data.endswith(audio("mp3")) and b"Old" not in data
    assert data.count(b"junk") == ODD_TAGS[oddity].count(b"junk")
    witness = ID3(path)
    assert (witness["TIT2"], witness["APIC:"].data) == ("New", JPEG.data)


def test_audio_that_an_overlong_tag_claims_is_kept(tmp_path):
    path = saved(tmp_path, id3v2(text("TIT2", "Old"), bytes(20), audio("mp3")[:500]) + audio("mp3")[500:])
    assert write(path, {"title": ["Much longer than before"]}).endswith(audio("mp3"))


def test_a_file_that_ends_inside_its_tag_is_read_but_not_written(tmp_path):
    path = saved(tmp_path, id3v2(text("TIT2", "Old"), padding=99)[:-9])
    assert read_tags(path).tags == {"title": ["Old"]}
    with pytest.raises(FileError, match="ends in the middle"):
        plan_write(path, NEW)


def test_conversion_changes_dates_encodings_and_chapters_and_drops_nothing(tmp_path):
    chapter = frame("CHAP", b"c1\0" + bytes(16) + frame("TIT2", b"\3" + "é".encode() * 99, 4), 4)
    frames = [text("TDRC", "2001-05-17T08:30", 4), frame("COMM", "\3eng\0新".encode(), 4), text("ZZZZ", "kept", 4)]
    path = tagged(tmp_path, id3v2(*frames, chapter, frame("PRIV", b"\x82\x81x", 4, 0x44), version=4))
    data, witness = write(path, {}, id3_version=3), ID3(path, translate=False)
    assert text("TYER", "2001") + text("TDAT", "1705") + text("TIME", "0830") in data and b"TDRC" not in data
    assert text("ZZZZ", "kept") in data and frame("PRIV", b"\x81\x82x", 3, 0x60) in data
    assert (witness.version[1], witness["COMM::eng"].encoding, witness["COMM::eng"]) == (3, 1, "新")
    assert witness["CHAP:c1"].sub_frames["TIT2"] == "é" * 99
    data = write(path, {}, id3_version=4)
    assert frames[0] in data and b"TYER" not in data


def test_a_new_year_removes_the_old_day(tmp_path):
    path = tagged(tmp_path, id3v2(text("TYER", "2001"), text("TDAT", "1705"), text("TDRC", "2001-05-17")))
    assert write(path, {"date": ["1999"]}).startswith(id3v2(text("TYER", "1999"), padding=38))


@pytest.mark.parametrize(
    ("stored", "names"),
    [("17", ["Rock"]), ("(17)Rock", ["Rock"]), ("(8)(RX)Cool", ["Jazz", "Remix", "Cool"]), ("((x)", ["(x)"])],
)
def test_numbered_genres_are_spelled_out(tmp_path, stored, names):
    assert read_tags(tagged(tmp_path, id3v2(text("TCON", stored)))).tags == {"genre": names}


def test_only_the_front_cover_is_replaced(tmp_path):
    back = frame("APIC", b"\0image/png\0\4\0back")
    path = tagged(tmp_path, id3v2(back, frame("APIC", b"\0image/png\0\3x\0front")))
    assert back in write(path, {}, JPEG)
    assert [(each.type, each.data) for each in ID3(path).getall("APIC")] == [(4, b"back"), (3, JPEG.data)]


def test_a_compression_bomb_is_refused(tmp_path):
    bomb = frame("TIT2", b"\0\0\0\1" + zlib.compress(b"\0" + b"a" * 2**20), 3, 0x80)
    with pytest.raises(FileError, match="limit"):
        read_tags(tagged(tmp_path, id3v2(*[bomb] * 99)))


@given(st.lists(st.builds(Frame, st.just("PRIV"), st.integers(0, 65535), st.binary(max_size=300))), st.integers(3, 4))
def test_any_frames_are_split_as_they_were_joined(frames, version):
    body = b"".join(each.render(version) for each in frames)
    assert split_frames(body + bytes(20), version) == (frames, len(body))


@given(st.lists(st.sampled_from(b"\0\xff\xe0a")).map(bytes))
def test_unsynchronisation_hides_false_syncs_and_is_reversible(data):
    assert b"\xff\xe0" not in unsynchronised(data)
    assert resynchronised(unsynchronised(data)) == data
