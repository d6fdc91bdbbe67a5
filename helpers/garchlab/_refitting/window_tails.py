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
    """A row a window: its largest losses in falling order, its length, and the ties that were cut off."""

    losses: Floats
    lengths: Integers
    cut_ties: Integers

    def var(self, level: float) -> Floats:
        """What np.quantile(losses, level) gives for each window."""
        position = (self.lengths - 1) * level
        whole = np.floor(position).astype(np.int64)
        rows, rank = np.arange(len(whole)), self.lengths - 1 - whole
        below, above = self.losses[rows, rank], self.losses[rows, np.maximum(rank - 1, 0)]
        return below + (position - whole) * (above - below)

    def es(self, level: float) -> Floats:
        """The mean of the losses that reach the VaR."""
        var = self.var(level)
        excess = self.losses - var[:, None]
        reached = excess >= 0
        count = reached.sum(axis=1) + reached[:, -1] * self.cut_ties
        return var + excess.sum(axis=1, where=reached) / np.maximum(count, 1)


def worst_outcomes(gains: Callable[[slice], Floats], lengths: Integers, share: float) -> Tails:
    """The worst `share` of each window. `gains(rows)` gives a new array of those windows, padded with NaN."""
    width = int(lengths.max())
    depth = min(math.ceil(share * width) + 2, width)
    losses, cut_ties = np.empty((len(lengths), depth)), np.empty(len(lengths), dtype=np.int64)
    step = max(BLOCK // width, 1)
    for first in range(0, len(lengths), step):
        rows = slice(first, first + step)
        block = gains(rows)
        block.sort(axis=1)
        losses[rows] = -block[:, :depth]
        cut_ties[rows] = np.count_nonzero(block[:, depth:] == block[:, [depth - 1]], axis=1)
    return Tails(losses, lengths, cut_ties)
