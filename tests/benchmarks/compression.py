"""The thesis's code beside standard compressors: `python tests/benchmarks/compression.py FOLDER…`."""

import lzma
import math
import sys
import zlib
from pathlib import Path

import numpy as np
import zstandard
from degradations import music_in, opening, spectra
from tables import print_table

from earmark_engine.fingerprint.bits import differences, pack, weakest
from earmark_engine.fingerprint.compression import QUERY_WORDS, WEAK_BITS, Code, changes_of
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME

REFERENCE_WORDS = Code(222825, 29647, 7241, 2680, 1342, 904, 895, 1572, 4954)  # the rival that packs do not use
STANDARD = {
    "zlib": lambda data: zlib.compress(data, 9),
    "zstd": zstandard.compress,
    "xz": lzma.compress,
}


def sizes(pieces, code):
    """Raw, coded, and through each standard compressor after the same XOR."""
    others = [sum(4 + len(compress(changes_of(piece))) for piece in pieces) for compress in STANDARD.values()]
    return np.array(
        [sum(piece.nbytes for piece in pieces), sum(len(code.compress(piece)) for piece in pieces), *others]
    )


def weights(pieces):
    counts = np.bincount(np.bitwise_count(np.frombuffer(b"".join(map(changes_of, pieces)), np.uint8)), minlength=9)
    return [max(1, round(1e6 * count / counts.sum() / math.comb(8, ones))) for ones, count in enumerate(counts)]


def main():
    words, weak, references = [], [], []
    for path in music_in(map(Path, sys.argv[1:])):
        if len(power := spectra(opening(path, 240))) > 600:
            values = differences(power, DEFAULT_SCHEME)
            references.append(pack(values > 0)[::4])
            blocks = [values[start : start + 256] for start in range(0, len(values) - 256, 1024)]
            words += [pack(block > 0) for block in blocks]
            weak += [weakest(np.abs(block), 8) for block in blocks]
    kinds = {
        "Query words": (words, QUERY_WORDS),
        "Weak bits": (weak, WEAK_BITS),
        "References": (references, REFERENCE_WORDS),
    }
    totals = {name: sizes(*kind) for name, kind in kinds.items()}
    totals["Whole query"] = totals["Query words"] + totals["Weak bits"]
    rows = [[name, *(f"{total[0] / each:.3f}" for each in total[1:])] for name, total in totals.items()]
    print_table(f"Ratios, on {len(references)} tracks", ["", "Huffman", *STANDARD], rows)
    print(f"\nA query of 256 words with 8 weak bits: {totals['Whole query'][1] / len(words):.0f} bytes")
    for name, (pieces, _) in kinds.items():
        print(f"{name}, counted here: {weights(pieces)}")


if __name__ == "__main__":
    main()
