import hashlib
from contextlib import suppress
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark_engine.fingerprint.compression import (
    QUERY_WORDS,
    WEAK_BITS,
    code_lengths,
    compress_reference,
    expand_reference,
)
from sounds import fingerprint, music

CODES = st.sampled_from([QUERY_WORDS, WEAK_BITS])


@given(CODES, st.lists(st.integers(0, 2**32 - 1), max_size=60))
def test_words_come_back_and_half_of_them_do_not_pass_for_all(code, words):
    data = code.compress(np.array(words, np.uint32))
    assert code.expand(data, len(words)).tolist() == words
    if words:
        with pytest.raises(ValueError):
            code.expand(data[: len(data) // 2], len(words))


@given(CODES, st.binary(max_size=60), st.integers(0, 30))
def test_any_bytes_give_the_right_count_or_an_error(code, data, count):
    with suppress(ValueError):
        assert len(code.expand(data, count)) == count


@given(st.lists(st.integers(1, 1000), min_size=2, max_size=6), st.integers(3, 4))
def test_the_lengths_are_the_best_within_the_limit(weights, limit):
    valid = [each for each in product(range(1, limit + 1), repeat=len(weights)) if sum(2.0**-n for n in each) <= 1]
    lengths = tuple(code_lengths(weights, limit))
    assert lengths in valid
    assert np.dot(lengths, weights) == (np.array(valid) @ weights).min()


def test_a_reference_gets_smaller_and_comes_back_only_at_its_own_length():
    words = fingerprint(music(1)).words
    data = compress_reference(words)
    assert len(data) < 0.92 * words.nbytes and (expand_reference(data, len(words)) == words).all()
    with pytest.raises(ValueError):
        expand_reference(data, 10)


def test_the_codes_are_those_of_released_servers():
    words = np.bitwise_xor.accumulate(np.arange(256, dtype=np.uint32))
    data = b"".join(code.compress(words) for code in (QUERY_WORDS, WEAK_BITS))
    assert hashlib.sha256(data).hexdigest()[:16] == "ca44109f13d329f8"
