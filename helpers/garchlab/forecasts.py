"""Forecasts of returns and their variance: dynamic, from one evening, and static, a day at a time."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from garchlab._estimation.blow_ups import mend_static, warn_if_blown
from garchlab._estimation.model_arguments import as_forecaster
from garchlab._estimation.projection import PATHS
from garchlab._validation.arch_spellings import OF_FORECAST, knowing_arch
from garchlab._validation.arguments import check_count, check_horizon
from garchlab._validation.later_returns import as_later_returns

if TYPE_CHECKING:
    from garchlab._estimation.fit_result import Fit

__all__ = ["forecast", "static_forecast"]


@knowing_arch(OF_FORECAST)
def forecast(fit: Fit, horizon: int = 5, *, seed: int = 0, paths: int = PATHS) -> pd.DataFrame:
    """Dynamic forecasts: the days after the sample, all seen from its last evening, T.

    A future shock is replaced by its mean of 0, and its square by that day's variance. For GARCH(1,1)::

        variance[1] = omega + alpha e²[T] + beta σ²[T]
        variance[h] = omega + (alpha + beta) variance[h − 1]

    With t or skew-t errors, EGARCH's expected variance is infinite from the second day on. The figure given
    caps each shock at the size seen once in 10,000 days on its side.

    Parameters
    ----------
    fit : Fit
        The result of `Model.fit`, or of arch's own `fit`.
    horizon : int
        The number of trading days.
    seed, paths : int
        For forecasts that are simulated after the first day: a risk premium, and those models of arch's for
        which it has no formula, such as APARCH.

    Returns
    -------
    DataFrame
        Rows 1 to `horizon`. `mean` is the expected return, in percent. `variance` is that of the day's
        shock, in percent squared.

    Examples
    --------
    >>> fit = gl.Model().fit(gl.log_returns(gl.load("sp500")))
    >>> variance = gl.forecast(fit, horizon=2)["variance"]
    >>> mu, omega, alpha, beta = fit.params
    >>> print(f"{variance[2]:.3f} = {omega + (alpha + beta) * variance[1]:.3f}")
    3.513 = 3.513
    """
    model, horizon = as_forecaster(fit), check_horizon(horizon)
    means, variances = model.expected(
        horizon, check_count(seed, "seed", at_least=0), check_count(paths, "paths")
    )
    warn_if_blown(model, variances)
    days = pd.RangeIndex(1, horizon + 1, name="days ahead")
    return pd.DataFrame({"mean": means, "variance": variances}, index=days)


def static_forecast(fit: Fit, later_returns: pd.Series) -> pd.DataFrame:
    """Static forecasts: each later day seen from the evening before, with the parameters held fixed.

    The shock that really happened goes into the next forecast. For GARCH(1,1)::

        variance[t] = omega + alpha e²[t − 1] + beta variance[t − 1]

    Parameters
    ----------
    fit : Fit
        The result of `Model.fit`, or of arch's own `fit`.
    later_returns : Series
        The returns that directly follow the fit's sample, in the same units.

    Returns
    -------
    DataFrame
        Columns `mean` and `variance`, as in `forecast`. Each row is dated by the day that it is for, where
        arch's `fit.forecast` dates a row by the day that it is made on. If the volatility blows up, as
        EGARCH's can after a huge jump, the rows from that day on hold the EWMA's, and a warning says so.

    Examples
    --------
    >>> returns = gl.log_returns(gl.load("sp500"))
    >>> days = gl.static_forecast(gl.Model().fit(returns.loc[:"2017"]), returns.loc["2018":])
    >>> print(len(days), days["variance"].idxmax().date())
    251 2018-12-27
    """
    model = as_forecaster(fit)
    later = as_later_returns(later_returns, model.returns)
    means, variances = model.one_step(later)
    forecasts = pd.DataFrame({"mean": means, "variance": variances}, index=later.index)
    mend_static(model, later, forecasts)
    return forecasts
