"""The meter, against the test signals of EBU Tech 3341 and against FFmpeg's."""

import av
import numpy as np
import pytest
import soundfile
import soxr
from hypothesis import given
from hypothesis import strategies as st

from earmark_engine.audio.decode import AudioError
from earmark_engine.audio.encoding import length_of
from earmark_engine.audio.loudness import pooled
from earmark_engine.audio.metering import loudness_of
from sounds import RATE_HZ, encode, music


def tones(*parts, rate_hz=48000, hz=1000):
    """Each part is a level in dB below full scale, and its seconds."""
    levels = np.concatenate([np.full(round(seconds * rate_hz), 10 ** (db / 20)) for db, seconds in parts])
    return levels * np.sin(2 * np.pi * hz * np.arange(len(levels)) / rate_hz)


def wav(path, *channels, rate_hz=48000, subtype="FLOAT"):
    soundfile.write(path, np.stack(channels, axis=1), rate_hz, subtype)
    return path


def by_ffmpeg(path):
    with av.open(str(path)) as container:
        graph, lufs = av.filter.Graph(), None
        source = graph.add_abuffer(template=container.streams.audio[0])
        graph.link_nodes(source, graph.add("ebur128", "metadata=1:framelog=verbose"), graph.add("abuffersink"))
        graph.configure()
        for frame in container.decode(audio=0):
            graph.push(frame)
            while True:
                try:
                    lufs = graph.pull().metadata.get("lavfi.r128.I", lufs)
                except BlockingIOError:
                    break
    return float(lufs)


@pytest.mark.parametrize(
    ("parts", "lufs"),
    [
        ([(-23, 20)], -23),
        ([(-33, 20)], -33),
        ([(-36, 10), (-23, 60), (-36, 10)], -23),
        ([(-72, 10), (-36, 10), (-23, 60), (-36, 10), (-72, 10)], -23),
        ([(-26, 20), (-20, 20.1), (-26, 20)], -23),
    ],
)
def test_the_standards_stereo_signals_read_as_it_says(tmp_path, parts, lufs):
    tone = tones(*parts)
    assert loudness_of(wav(tmp_path / "a.wav", tone, tone)).lufs == pytest.approx(lufs, abs=0.1)


def test_the_rear_channels_count_for_more_and_the_subwoofer_for_nothing(tmp_path):
    channels = [tones((db, 5)) for db in (-28, -28, -24, -6, -30, -30)]
    path = wav(tmp_path / "a.flac", *channels, subtype="PCM_24")
    assert loudness_of(path).lufs == pytest.approx(-23, abs=0.1)


@pytest.mark.parametrize("rate_hz", [11025, 22050, 44100, 96000, 384000])
@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "DOUBLE"])
def test_every_rate_and_sample_type_reads_alike(tmp_path, rate_hz, subtype):
    tone = tones((-6, 2), rate_hz=rate_hz)
    found = loudness_of(wav(tmp_path / "a.wav", tone, tone, rate_hz=rate_hz, subtype=subtype))
    assert found.lufs == pytest.approx(-6, abs=0.1)
    assert found.peak == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_music_reads_as_in_ffmpegs_meter(tmp_path, seed):
    left, right = (soxr.resample(music(each), RATE_HZ, 48000) for each in (seed, seed + 3))
    path = wav(tmp_path / "a.flac", left * np.linspace(0.02, 1, len(left)), right / 3, subtype="PCM_16")
    assert loudness_of(path).lufs == pytest.approx(by_ffmpeg(path), abs=0.05)


@given(st.floats(-60, 0), st.floats(0.5, 7), st.integers(40, 9000))
def test_halving_any_tone_takes_six_db_off(tmp_path, db, seconds, hz):
    tone = tones((db, seconds), hz=hz)
    whole, half = (loudness_of(wav(tmp_path / "a.wav", each, each)) for each in (2 * tone, tone))
    assert whole.lufs - half.lufs == pytest.approx(6.02, abs=0.06)


def test_an_album_is_as_loud_as_its_songs_end_to_end(tmp_path):
    songs = [tones((-10, 20)), tones((-16, 3)), tones((-40, 3))]
    album = pooled(loudness_of(wav(tmp_path / "a.wav", each)) for each in songs)
    whole = loudness_of(wav(tmp_path / "a.wav", np.concatenate(songs)))
    assert (album.lufs, album.peak) == (pytest.approx(whole.lufs, abs=0.1), whole.peak)


@pytest.mark.parametrize("parts", [[(-200, 3)], [(-75, 3)], [(-6, 0.3)]], ids=["silent", "nearly", "too short"])
def test_silence_has_no_loudness(tmp_path, parts):
    assert loudness_of(wav(tmp_path / "a.wav", tones(*parts))).lufs is None


def test_one_sample_that_is_no_number_spoils_nothing(tmp_path):
    tone = tones((-20, 5))
    tone[1000] = np.nan
    assert loudness_of(wav(tmp_path / "a.wav", tone, tone)).lufs == pytest.approx(-20, abs=0.1)


def test_what_is_no_audio_is_refused(tmp_path):
    (path := tmp_path / "a.flac").write_bytes(b"fLaC" + bytes(range(256)) * 20)
    with pytest.raises(AudioError):
        loudness_of(path)


def test_the_length_of_an_mp3_that_does_not_state_it_is_counted(tmp_path):
    samples = np.concatenate([np.zeros(10 * RATE_HZ), music(1)])
    assert length_of(encode(tmp_path / "a.mp3", samples, vbr=True, header=False)) == pytest.approx(40, abs=0.3)
