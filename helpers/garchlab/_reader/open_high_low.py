"""What the numbers themselves say about which column is the close. Every array is oldest first."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

_FEWEST_DAYS = 10


class Bar(NamedTuple):
    """The positions of a day's four prices."""

    open: int
    high: int
    low: int
    close: int


def find_bar(table: np.ndarray) -> Bar | None:
    """Four adjacent columns that are an open, a high, a low and a close, if the numbers prove it.

    The high and low enclose the other two. Of those, the open is the one that starts near where the
    other ended the day before.
    """
    for start in range(table.shape[1] - 3):
        bars = table[:, start : start + 4]
        bars = bars[(bars > 0).all(axis=1)]
        if len(bars) < _FEWEST_DAYS:
            continue
        is_high = (bars == bars.max(axis=1, keepdims=True)).mean(axis=0) >= 0.95
        is_low = (bars == bars.min(axis=1, keepdims=True)).mean(axis=0) >= 0.95
        inner = np.flatnonzero(~is_high & ~is_low)
        if len(inner) != 2 or is_high.sum() != 1 or is_low.sum() != 1:
            continue
        for opens, closes in permutations(inner):
            overnight = np.abs(np.log(bars[1:, opens] / bars[:-1, closes])).mean()
            reverse = np.abs(np.log(bars[1:, closes] / bars[:-1, opens])).mean()
            if overnight < 0.6 * reverse:
                return Bar(*(start + int(at) for at in (opens, is_high.argmax(), is_low.argmax(), closes)))
    return None


def moves_with(other: np.ndarray, close: np.ndarray) -> bool:
    """Whether the other column has nearly the same returns, as an adjusted close has."""
    known = (other > 0) & (close > 0)
    if known.sum() < _FEWEST_DAYS:
        return False
    drift = np.diff(np.log(other[known] / close[known]))
    return bool(np.median(np.abs(drift)) < 0.3 * np.median(np.abs(np.diff(np.log(close[known])))))


def is_rescaled(column: np.ndarray, other: np.ndarray) -> bool:
    """Whether the other is the same price, but for a factor that steps now and then to start or end at one.

    That is how an adjusted close relates to a close.
    """
    known = (column > 0) & (other > 0)
    if known.sum() < _FEWEST_DAYS:
        return False
    gap = np.log(other[known] / column[known])
    steps, usual = np.abs(np.diff(gap)), np.median(np.abs(np.diff(np.log(column[known]))))
    is_stepwise = np.quantile(steps, 0.9) < 0.05 * usual
    # A last trade that strays from the close comes back the next day; a factor stays.
    return bool(is_stepwise) and any(
        abs(g[-1]) < 1e-4 and np.abs(g[:5]).min() > 2e-3 for g in (gap, gap[::-1])
    )


def is_previous(column: np.ndarray, other: np.ndarray) -> bool:
    """Whether a column only repeats what the other held the day before."""
    moved = np.isfinite(other[1:] + other[:-1]) & (other[1:] != other[:-1])
    return bool(moved.sum() >= 4 and (column[1:] == other[:-1])[moved].mean() > 0.9)
