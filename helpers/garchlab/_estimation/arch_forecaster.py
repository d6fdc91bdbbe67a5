"""Forecasts from a plain result of arch, made by arch itself."""

import copy
import inspect
import re
from collections.abc import Callable, Iterator
from typing import Any, cast

import numpy as np
import pandas as pd
from arch import univariate
from arch.univariate.base import ARCHModelFixedResult

from garchlab._estimation.coefficients import impulse_response
from garchlab._estimation.innovations import Numbers
from garchlab._estimation.projection import EGARCH_TAIL
from garchlab._validation.messages import describe_label, warn
from garchlab._validation.series import as_returns

# arch keeps every day of every path, so many paths are simulated in batches of this many numbers.
_NUMBERS_AT_ONCE = 1_000_000


def lags_in_name(term: object) -> range:
    """arch names a term of the mean after the series: "r[3]" is lag 3, and HAR's "r[0:5]" the mean of lags 1 to 5."""
    found = re.search(r"\[(?:(\d+):)?(\d+)\]$", str(term))
    return range(int(found[1] or int(found[2]) - 1) + 1, int(found[2]) + 1) if found else range(0)


def mean_weights(result: ARCHModelFixedResult) -> tuple[np.ndarray, np.ndarray, int]:
    """φ and θ by lag, and the number of parameters behind them."""
    of_mean = result.params.iloc[: result.model.num_params].items()
    terms = [(lags, value) for term, value in of_mean if (lags := lags_in_name(term))]
    by_lag, none = np.zeros(max((lags[-1] for lags, _ in terms), default=0)), np.zeros(0)
    for lags, value in terms:
        by_lag[lags[0] - 1 : lags[-1]] += value / len(lags)
    is_moving = isinstance(result.model, univariate.MAMean)
    return (none, by_lag, len(terms)) if is_moving else (by_lag, none, len(terms))


def check_can_forecast(result: ARCHModelFixedResult) -> None:
    if isinstance(result.model, univariate.ARCHInMean):
        raise ValueError("arch cannot forecast an in-mean model. Fit it with gl.Model(in_mean=True).")
    if getattr(result.model, "x", None) is not None:
        raise ValueError(
            "This model has regressors, whose future values a forecast needs. Leave out x, or use arch's own "
            "fit.forecast(x=...)."
        )
    if isinstance(result.model.volatility, univariate.FixedVariance):
        raise ValueError(
            "A FixedVariance is given for past days only. Choose a model of the variance, such as GARCH."
        )


class ArchForecaster:
    """arch may have multiplied the returns by a `scale`, which is undone here."""

    mean_is_premium = False

    def __init__(self, result: ARCHModelFixedResult) -> None:
        check_can_forecast(result)
        self._model = cast(Any, result.model)
        self._params, self._scale = result.params.to_numpy(), float(self._model.scale)
        self._shape = self._params[len(self._params) - self._model.distribution.num_params :]
        self._phi, self._theta, _ = mean_weights(result)
        used = np.flatnonzero(~np.isnan(np.asarray(result.resid)))
        self._y = self._scale * np.ravel(self._model.y)[: used[-1] + 1]
        days = getattr(self._model.y, "index", pd.RangeIndex(len(self._y)))[: len(self._y)]
        self.returns = as_returns(
            pd.Series(self._y / self._scale, days).iloc[max(used[0] - len(self._phi), 0) :]
        )
        self.std_resid = np.asarray(result.std_resid)[used]
        self.has_power_tails = not isinstance(
            self._model.distribution, univariate.Normal | univariate.GeneralizedError
        )
        self.in_logs = isinstance(self._model.volatility, univariate.EGARCH)
        self._stops_early = len(self._y) < len(self._model.y)
        self._result = self._fixed_on(self._y) if self._stops_early else result
        if getattr(result, "convergence_flag", 0):
            warn(
                "arch says that this fit did not converge, so do not trust these figures. Try gl.Model(...).fit."
            )

    def _fixed_on(self, y: np.ndarray) -> ARCHModelFixedResult:
        """The same model and parameters, on other data."""
        kind = type(self._model)
        names = inspect.signature(kind).parameters.keys() - {"y", "x", "rescale"}
        settings = {name: copy.deepcopy(getattr(self._model, name)) for name in names}
        if issubclass(kind, univariate.ARX) and np.ndim(settings.get("lags", 0)) == 2:
            settings["lags"] = settings["lags"][
                -1
            ]  # An AR model keeps its lags as ranges, and takes them as a list.
        return kind(y, rescale=False, **settings).fix(self._params)

    def quantile(self, p: Numbers) -> Numbers:
        return self._model.distribution.ppf(p, self._shape)

    def tail_mean(self, p: float, upper: bool = False) -> float:
        below = self._model.distribution.partial_moment(1, float(self.quantile(p)), self._shape)
        return -below / (1 - p) if upper else below / p

    def psi_weights(self, count: int) -> np.ndarray:
        return impulse_response(np.r_[1, self._theta], self._phi, count)

    def expected(self, horizon: int, seed: int, paths: int) -> tuple[np.ndarray, np.ndarray]:
        if self._stops_early:
            warn(
                f"This fit stops at {describe_label(self.returns.index[-1])}, though its data go on, so these "
                "figures are for the days just after that. For later days, use gl.static_forecast or fit again."
            )
        try:
            made = [self._result.forecast(horizon=horizon, start=len(self._y) - 1)]
        except ValueError:  # arch has no formula for this model beyond one day.
            made = list(self._simulated(horizon, paths, self._sampler(seed)))
        variances = np.mean([each.residual_variance.to_numpy()[0] for each in made], axis=0)
        return made[0].mean.to_numpy()[0] / self._scale, variances / self._scale**2

    def total_returns(self, horizon: int, seed: int, paths: int, pool: np.ndarray | None) -> np.ndarray:
        rng = np.random.default_rng(seed)
        draw = self._sampler(seed) if pool is None else lambda size: rng.choice(pool, size)
        batches = [each.simulations.values[0].sum(axis=1) for each in self._simulated(horizon, paths, draw)]
        return np.concatenate(batches)[:paths] / self._scale

    def _sampler(self, seed: int) -> Callable[..., np.ndarray]:
        draw = type(self._model.distribution)(seed=seed).simulate(self._shape)
        if not (self.has_power_tails and self.in_logs):
            return draw
        low, high = self.quantile(np.array([EGARCH_TAIL, 1 - EGARCH_TAIL]))

        def capped(size: tuple[int, int]) -> np.ndarray:
            shocks = draw(size)
            shocks[:, :-1] = shocks[:, :-1].clip(low, high)  # The last day's feeds no variance.
            return shocks

        return capped

    def _simulated(self, horizon: int, paths: int, draw: Callable[..., np.ndarray]) -> Iterator[Any]:
        batches = -(-paths * horizon // _NUMBERS_AT_ONCE)
        for _ in range(batches):
            yield self._result.forecast(
                horizon=horizon,
                start=len(self._y) - 1,
                method="simulation",
                simulations=-(-paths // batches),
                rng=draw,
            )

    def one_step(self, later: pd.Series) -> tuple[np.ndarray, np.ndarray]:
        held, days = self._fixed_on(np.r_[self._y, self._scale * later]), slice(len(self._y), None)
        shocks, volatilities = held.resid[days] / self._scale, held.conditional_volatility[days] / self._scale
        return later.to_numpy() - shocks, volatilities**2
