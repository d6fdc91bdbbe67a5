"""Putting each day's loss beside the forecast for that day, and catching the usual slips."""

import math
from numbers import Real
from statistics import NormalDist

import numpy as np
import pandas as pd

from garchlab._validation.arguments import check_position
from garchlab._validation.cash import check_options
from garchlab._validation.messages import describe_label, warn
from garchlab._validation.series import as_returns, as_series, look_like_prices

# Percent and fractions differ by 100; the worst honest forecast is out by a factor of 5 or so.
_SUSPECT_FACTOR = 20
# Near the median, a positive mean makes a VaR negative by right.
_LOWEST_LEVEL_WITH_A_SIGN = 0.6


def align_losses(
    returns: object, level: float, position: float | None, exact: bool, **forecasts: object
) -> pd.DataFrame:
    """Column loss and a column for each forecast, in the forecasts' unit, on the days that all share."""
    series = as_series(returns, "returns", at_least=2)
    labelled = _has_labels(returns)
    check_options(None, exact)
    table = pd.DataFrame({"loss": -(100 * np.expm1(series / 100) if exact else series) * _exposure(position)})
    for name, given in forecasts.items():
        table = _join(table, given, name, by_label=labelled and _has_labels(given))
        if series.min() > 0 and 0.25 < (table[name] < 0).mean() < 0.75:
            raise ValueError(
                f"returns is always positive and {name} often negative, so they seem to be swapped. "
                "Pass the returns first."
            )
        if level >= _LOWEST_LEVEL_WITH_A_SIGN:
            _check_sign(table[name], name)
    if series.min() < series.max():
        as_returns(series, warn_of_fractions=False)
    # Returns with no fall among them have just been taken for prices, and one warning is enough.
    if level >= _LOWEST_LEVEL_WITH_A_SIGN and not look_like_prices(series.to_numpy()):
        for name in forecasts:
            _check_unit(table["loss"], table[name], name, level, position)
    for name, given in forecasts.items():
        _check_purpose(given, name, level, position, exact)
    return table


def _check_purpose(given: object, name: str, level: float, position: float | None, exact: bool) -> None:
    """A roll's VaR and ES remember what they were computed for."""
    # A column inherits its table's attrs, which may be another column's. The name shows whose they are.
    if (
        not isinstance(given, pd.Series)
        or "measure" not in given.attrs
        or given.name != given.attrs["measure"]
    ):
        return
    made = given.attrs
    if made["measure"].lower() != name:
        warn(f"{name} came from a roll's .{made['measure'].lower()}(). Pass its .{name}() instead.")
    elif not math.isclose(made["level"], level):
        warn(
            f"{name} was computed at level={made['level']:g}, but is tested at level={level:g}. "
            "Give both calls the same level."
        )
    elif made["side"] * _exposure(position) < 0:
        sides = ("long", "short") if made["side"] > 0 else ("short", "long")
        warn(
            f"{name} was computed for a {sides[0]} position, but is tested on a {sides[1]} one. "
            "Give both calls the same position."
        )
    elif made.get("exact", False) != exact:
        warn(
            f"{name} was computed with exact={not exact}, but is tested with exact={exact}. Give both calls the same."
        )


def _has_labels(values: object) -> bool:
    return isinstance(values, pd.Series | pd.DataFrame)


def _exposure(position: float | None) -> float:
    side, size = check_position(position)
    if not size:
        raise ValueError(
            "position must be a cash amount other than 0, negative if short. "
            "For a short position with its VaR in percent, pass position=-100."
        )
    return side * size


def _join(table: pd.DataFrame, given: object, name: str, by_label: bool) -> pd.DataFrame:
    if isinstance(given, Real):
        given = np.full(len(table), float(given))
    forecast = as_series(given, name)
    if by_label:
        days = _shared_days(table.index, forecast.index, name)
        return table.loc[days].assign(**{name: forecast.loc[days].to_numpy()})
    _check_lengths(table["loss"], forecast, name)
    return table.assign(**{name: forecast.to_numpy()})


def _check_lengths(returns: pd.Series, forecast: pd.Series, name: str) -> None:
    if len(forecast) != len(returns):
        raise ValueError(
            f"There are {len(returns)} returns and {len(forecast)} values of {name}, and no dates to match "
            "them by. Pass Series indexed by date, or make the lengths equal."
        )


def _shared_days(ours: pd.Index, theirs: pd.Index, name: str) -> pd.Index:
    if ours.equals(theirs):
        return ours
    if _kind(ours) != _kind(theirs):
        raise ValueError(
            f"returns is indexed by {_kind(ours)} and {name} by {_kind(theirs)}, so their days cannot be "
            f"matched. Index both by plain dates, each {name} by the day that it is for."
        )
    shared = ours[ours.isin(theirs)]
    spans = f"returns covers {_span(ours)}, and {name} {_span(theirs)}"
    if len(shared) < 2:
        raise ValueError(
            f"returns and {name} share {'only one date' if len(shared) else 'no dates'}: {spans}. "
            f"Index each {name} by the day that it is for, and pass the returns of those days."
        )
    if _kind(ours) == "row numbers" and ours[0] == theirs[0] == 0 and len(theirs) < len(ours):
        warn(
            f"returns and {name} are both numbered from 0, so the {len(theirs)} values of {name} are tested on the "
            f"first of the {len(ours)} returns. If they are for later days, keep the dates as the index of both."
        )
    either = ours.union(theirs)
    unmatched = either[(either >= shared[0]) & (either <= shared[-1])].difference(shared)
    if len(unmatched):
        warn(
            f"returns and {name} are on different dates: {len(unmatched)} that only one of them has are left "
            f"out, from {describe_label(unmatched[0])} on. Check that both come from the same series."
        )
    # One may be a part of the other, and a forecast may run one day past the last return.
    elif len(shared) < len(ours) and len(shared) < len(theirs) - (theirs[-1] > ours[-1]):
        warn(f"Only {len(shared)} dates are tested: {spans}. Pass the returns of the days forecast.")
    return shared


