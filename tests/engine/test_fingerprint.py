import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from earmark_engine.fingerprint.bands import band_matrix, spectrogram, spectrogram_chunks
from earmark_engine.fingerprint.bits import SILENT, differences, fingerprint_of, pack, trace_of, unpack, weakest
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME, SCHEMES, frequency_matrix
from sounds import analysed, fingerprint, joined, music, part, silence, with_noise

TUNE = part(music(1), 2, 8)
SAMPLES = analysed(TUNE)
POWER = spectrogram(SAMPLES)


def energies(split_bins):
    """The paper's E(n, m): a transform every 11.6 ms, summed in 33 logarithmic bands from 300 to 2000 Hz."""
    window = [0.5 - 0.5 * math.cos(2 * math.pi * i / 2047) for i in range(2048)]
    edges = [300 * (2000 / 300) ** (m / 33) * 2048 / 5512.5 for m in range(34)]
    rows = []
    for start in range(0, len(SAMPLES) - 2047, 64):
        power = (np.abs(np.fft.rfft(SAMPLES[start : start + 2048] * window)) ** 2).tolist()
        row = [0.0] * 33
        for m in range(33):
            low, high = edges[m], edges[m + 1]
            for k in range(round(low), round(high) + 1):
                row[m] += power[k] * (min(k + 0.5, high) - max(k - 0.5, low) if split_bins else low <= k < high)
        rows.append(row)
    return rows


def wrong_share(words, others):
    return np.bitwise_count(words ^ others).mean() / 32


# Interpolation between frames flips 5.6% of the bits; with the bins at band edges taken whole, 6.0% differ.
@pytest.mark.parametrize(("split_bins", "allowed"), [(True, 0.065), (False, 0.07)])
def test_bits_follow_haitsma_and_kalkers_formula(split_bins, allowed):
    e, expected = energies(split_bins), [0]
    for n in range(1, len(e)):
        word = 0
        for m in range(32):
            word = 2 * word + (e[n][m] - e[n][m + 1] - (e[n - 1][m] - e[n - 1][m + 1]) > 0)
        expected.append(word)
    words = trace_of([POWER], SCHEMES["f1-t1"]).words[: len(expected)]
    assert wrong_share(words[12:-12], np.array(expected, np.uint32)[12:-12]) < allowed


@pytest.mark.parametrize("name", ["f1", "f2", "f3"])
def test_frequency_filters_are_parks(name):
    bands = POWER.astype(float) @ band_matrix()
    expected = {
        "f1": lfilter([1, -1], [1], bands)[:, 1:],
        "f2": lfilter([0.5, -0.5], [1.5, -0.5], bands)[:, 1:] * 3,
        "f3": lfilter([1, 0, -1], [1], bands)[:, 1:],
    }[name]
    # Haitsma and Kalker subtract the upper band from the lower, which turns every sign.
    np.testing.assert_allclose(POWER @ frequency_matrix(name, 1.0), -expected, atol=1e-5 * bands.max())


@pytest.mark.parametrize(
    ("name", "numerator", "denominator", "advance"),
    [
        ("t1", [1, -1], [1], 0),
        ("t2", [2, 1, 0, -1, -2], [1], 2),
        ("t3", [0.2, 0.1, 0, -0.1, -0.2], [1, -0.94], 4),
        ("wide", [1, 0, 0, 0, -1], [1], 0),
    ],
)
def test_temporal_filters_are_parks(name, numerator, denominator, advance):
    phases = [spectrogram(SAMPLES[64 * phase :])[: len(POWER) - 1] for phase in range(4)]
    every_word = np.stack(phases, axis=1).reshape(-1, POWER.shape[1]) @ frequency_matrix("f1", 1.0)
    expected = lfilter(numerator, denominator, every_word, axis=0)[advance:][120:440]
    values = differences(POWER, SCHEMES[f"f1-{name}"])[120:440]
    assert np.linalg.norm(values - expected) < 0.06 * np.linalg.norm(expected)


def test_noise_flips_the_weak_bits_and_spares_the_firm():
    noisy = spectrogram(analysed(with_noise(TUNE, 10)))
    trace = trace_of([noisy], DEFAULT_SCHEME)
    weak = weakest(np.abs(differences(noisy, DEFAULT_SCHEME)), 8)
    wrong = unpack(trace.words ^ trace_of([POWER], DEFAULT_SCHEME).words)
    assert wrong[unpack(weak)].mean() > 2 * wrong[unpack(~weak)].mean()
    assert wrong[unpack(trace.firm)].mean() < wrong[unpack(~trace.firm)].mean() / 2


@pytest.mark.parametrize("name", ["f1-t1", "f2-wide", "f3-t3"])
@pytest.mark.parametrize(("blocks", "frames"), [(1, 1), (7, 172), (300, 513)])
def test_chunks_give_the_same_words_as_the_whole(name, blocks, frames):
    samples, scheme = analysed(music(1)), SCHEMES[name]
    chunks = list(spectrogram_chunks(np.array_split(samples, blocks), frames))
    whole, trace = fingerprint_of([spectrogram(samples)], scheme), trace_of(chunks, scheme)
    # Rounding decides a difference near zero, and so all of the first word, which has no past to differ from.
    assert wrong_share(fingerprint_of(chunks, scheme).words[1:], whole.words[1:]) < 1e-4
    assert wrong_share(trace.words[4::4], whole.words[1:]) < 1e-4
    assert np.array_equal(trace.levels[::4], whole.levels)


def test_volume_changes_no_bits_and_other_music_changes_half():
    words = fingerprint(TUNE).words
    assert wrong_share(words, fingerprint(TUNE / 8).words) < 1e-3
    assert wrong_share(words, fingerprint(part(music(2), 2, 8)).words) == pytest.approx(0.5, abs=0.05)


def test_silence_and_faint_hiss_give_the_silent_word():
    hiss = with_noise(TUNE, 80) - TUNE
    words = fingerprint(joined(silence(3), part(hiss, 0, 3), TUNE)).words
    assert (words[:120] == SILENT).all()
    assert (words[130:] != SILENT).all()


@pytest.mark.parametrize(("samples", "frames"), [(0, 0), (2047, 0), (2048, 1), (2304, 2)])
def test_very_short_audio_gives_few_words_or_none(samples, frames):
    chunks = list(spectrogram_chunks([SAMPLES[:samples]], 172))
    assert len(fingerprint_of(chunks, DEFAULT_SCHEME).words) == frames
    assert len(trace_of(chunks, DEFAULT_SCHEME).words) == 4 * frames


@given(st.lists(st.integers(0, 2**32 - 1), min_size=1))
def test_packing_undoes_unpacking(words):
    assert pack(unpack(np.array(words, np.uint32))).tolist() == words
