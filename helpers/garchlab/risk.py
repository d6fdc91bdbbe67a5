"""Value-at-Risk and expected shortfall. Both are positive for a loss."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from garchlab._estimation.blow_ups import warn_if_blown
from garchlab._estimation.forecaster import Forecaster
from garchlab._estimation.innovations import Numbers, tail_nodes
from garchlab._estimation.model_arguments import RETURNS, as_forecaster
from garchlab._estimation.projection import PATHS
from garchlab._validation.arguments import (
    check_choice,
    check_count,
    check_holding,
    check_level,
    check_position,
)
from garchlab._validation.cash import check_finite_shortfall, check_options, warn_if_not_linear
from garchlab._validation.messages import warn, warn_if_few
from garchlab._validation.series import as_returns

if TYPE_CHECKING:
    from garchlab._estimation.fit_result import Fit

__all__ = ["expected_shortfall", "value_at_risk"]

METHODS = ("formula", "simulation", "historical", "filtered")


def value_at_risk(
    fit: Fit,
    level: float = 0.99,
    horizon: int = 1,
    position: float | None = None,
    method: str = "formula",
    *,
    seed: int = 0,
    paths: int = PATHS,
    exact: bool = False,
    unbiased: bool = False,
) -> float:
    """The loss that is exceeded with probability 1 − level, over the days after the fit's sample.

    With the quantiles of the model's standardized shock z::

        long:   VaR = −(mean + volatility × quantile(1 − level))
        short:  VaR = mean + volatility × quantile(level)

    Over k days, with the forecasts of `gl.forecast` and the ψ-weights of the ARMA mean::

        mean = mean[1] + … + mean[k]
        volatility² = variance[k] + (1 + ψ[1])² variance[k−1] + … + (1 + ψ[1] + … + ψ[k−1])² variance[1]

    The formula is exact for one day. Beyond that, it assumes that the total return has the same kind of
    distribution as one day's (such as a t), and treats a future risk premium as known. method="simulation"
    needs neither assumption.

    Parameters
    ----------
    fit : Fit
        The result of `Model.fit`, or of arch's own `fit`. With method="historical", the returns will do.
    level : float
        The confidence level, such as 0.99.
    horizon : int
        The number of trading days that the position is held.
    position : float, optional
        A cash amount, negative if short. The result is then amount × percent / 100, so −100 gives a short
        position's VaR in percent.
    method : str
        "formula" is the above. "simulation" draws paths from the model. "historical" takes the past
        returns, summed over overlapping spells of `horizon` days. "filtered" runs the model on its own past
        standardized residuals: a one-day VaR uses every residual once, and a longer one draws from them.
    seed, paths : int
        The random seed and the number of simulated paths.
    exact : bool
        Turn the log return into money exactly: a long position loses amount × (1 − exp(−VaR / 100)), and a
        short one amount × (exp(VaR / 100) − 1). The default is close to that for small losses only.
    unbiased : bool
        For the methods that take a quantile of n losses. By default that is NumPy's, the loss of rank
        (n − 1)(1 − level) + 1 from the top, which is exceeded a little too often. This takes rank
        (n + 1)(1 − level), which a new day exceeds with probability 1 − level.

    Returns
    -------
    float
        The loss, which is positive: in percent, or in cash if a position is given.

    Examples
    --------
    >>> fit = gl.Model().fit(gl.log_returns(gl.load("sp500")))
    >>> mean, variance = gl.forecast(fit, horizon=1).loc[1]
    >>> print(f"{gl.value_at_risk(fit, level=0.99):.2f} = {-(mean - 2.32635 * variance**0.5):.2f}")
    4.33 = 4.33
    >>> round(gl.value_at_risk(fit, level=0.99, position=10_000_000), -3)
    433000.0
    """
    level, (side, size) = check_level(level), check_position(position)
    horizon = check_holding(horizon, method)
    check_options(method, exact, unbiased)
    if method == "formula":
        model, mean, volatility = _mean_and_volatility(fit, horizon, seed, paths)
        if side > 0:
            loss = -(mean + volatility * model.quantile(1 - level))
        else:
            loss = mean + volatility * model.quantile(level)
    else:
        losses = _losses(fit, level, horizon, side, method, seed, paths)
        loss = np.quantile(losses, level, method="weibull" if unbiased else "linear")
    warn_if_not_linear(loss, position, exact)
    return size * float(share_lost(loss, side, exact))


def expected_shortfall(
    fit: Fit,
    level: float = 0.99,
    horizon: int = 1,
    position: float | None = None,
    method: str = "formula",
    *,
    seed: int = 0,
    paths: int = PATHS,
    exact: bool = False,
) -> float:
    """The average loss over the worst share 1 − level of the outcomes.

    The mean of z beyond its quantile takes that quantile's place in the formula for VaR::

        long:   ES = −(mean + volatility × E[z | z ≤ quantile(1 − level)])
        short:  ES = mean + volatility × E[z | z ≥ quantile(level)]

    The other methods average the worst n (1 − level) of their n losses. If that is 2.5, the third worst loss
    gets half a weight.

    Parameters
    ----------
    fit, level, horizon, position, method, seed, paths, exact
        As in `value_at_risk`.

    Returns
    -------
    float
        The loss, which is positive: in percent, or in cash if a position is given.

    Examples
    --------
    With normal errors, the 97.5% ES is very nearly the 99% VaR:

    >>> fit = gl.Model().fit(gl.log_returns(gl.load("sp500")))
    >>> round(gl.expected_shortfall(fit, level=0.975), 2), round(gl.value_at_risk(fit, level=0.99), 2)
    (4.35, 4.33)
    """
    level, (side, size) = check_level(level), check_position(position)
    horizon = check_holding(horizon, method)
    check_options(method, exact)
    if exact and method in ("formula", "simulation"):
        check_finite_shortfall(side, _modelled(fit).has_power_tails)
    if method != "formula":
        losses = np.sort(_losses(fit, level, horizon, side, method, seed, paths))[::-1]
        weights = np.clip(len(losses) * (1 - level) - np.arange(len(losses)), 0, 1)
        loss = np.average(share_lost(losses[weights > 0], side, exact), weights=weights[weights > 0])
    else:
        model, mean, volatility = _mean_and_volatility(fit, horizon, seed, paths)
        if exact:  # The conversion is curved, so it comes before the mean over the tail.
            shares, weights = tail_nodes()
            z = model.quantile(shares * (1 - level) if side > 0 else 1 - shares * (1 - level))
            loss = weights @ share_lost(-side * (mean + volatility * z), side, exact)
        elif side > 0:
            loss = -(mean + volatility * model.tail_mean(1 - level))
        else:
            loss = mean + volatility * model.tail_mean(level, upper=True)
    warn_if_not_linear(loss, position, exact)
    return size * float(loss)


def share_lost(loss: Numbers, side: int, exact: bool) -> Numbers:
    """The percent of a position that is lost, for a loss in log returns. `side` is 1 if long, and −1 if short."""
    return -side * 100 * np.expm1(-side * loss / 100) if exact else loss


def _modelled(fit: Fit) -> Forecaster:
    return as_forecaster(fit, returns_advice='To use the returns alone, add method="historical".')


def _mean_and_volatility(fit: Fit, horizon: int, seed: int, paths: int) -> tuple[Forecaster, float, float]:
    """Of the sum of the next `horizon` returns."""
    model = _modelled(fit)
    means, variances = model.expected(
        horizon, check_count(seed, "seed", at_least=0), check_count(paths, "paths")
    )
    warn_if_blown(model, variances)
    # The first day's shock has the longest time to echo, and the last day's has none.
    echoes = np.cumsum(model.psi_weights(horizon))[::-1]
    return model, means.sum(), np.sqrt(np.sum(echoes**2 * variances))


def _losses(
    fit: Fit, level: float, horizon: int, side: int, method: str, seed: int, paths: int
) -> np.ndarray:
    """Equally likely losses over the horizon, in percent."""
    check_choice(method, "method", METHODS)
    seed, paths = check_count(seed, "seed", at_least=0), check_count(paths, "paths")
    if method == "historical":
        returns = as_returns(fit) if isinstance(fit, RETURNS) else as_forecaster(fit).returns
        if horizon >= len(returns):
            raise ValueError(
                f"{len(returns)} returns are too few for a horizon of {horizon} days. Take more."
            )
        if horizon > 1 and len(returns) < 10 * horizon:
            warn(
                f"{len(returns)} returns hold fewer than ten separate spells of {horizon} days, too few to "
                'show their tail. Take a longer period, or use method="simulation" on a fit.'
            )
        else:
            warn_if_few(len(returns) - horizon + 1, level, "past returns", "Take a longer period")
        return -side * np.convolve(returns, np.ones(horizon), mode="valid")
    model, mean, volatility = _mean_and_volatility(fit, 1, seed, paths)
    if method == "simulation" or horizon > 1:
        warn_if_few(paths, level, "paths", "Raise paths")
    if method == "simulation":
        return -side * model.total_returns(horizon, seed, paths, None)
    warn_if_few(len(model.std_resid), level, "standardized residuals", "Take a longer period")
    if horizon == 1:  # Using each residual once is exact, and drawing would only add noise.
        return -side * (mean + volatility * model.std_resid)
    return -side * model.total_returns(horizon, seed, paths, model.std_resid)