def _kind(index: pd.Index) -> str:
    if isinstance(index, pd.DatetimeIndex):
        return "dates" if index.tz is None else "dates with a time zone"
    return "row numbers" if pd.api.types.is_numeric_dtype(index) else f"labels of type {index.inferred_type}"


def _span(index: pd.Index) -> str:
    return f"{describe_label(index[0])} to {describe_label(index[-1])}"


def _check_sign(forecast: pd.Series, name: str) -> None:
    if (forecast < 0).mean() > 0.5:
        raise ValueError(
            f"{name} is mostly negative, but here a loss is positive, for a long or a short position. "
            f"It has the wrong sign: pass -{name}."
        )


def _check_unit(
    losses: pd.Series, forecast: pd.Series, name: str, level: float, position: float | None
) -> None:
    typical = float(forecast.median())
    plausible = NormalDist().inv_cdf(level) * math.sqrt((losses**2).mean())
    # A few days may all be calm by chance.
    if len(losses) < 5 or plausible == 0 or 1 / _SUSPECT_FACTOR < typical / plausible < _SUSPECT_FACTOR:
        return
    if position is not None:
        advice = (
            f"With position=, {name} must be in cash for that amount, and the returns in percent. "
            "For a short position in percent, pass position=-100."
        )
    elif typical > plausible:
        advice = (
            f"If {name} is in cash, add position=, the amount held. "
            "If the returns are fractions, multiply them by 100."
        )
    else:
        advice = f"If {name} is a fraction and the returns are in percent, multiply {name} by 100."
    warn(
        f"{name} and the returns seem to be in different units: {name} is about {_rounded(typical)}, where "
        f"the losses suggest {_rounded(plausible)}. {advice}"
    )


def _rounded(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 100 else f"{amount:.2g}"


def looks_ahead(losses: pd.Series, var: pd.Series) -> bool:
    """Whether the VaR jumps on the day of a large move, where an honest one jumps on the day after."""
    forecasts = var.to_numpy()
    if len(forecasts) < 100 or (forecasts <= 0).any():
        return False
    jumps = forecasts[1:] / forecasts[:-1]
    moves = (losses.to_numpy()[1:] / forecasts[:-1]) ** 2
    if jumps[1:].std() < 1e-9 or min(moves[1:].std(), moves[:-1].std()) < 1e-9:
        return False
    same_day, day_after = np.corrcoef([jumps[1:], moves[1:], moves[:-1]])[0, 1:]
    return bool(same_day > 0.6 and day_after < 0.2)


def as_regressor(var: object, hits: object, days: int) -> np.ndarray:
    series = as_series(var, "var")
    dated = isinstance(var, pd.Series) and isinstance(hits, pd.Series)
    if len(series) != days or (dated and not series.index.equals(hits.index)):  # type: ignore[attr-defined]
        raise ValueError("hits and var must cover the same days. gl.backtest(returns, var) aligns them.")
    values = series.to_numpy()
    # Scaled, so that the rank of the regression does not depend on the currency.
    return values / (np.abs(values).max() or 1.0)


def check_beyond_var(table: pd.DataFrame) -> None:
    below = table.index[table["es"] < table["var"] - 1e-9 * table["var"].abs()]
    if len(below):
        raise ValueError(
            f"es is below var on {len(below)} of {len(table)} days, first at {describe_label(below[0])}, but ES "
            "is at least the VaR. Pass var before es, and compute both at the same level."
        )
    gains = table.index[table["es"] <= 0]
    if len(gains):
        raise ValueError(
            f"es is not positive at {describe_label(gains[0])}, and the tests divide by it. Leave that day out."
        )


def align_for_plot(returns: pd.Series, var: pd.Series, by_label: bool) -> tuple[pd.Series, pd.Series]:
    """The two on the days that they share. A picture may have gaps, and a slip shows in it, so this only warns."""
    if not by_label:
        _check_lengths(returns, var, "var")
        var = var.set_axis(returns.index)
    returns, var = returns.align(var, join="inner")
    if returns.empty:
        raise ValueError(
            "The returns and the VaR share no dates. Pass the returns of the days that were forecast."
        )
    if var.median() < 0:
        warn("var is mostly negative, but here a loss is positive. It has the wrong sign: pass -var.")
    elif len(returns) >= 20 and not returns.std() / 20 < var.median() < 40 * returns.std():
        warn(
            "var and the returns seem to be in different units. Pass both in percent, not cash or fractions."
        )
    return returns, var
