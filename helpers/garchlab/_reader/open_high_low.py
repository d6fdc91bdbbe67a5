"""What the numbers themselves say about which column is the close. Every array is oldest first."""

from itertools import permutations

import numpy as np

_FEWEST_DAYS = 10


def find_close(table: np.ndarray) -> int | None:
    """The close among four adjacent columns of open, high, low and close, if the numbers prove it.

    The high and low enclose the other two. Of those, the open is the one that starts near where the
    other ended the day before.
    """
    for start in range(table.shape[1] - 3):
        days = table[(table[:, start : start + 4] > 0).all(axis=1)]
        bars = days[:, start : start + 4]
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
            others = np.delete(days, range(start, start + 4), axis=1).T
            if overnight < 0.6 * reverse:
                # A fifth price could be the adjusted close, which would be the better choice.
                is_alone = not any(_moves_with(other, bars[:, closes]) for other in others)
                return start + int(closes) if is_alone else None
    return None


def _moves_with(other: np.ndarray, close: np.ndarray) -> bool:
    known = other > 0
    if known.sum() < _FEWEST_DAYS:
        return False
    drift = np.diff(np.log(other[known] / close[known]))
    return bool(np.median(np.abs(drift)) < 0.3 * np.median(np.abs(np.diff(np.log(close)))))


def is_rescaled(column: np.ndarray, other: np.ndarray) -> bool:
    """Whether the other is the same price, but for a factor that steps now and then to end at one.

    That is how an adjusted close relates to a close.
    """
    known = (column > 0) & (other > 0)
    if known.sum() < _FEWEST_DAYS:
        return False
    gap = np.log(other[known] / column[known])
    steps, usual = np.abs(np.diff(gap)), np.median(np.abs(np.diff(np.log(column[known]))))
    is_stepwise = np.quantile(steps, 0.9) < 0.05 * usual
    # A last trade that strays from the close comes back the next day; a factor stays.
    return bool(is_stepwise and abs(gap[-1]) < 1e-4 and np.abs(gap[:5]).min() > 2e-3)


def is_previous(column: np.ndarray, other: np.ndarray) -> bool:
    """Whether a column only repeats what the other held the day before."""
    moved = np.isfinite(other[1:] + other[:-1]) & (other[1:] != other[:-1])
    return bool(moved.sum() >= 4 and (column[1:] == other[:-1])[moved].mean() > 0.9)
