"""Libraries of any size, filled with fingerprints that have the statistics of real ones."""

import numpy as np

from earmark.model.reference import Reference
from earmark.store.database import transaction
from earmark_engine.fingerprint.bands import FRAME_S
from earmark_engine.fingerprint.bits import Fingerprint, trace_of, unpack
from earmark_engine.fingerprint.schemes import DEFAULT_SCHEME
from earmark_engine.search.recording import spectra_of

FRAMES = round(240 / FRAME_S)
_PIECE = 323  # frames: 15 s


class Filler:
    """Each piece takes its low bands from one moment of real music and its high bands from another.

    The music runs backwards, which keeps its statistics: forwards, it would truly match tracks that share its loops.
    """

    def __init__(self, paths):
        self._rng = np.random.default_rng(0)
        pool = []
        for path in paths:
            power = list(spectra_of(path))
            pool += [trace_of(power, DEFAULT_SCHEME, pitch).words[::4] for pitch in (0.92, 0.96, 1, 1.04, 1.08)]
        self.real = np.concatenate([words[words != 0] for words in pool])[::-1].copy()

    def words(self):
        starts = self._rng.integers(0, len(self.real) - _PIECE, (2, -(-FRAMES // _PIECE), 1))
        low, high = self.real[(starts + np.arange(_PIECE)).reshape(2, -1)[:, :FRAMES]]
        mask = np.uint32((1 << int(self._rng.integers(10, 23))) - 1)
        return high & mask | low & ~mask

    def fill(self, workspace, count):
        """Through the product's own store, a thousand at a time."""
        references = workspace.references
        while (have := references.count()) < count:
            with transaction(references.db):
                for number in range(have, min(count, have + 1000)):
                    tags = {"title": [f"Filler {number}"], "artist": ["Nobody"], "album": [f"Volume {number // 12}"]}
                    fingerprint = Fingerprint.of(self.words(), np.full(FRAMES, 95, np.uint8))
                    references.add(Reference(0, tags, 240.0, origin="filler"), fingerprint, DEFAULT_SCHEME)
            workspace.indexer.update()


def statistics(words):
    """The largest bias of a bit, and the shares of bits that equal their neighbours in time and in frequency."""
    bits = unpack(words)
    shares = np.abs(bits.mean(axis=0) - 0.5).max(), (bits[1:] == bits[:-1]).mean(), (bits[:, 1:] == bits[:, :-1]).mean()
    return [f"{share:.3f}" for share in shares]
