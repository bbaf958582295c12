import os

import pytest

from earmark.model.errors import FileError
from earmark.model.tags import Cover, FileTags
from earmark.tags.limits import MAX_COVER_BYTES, MAX_ENTRIES, MAX_TAG_BYTES, MAX_TEXT_BYTES
from earmark.tags.planning import plan_write, verify_written
from earmark.tags.reading import read_tags
from tags.builders import JPEG, audio, frame, id3v2, saved, syncsafe, write

NOT_AUDIO = {
    "empty": b"",
    "web page": b"\n<!DOCTYPE html><html>Not found</html>",
    "picture": JPEG.data,
    "text": b"Just some notes.\n",
    "zeros": bytes(5000),
    "archive": b"PK\3\4" + audio("mp3"),
    "not a known kind": bytes(range(1, 256)) * 9,
}


@pytest.mark.parametrize("cause", NOT_AUDIO)
def test_what_is_not_audio_is_named(tmp_path, cause):
    path = saved(tmp_path, NOT_AUDIO[cause])
    for action in (read_tags, lambda path: plan_write(path, {"title": ["New"]})):
        with pytest.raises(FileError) as raised:
            action(path)
        assert cause in raised.value.cause


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_pipe_is_not_opened(tmp_path):
    os.mkfifo(tmp_path / "song.mp3")
    with pytest.raises(FileError, match="is a pipe"):
        read_tags(tmp_path / "song.mp3")


def test_a_missing_file_is_a_file_error(tmp_path):
    with pytest.raises(FileError):
        read_tags(tmp_path / "gone.mp3")


def test_other_containers_have_no_tags_and_take_none(tmp_path):
    path = saved(tmp_path, audio("mka"))
    assert read_tags(path) == FileTags({})
    with pytest.raises(FileError, match="cannot be written"):
        plan_write(path, {"title": ["New"]})


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"no_such_field": ["x"]}, "no field"),
        ({"title": ["a\0b"]}, "not text"),
        ({"title": ["\udcff"]}, "not text"),
        ({"title": ["x" * (MAX_TEXT_BYTES + 1)]}, "limit"),
        ({"tracknumber": ["1", "2"]}, "only one"),
    ],
)
def test_values_that_cannot_be_stored_are_refused(tmp_path, values, cause):
    with pytest.raises(FileError, match=cause):
        plan_write(saved(tmp_path, audio("mp3")), values)


@pytest.mark.parametrize(("kind", "size"), [("mp3", MAX_COVER_BYTES + 1), ("flac", 1 << 24)])
def test_an_oversized_cover_is_refused(tmp_path, kind, size):
    with pytest.raises(FileError, match="MiB"):
        plan_write(saved(tmp_path, audio(kind)), {}, Cover(bytes(size), "image/png"))


def test_an_oversized_tag_is_refused(tmp_path):
    path = saved(tmp_path, b"ID3\3\0\0" + syncsafe(MAX_TAG_BYTES + 1))
    os.truncate(path, MAX_TAG_BYTES + 99)
    with pytest.raises(FileError, match="larger than the limit"):
        read_tags(path)


def test_endless_frames_are_refused(tmp_path):
    with pytest.raises(FileError, match="more than"):
        read_tags(saved(tmp_path, id3v2(frame("PRIV", b"x") * (MAX_ENTRIES + 1))))


def test_a_number_may_bring_its_total(tmp_path):
    write(path := saved(tmp_path, audio("flac")), {"tracknumber": ["3/12"]})
    assert read_tags(path).tags == {"tracknumber": ["3"], "tracktotal": ["12"]}


@pytest.mark.parametrize(("values", "cover"), [({"title": ["Other"]}, None), ({"title": []}, None), ({}, JPEG)])
def test_verification_notices_what_was_not_written(tmp_path, values, cover):
    write(path := saved(tmp_path, audio("mp3")), {"title": ["New"]})
    with pytest.raises(FileError, match="did not read back"):
        verify_written(path, values, cover)
