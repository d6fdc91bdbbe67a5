"""What forecasts and risk figures need of a fit, and how a fit of `gl.Model` gives it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

import numpy as np
import pandas as pd

from garchlab._estimation import innovations, projection
from garchlab._estimation.innovations import Numbers
from garchlab._estimation.specification import mean_is_premium

if TYPE_CHECKING:
    from garchlab._estimation.fit_result import Fit


class Forecaster(Protocol):
    """All in the units of the returns that the user passed."""

    @property
    def returns(self) -> pd.Series: ...

    @property
    def std_resid(self) -> np.ndarray: ...

    @property
    def has_power_tails(self) -> bool: ...

    @property
    def mean_is_premium(self) -> bool: ...

    @property
    def in_logs(self) -> bool: ...

    def quantile(self, p: Numbers) -> Numbers: ...

    def tail_mean(self, p: float, upper: bool = False) -> float: ...

    def psi_weights(self, count: int) -> np.ndarray: ...

    def expected(self, horizon: int, seed: int, paths: int) -> tuple[np.ndarray, np.ndarray]:
        """Each coming day's mean, and the variance of its shock."""

    def total_returns(self, horizon: int, seed: int, paths: int, pool: np.ndarray | None) -> np.ndarray:
        """The sum of each simulated path's returns, with z from `pool` or else from the distribution."""

    def one_step(self, later: pd.Series) -> tuple[np.ndarray, np.ndarray]:
        """Each later day's mean and variance, given the days before it."""


@dataclass(frozen=True)
class OwnForecaster:
    fit: Fit

    @property
    def returns(self) -> pd.Series:
        return self.fit.returns

    @property
    def std_resid(self) -> np.ndarray:
        return np.asarray(self.fit.std_resid)

    @property
    def has_power_tails(self) -> bool:
        return self.fit.spec.dist in innovations.POWER_TAILED

    @property
    def mean_is_premium(self) -> bool:
        return mean_is_premium(self.fit.spec)

    @property
    def in_logs(self) -> bool:
        return self.fit._coefficients.in_logs

    def quantile(self, p: Numbers) -> Numbers:
        return innovations.quantile(self.fit.spec.dist, p, *self.fit._coefficients.shape)

    def tail_mean(self, p: float, upper: bool = False) -> float:
        return innovations.tail_mean(self.fit.spec.dist, p, *self.fit._coefficients.shape, upper=upper)

    def psi_weights(self, count: int) -> np.ndarray:
        return self.fit._coefficients.psi_weights(count)

    def expected(self, horizon: int, seed: int, paths: int) -> tuple[np.ndarray, np.ndarray]:
        c, past = self.fit._coefficients, self.fit._past
        return projection.expected_means(c, past, horizon, seed, paths), projection.expected_variances(
            c, past, horizon
        )

    def total_returns(self, horizon: int, seed: int, paths: int, pool: np.ndarray | None) -> np.ndarray:
        c, past, rng = self.fit._coefficients, self.fit._past, np.random.default_rng(seed)
        if pool is None:
            days = projection.simulate(c, past, horizon, seed, paths)
        else:
            days = projection.walk(c, past, (rng.choice(pool, paths) for _ in range(horizon)))
        return np.asarray(sum(returns for returns, _, _ in days))

    def one_step(self, later: pd.Series) -> tuple[np.ndarray, np.ndarray]:
        from garchlab._estimation.filtering import one_step

        fit = self.fit
        means, variances = one_step(fit.spec, fit.params.to_numpy(), np.r_[fit.returns, later], fit._backcast)
        return means[fit.nobs : -1], variances[fit.nobs : -1]
