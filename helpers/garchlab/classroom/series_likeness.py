"""Tell whether two price series are the same asset, from their returns.

A correlation will not do. Two stock indices can correlate at 0.95, and one exchange rate, taken at two
times of day, at 0.6. What sets a copy apart is that its differences from the original are either tiny or
do not add up: an early close is made good the next day, while two assets drift apart.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

FEWEST_DAYS = 60
_FEWEST_DAYS_FOR_DRIFT = 250
_LONG_HORIZON = 60
_SHIFTS = (0, -1, 1)
# Where copies and other assets fall against these limits: benchmarks/likeness.py.
_DAILY_GAP = 0.10
_LONG_GAP = 0.30
_GROWTH = 1.8


@dataclass(frozen=True)
class Likeness:
    """`days` is the number of returns that could be compared."""

    same: bool
    days: int
    inverted: bool = False


def compare_series(prices: pd.Series, other: pd.Series) -> Likeness:
    """Compare two series on the dates that they share, also upside down and with dates one day out."""
    most_days = 0
    for shift in _SHIFTS:
        logs = np.log(pd.concat([prices.shift(shift), other], axis=1, join="inner").dropna().to_numpy())
        # A holiday that both fill with the last price would be an agreement about nothing.
        logs = logs[np.diff(logs, axis=0, prepend=np.nan).any(axis=1)]
        days = max(len(logs) - 1, 0)
        most_days = max(most_days, days)
        for sign in (1, -1):
            if days >= FEWEST_DAYS and _are_same(logs[:, 0], sign * logs[:, 1]):
                return Likeness(True, days, inverted=sign < 0)
    return Likeness(False, most_days)


def _are_same(first: np.ndarray, second: np.ndarray) -> bool:
    daily_gap, daily_move = _gap_and_move(first, second, 1)
    if daily_gap < _DAILY_GAP * daily_move:
        return True
    if len(first) <= _FEWEST_DAYS_FOR_DRIFT:
        return False
    # Between two assets the gap grows with the square root of the horizon, here to 7.7 times the daily one.
    long_gap, long_move = _gap_and_move(first, second, _LONG_HORIZON)
    return long_gap < _LONG_GAP * long_move and long_gap < _GROWTH * daily_gap


def _gap_and_move(first: np.ndarray, second: np.ndarray, horizon: int) -> tuple[float, float]:
    """The typical difference between the two returns over `horizon` days, and their typical size.

    Medians ignore the few days on which only one provider adjusts for a split or a dividend.
    """
    a, b = first[horizon:] - first[:-horizon], second[horizon:] - second[:-horizon]
    gaps = a - b
    return float(np.median(np.abs(gaps - np.median(gaps)))), float(np.median(np.abs(a) + np.abs(b)) / 2)
