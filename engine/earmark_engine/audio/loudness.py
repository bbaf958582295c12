"""How loud a piece is, by EBU R 128 and the two gates of ITU-R BS.1770."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

LEVELS_IN_ONE_LU = 20  # so that counting the blocks by level costs at most 0.025 LU
SILENCE_LUFS = -70  # the absolute gate
_RELATIVE_GATE = 0.1  # of the mean power, which is 10 LU below it


class Loudness(NamedTuple):
    """It takes no more room for a long piece than for a short one, and those of several pieces can be pooled."""

    blocks_at: dict[int, int]  # how many 400 ms blocks have each level, in LEVELS_IN_ONE_LU; silent ones are left out
    peak: float  # the highest sample, where 1 is full scale

    @property
    def lufs(self) -> float | None:
        """The integrated loudness; None for silence, and for a sound shorter than one block."""
        if not self.blocks_at:
            return None
        counts = {10 ** (level / LEVELS_IN_ONE_LU / 10): count for level, count in self.blocks_at.items()}
        gate = _RELATIVE_GATE * _mean_power(counts)
        return 10 * math.log10(_mean_power({power: count for power, count in counts.items() if power > gate}))


def pooled(pieces: Iterable[Loudness]) -> Loudness:
    """As if they were one piece. A long one counts for more than a short one, so this is no mean of their levels."""
    blocks_at, peak = Counter[int](), 0.0
    for piece in pieces:
        blocks_at.update(piece.blocks_at)
        peak = max(peak, piece.peak)
    return Loudness(dict(blocks_at), peak)


def _mean_power(counts: dict[float, int]) -> float:
    return sum(power * count for power, count in counts.items()) / sum(counts.values())
