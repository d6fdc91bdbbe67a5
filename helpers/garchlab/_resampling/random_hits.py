"""The dynamic-quantile statistic of many hit sequences in which nothing predicts a hit."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import scipy


@dataclass(frozen=True)
class _Regressions:
    """A row a sequence. Each regresses today's hit, less p, on a constant and the past hits."""

    today: Any
    past: list[Any]
    inverse_gram: np.ndarray
    slopes: np.ndarray
    explained: np.ndarray


@lru_cache(maxsize=8)
def _regressions(days: int, p: float, lags: int, simulations: int, seed: int) -> _Regressions:
    """The part that does not depend on the VaR. Hits are rare, so they are held sparsely."""
    rng = np.random.default_rng([seed, days])
    cells = simulations * days
    # The waits between hits are geometric. Ten standard deviations more than enough are drawn.
    places = np.cumsum(rng.geometric(p, int(cells * p + 10 * (cells * p) ** 0.5) + 50)) - 1
    places = places[places < cells]
    hits = scipy.sparse.csr_array((np.ones(len(places)), np.divmod(places, days)), shape=(simulations, days))
    today, *past = shifted = [hits[:, lags - lag : days - lag] for lag in range(lags + 1)]

    products = np.empty((simulations, lags + 2, lags + 2))  # of the constant, today's hit and the past ones
    products[:, 0, 0] = days - lags
    for i, one in enumerate(shifted, start=1):
        products[:, 0, i] = products[:, i, 0] = products[:, i, i] = one.sum(axis=1)
        for j, other in enumerate(shifted[: i - 1], start=1):
            products[:, i, j] = products[:, j, i] = one.multiply(other).sum(axis=1)
    regressors = [0, *range(2, lags + 2)]
    inverse = np.linalg.pinv(products[:, regressors][:, :, regressors], rcond=1e-10, hermitian=True)
    with_surprise = products[:, regressors, 1] - p * products[:, regressors, 0]
    slopes = np.einsum("sij,sj->si", inverse, with_surprise)
    return _Regressions(today, past, inverse, slopes, (slopes * with_surprise).sum(axis=1))


def dynamic_quantiles_by_chance(
    days: int, p: float, lags: int, var: np.ndarray | None, simulations: int, seed: int
) -> np.ndarray:
    """`var` is for the days after the first `lags`. It adds what it explains beyond the other regressors."""
    made = _regressions(days, p, lags, simulations, seed)
    explained = made.explained
    if var is not None and np.ptp(var) > 1e-9:
        var = (var - var.mean()) / var.std()
        overlap = np.column_stack([np.zeros(simulations), *(hits @ var for hits in made.past)])
        left = len(var) - np.einsum("si,sij,sj->s", overlap, made.inverse_gram, overlap)
        covariance = made.today @ var - (made.slopes * overlap).sum(axis=1)
        explained = explained + np.where(left > 1e-6, covariance**2 / np.maximum(left, 1e-6), 0.0)
    return explained / (p * (1 - p))
