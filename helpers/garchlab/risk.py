"""Value-at-Risk and expected shortfall. Both are positive for a loss."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from garchlab._estimation.innovations import quantile, tail_mean
from garchlab._estimation.model_arguments import RETURNS, check_fit, check_modelled
from garchlab._estimation.projection import PATHS, simulate, walk
from garchlab._validation.arguments import (
    check_choice,
    check_count,
    check_holding,
    check_level,
    check_position,
)
from garchlab._validation.messages import warn, warn_if_few
from garchlab._validation.series import as_returns
from garchlab.forecasts import forecast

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
        The result of `Model.fit`. With method="historical", the returns themselves will do.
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
    if method != "formula":
        return size * float(np.quantile(_losses(fit, level, horizon, side, method, seed, paths), level))
    mean, volatility = _mean_and_volatility(fit, horizon, seed, paths)
    dist, shape = fit.spec.dist, fit._coefficients.shape
    if side > 0:
        return size * float(-(mean + volatility * quantile(dist, 1 - level, *shape)))
    return size * float(mean + volatility * quantile(dist, level, *shape))


def expected_shortfall(
    fit: Fit,
    level: float = 0.99,
    horizon: int = 1,
    position: float | None = None,
    method: str = "formula",
    *,
    seed: int = 0,
    paths: int = PATHS,
) -> float:
    """The average loss, given that the loss reaches the Value-at-Risk.

    The mean of z beyond its quantile takes that quantile's place in the formula for VaR::

        long:   ES = −(mean + volatility × E[z | z ≤ quantile(1 − level)])
        short:  ES = mean + volatility × E[z | z ≥ quantile(level)]

    Parameters
    ----------
    fit, level, horizon, position, method, seed, paths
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
    if method != "formula":
        losses = _losses(fit, level, horizon, side, method, seed, paths)
        var = np.quantile(losses, level)
        return size * float(var + np.mean(losses[losses >= var] - var))
    mean, volatility = _mean_and_volatility(fit, horizon, seed, paths)
    dist, shape = fit.spec.dist, fit._coefficients.shape
    if side > 0:
        return size * float(-(mean + volatility * tail_mean(dist, 1 - level, *shape)))
    return size * float(mean + volatility * tail_mean(dist, level, *shape, upper=True))


def _mean_and_volatility(fit: Fit, horizon: int, seed: int, paths: int) -> tuple[float, float]:
    """Of the sum of the next `horizon` returns."""
    days = forecast(check_modelled(fit), horizon, seed=seed, paths=paths)
    # The first day's shock has the longest time to echo, and the last day's has none.
    echoes = np.cumsum(fit.psi_weights(horizon).to_numpy())[::-1]
    return days["mean"].sum(), np.sqrt(np.sum(echoes**2 * days["variance"]))


def _losses(
    fit: Fit, level: float, horizon: int, side: int, method: str, seed: int, paths: int
) -> np.ndarray:
    """Equally likely losses over the horizon, in percent."""
    check_choice(method, "method", METHODS)
    seed, paths = check_count(seed, "seed", at_least=0), check_count(paths, "paths")
    if method == "historical":
        returns = as_returns(fit) if isinstance(fit, RETURNS) else check_fit(fit).returns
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
    c, past = check_modelled(fit)._coefficients, fit._past
    if method == "simulation" or horizon > 1:
        warn_if_few(paths, level, "paths", "Raise paths")
    if method == "simulation":
        days = simulate(c, past, horizon, seed, paths)
    else:
        residuals, rng = np.asarray(fit.std_resid), np.random.default_rng(seed)
        warn_if_few(len(residuals), level, "standardized residuals", "Take a longer period")
        # For one day, using each residual once is exact, and drawing would only add noise.
        draws = [residuals] if horizon == 1 else (rng.choice(residuals, paths) for _ in range(horizon))
        days = walk(c, past, draws)
    return -side * np.asarray(sum(returns for returns, _, _ in days))
