from hypothesis import given
from hypothesis import strategies as st

from earmark.tags.cue_sheet import parse_cue

NAMES = st.text(st.sampled_from("abÉñ 1&'\"-"), min_size=1, max_size=12).map(lambda text: f"x{text}y")


@given(
    st.lists(st.tuples(NAMES, st.integers(0, 99 * 60 * 75)), min_size=1, max_size=6),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]),
    st.sampled_from(["\n", "\r\n", "\r", " \r\n\r\n"]),
    st.sampled_from(['"', ""]),
    st.sampled_from(["", "  ", "\t"]),
)
def test_a_sheet_reads_the_same_however_it_was_saved(tracks, encoding, line_end, quote, indent):
    lines = ["REM DATE 1994", f"PERFORMER {quote}Ida Lind{quote}", rf"FILE {quote}C:\rips\Low Tide.wav{quote} WAVE"]
    for number, (title, sector) in enumerate(tracks, 1):
        time = f"{sector // 4500:02}:{sector // 75 % 60:02}:{sector % 75:02}"
        lines += [f"TRACK {number:02} AUDIO", f"title {quote}{title}{quote}", "INDEX 00 00:00:00", f"INDEX 01 {time}"]
    found = parse_cue(line_end.join(indent + line for line in lines).encode(encoding))
    assert [(each.tags["title"][0], round(each.start_s * 75)) for each in found] == tracks
    assert {(each.file, *each.tags["artist"], *each.tags["date"]) for each in found} == {
        ("Low Tide.wav", "Ida Lind", "1994")
    }


@given(
    st.lists(
        st.sampled_from([b"TRACK 1 AUDIO\n", b"INDEX 01 0:1:2\n", b"TITLE ", b'"', b"\xff\xfe"]) | st.binary(max_size=9)
    )
)
def test_any_bytes_give_whole_tracks_or_none(pieces):
    assert all(each.start_s >= 0 and each.tags["tracknumber"] for each in parse_cue(b"".join(pieces)))


def test_a_data_track_is_passed_over_and_a_gap_in_the_last_file_stays_there():
    sheet = b"FILE a.bin BINARY\nTRACK 01 MODE1/2352\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 00 03:00:00\n"
    (track,) = parse_cue(sheet + b"FILE b.wav WAVE\nINDEX 01 00:00:00")
    assert (track.file, track.start_s, track.tags["tracknumber"]) == ("b.wav", 0, ["2"])


def only_track(*lines):
    (track,) = parse_cue(b"\r\n".join([b"FILE a.wav WAVE", b"TRACK 01 AUDIO", *lines, b"INDEX 01 00:00:00"]))
    return track.tags


def test_the_signs_of_windows_are_no_control_characters():
    title = "The Pilot’s “Œuvre” – Part €1…"
    assert only_track(f'TITLE "{title}"'.encode("cp1252"))["title"] == [title]
    assert only_track(b'TITLE "Salt\x07\tRope"')["title"] == ["Salt Rope"]


def test_an_isrc_of_zeros_is_none():
    assert "isrc" not in only_track(b"ISRC 000000000000")
    assert only_track(b"ISRC XXA019400001")["isrc"] == ["XXA019400001"]
