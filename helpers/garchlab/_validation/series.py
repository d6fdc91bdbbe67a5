"""Checks on a series of numbers: prices, returns, residuals, or hits."""

import inspect

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from garchlab._validation.arguments import check_count
from garchlab._validation.messages import describe_label, warn

# In percent. The median day of the VIX, the wildest series shipped, stays under this in every year.
_LARGEST_TYPICAL_MOVE = 7
_FEWEST_TO_TEST = 10


def as_series(values: object, name: str, at_least: int = 1) -> pd.Series:
    """One column of finite numbers, oldest first, with no date twice."""
    if isinstance(values, pd.DataFrame):
        if values.shape[1] != 1:
            raise ValueError(
                f"{name} is a table with {values.shape[1]} columns. Pick one, as in table[column name]."
            )
        values = values.iloc[:, 0]
    elif isinstance(values, np.ndarray) and values.shape[1:] == (1,):
        values = values[:, 0]
    if np.ndim(values) != 1:  # type: ignore[arg-type]
        raise ValueError(
            f"{name} must be a Series with one number a day; got {type(values).__name__}.{_way_to_series(values)}"
        )
    try:
        series = pd.Series(values).astype(float)
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} holds something other than numbers. Read files with gl.read_prices."
        ) from None
    if len(series) < at_least:
        raise ValueError(
            f"{name} has {len(series)} values, and this needs at least {at_least}. Take a longer period."
        )
    _check_finite(series, name)
    _check_order(series.index, name)
    return series


def _way_to_series(values: object) -> str:
    if inspect.ismethod(values):
        return f" Call it, with brackets: .{values.__name__}()."
    if isinstance(values, str):
        return " For a shipped series use gl.load(name), and for a file gl.read_prices(path)."
    if hasattr(values, "table") and hasattr(values, "es"):
        return " From a roll, take .var(level), .es(level) or .returns."
    if hasattr(values, "std_resid"):
        return " From a fit, take .returns, .resid or .std_resid."
    return ""


def _check_finite(series: pd.Series, name: str) -> None:
    bad = series[~np.isfinite(series.to_numpy())]
    if bad.empty:
        return
    first = describe_label(bad.index[0])
    if np.isnan(bad.iloc[0]):
        raise ValueError(f"{name} has a missing value (NaN) at {first}. Leave such days out with .dropna().")
    raise ValueError(f"{name} is infinite at {first}. Look for a price of zero there, and leave it out.")


def _check_order(index: pd.Index, name: str) -> None:
    # Sorted as text, 01/02/2019 comes before 02/01/2015, and the jumbled series would pass the test below.
    if index.inferred_type == "string":
        unsortable = index.str.contains(r"\d\D+\d") & ~index.str.match(r"\d{4}(?:\D\d\d){1,2}(?:$|[ T])")
        if unsortable.any():
            raise ValueError(
                f"The dates of {name} are text, such as {index[unsortable][0]!r}, so their order is unknown. "
                "Read the file with gl.read_prices, or convert the index with pd.to_datetime."
            )
    if index.has_duplicates:
        twice = describe_label(index[index.duplicated()][0])
        raise ValueError(f"{name} has {twice} twice. Keep one value a day.")
    if not index.is_monotonic_increasing:
        raise ValueError(
            f"The dates of {name} are out of order. Put the prices oldest first with .sort_index(), "
            "before taking returns."
        )


def as_prices(values: object, name: str) -> pd.Series:
    prices = as_series(values, name, at_least=2)
    impossible = prices[prices <= 0]
    if len(impossible):
        advice = (
            "These look like returns already: pass the prices."
            if len(impossible) > len(prices) / 10
            else "A log return needs positive prices: leave such days out with prices[prices > 0]."
        )
        raise ValueError(
            f"The price at {describe_label(impossible.index[0])} is {impossible.iloc[0]:g}. {advice}"
        )
    return prices


