"""Whether agreement between two fingerprints could be chance: the thesis's false-positive model, extended."""

from math import sqrt
from statistics import NormalDist

import numpy as np

from earmark_engine.arrays import Floats, Words
from earmark_engine.fingerprint.bits import SILENT, unpack
from earmark_engine.fingerprint.schemes import Scheme

_FALSE_MATCHES_PER_QUERY = 1e-4
_CLOSE_TO_DISTANT = (0.12, 0.34)  # bit error rates
_TRIALS_PER_FRAME = 100  # distinct phases, speeds and excerpts that a search may try against each reference frame


def signs(words: Words) -> Floats:
    """(words, bits) as ±1, and 0 for silence."""
    result: Floats = (unpack(words) * np.float32(2) - 1) * (words != SILENT)[:, None]
    return result


def standard_score(ours: Words, theirs: Words) -> float:
    """How many standard deviations the agreement of two aligned blocks lies above that of unrelated ones.

    The thesis widens the binomial spread by one fixed factor for the correlation between neighbouring words.
    Here the factor is this pair's own: the product of their autocorrelations, summed over every lag in time and
    band, which is the product of their power spectra. So a clip that repeats itself counts for less.
    """
    first, second = signs(ours), signs(theirs)
    spectra = np.abs(np.fft.fft2(np.stack([first, second]), norm="ortho")) ** 2
    variance = float((spectra[0] * spectra[1]).sum())
    return float((first * second).sum()) / sqrt(max(variance, 1.0))


def required_score(scheme: Scheme, library_frames: int, error_rate: float) -> float:
    """The score that chance reaches too rarely to matter, given how many comparisons the library invites.

    Pieces that share instruments and chords agree more than chance would, though never closely. So the
    scheme's allowance for them applies in full only to a match with many errors.
    """
    trials = max(library_frames, 100_000) * _TRIALS_PER_FRAME
    allowance = np.interp(error_rate, _CLOSE_TO_DISTANT, (1, scheme.tail_factor))
    return -NormalDist().inv_cdf(_FALSE_MATCHES_PER_QUERY / trials) * float(allowance)
