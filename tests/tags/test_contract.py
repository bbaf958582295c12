"""What holds for every container, with mutagen and FFmpeg as witnesses."""

from contextlib import suppress
from dataclasses import replace

import mutagen
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mutagen.id3 import ID3

from earmark.model.errors import FileError
from earmark.model.fields import FIELDS, NUMBER_FIELDS, TABLE
from earmark.model.tags import FileTags
from earmark.tags.inventory import read_frames
from earmark.tags.planning import plan_write
from earmark.tags.reading import read_cover, read_tags
from tags.builders import DECODABLE, JPEG, KINDS, LARGE_PNG, audio, packets, saved, spliced, write

EVERY_FIELD = {name: [f"{name} é新"] for name in FIELDS} | {
    "artist": ["AC/DC", "Björk"],
    "tracknumber": ["3"],
    "tracktotal": ["12"],
    "discnumber": ["1"],
    "disctotal": ["2"],
    "movementnumber": ["2"],
    "movementtotal": ["4"],
    "date": ["2001-05-17"],
    "originaldate": ["1999-04"],
    "compilation": ["1"],
    "bpm": ["128"],
    "performer": ["Ida Lind (cello)", "Bo"],
    "lyrics": ["One line,\nand a second é新"],
}
WORDS = st.text(st.characters(codec="utf-8", exclude_characters="\0\ufeff\ufffe"), min_size=1).filter(str.strip)
SPECIAL_VALUES = {
    **dict.fromkeys([*NUMBER_FIELDS, "bpm"], st.lists(st.integers(1, 65535).map(str), max_size=1)),
    "compilation": st.sampled_from([[], ["0"], ["1"]]),
    "musicbrainz_trackid": st.lists(st.uuids().map(str), max_size=1),
    "lyrics": st.lists(WORDS, max_size=1),
    "genre": st.lists(WORDS.map("x{}".format), max_size=3),  # a bare number stands for an ID3v1 genre
    "date": st.lists(WORDS | st.datetimes().map(str) | st.dates().map(lambda day: str(day)[:7]), max_size=2),
}
ANY_TAGS = st.fixed_dictionaries(
    {}, optional={name: SPECIAL_VALUES.get(name, st.lists(WORDS, max_size=3)) for name in FIELDS}
)
every_kind = pytest.mark.parametrize("kind", KINDS)


@pytest.fixture
def song(tmp_path, kind):
    return saved(tmp_path, audio(kind), f"song.{kind}")


def test_the_table_has_every_field():
    assert all(all(field.keys[:5]) for field in TABLE)


@every_kind
def test_every_field_and_the_cover_come_back_whatever_the_extension(tmp_path, kind):
    path = saved(tmp_path, audio(kind), "misnamed.wav")
    assert replace(read_tags(path), format="") == FileTags({})
    write(path, EVERY_FIELD, JPEG)
    assert replace(read_tags(path), format="") == FileTags(EVERY_FIELD, has_cover=True)
    assert read_cover(path) == JPEG


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "rf64.wav"])  # which mutagen cannot open
def test_mutagen_finds_the_values_under_picards_keys(song, kind):
    write(song, EVERY_FIELD, LARGE_PNG)
    tags = ID3(song) if kind == "aac" else mutagen.File(song).tags
    artist, album_id = {
        "APEv2": ("Artist", "MUSICBRAINZ_ALBUMID"),
        "ASFTags": ("Author", "MusicBrainz/Album Id"),
        "MP4Tags": ("©ART", "----:com.apple.iTunes:MusicBrainz Album Id"),
    }.get(type(tags).__name__, ("artist", "musicbrainz_albumid"))
    if isinstance(tags, ID3):
        artist, album_id = "TPE1", "TXXX:MusicBrainz Album Id"
        assert (str(tags["TDRC"]), str(tags["TRCK"]), tags["APIC:"].data) == ("2001-05-17", "3/12", LARGE_PNG.data)
    assert sorted(map(str, tags[artist])) == (["AC/DC; Björk"] if artist == "TPE1" else ["AC/DC", "Björk"])
    found = tags[album_id][0]
    assert (found.decode() if isinstance(found, bytes) else str(found)) == "musicbrainz_albumid é新"


@pytest.mark.parametrize("kind", DECODABLE)
def test_the_audio_stays_the_same_as_the_tag_grows_and_shrinks(song):
    before = packets(song)
    assert before
    for values, cover in [(EVERY_FIELD, LARGE_PNG), ({name: [] for name in FIELDS}, JPEG)]:
        write(song, values, cover)
        assert packets(song) == before
    assert read_tags(song).tags == {}


@every_kind
def test_a_change_leaves_the_other_fields_alone(song):
    write(song, EVERY_FIELD, JPEG)
    write(song, {"tracknumber": ["4"], "disctotal": ["5"], "album": []})
    expected = EVERY_FIELD | {"tracknumber": ["4"], "disctotal": ["5"]}
    del expected["album"]
    assert (read_tags(song).tags, read_cover(song)) == (expected, JPEG)


@every_kind
def test_changing_nothing_plans_nothing(song):
    assert plan_write(song, {"title": []}) == []
    write(song, EVERY_FIELD, JPEG)
    assert plan_write(song, {}) == plan_write(song, EVERY_FIELD, JPEG) == []


@every_kind
@settings(max_examples=10)
@given(first=ANY_TAGS, second=ANY_TAGS)
def test_any_tags_come_back_the_same(tmp_path, kind, first, second):
    path = saved(tmp_path, audio(kind))
    write(path, first)
    write(path, second)
    assert read_tags(path).tags == {name: values for name, values in (first | second).items() if values}


@every_kind
def test_damage_raises_only_file_errors(song):
    whole = write(song, EVERY_FIELD, JPEG)
    near_an_end = st.integers(0, 3000) | st.integers(-3000, -1)

    @settings(max_examples=25)
    @given(st.dictionaries(near_an_end, st.sampled_from(b"\0\1\x7f\x80\xff"), max_size=20), st.none() | near_an_end)
    def check(changes, end):
        data = bytearray(whole)
        for position, byte in changes.items():
            data[position % len(data)] = byte
        song.write_bytes(damaged := bytes(data[:end]))
        with suppress(FileError):
            read_tags(song), read_cover(song)
            splices = plan_write(song, {"title": ["New"]}, JPEG, 4)
            assert len(spliced(damaged, splices)) == len(damaged) + sum(len(s.data) - s.length for s in splices)

    check()


@every_kind
def test_any_frame_can_be_removed_and_the_others_stay(song):
    write(song, {"title": ["One"], "isrc": ["XX1"], "artist": ["Ida"]}, JPEG)
    before = read_frames(song)
    (gone,) = [frame for frame in before if frame.value == "XX1"]
    song.write_bytes(spliced(song.read_bytes(), plan_write(song, {}, removals=[gone.key])))
    assert read_frames(song) == [frame for frame in before if frame != gone]
