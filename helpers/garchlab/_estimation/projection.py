"""Carrying a model forward from the end of a history: simulated paths, and their expected values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from garchlab._estimation import innovations
from garchlab._estimation.coefficients import (
    MEAN_NORMAL_SIZE,
    Coefficients,
    as_vector,
    impulse_response,
    unpack,
)
from garchlab._estimation.innovations import Numbers
from garchlab._estimation.specification import ParameterValues, Specification
from garchlab._validation.arguments import check_count

PATHS = 100_000
# EGARCH puts z in an exponent, where a t's tails make the expected variance infinite from the second day on.
# Its forecasts therefore cap z at the size seen once in 10,000 days (40 years) on each side.
EGARCH_TAIL = 1e-4


@dataclass(frozen=True)
class Past:
    """The lagged terms of the two equations, newest first. Each is a number, or an array of paths."""

    deviations: tuple[Numbers, ...]  # r − mu
    shocks: tuple[Numbers, ...]  # e
    sizes: tuple[Numbers, ...]  # what alpha multiplies: e², or in EGARCH |z| − √(2/π)
    signs: tuple[Numbers, ...]  # what gamma multiplies: e² after a fall, or in EGARCH z
    levels: tuple[Numbers, ...]  # what beta multiplies: σ², or in EGARCH ln σ²

    def then(self, *newest: Numbers) -> Past:
        older = (self.deviations, self.shocks, self.sizes, self.signs, self.levels)
        return Past(*((new, *old)[: len(old)] for new, old in zip(newest, older, strict=True)))

    def next_deviation(self, c: Coefficients, volatility: Numbers) -> Numbers:
        return c.kappa * volatility + _weighted(c.ar, self.deviations) + _weighted(c.ma, self.shocks)

    def next_level(self, c: Coefficients) -> Numbers:
        news = _weighted(c.alpha, self.sizes) + _weighted(c.gamma, self.signs)
        return c.omega + news + _weighted(c.beta, self.levels)


def _weighted(weights: np.ndarray, terms: tuple[Numbers, ...]) -> Numbers:
    return sum(weight * term for weight, term in zip(weights.tolist(), terms, strict=True))


def _news(c: Coefficients, z: Numbers, variance: Numbers) -> tuple[Numbers, Numbers]:
    if c.in_logs:
        return abs(z) - MEAN_NORMAL_SIZE, z
    size = variance * z * z
    return size, size * (z < 0)


def before_sample(c: Coefficients, variance: float) -> Past:
    size, level = (0.0, np.log(variance)) if c.in_logs else (variance, variance)
    terms = ((0.0, c.ar), (0.0, c.ma), (size, c.alpha), (size / 2, c.gamma), (level, c.beta))
    return Past(*((value,) * weights.size for value, weights in terms))


def after_sample(
    c: Coefficients, y: np.ndarray, shocks: np.ndarray, variances: np.ndarray, backcast: float
) -> Past:
    past = before_sample(c, backcast)
    for t in range(max(len(y) - max(c.ar.size, c.ma.size, c.alpha.size, c.beta.size), 0), len(y)):
        level = np.log(variances[t]) if c.in_logs else variances[t]
        past = past.then(
            y[t] - c.mu, shocks[t], *_news(c, shocks[t] / variances[t] ** 0.5, variances[t]), level
        )
    return past


def walk(
    c: Coefficients, past: Past, draws: Iterable[Numbers], cap: tuple[float, float] | None = None
) -> Iterator[tuple[Numbers, Numbers, Numbers]]:
    """Each day's return, shock and variance, given each day's z. `cap` limits what z does to the variance."""
    for z in draws:
        level = past.next_level(c)
        variance = np.exp(level) if c.in_logs else level
        shock = variance**0.5 * z
        deviation = past.next_deviation(c, variance**0.5) + shock
        past = past.then(deviation, shock, *_news(c, np.clip(z, *cap) if cap else z, variance), level)
        yield c.mu + deviation, shock, variance


def egarch_cap(c: Coefficients) -> tuple[float, float] | None:
    if not c.in_logs or c.dist not in innovations.POWER_TAILED:
        return None
    low, high = innovations.quantile(c.dist, np.array([EGARCH_TAIL, 1 - EGARCH_TAIL]), *c.shape)
    return low, high


def simulate(
    c: Coefficients, past: Past, horizon: int, seed: int, paths: int
) -> Iterator[tuple[Numbers, Numbers, Numbers]]:
    """`walk` with z drawn from the model's distribution, a day at a time, so memory does not grow."""
    rng = np.random.default_rng(seed)
    draws = (innovations.draw(c.dist, rng, paths, *c.shape) for _ in range(horizon))
    return walk(c, past, draws, egarch_cap(c))


