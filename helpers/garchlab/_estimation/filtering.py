"""Running a model with known parameters through observed returns: shocks, variances, likelihood."""

from functools import lru_cache

import numpy as np
from arch.univariate import recursions
from scipy.signal import lfilter

from garchlab._estimation import innovations
from garchlab._estimation.coefficients import Coefficients, unpack
from garchlab._estimation.in_mean import compiled_recursion
from garchlab._estimation.specification import Specification

PRESAMPLES = ("backcast", "mean")


def fixed_presample(model: Specification, y: np.ndarray, presample: str) -> float | None:
    """The variance before the sample, or None where it follows the residuals."""
    squares = (y - y.mean() if model.has_mean else y) ** 2
    if presample == "backcast":
        return float(np.average(squares[:75], weights=0.94 ** np.arange(min(75, len(y)))))
    # With a risk premium the residuals depend on this very value, so the deviations stand in for them.
    return float(squares.mean()) if model.in_mean else None


def shocks_and_variances(
    c: Coefficients, y: np.ndarray, backcast: float | None
) -> tuple[np.ndarray, np.ndarray, float]:
    """Each day's e and σ², and the presample variance, which is the mean of e² if none is given."""
    shocks = y - c.mu
    if c.ar.size:
        shocks = np.convolve(shocks, np.concatenate(([1.0], -c.ar)))[: len(y)]
    if c.kappa and backcast is not None:
        ma, alpha, gamma, beta = (np.array(weights) for weights in (c.ma, c.alpha, c.gamma, c.beta))
        return *compiled_recursion()(
            shocks, c.kappa, ma, c.omega, alpha, gamma, beta, c.in_logs, backcast
        ), backcast
    if c.ma.size:
        shocks = lfilter([1.0], np.concatenate(([1.0], c.ma)), shocks)
    if backcast is None:
        backcast = float(shocks @ shocks) / len(y)
    days = len(y)
    variances, orders = np.empty(days), (c.alpha.size, c.gamma.size, c.beta.size, days)
    if c.in_logs:
        workspace = np.empty((3, days))
        recursions.egarch_recursion(
            c.volatility_vector, shocks, variances, *orders, np.log(backcast), _limits(days), *workspace
        )
    else:
        recursions.garch_recursion(
            c.volatility_vector, shocks * shocks, shocks, variances, *orders, backcast, _limits(days)
        )
    return shocks, variances, backcast


@lru_cache(maxsize=4)
def _limits(days: int) -> np.ndarray:
    # arch's own limits come from the whole sample. Fixed ones keep a later day from touching an earlier one.
    return np.tile([1e-100, 1e100], (days, 1))


def daily_loglikelihoods(c: Coefficients, y: np.ndarray, backcast: float | None) -> np.ndarray:
    shocks, variances, _ = shocks_and_variances(c, y, backcast)
    volatilities = np.sqrt(variances)
    return innovations.log_density(c.dist, shocks / volatilities, *c.shape) - np.log(volatilities)


def loglikelihood(
    model: Specification, params: np.ndarray, y: np.ndarray, presample: str = "backcast"
) -> float:
    return float(daily_loglikelihoods(unpack(model, params), y, fixed_presample(model, y, presample)).sum())


def one_step(
    model: Specification, params: np.ndarray, y: np.ndarray, backcast: float
) -> tuple[np.ndarray, np.ndarray]:
    """The mean and variance of y[t] given y[:t], for every t, and then for the day after the last."""
    c = unpack(model, np.array(params, dtype=float))
    shocks, variances, _ = shocks_and_variances(c, np.append(y, 0.0), backcast)
    # Built from the past alone: y − e would carry the day's own rounding error.
    means = c.mu + c.kappa * np.sqrt(variances)
    for past, weights in ((y - c.mu, c.ar), (shocks[:-1], c.ma)):
        for lag, weight in enumerate(weights[: len(y)], start=1):
            means[lag:] += weight * past[: len(means) - lag]
    return means, variances
