"""Forecasts of returns and their variance: dynamic, from one evening, and static, a day at a time."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from garchlab._estimation.model_arguments import check_fit
from garchlab._estimation.projection import PATHS, expected_means, expected_variances
from garchlab._validation.arguments import check_count, check_horizon
from garchlab._validation.later_returns import as_later_returns

if TYPE_CHECKING:
    from garchlab._estimation.fit_result import Fit

__all__ = ["forecast", "static_forecast"]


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
        The result of `Model.fit`.
    horizon : int
        The number of trading days.
    seed, paths : int
        For the one forecast that is simulated: a risk premium after the first day.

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
    fit, horizon = check_fit(fit), check_horizon(horizon)
    seed, paths = check_count(seed, "seed", at_least=0), check_count(paths, "paths")
    columns = {
        "mean": expected_means(fit._coefficients, fit._past, horizon, seed, paths),
        "variance": expected_variances(fit._coefficients, fit._past, horizon),
    }
    return pd.DataFrame(columns, index=pd.RangeIndex(1, horizon + 1, name="days ahead"))


def static_forecast(fit: Fit, later_returns: pd.Series) -> pd.DataFrame:
    """Static forecasts: each later day seen from the evening before, with the parameters held fixed.

    The shock that really happened goes into the next forecast. For GARCH(1,1)::

        variance[t] = omega + alpha e²[t − 1] + beta variance[t − 1]

    Parameters
    ----------
    fit : Fit
        The result of `Model.fit`.
    later_returns : Series
        The returns that directly follow the fit's sample, in the same units.

    Returns
    -------
    DataFrame
        Columns `mean` and `variance`, as in `forecast`. Each row is dated by the day that it is for, where
        arch's `fit.forecast` dates a row by the day that it is made on.

    Examples
    --------
    >>> returns = gl.log_returns(gl.load("sp500"))
    >>> days = gl.static_forecast(gl.Model().fit(returns.loc[:"2017"]), returns.loc["2018":])
    >>> print(len(days), days["variance"].idxmax().date())
    251 2018-12-27
    """
    from garchlab._estimation.filtering import one_step

    fit = check_fit(fit)
    later = as_later_returns(later_returns, fit.returns)
    means, variances = one_step(fit.spec, fit.params.to_numpy(), np.r_[fit.returns, later], fit._backcast)
    return pd.DataFrame(
        {"mean": means[fit.nobs : -1], "variance": variances[fit.nobs : -1]}, index=later.index
    )
