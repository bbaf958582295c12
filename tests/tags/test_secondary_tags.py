"""No tag may go on showing an old value, and none may lose a field that was not changed."""

from itertools import permutations

import pytest
from mutagen.id3 import ID3

from earmark.tags.reading import read_tags
from tags.builders import ape_tag, audio, id3v1, id3v2, lyrics3, saved, text, write


def trailers(title: bytes) -> list[bytes]:
    return [
        ape_tag({"Title": title, "REPLAYGAIN_TRACK_GAIN": b"-3 dB"}),
        lyrics3(LYR=b"la la", ETT=title) + id3v1(title, comment=b"a comment that fills all of it"),
        id3v2(text("TIT2", title.decode(), 4), text("TPE1", "Ada", 4), version=4, flags=0x10),
    ]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_every_tag_is_updated_in_whatever_order_they_come(tmp_path, order):
    def file(title: str) -> bytes:
        leading = id3v2(text("TIT2", title)) + id3v2(text("TIT2", title, 4), version=4)
        return leading + audio("mp3") + b"".join(trailers(title.encode())[index] for index in order)

    path = saved(tmp_path, file("Old"))
    assert read_tags(path).tags == {"title": ["Old"], "artist": ["Ada"], "replaygain_track_gain": ["-3 dB"]}
    assert write(path, {"title": ["New"]}) == file("New")
    assert b"New" not in write(path, {"title": []})


@pytest.mark.parametrize("kind", ["mp3", "flac", "ogg", "wav", "aiff", "wv", "ape"])
def test_id3_around_any_container_is_read_and_updated(tmp_path, kind):
    path = saved(tmp_path, id3v2(text("TIT2", "Old")) + audio(kind) + id3v1(b"Old", b"Ada"))
    assert read_tags(path).tags == {"title": ["Old"], "artist": ["Ada"]}
    data = write(path, {"title": ["New"]})
    assert data.startswith(id3v2(text("TIT2", "New"))) and data.endswith(id3v1(b"New", b"Ada"))


def test_a_new_main_tag_takes_over_what_only_id3v1_said_byte_for_byte(tmp_path):
    path = saved(tmp_path, audio("mp3") + id3v1(b"Old", "Кино".encode("cp1251"), genre=17))
    assert text("TPE1", "Êèíî") in write(path, {"title": ["New"]})
    assert ID3(path, load_v1=False)["TCON"] == "Rock"


def test_id3v1_is_transliterated(tmp_path):
    path = saved(tmp_path, audio("mp3") + id3v1(comment=b"hi"))
    data = write(path, {"title": ["Ørsted Кино"], "tracknumber": ["7"], "genre": ["Jazz"]})
    assert data.endswith(id3v1(b"\xd8rsted Kino", comment=b"hi".ljust(29, b"\0") + b"\7", genre=8))


def test_a_track_number_does_not_overwrite_a_long_id3v1_comment(tmp_path):
    tag = id3v1(b"Old", comment=b"c" * 30)
    assert write(saved(tmp_path, audio("mp3") + tag), {"tracknumber": ["7"]}).endswith(tag)


def test_the_id3v1_extension_continues_the_title(tmp_path):
    path = saved(tmp_path, audio("mp3") + b"TAG+tail".ljust(227, b"\0") + id3v1(b"t" * 30))
    assert read_tags(path).tags == {"title": ["t" * 30 + "tail"]}
    assert write(path, {"title": ["New"]}).endswith(b"TAG+".ljust(227, b"\0") + id3v1(b"New"))


@pytest.mark.parametrize(
    "tail",
    [
        ape_tag({"Title": b"Old"}, version=1000),
        ape_tag({"TITLE": b"Old"}) + b"LYRICSBEGINla laLYRICSEND" + id3v1(),
        id3v2(text("TIT2", "Old")),
        id3v1(b"Old") + id3v1(b"Old"),
    ],
    ids=["APEv1", "Lyrics3v1", "ID3v2.3 without footer", "ID3v1 twice"],
)
def test_rare_trailers_are_found(tmp_path, tail):
    path = saved(tmp_path, audio("mp3") + tail)
    assert read_tags(path).tags == {"title": ["Old"]}
    data = write(path, {"title": ["New"]})
    assert audio("mp3") in data and b"Old" not in data


def test_a_tag_with_only_replaygain_is_left_alone(tmp_path):
    tag = ape_tag({"MP3GAIN_UNDO": b"+001,+001,N"})
    assert write(saved(tmp_path, audio("mp3") + tag), {"title": ["New"]}).endswith(audio("mp3") + tag)
