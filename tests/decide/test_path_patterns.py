from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.decide.text.paths.by_pattern import tags_by_pattern
from earmark.model.errors import EarmarkError


@pytest.mark.parametrize(
    "pattern", ["{titel}", "{title", "plain", "{title}//{album}", "{title}{title}", "{title}" * 99]
)
def test_a_bad_pattern_is_explained(pattern):
    with pytest.raises(EarmarkError):
        tags_by_pattern(Path("/a/b.mp3"), pattern)


WORDS = st.text("abcÅ()[.*+", min_size=1, max_size=9).map("x{}x".format)


@given(WORDS, WORDS, st.integers(1, 999))
def test_what_a_pattern_would_write_is_read_back(genre, title, number):
    tags = tags_by_pattern(Path(f"/{genre}/junk/[{number:02}] {title}.mp3"), "{genre}/{*}/[{tracknumber}] {title}")
    assert tags == {"genre": [genre], "tracknumber": [str(number)], "title": [title]}


@given(st.lists(st.sampled_from(["{title}", "{*}", "{date}", "{", "/", "a", " ", "(", "\\"]), min_size=1).map("".join))
def test_any_pattern_gives_tags_from_the_path_or_an_explanation(pattern):
    with suppress(EarmarkError):
        assert all(text in "a " * 120 for (text,) in tags_by_pattern(Path("/", "a " * 120 + ".mp3"), pattern).values())
