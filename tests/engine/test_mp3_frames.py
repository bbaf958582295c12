from itertools import accumulate, pairwise

from hypothesis import given
from hypothesis import strategies as st

from earmark_engine.audio.mp3_frames import find_frames

KBITS = (32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320)


def frame(rate_index, padded):
    """MPEG-1 Layer III at 44.1 kHz."""
    header = bytes([0xFF, 0xFB, (rate_index + 1) << 4 | padded << 1, 0])
    return header.ljust(144_000 * KBITS[rate_index] // 44100 + padded, b"\0")


def id3(size):
    return b"ID3\4\0\0\0\0" + bytes([size >> 7, size & 127]) + b"\xff" * size


runs = st.lists(st.builds(frame, st.integers(0, 13), st.booleans()), min_size=1, max_size=30)
leading = st.lists(st.integers(0, 5000).map(id3), max_size=2).map(b"".join)
trailing = st.sampled_from([b"", b"TAG" + bytes(125), b"APETAGEX" + bytes(9000), bytes(100)])


@given(leading, runs, trailing)
def test_every_frame_is_found_between_the_tags(head, frames, tail):
    found = find_frames(head + b"".join(frames) + tail)
    assert found.starts == list(accumulate(map(len, frames), initial=len(head)))
    assert (found.rate_hz, found.samples_per_frame) == (44100, 1152)


@given(runs, st.integers(1, 103))
def test_a_frame_cut_short_is_left_out(frames, lost):
    assert find_frames(b"".join(frames)[:-lost]).starts == list(accumulate(map(len, frames[:-1]), initial=0))


@given(runs, st.sampled_from([b"junk", id3(50), b"TAG" + bytes(125)]))
def test_a_break_with_more_frames_behind_it_is_refused(frames, gap):
    assert find_frames(b"".join(frames) + gap + frame(8, False) * 20) is None


@given(st.lists(st.binary(max_size=40) | st.sampled_from([b"ID3", b"\xff\xfb", b"\xff\xe3", frame(0, True)])))
def test_any_bytes_give_rising_starts_inside_the_data_or_nothing(pieces):
    data = b"".join(pieces)
    if found := find_frames(data):
        assert found.starts[-1] <= len(data)
        assert all(start < end and data[start] == 0xFF for start, end in pairwise(found.starts))


_KBITS = {5: 64, 9: 128, 14: 320}


def _padded_frame(rate, is_padded, filler):
    length = 144_000 * _KBITS[rate] // 44100 + is_padded
    return (bytes([0xFF, 0xFB, rate << 4 | is_padded << 1, 0]) + filler * length)[:length]


@given(
    st.lists(st.tuples(st.sampled_from(list(_KBITS)), st.integers(1, 60), st.floats(0, 1)), min_size=1, max_size=3),
    st.sampled_from([b"\0", b"\xff", b"\xff\xfb", b"\xff\xfb\x90"]),
    st.sampled_from([b"", b"TAG" + bytes(125)]),
)
def test_runs_of_any_rate_and_padding_are_followed_past_false_headers(runs, filler, tail):
    frames = [
        _padded_frame(
            rate, int(144_000 * _KBITS[rate] / 44100 % 1 + (144_000 * _KBITS[rate] / 44100 * at + phase) % 1), filler
        )
        for rate, count, phase in runs
        for at in range(count)
    ]
    assert find_frames(b"".join(frames) + tail).starts == [0, *accumulate(map(len, frames))]


@given(runs, st.sampled_from([id3(50), b"TAG" + bytes(125)]))
def test_frames_of_another_sample_rate_behind_a_tag_are_not_taken_for_part_of_it(frames, gap):
    at_22_khz = b"\xff\xf3\x80\x00".ljust(72_000 * 64 // 22050, b"\0")
    assert find_frames(b"".join(frames) + gap + at_22_khz * 20) is None
