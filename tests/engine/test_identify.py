import numpy as np
import pytest
from pytest import approx

from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME
from earmark_engine.index.lookup import search
from earmark_engine.index.segment import Segment, write_segment
from earmark_engine.search.identify import identify
from earmark_engine.search.probes import probe, still_stands
from sounds import RATE_HZ, at_speed, at_tempo, encode, fingerprint, joined, music, part, silence, with_noise, write_wav

SONG, OTHER = music(1), music(40)
EDIT = joined(part(music(3), 0, 10), part(music(3), 18))


def looped(seed):
    return np.tile(part(music(seed), 4, 5), 20)


class Shelf:
    """The smallest catalogue: one segment, and fingerprints in memory."""

    scheme = DEFAULT_SCHEME

    def __init__(self, folder, tracks):
        self._prints = {track: fingerprint(samples) for track, samples in tracks.items()}
        write_segment(path := folder / "shelf.segment", [(track, each.words) for track, each in self._prints.items()])
        self._segment = Segment(path)
        self.frames = len(self._segment.words)

    def search(self, blocks, effort):
        return search([self._segment], blocks, effort)

    def fingerprint(self, track):
        return self._prints[track]


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    tracks = {seed: music(seed) for seed in range(1, 9)} | {20: music(2, melody=False), 30: EDIT, 50: looped(9)}
    return Shelf(tmp_path_factory.mktemp("shelf"), tracks)


@pytest.fixture
def heard(tmp_path, shelf):
    return lambda samples: identify(write_wav(tmp_path / "a.wav", samples), shelf).matches


@pytest.mark.parametrize("options", [{}, {"vbr": True, "header": False}, {"rate_hz": 8000}], ids=str)
def test_probes_and_the_full_comparison_agree_on_a_re_encoded_copy(tmp_path, shelf, options):
    path = encode(tmp_path / "a.mp3", SONG, **options)
    [quick], [full] = (identify(path, shelf, thorough=thorough).matches for thorough in (False, True))
    assert (quick.probed, full.probed) == (True, False)
    assert all(match.track == 1 and match.intact and match.same_speed for match in (quick, full))
    assert quick.offset_s == approx(full.offset_s, abs=0.03)
    assert quick.bit_error_rate == approx(full.bit_error_rate, abs=0.03)


@pytest.mark.parametrize(("before_s", "after_s"), [(4, 0), (0, 6), (2.5, 2.5)])
def test_added_silence_leaves_a_copy_intact(heard, before_s, after_s):
    [match] = heard(joined(silence(before_s), SONG, silence(after_s)))
    assert (match.track, match.intact) == (1, True)
    assert match.offset_s == approx(-before_s, abs=0.03)


@pytest.mark.parametrize(("start_s", "end_s"), [(6, 30), (0, 22), (3, 26)])
def test_a_trimmed_copy_says_what_is_missing(heard, start_s, end_s):
    [match] = heard(part(SONG, start_s, end_s))
    assert (match.track, match.intact, match.same_sound) == (1, False, True)
    assert match.offset_s == approx(start_s, abs=0.03)
    assert (match.missing_start_s, match.missing_end_s) == approx((start_s, 30 - end_s), abs=0.6)


def test_a_different_ending_is_noticed(heard):
    [match] = heard(joined(part(SONG, 0, 25), part(OTHER, 25)))
    assert (match.track, match.intact) == (1, False)
    assert (match.extra_end_s, match.missing_end_s) == approx((5, 5), abs=0.7)


def test_a_cut_in_the_middle_is_located(heard):
    [match] = heard(joined(part(SONG, 0, 12), part(SONG, 17)))
    assert (match.track, match.intact) == (1, False)
    assert match.cuts == [approx((12, 5), abs=0.5)]


def test_a_replaced_passage_is_located(heard):
    [match] = heard(joined(part(SONG, 0, 12), part(OTHER, 12, 16), part(SONG, 16)))
    assert (match.track, match.intact, match.cuts) == (1, False, [])
    assert match.differences == [approx((12, 16), abs=0.5)]


@pytest.mark.parametrize("speed", [0.92, 0.96, 1.04, 1.08])
def test_a_change_of_speed_is_measured(heard, speed):
    [match] = heard(at_speed(SONG, speed))
    assert (match.track, match.intact, match.same_speed) == (1, True, False)
    assert (match.speed, match.pitch) == approx((speed, speed), abs=0.002)


