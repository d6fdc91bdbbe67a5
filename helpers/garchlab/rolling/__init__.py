"""Refit a model as the days go by, and forecast each day from the days before it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from garchlab._estimation.innovations import POWER_TAILED, SHAPE_NAMES, quantile, tail_mean, tail_nodes
from garchlab._estimation.model_arguments import check_model_to_roll
from garchlab._refitting.rolling_fits import Refits, refit
from garchlab._refitting.schedule import Schedule, check_window, days_to_forecast
from garchlab._validation.arguments import (
    check_count,
    check_level,
    check_one_day_method,
    check_one_day_position,
    check_position,
)
from garchlab._validation.cash import check_finite_shortfall, check_options, warn_if_not_linear
from garchlab._validation.messages import describe_label, warn_if_few
from garchlab._validation.series import as_returns
from garchlab.models import Model
from garchlab.risk import share_lost

__all__ = ["Rolled", "roll"]


def roll(
    returns: pd.Series,
    model: Model,
    window: int = 1000,
    refit_every: int = 1,
    *,
    expanding: bool = False,
    start: object = None,
    progress: bool = True,
) -> "Rolled":
    """Forecast each day's mean and volatility from a fit to the days before it.

    It gives the same forecasts as this loop, only faster::

        for t in range(window, len(returns)):
            fit = model.fit(returns[t - window : t])
            mean, variance = gl.forecast(fit, horizon=1).loc[1]
            volatility = variance**0.5

    Every model is refitted in compiled code, on all cores.

    Parameters
    ----------
    returns : Series
        Log returns in percent, oldest first.
    model : Model
        What to fit.
    window : int
        The number of days in each fit: at least 20, twice the number of parameters, and twice the longest
        ARCH lag.
    refit_every : int
        The number of days from one fit to the next. In between, the parameters stay as they are, and the
        mean and volatility still follow each day's return.
    expanding : bool
        Keep the first window's first day, so that the window grows.
    start : date, optional
        The first day to forecast. The default is the day after the first `window` returns. Give rolls
        with different windows the same start, and they forecast the same days.
    progress : bool
        Show a bar once a run has lasted two seconds.

    Returns
    -------
    Rolled
        The forecasts in `.table`, and the methods `.var()` and `.es()`. Where a window cannot be fitted,
        `converged` is False and the last good fit carries on. Where the volatility blows up, as EGARCH's can,
        `converged` is False and the EWMA's stands in. A warning tells of both.

    Examples
    --------
    >>> returns = gl.log_returns(gl.load("sp500"))
    >>> var = gl.roll(returns, gl.Model(dist="t"), window=1000, start="2018-01-01").var(0.99)
    >>> print(len(var), var.index[0].date())
    251 2018-01-02
    """
    check_model_to_roll(model)
    window, refit_every = check_window(window, model), check_count(refit_every, "refit_every")
    if not isinstance(expanding, bool | np.bool_):
        raise ValueError(f"expanding must be True or False; got {expanding!r}.")
    series = as_returns(returns)
    schedule = Schedule(days_to_forecast(series.index, window, start), window, refit_every, bool(expanding))
    table, refits = refit(model, series, schedule, progress)
    return Rolled(table, series.iloc[schedule.days[0] :], model, refits)


@dataclass(frozen=True, eq=False, repr=False)
class Rolled:
    """The result of `roll`: one-day forecasts, each made with only what was known the evening before.

    Attributes
    ----------
    table : DataFrame
        A row for each day forecast, dated by that day: `mean` and `volatility` in percent, `converged`, and
        the `loglikelihood` and parameters of the fit in use.
    returns : Series
        What happened on those days.
    model : Model
        The model that was refitted.

    Examples
    --------
    >>> rolled = gl.roll(gl.log_returns(gl.load("sp500")), gl.Model(), start="2018")
    >>> rolled.table.columns.tolist()
    ['mean', 'volatility', 'converged', 'loglikelihood', 'mu', 'omega', 'alpha[1]', 'beta[1]']
    """

    table: pd.DataFrame
    returns: pd.Series
    model: Model
    _refits: Refits

    @property
    def window(self) -> int:
        """The number of days in each window or, if it expands, in the first."""
        return self._refits.schedule.window

    def var(
        self,
        level: float = 0.99,
        position: float | None = None,
        method: str = "formula",
        *,
        exact: bool = False,
        unbiased: bool = False,
    ) -> pd.Series:
        """Each day's one-day Value-at-Risk.

        From that day's row of the table::

            long:   VaR = −(mean + volatility × quantile(1 − level))
            short:  VaR = mean + volatility × quantile(level)

        Parameters
        ----------
        level : float
            The confidence level, such as 0.99.
        position : float, optional
            A cash amount, negative if short. The result is then amount × percent / 100.
        method : str
            "formula" takes the quantile from the model's distribution, and "filtered" from the window's
            standardized residuals. "historical" ignores the model: it is a quantile of the window's losses.
            Those two windows move every day, whatever `refit_every` is.
        exact, unbiased : bool
            As in `gl.value_at_risk`: exact cash amounts, and the quantile that is exceeded as often as it should be.

        Returns
        -------
        Series
            Positive for a loss, dated by the day that it is for: in percent, or in cash.

        Examples
        --------
        >>> rolled = gl.roll(gl.log_returns(gl.load("sp500")), gl.Model(), start="2018")
        >>> int((rolled.returns < -rolled.var(0.99)).sum())
        9
        """
        level, side = self._checked(level, position, method, exact, unbiased)
        if method == "formula":
            z = -side * quantile(self.model.dist, 1 - level if side > 0 else level, *self._shape())
        else:
            z = self._refits.tails(method, level, side).var(level, unbiased)[:, None]
        return self._risk("VaR", z, 1.0, level, position, method, exact)

    def es(
        self,
        level: float = 0.99,
        position: float | None = None,
        method: str = "formula",
        *,
        exact: bool = False,
    ) -> pd.Series:
        """Each day's expected shortfall: the average loss over the worst share 1 − level of the outcomes.

        For a long position::

            ES = −(mean + volatility × E[z | z ≤ quantile(1 − level)])

        Parameters
        ----------
        level, position, method, exact
            As in `var`.

        Returns
        -------
        Series
            Positive for a loss, dated by the day that it is for: in percent, or in cash.

        Examples
        --------
        >>> rolled = gl.roll(gl.log_returns(gl.load("sp500")), gl.Model(), start="2018")
        >>> bool((rolled.es(0.975) > rolled.var(0.975)).all())
        True
        """
        level, side = self._checked(level, position, method, exact)
        dist, p, weights = self.model.dist, 1 - level, np.ones(1)
        if method != "formula":
            z, weights = self._refits.tails(method, level, side).worst(level)
        elif exact:
            check_finite_shortfall(side, dist in POWER_TAILED)
            shares, weights = tail_nodes()
            z = -side * quantile(dist, shares * p if side > 0 else 1 - shares * p, *self._shape())
        else:
            z = -side * tail_mean(dist, p if side > 0 else level, *self._shape(), upper=side < 0)
        return self._risk("ES", z, weights, level, position, method, exact)

    def _checked(
        self, level: float, position: float | None, method: str, *options: bool
    ) -> tuple[float, int]:
        level, (side, _) = check_level(level), check_one_day_position(position)
        check_one_day_method(method)
        check_options(method, *options)
        if method != "formula":
            warn_if_few(self.window, level, "days in a window", "Take a longer window")
        return level, side

    def _shape(self) -> list[np.ndarray]:
        return [self.table[[name]].to_numpy() for name in SHAPE_NAMES[self.model.dist]]

    def _risk(
        self,
        measure: str,
        z: np.ndarray,
        weights: np.ndarray | float,
        level: float,
        position: float | None,
        method: str,
        exact: bool,
    ) -> pd.Series:
        """`z` has a row a day of standardized losses (or, if historical, of losses), which `weights` average."""
        side, size = check_position(position)
        mean, volatility = self.table[["mean"]].to_numpy(), self.table[["volatility"]].to_numpy()
        losses = z if method == "historical" else volatility * z - side * mean
        loss = (weights * share_lost(losses, side, exact)).sum(axis=1)
        warn_if_not_linear(loss, position, exact)
        risk = pd.Series(size * loss, index=self.table.index, name=measure)
        # A backtest reads these, to see that it is testing what was computed.
        risk.attrs = {"measure": measure, "level": level, "side": side, "exact": exact}
        return risk

    def __repr__(self) -> str:
        schedule, dates = self._refits.schedule, self.table.index
        window = f"an expanding window from {self.window:,}" if schedule.expanding else f"{self.window:,}"
        often = "daily" if schedule.refit_every == 1 else f"every {schedule.refit_every} days"
        return (
            f"{self.model}, refitted {often} on {window} days: {len(dates):,} forecasts, "
            f"{describe_label(dates[0])} to {describe_label(dates[-1])}. See .table, .var() and .es()."
        )
