"""Checks that the returns given for a static forecast follow the fit's sample, unseen and in its units."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from garchlab._validation.messages import describe_label, warn
from garchlab._validation.series import as_series, look_like_prices


def as_later_returns(later_returns: object, sample: pd.Series) -> pd.Series:
    later = as_series(later_returns, "later_returns")
    if isinstance(later_returns, pd.Series | pd.DataFrame):
        _check_follows(sample.index, later.index)
    else:
        _check_unseen(sample.to_numpy(), later.to_numpy())
        later.index = pd.RangeIndex(len(sample), len(sample) + len(later))
    _check_same_units(sample, later)
    return later


def _check_follows(sample: pd.Index, later: pd.Index) -> None:
    last, first = sample[-1], later[0]
    fix = "Pass returns[returns.index > fit.returns.index[-1]]."
    try:
        overlaps = first <= last
    except TypeError:
        raise ValueError(f"later_returns is not dated in the same way as the fit's returns. {fix}") from None
    ends = f"The fit's sample ends at {describe_label(last)}, and later_returns starts at {describe_label(first)}"
    if overlaps:
        raise ValueError(f"{ends}. A forecast must be for days that the fit has not seen. {fix}")
    gap = f"{ends}. Each forecast needs the day before it, so leave no trading days out. {fix}"
    if isinstance(sample, pd.DatetimeIndex):
        # Without the market's calendar, a short gap cannot be told from a holiday.
        longest = sample.diff().max()
        if first - last > max(1.5 * longest, pd.Timedelta(days=14)):
            raise ValueError(gap)
        if first - last > max(longest, pd.Timedelta(days=5)):
            warn(gap)
    elif pd.api.types.is_integer_dtype(sample) and first - last > np.diff(sample).max():
        raise ValueError(gap)


def _check_unseen(sample: np.ndarray, later: np.ndarray) -> None:
    """Without dates, an overlap shows only as the sample's last days turning up again."""
    end = sample[-10:]
    if len(later) < len(end) or len(np.unique(end)) < len(end) / 2:
        return
    found = np.flatnonzero((sliding_window_view(later, len(end)) == end).all(axis=1))
    if len(found):
        seen = found[0] + len(end)
        raise ValueError(
            f"later_returns overlaps the fit's sample, which ends with its value number {seen}. A forecast "
            f"must be for days that the fit has not seen. Pass later_returns[{seen}:]."
        )


def _check_same_units(sample: pd.Series, later: pd.Series) -> None:
    ratio = later.abs().mean() / sample.abs().mean()
    if len(later) >= 20 and look_like_prices(later.to_numpy()):
        warn("later_returns look like prices, since none is negative. Pass their log returns instead.")
    elif len(later) >= 5 and not 1 / 20 < ratio < 20:
        warn(
            f"later_returns are {ratio:.2g} times the size of the fit's returns. Check that both are log "
            "returns in percent, and not prices or fractions."
        )