@pytest.mark.parametrize("tempo", [0.96, 1.04])
def test_a_change_of_tempo_is_told_from_one_of_speed(heard, tempo):
    [match] = heard(at_tempo(SONG, tempo))
    assert (match.track, match.same_speed) == (1, False)
    assert (match.speed, match.pitch) == approx((tempo, 1), abs=0.004)


@pytest.mark.parametrize("seed", [1, 4, 5, 6])
def test_a_backing_track_is_related_but_not_the_same(heard, seed):
    [match] = heard(music(seed, melody=False))
    assert (match.track, match.same_sound, match.intact) == (seed, False, False)


@pytest.mark.parametrize(
    ("samples", "track"),
    [(music(2), 2), (music(2, melody=False), 20), (music(3), 3), (EDIT, 30)],
    ids=["full mix", "backing", "original", "edit"],
)
def test_of_two_versions_in_the_library_the_right_one_wins(heard, samples, track):
    best, *others = heard(with_noise(samples, 35))
    assert (best.track, best.intact) == (track, True)
    assert not any(other.intact or other.tied for other in others)


def test_a_clip_that_two_versions_share_is_a_tie(heard):
    assert {match.track for match in heard(part(music(3), 1, 9)) if match.tied} == {3, 30}


def test_a_mix_names_each_piece_with_its_place(heard):
    matches = heard(joined(part(SONG, 5, 21), part(music(4), 8, 24)))
    places = {match.track: (match.stretches[0].start_s, match.stretches[-1].end_s) for match in matches}
    assert places == {1: approx((0, 16), abs=0.7), 4: approx((16, 32), abs=0.7)}


@pytest.mark.parametrize("start_s", [0, 5.03, 11.11, 17.5, 23.7])
def test_a_short_clip_is_placed(heard, start_s):
    match, *others = heard(part(SONG, start_s, start_s + 3.5))
    assert (match.track, match.intact, match.same_speed) == (1, False, True)
    # So short a clip can resemble a bar of another piece that has the same chord and instruments.
    assert not any(other.tied or other.same_sound for other in others)
    assert match.offset_s == approx(start_s, abs=0.03)


def test_music_under_noise_as_loud_as_itself_is_named(heard):
    [match] = heard(with_noise(part(SONG, 10, 20), 0))
    assert match.track == 1
    assert match.offset_s == approx(10, abs=0.1)


@pytest.mark.parametrize("seed", range(41, 46))
def test_strangers_match_nothing_even_when_they_repeat_themselves(heard, seed):
    assert heard(music(seed)) == []
    assert heard(looped(seed)) == []


@pytest.mark.parametrize(
    "samples",
    [silence(25), with_noise(SONG, 0) - SONG, np.sin(np.arange(25 * RATE_HZ) / 8) / 2, part(SONG, 5, 6), SONG[:100]],
    ids=["silence", "hiss", "tone", "one second", "less than a frame"],
)
def test_what_is_not_enough_music_matches_nothing(heard, samples):
    assert heard(samples) == []


@pytest.mark.parametrize(
    "samples",
    [
        OTHER,
        part(SONG, 0, 28),
        joined(part(SONG, 0, 27), part(OTHER, 27)),
        joined(part(OTHER, 0, 3), part(SONG, 3)),
        joined(part(SONG, 0, 15), silence(15)),
        music(1, melody=False),
        at_speed(SONG, 1.01),
        part(music(3), 0, 15),
    ],
    ids=["stranger", "shorter", "other ending", "other start", "half silent", "backing", "faster", "short"],
)
def test_probes_give_up_on_doubt(tmp_path, shelf, samples):
    assert probe(write_wav(tmp_path / "a.wav", samples), shelf) is None


def test_a_probed_answer_stands_until_a_rival_joins_the_library(tmp_path, shelf):
    recognition = identify(path := write_wav(tmp_path / "a.wav", SONG), shelf)
    crowded = Shelf(tmp_path, {1: SONG, 2: with_noise(SONG, 30)})
    assert still_stands(recognition, shelf)
    assert not still_stands(recognition, crowded)
    assert probe(path, crowded) is None
