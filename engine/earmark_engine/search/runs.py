"""Cutting a noisy sequence into the stretches where something holds."""

import numpy as np

from earmark_engine.arrays import Floats


def runs(gains: Floats, penalty: float) -> list[tuple[int, int]]:
    """Half-open ranges whose gains add up to more than `penalty`; a dip that loses more than that ends one."""
    found = []
    total = peak = 0.0
    start = end = 0
    for index, gain in enumerate(gains.tolist()):
        total += gain
        if total > peak:
            peak, end = total, index + 1
        elif total <= 0 or total < peak - penalty:
            if peak > penalty:
                found.append((start, end))
            total = peak = 0.0
            start = index + 1
    return [*found, (start, end)] if peak > penalty else found


def moving_mean(values: Floats, width: int) -> Floats:
    """Along the last axis, over fewer values near the ends."""
    count = values.shape[-1]
    sums = np.zeros((*values.shape[:-1], count + 1))
    np.cumsum(values, axis=-1, out=sums[..., 1:])
    low, high = np.maximum(np.arange(count) - width // 2, 0), np.minimum(np.arange(count) + width // 2 + 1, count)
    means: Floats = (sums[..., high] - sums[..., low]) / (high - low)
    return means
