from urllib.parse import unquote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.tags.playlists import SUFFIXES, rewritten

CODE_PAGES = ["cp1252", "cp1251"]
MOVES = {"old/é.mp3": "new/ü x.mp3", "/old/a b.mp3": "/new/c d.mp3", "Я.mp3": "Ю.mp3", "a.mp3": "#日本.mp3"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("suffix", "old", "new"),
    [
        (".m3u", "old\\é.mp3", "new\\ü x.mp3"),
        (".m3u", "file:///old/a%20b.mp3", "file:///new/c%20d.mp3"),
        (".pls", "File12 = old/é.mp3 ", "File12 = new/ü x.mp3 "),
        (".cue", "FILE old/é.mp3 MP3", 'FILE "new/ü x.mp3" MP3'),
    ],
)
def test_only_the_name_changes(encoding, end, suffix, old, new):
    before, after = (end.join(["#EXTINF:1,old/é.mp3", line, "", "other.mp3"]).encode(encoding) for line in (old, new))
    assert rewritten(before, suffix, MOVES.get, CODE_PAGES) == after


def test_the_code_page_is_that_in_which_the_names_are_known():
    assert rewritten("Я.mp3".encode("cp1251"), ".m3u", MOVES.get, CODE_PAGES) == "Ю.mp3".encode("cp1251")


def test_a_name_that_the_code_page_cannot_spell_makes_the_list_utf_8():
    assert rewritten(b"#caf\xe9\na.mp3", ".m3u", MOVES.get, CODE_PAGES) == "#café\n./#日本.mp3".encode("utf-8-sig")


@given(
    st.lists(st.binary(max_size=9) | st.sampled_from([b"\n", b'FILE "', b"File1=", b"\xff\xfe", b"file://", b"a\0"])),
    st.sampled_from(SUFFIXES),
)
def test_any_bytes_stay_as_they_are_if_nothing_moves(pieces, suffix):
    assert rewritten(data := b"".join(pieces), suffix, lambda name: name, CODE_PAGES) == data


@pytest.mark.parametrize(("suffix", "mark"), [(".m3u", "\ufeff"), (".m3u8", "")])
def test_plain_ascii_that_gains_an_accent_becomes_utf_8(suffix, mark):
    assert rewritten(b"#EXTM3U\na.mp3", suffix, {"a.mp3": "é.mp3"}.get, CODE_PAGES) == f"{mark}#EXTM3U\né.mp3".encode()


def test_escaped_paths_stay_escaped_and_a_real_per_cent_sign_is_not_taken_for_one():
    moves = {"a b/é.mp3": "c d/ü#.mp3", "plain.mp3": "e f.mp3", "50%25 off.mp3": "g h.mp3"}
    new = rewritten(b"a%20b/%C3%A9.mp3\nplain.mp3\n50%25 off.mp3", ".m3u", moves.get, CODE_PAGES)
    assert new == b"c%20d/%C3%BC%23.mp3\ne%20f.mp3\ng h.mp3"


def test_one_accent_does_not_have_a_long_list_read_in_every_code_page():
    asked = []
    rewritten(("a.mp3\n" * 1000 + "é.mp3").encode(), ".m3u", asked.append, CODE_PAGES)
    assert asked.count("a.mp3") == 1000


def test_the_one_known_name_among_many_dead_ones_still_shows_the_code_page():
    lines = [f"Ж{number}.mp3" for number in range(1000)]
    before, after = ("\n".join([lines[0], name, *lines]).encode("cp1251") for name in ("Я.mp3", "Ю.mp3"))
    assert rewritten(before, ".m3u", MOVES.get, CODE_PAGES) == after


@given(st.text("aé日 %#2&+", min_size=1, max_size=9), st.sampled_from(["a%20b.mp3", "file:///a%20b.mp3"]))
def test_any_new_name_reads_back_from_an_escaped_entry(name, entry):
    new = rewritten(entry.encode(), ".m3u", lambda old: None if "%" in old else f"/{name}.mp3", CODE_PAGES)
    assert unquote(new.decode("ascii")).removeprefix("file://") == f"/{name}.mp3"
