from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.model.errors import FileError
from earmark.tags.sound_mark import sound_mark
from sounds import encode, music
from tags import builders


@pytest.mark.parametrize("kind", builders.KINDS)
@given(
    title=st.text(min_size=1, max_size=9).filter(str.isalnum), times=st.sampled_from([1, 40, 9000]), large=st.booleans()
)
def test_no_tag_changes_it(tmp_path, kind, title, times, large):
    path = builders.saved(tmp_path, builders.audio(kind), f"a.{kind}")
    before = sound_mark(path)
    builders.write(path, {"title": [title * times]}, builders.LARGE_PNG if large else None)
    assert sound_mark(path) == before


@pytest.mark.parametrize(("suffix", "codec"), [("mp3", "libmp3lame"), ("wav", "pcm_s16le"), ("m4a", "aac")])
def test_songs_of_one_length_differ(tmp_path, suffix, codec):
    one, other = (encode(tmp_path / f"{seed}.{suffix}", music(seed, 5), codec) for seed in (1, 2))
    assert sound_mark(one) != sound_mark(other)


@pytest.mark.parametrize("kind", builders.KINDS)
@given(place=st.integers(0, 400), junk=st.binary(max_size=8), kept=st.integers(1, 5000))
def test_a_damaged_file_has_a_mark_or_a_clear_error(tmp_path, kind, place, junk, kept):
    data = builders.audio(kind)
    path = builders.saved(tmp_path, (data[:place] + junk + data[place + len(junk) :])[:kept], f"a.{kind}")
    with suppress(FileError):
        assert len(sound_mark(path)) == 12