def as_returns(values: object, at_least: int = 1, *, warn_of_fractions: bool = True) -> pd.Series:
    """Returns that vary, with a warning if they look like prices or like fractions."""
    returns = as_series(values, "returns", at_least)
    numbers = returns.to_numpy()
    if len(numbers) > 1 and np.ptp(numbers) <= 1e-12 * np.abs(numbers).max():
        raise ValueError("The returns are all the same, so there is nothing to model. Check the prices.")
    if len(numbers) >= 20 and look_like_prices(numbers):
        warn("These look like prices, since none is negative. Pass gl.log_returns(prices) instead.")
    elif warn_of_fractions and len(numbers) >= 20 and _look_like_fractions(numbers):
        warn("These returns look like fractions. Cash figures assume percent: multiply the returns by 100.")
    elif len(numbers) >= 250 and np.median(np.abs(numbers)) > _LARGEST_TYPICAL_MOVE:
        warn(
            f"These returns move by {np.median(np.abs(numbers)):,.0f}% on a typical day. If they are price "
            "changes, or were multiplied by 100 twice, pass gl.log_returns(prices) instead."
        )
    return returns


def look_like_prices(values: np.ndarray) -> bool:
    """No value is negative, and not because nearly all are 0. Squared returns count too."""
    return bool(values.min() >= 0 and (values > 0).mean() > 0.25)


def _look_like_fractions(returns: np.ndarray) -> bool:
    # In percent a calm currency moves by 0.1 a day or more; as a fraction a wild stock stays under 0.07.
    return bool(returns.std() < 0.07)


def as_varying(values: object, name: str, at_least: int = _FEWEST_TO_TEST) -> pd.Series:
    """A series that is not constant. It may be all positive, as squares and prices are."""
    if hasattr(values, "resid") and hasattr(values, "summary"):
        raise ValueError("This takes a series, not a whole fit. Pass fit.resid or fit.std_resid.")
    series = as_series(values, name, at_least)
    if np.ptp(series.to_numpy()) <= 1e-12 * series.abs().max():
        raise ValueError(
            f"Every value of {name} is the same, so there is nothing to measure. Check the data."
        )
    return series


def as_shocks(values: object, name: str) -> pd.Series:
    shocks = as_varying(values, name)
    if len(shocks) >= 20 and (shocks >= 0).all():
        warn(
            "These look like prices or squares, since none is negative. "
            "Pass a model's residuals, or the returns less their mean: the test squares them itself."
        )
    return shocks


def as_hits(hits: ArrayLike) -> np.ndarray:
    if np.ndim(hits) == 0:
        raise ValueError(
            f"This test needs the hit sequence, one True or False a day, such as returns < -var; got {hits!r}."
        )
    # Power studies call the tests thousands of times, so plain boolean arrays skip pandas.
    if isinstance(hits, np.ndarray) and hits.dtype == bool and hits.ndim == 1 and len(hits) >= 2:
        return hits
    values: pd.Series = as_series(hits, "hits", at_least=2)
    if not values.isin([0, 1]).all():
        raise ValueError(
            "hits must hold only True and False, or 1 and 0, as returns < -var does. "
            "To test returns against a VaR, call gl.backtest(returns, var)."
        )
    return values.to_numpy(dtype=bool)


def count_hits(hits: ArrayLike, days: int | None) -> tuple[int, int]:
    """The numbers of exceedances and of days, from a hit sequence or as given."""
    if np.ndim(hits) > 0:
        sequence = as_hits(hits)
        if days is not None and days != len(sequence):
            raise ValueError(f"hits covers {len(sequence)} days, not days={days!r}. Leave days out.")
        return int(sequence.sum()), len(sequence)
    count = check_count(hits, "The number of exceedances", at_least=0)
    if days is None:
        raise ValueError(f"{count} exceedances in how many days? Add that number, as in days=250.")
    if count > check_count(days, "days"):
        raise ValueError(f"{count} exceedances cannot happen in {days} days. Are the two numbers swapped?")
    return count, int(days)
