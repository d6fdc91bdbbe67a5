"""Empirical VaR and ES for thousands of windows at once.

Sorting the windows is the slow part. Only their worst outcomes are kept, and any level is read off those.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from garchlab._refitting.kernel.memory_layout import Floats, Integers

# How many numbers are sorted at a time: enough for speed, and few enough to stay in the processor's cache.
BLOCK = 250_000


@dataclass(frozen=True)
class Tails:
    """A row a window: its largest losses in falling order, and its length."""

    losses: Floats
    lengths: Integers

    def var(self, level: float, unbiased: bool = False) -> Floats:
        """What np.quantile(losses, level) gives for each window, with its method "weibull" if unbiased."""
        position = (self.lengths + 1) * level - 1 if unbiased else (self.lengths - 1) * level
        position = np.clip(position, 0, self.lengths - 1)
        whole = np.floor(position).astype(np.int64)
        rows, rank = np.arange(len(whole)), self.lengths - 1 - whole
        below, above = self.losses[rows, rank], self.losses[rows, np.maximum(rank - 1, 0)]
        return below + (position - whole) * (above - below)

    def worst(self, level: float) -> tuple[Floats, Floats]:
        """The losses of the worst share 1 − level, and weights that add up to 1. The last may be a part of a day."""
        days = self.lengths[:, None] * (1 - level)
        depth = min(math.ceil(days.max()), self.losses.shape[1])
        weights = np.clip(days - np.arange(depth), 0, 1) / days
        return np.where(weights > 0, self.losses[:, :depth], 0.0), weights


def worst_outcomes(gains: Callable[[slice], Floats], lengths: Integers, share: float) -> Tails:
    """The worst `share` of each window. `gains(rows)` gives a new array of those windows, padded with NaN."""
    width = int(lengths.max())
    depth = min(math.ceil(share * width) + 2, width)
    losses = np.empty((len(lengths), depth))
    step = max(BLOCK // width, 1)
    for first in range(0, len(lengths), step):
        rows = slice(first, first + step)
        block = gains(rows)
        block.sort(axis=1)
        losses[rows] = -block[:, :depth]
    return Tails(losses, lengths)