def expected_means(
    c: Coefficients, past: Past, horizon: int, seed: int = 0, paths: int = PATHS
) -> np.ndarray:
    """The ARMA recursion with future shocks at 0. A risk premium needs E[σ], which has no closed form."""
    volatilities = [0.0] * horizon
    if c.kappa:
        days = simulate(c, past, horizon, seed, paths if horizon > 1 else 1)
        volatilities = [np.mean(variance**0.5) for _, _, variance in days]
    means = np.empty(horizon)
    for day, volatility in enumerate(volatilities):
        deviation = past.next_deviation(c, volatility)
        past = past.then(deviation, 0.0, 0.0, 0.0, 0.0)
        means[day] = c.mu + deviation
    return means


def expected_variances(c: Coefficients, past: Past, horizon: int) -> np.ndarray:
    """The variance recursion with each future e² at its expected value, which is that day's variance."""
    levels, fall_share = np.empty(horizon), c.fall_share
    for day in range(horizon):
        levels[day] = past.next_level(c)
        size = 0.0 if c.in_logs else levels[day]
        past = past.then(0.0, 0.0, size, fall_share * size, levels[day])
    return np.exp(levels) * _egarch_factors(c, horizon) if c.in_logs else levels


def _egarch_factors(c: Coefficients, horizon: int) -> np.ndarray:
    """What future shocks add: each is independent, and multiplies σ² by exp(a (|z| − √(2/π)) + g z)."""
    a, g = (impulse_response(weights, c.beta, horizon)[:-1] for weights in (c.alpha, c.gamma))
    if c.dist == "normal":
        expected = sum(np.exp(slope**2 / 2) * scipy.special.ndtr(slope) for slope in (a + g, a - g))
    else:
        # An integral over normal scores, whose even steps reach far into the tails.
        scores = np.linspace(-7, 7, 1400)
        z = innovations.quantile(c.dist, scipy.special.ndtr(scores), *c.shape)
        z = np.clip(z, *(egarch_cap(c) or (-np.inf, np.inf)))
        growth = np.exp(np.outer(a, np.abs(z)) + np.outer(g, z))
        expected = np.average(growth, axis=1, weights=np.exp(-(scores**2) / 2))
    return np.cumprod(np.r_[1.0, expected * np.exp(-a * MEAN_NORMAL_SIZE)])


def history(c: Coefficients, draws: np.ndarray, first_variance: float | None = None) -> np.ndarray:
    """Rows of return, shock and variance, from the long-run variance where there is one."""
    if first_variance is None and c.persistence < 1 - 1e-8:
        level = c.omega / (1 - c.persistence)
        first_variance = float(np.exp(level)) if c.in_logs else level
    past = before_sample(c, 1.0 if first_variance is None else first_variance)
    return np.array(list(walk(c, past, draws.tolist())))


def simulate_history(model: Specification, params: ParameterValues, days: int, seed: int) -> pd.DataFrame:
    c = unpack(model, as_vector(model, params))
    days, rng = check_count(days, "days"), np.random.default_rng(check_count(seed, "seed", at_least=0))
    # A process with no long-run variance has nothing to settle down to.
    burn = 500 if c.persistence < 1 - 1e-8 else 0
    with np.errstate(all="ignore"):
        returns, _, variances = history(c, innovations.draw(c.dist, rng, burn + days, *c.shape))[burn:].T
    if not np.isfinite(returns).all():
        raise ValueError("These parameters make the returns explode. Lower alpha, beta or the AR terms.")
    return pd.DataFrame({"returns": returns, "volatility": np.sqrt(variances)})
