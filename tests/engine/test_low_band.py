"""Our own decoder, against FFmpeg's."""

from contextlib import suppress
from functools import cache
from itertools import pairwise
from unittest.mock import patch

import av
import numpy as np
import pytest
import soxr
from hypothesis import given
from hypothesis import strategies as st

from earmark_engine.audio import decode as decoding
from earmark_engine.audio.decode import AudioError, decode, open_container
from earmark_engine.audio.downmix import Downmix
from earmark_engine.audio.low_band import decoder
from earmark_engine.audio.low_band.decoder import LowBand
from earmark_engine.audio.low_band.stream import UnusualError
from earmark_engine.audio.low_band.tables import PAIR_CODES
from earmark_engine.audio.mp3_frames import find_frames
from earmark_engine.audio.mp3_sound import sound_of
from earmark_engine.fingerprint.bands import RATE_HZ
from sounds import RATE_HZ as MUSIC_HZ
from sounds import music, part


@cache
def channels(rate_hz):
    """Narrow, then wide, then very quiet; with clicks, for short blocks."""
    one, two = (soxr.resample(part(music(seed), 2, 6), MUSIC_HZ, rate_hz) for seed in (1, 2))
    one[rate_hz // 3 :: rate_hz // 3] += 0.8
    half = len(one) // 2
    pair = np.stack([one, np.concatenate([0.9 * one[:half], two[half:]])])
    pair[:, -rate_hz // 2 :] /= 3000
    return pair


def encoded(path, rate_hz=44100, layout="stereo", kbits=128, signs=(1, 1), **options):
    """Silence pushes the last frames out. PyAV 19.2's LAME holds fifty back, and fails to flush large ones."""
    sound = (channels(rate_hz) * np.array(signs)[:, None]).astype(np.float32)
    samples = np.pad(sound, ((0, 0), (0, 2 * rate_hz)))
    frame = av.AudioFrame.from_ndarray(samples[: 1 if layout == "mono" else 2], "fltp", layout)
    frame.sample_rate, frame.pts = rate_hz, 0
    with av.open(str(path), "w") as container:
        stream = container.add_stream("libmp3lame", rate_hz, options)
        stream.codec_context.layout, stream.codec_context.bit_rate = layout, 1000 * kbits
        container.mux([packet for packet in stream.encode(frame) if packet.pts < sound.shape[1]])
    return path


def low_band(path):
    with open_container(path) as container:
        return LowBand(sound_of(path, container))


def heard(path, downmix=None):
    return np.concatenate(list(decode(path, RATE_HZ, downmix)))


def by_ffmpeg(path):
    with patch.object(decoding, "_LOW_BAND_RATE_HZ", 0):
        return heard(path)


def assert_alike(path):
    with patch.object(decoding, "_with_pyav", side_effect=AssertionError):
        ours = heard(path)
    theirs = by_ffmpeg(path)
    assert abs(len(ours) - len(theirs)) <= 1
    for piece in np.array_split(np.arange(len(ours) - 2000), 12):
        assert (ours[piece] - theirs[piece]).std() < 0.01 * theirs[piece].std() + 1e-7


@pytest.mark.parametrize("rate_hz", [44100, 48000])
@pytest.mark.parametrize(
    "options",
    [{}, {"kbits": 32}, {"kbits": 320}, {"layout": "mono"}, {"joint_stereo": "0"}, {"reservoir": "0"},
     {"flags": "+qscale", "global_quality": "236"}],
    ids=str,
)  # fmt: skip
def test_the_low_band_is_what_ffmpeg_gives(tmp_path, monkeypatch, rate_hz, options):
    monkeypatch.setattr(decoder, "_FRAMES_AT_ONCE", 50)
    assert_alike(encoded(tmp_path / "a.mp3", rate_hz, **options))


def test_a_file_that_was_cut_from_another_lacks_only_its_first_frames(tmp_path):
    data = (path := encoded(tmp_path / "a.mp3")).read_bytes()
    path.write_bytes(data[find_frames(data).starts[30] :])
    assert_alike(path)


def test_frames_may_carry_checksums(tmp_path):
    """Without a reservoir, at this rate, a frame's last bytes are free."""
    path = encoded(tmp_path / "a.mp3", layout="mono", kbits=320, reservoir="0")
    plain, starts = heard(path), find_frames(data := path.read_bytes()).starts
    frames = [data[start:end] for start, end in pairwise(starts[1:])]
    path.write_bytes(b"".join(b"\xff\xfa" + each[2:4] + b"\0\0" + each[4:-2] for each in frames))
    assert_alike(path)
    assert heard(path).std() == pytest.approx(plain.std(), rel=0.02)


def test_stretches_are_those_of_the_whole(tmp_path):
    low = low_band(encoded(tmp_path / "a.mp3"))
    whole, starts_s = np.concatenate(list(low.whole())), [2.52, 0, 1, 1.2]
    for start_s, piece in zip(starts_s, low.stretches(starts_s, 1), strict=True):
        np.testing.assert_allclose(piece, whole[round(start_s * low.rate_hz) :][: low.rate_hz], atol=1e-5)


def test_channels_that_cancel_are_left_to_the_whole_decoder(tmp_path):
    path = encoded(tmp_path / "a.mp3", signs=(1, -1))
    assert low_band(path).correlation() == pytest.approx(-low_band(encoded(tmp_path / "b.mp3")).correlation(), abs=0.05)
    heard(path, downmix := Downmix())
    assert downmix.is_opposed


@pytest.mark.parametrize(("byte", "value"), [(3, 0x50), (3, 0xC0), (9, 0xFF)], ids=["intensity", "mono", "pairs"])
def test_one_unusual_frame_leaves_the_file_to_ffmpeg(tmp_path, byte, value):
    data = bytearray((path := encoded(tmp_path / "a.mp3")).read_bytes())
    at = find_frames(bytes(data)).starts[40]
    data[at + byte - (byte > 3) : at + byte + 1] = bytes([value] * (1 + (byte > 3)))
    path.write_bytes(data)
    with pytest.raises(UnusualError):
        low_band(path).whole()
    assert np.array_equal(heard(path), by_ffmpeg(path))


def test_every_code_is_complete():
    for text in PAIR_CODES.values():
        entries = [text[at : at + 3] for at in range(0, len(text), 3)]
        assert sum(0.5 ** (ord(entry[2]) - 64) for entry in entries) == 1
        assert len({entry[:2] for entry in entries}) == len(entries)


@pytest.fixture(scope="module")
def short(tmp_path_factory):
    data = encoded(tmp_path_factory.mktemp("low") / "a.mp3").read_bytes()
    return data[: find_frames(data).starts[16]]


@given(
    st.lists(st.tuples(st.integers(0, 15), st.integers(3, 400) | st.integers(3, 36), st.binary(min_size=1, max_size=9)))
)
def test_damage_gives_finite_samples_or_a_plain_refusal(tmp_path, short, damages):
    data, starts = bytearray(short), find_frames(short).starts
    for frame, offset, junk in damages:
        data[starts[frame] + offset : starts[frame] + offset + len(junk)] = junk
    (path := tmp_path / "a.mp3").write_bytes(data)
    with suppress(AudioError):
        assert np.isfinite(heard(path)).all()
