from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.decide.text.paths import tags_in
from earmark.model.errors import EarmarkError

FULL = {"artist": "Ada", "album": "Maps", "tracknumber": "3", "title": "Low Tide"}


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("Ada/Maps/03 - Low Tide.mp3", FULL),
        ("Ada/Maps/03_Low_Tide.mp3", FULL),
        ("Ada/1999 - Maps/03. Low Tide.flac", FULL | {"date": "1999"}),
        ("x/Ada - Maps (1999)/CD 2/03 Low Tide.mp3", FULL | {"date": "1999", "discnumber": "2"}),
        ("Ada/Maps/2-03 Low Tide.m4a", FULL | {"discnumber": "2"}),
        ("Various/Maps/03 - Ada - Low Tide.mp3", FULL),
        ("Downloads/Ada - Maps - 03 - Low Tide.mp3", FULL),
        ("Music/Maps/03 Low Tide.mp3", {"album": "Maps", "tracknumber": "3", "title": "Low Tide"}),
        ("stuff/things/Ada - Low Tide.mp3", {"artist": "Ada", "title": "Low Tide"}),
        ("Ada/Maps/track03.mp3", {}),
        ("Ada/Maps/03 - Track 03.mp3", {}),
    ],
)
def test_common_layouts(path, expected):
    assert tags_in(Path("/", path)) == {name: [value] for name, value in expected.items()}


@pytest.mark.parametrize(
    "pattern", ["{titel}", "{title", "plain", "{title}//{album}", "{title}{title}", "{title}" * 99]
)
def test_a_bad_pattern_is_explained(pattern):
    with pytest.raises(EarmarkError):
        tags_in(Path("/a/b.mp3"), pattern)


WORDS = st.text("abcÅ()[.*+", min_size=1, max_size=9).map("x{}x".format)


@given(WORDS, WORDS, st.integers(1, 999))
def test_what_a_pattern_would_write_is_read_back(genre, title, number):
    tags = tags_in(Path(f"/{genre}/junk/[{number:02}] {title}.mp3"), "{genre}/{*}/[{tracknumber}] {title}")
    assert tags == {"genre": [genre], "tracknumber": [str(number)], "title": [title]}


@given(st.lists(st.sampled_from(["{title}", "{*}", "{date}", "{", "/", "a", " ", "(", "\\"])).map("".join))
def test_any_pattern_gives_tags_from_the_path_or_an_explanation(pattern):
    with suppress(EarmarkError):
        assert all(text in "a " * 120 for (text,) in tags_in(Path("/", "a " * 120 + ".mp3"), pattern).values())
