"""The thesis's compression: each word XORed with the last, then a static, length-limited Huffman code on bytes."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice

import numpy as np
import zstandard
from bitarray import bitarray, decodetree
from bitarray.util import int2ba

from earmark_engine.arrays import Words

LONGEST_CODE = 16


def code_lengths(weights: Sequence[int], limit: int) -> list[int]:
    """Larmore and Hirschberg's package-merge: the best lengths that are all within the limit."""
    coins: list[tuple[int, tuple[int, ...]]] = sorted((weight, (symbol,)) for symbol, weight in enumerate(weights))
    merged = coins
    for _ in range(limit - 1):
        packages = [(one[0] + two[0], one[1] + two[1]) for one, two in zip(merged[::2], merged[1::2], strict=False)]
        merged = sorted(coins + packages)
    lengths = [0] * len(weights)
    for _, symbols in merged[: 2 * len(weights) - 2]:
        for symbol in symbols:
            lengths[symbol] += 1
    return lengths


def changes_of(words: Words) -> bytes:
    """The bytes that are coded: all words but the first."""
    return (words[1:] ^ words[:-1]).astype("<u4").tobytes()


class Code:
    """`weights[n]` is how common each byte with n set bits is."""

    def __init__(self, *weights: int) -> None:
        self._weights = weights

    def compress(self, words: Words) -> bytes:
        bits = bitarray(endian="big")
        bits.encode(self._codes, changes_of(words))
        return words[:1].astype("<u4").tobytes() + bits.tobytes()

    def expand(self, data: bytes, count: int) -> Words:
        """Raises ValueError unless the data holds that many words."""
        bits = bitarray(buffer=data[4:], endian="big")
        raw = data[:4] + bytes(islice(bits.decode(self._tree), max(0, 4 * count - 4)))
        if len(raw) != 4 * count:
            raise ValueError("the fingerprint is cut short")
        return np.bitwise_xor.accumulate(np.frombuffer(raw, "<u4"), dtype=np.uint32)

    @cached_property
    def _codes(self) -> dict[int, bitarray]:
        """Canonical: in order of length, then of value."""
        lengths = code_lengths([self._weights[byte.bit_count()] for byte in range(256)], LONGEST_CODE)
        codes, code, last = {}, 0, 0
        for length, byte in sorted(zip(lengths, range(256), strict=True)):
            code <<= length - last
            codes[byte] = int2ba(code, length, "big")
            code, last = code + 1, length
        return codes

    @cached_property
    def _tree(self) -> decodetree:
        return decodetree(self._codes)


# Counted on real music by tests/benchmarks/compression.py. The server's protocol depends on them.
QUERY_WORDS = Code(640963, 30871, 2712, 417, 116, 52, 38, 72, 146)
WEAK_BITS = Code(521552, 38726, 4374, 633, 124, 31, 10, 3, 2)


def compress_reference(words: Words) -> bytes:
    """Sub-sampled words change more, and differently from piece to piece, so Zstandard beats a static code on them."""
    return zstandard.compress(words[:1].astype("<u4").tobytes() + changes_of(words))


def expand_reference(data: bytes, count: int) -> Words:
    """Raises ValueError unless the data holds exactly that many words."""
    try:
        if zstandard.frame_content_size(data) != 4 * count:
            raise ValueError("the fingerprint has the wrong length")
        return np.bitwise_xor.accumulate(np.frombuffer(zstandard.decompress(data), "<u4"), dtype=np.uint32)
    except zstandard.ZstdError as error:
        raise ValueError(error) from error
