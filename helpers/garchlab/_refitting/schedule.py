"""Which days are forecast, which windows are fitted for them, and which windows are beyond fitting."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from numbers import Number

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from garchlab._estimation.faulty_samples import JUMP_SHARE, shares
from garchlab._estimation.specification import Specification, fewest_days
from garchlab._refitting.kernel.memory_layout import Floats, Integers
from garchlab._validation.arguments import check_count
from garchlab._validation.messages import describe_label

# A window is mostly flat beyond this share of its days.
FLAT_SHARE = 0.5


@dataclass(frozen=True)
class Schedule:
    """Positions in the returns. The window for a day ends the day before."""

    days: Integers
    window: int
    refit_every: int
    expanding: bool

    @property
    def refits(self) -> Integers:
        """The days whose windows are fitted."""
        return self.days[:: self.refit_every].copy()

    def firsts(self, days: Integers) -> Integers:
        """Where each day's window begins."""
        return np.full_like(days, self.days[0] - self.window) if self.expanding else days - self.window


def check_window(window: object, model: Specification) -> int:
    days, fewest = check_count(window, "window"), fewest_days(model)
    if days < fewest:
        raise ValueError(f"window={days} is too short to fit {model}. Take {fewest} days or more.")
    return days


def days_to_forecast(index: pd.Index, window: int, start: object) -> Integers:
    """The positions from `start` on, or from the end of the first window."""
    if window >= len(index):
        raise ValueError(
            f"window={window} leaves no day to forecast, since there are only {len(index)} returns. "
            "Take a shorter window or a longer period."
        )
    first = window if start is None else _position(index, start)
    if first >= len(index):
        raise ValueError(f"start={start!r} is after the last return, at {describe_label(index[-1])}.")
    if first < window:
        raise ValueError(
            f"Only {first} returns come before {describe_label(index[first])}, and window={window} needs "
            f"more. Start at {describe_label(index[window])} or later, or take a shorter window."
        )
    return np.arange(first, len(index), dtype=np.int64)


def _position(index: pd.Index, start: object) -> int:
    if not isinstance(index, pd.DatetimeIndex):
        if isinstance(start, Hashable) and start in index:
            return int(index.slice_locs(start)[0])
        raise ValueError(f"These returns have no dates, so start must be in returns.index; got {start!r}.")
    if isinstance(start, Number):
        raise ValueError(
            f'start must be a date in quotes, such as "2008" or "2008-01-01". For a position, pass '
            f"returns.index[{start}]."
        )
    with suppress(TypeError, ValueError):
        date = pd.Timestamp(start)
        if date is not pd.NaT:
            return int(index.searchsorted(date if date.tz else date.tz_localize(index.tz)))
    raise ValueError(f'start must be a date, such as "2008-01-01"; got {start!r}.')


def fittable(returns: Floats, firsts: Integers, ends: Integers) -> NDArray[np.bool_]:
    """False for each window returns[first:end] that is mostly flat or mostly one jump.

    An optimizer would report an answer for these too, but it would describe the fault in the data.
    """
    repeats = np.isclose(returns, np.append(np.nan, returns[:-1]), rtol=1e-9, atol=0)
    flat = shares(repeats | (returns == 0), firsts, ends) > FLAT_SHARE

    # reduceat takes each window by itself, where a running sum would be spoilt by a huge jump long past.
    squares, edges = returns**2, np.column_stack([firsts, ends]).ravel()
    largest, total = (reduce.reduceat(squares, edges)[::2] for reduce in (np.maximum, np.add))
    return ~flat & (largest < JUMP_SHARE * total)
