"""The volatility processes and distributions as `arch` objects: its own, and the ones that it lacks."""

from collections.abc import Callable
from typing import Any

import numpy as np
from arch import univariate
from arch.univariate.volatility import VolatilityProcess

from garchlab._estimation import innovations, search_space
from garchlab._estimation.coefficients import EWMA_DECAY, positions, unpack
from garchlab._estimation.specification import Specification


class SkewT(univariate.Distribution):
    """Fernández and Steel's skewed t with mean 0 and variance 1: "sstd" in R. `arch`'s own is Hansen's."""

    def __init__(self, *, seed: Any = None) -> None:
        super().__init__(seed=seed)
        self._name = "Fernandez-Steel Skew t"
        self.num_params = 2

    def parameter_names(self) -> list[str]:
        return ["nu", "xi"]

    def bounds(self, resids: Any) -> list[tuple[float, float]]:
        return [search_space.NU_LIMITS["skew-t"], search_space.XI_LIMITS]

    def constraints(self) -> tuple[Any, Any]:
        return np.empty((0, 2)), np.empty(0)

    def starting_values(self, std_resid: Any) -> Any:
        return np.r_[univariate.StudentsT().starting_values(std_resid), 1.0]

    def loglikelihood(self, parameters: Any, resids: Any, sigma2: Any, individual: bool = False) -> Any:
        daily = innovations.log_density("skew-t", resids / np.sqrt(sigma2), *parameters) - np.log(sigma2) / 2
        return daily if individual else np.sum(daily)

    def cdf(self, resids: Any, parameters: Any = None) -> Any:
        return innovations.cdf("skew-t", np.asarray(resids, float), *self._check_constraints(parameters))[()]

    def ppf(self, pits: Any, parameters: Any = None) -> Any:
        return innovations.quantile("skew-t", np.asarray(pits, float), *self._check_constraints(parameters))

    def moment(self, n: int, parameters: Any = None) -> float:
        return self.partial_moment(n, np.inf, parameters)

    def partial_moment(self, n: int, z: float = 0.0, parameters: Any = None) -> float:
        nu, xi = self._check_constraints(parameters)
        return innovations.partial_moment("skew-t", n, z, nu, xi) if 0 <= n < nu else np.nan

    def simulate(self, parameters: Any) -> Callable[..., Any]:
        self._parameters = self._check_constraints(parameters)
        return self._simulator

    def _simulator(self, size: Any) -> Any:
        return innovations.draw("skew-t", self._generator, size, *self._parameters)  # type: ignore[misc, arg-type]


class Restricted(VolatilityProcess):
    """One of arch's processes with lags left out, or with its last beta implied by the others (IGARCH)."""

    _updatable = False

    def __init__(self, model: Specification, full: VolatilityProcess) -> None:
        super().__init__()
        self._model, self._full = Specification(vol=model.vol, p=model.p, q=model.q), full
        self._name = self._model.name.removesuffix("-normal")
        self._num_params = len(self.parameter_names())

    def _in_full(self, parameters: Any) -> np.ndarray:
        return unpack(self._model, np.r_[0.0, parameters]).volatility_vector

    def parameter_names(self) -> list[str]:
        return list(self._model.parameter_names[1:])

    def starting_values(self, resids: Any) -> Any:
        start = search_space.variance_starts(self._model, 1.0)[0][0]
        return search_space.change_units(self._model, start, 0.0, np.std(resids))[1:]

    def bounds(self, resids: Any) -> list[tuple[float, float]]:
        lowest, highest = search_space.limits(self._model)
        return [self._full.bounds(resids)[0], *zip(lowest[2:], highest[2:], strict=True)]

    def constraints(self) -> tuple[Any, Any]:
        rows, floors = search_space.inequalities(self._model)
        return rows[:, positions(self._model)["omega"].start :], floors

    def backcast(self, resids: Any) -> Any:
        return self._full.backcast(resids)

    def backcast_transform(self, backcast: Any) -> Any:
        return self._full.backcast_transform(backcast)

    def compute_variance(self, parameters: Any, *args: Any, **kwargs: Any) -> Any:
        return self._full.compute_variance(self._in_full(parameters), *args, **kwargs)

    def simulate(self, parameters: Any, *args: Any, **kwargs: Any) -> Any:
        return self._full.simulate(self._in_full(parameters), *args, **kwargs)

    def forecast(self, parameters: Any, *args: Any, **kwargs: Any) -> Any:
        return self._full.forecast(self._in_full(parameters), *args, **kwargs)

    def _check_forecasting_method(self, method: Any, horizon: int) -> None:
        self._full._check_forecasting_method(method, horizon)

    def _analytic_forecast(self, parameters: Any, *args: Any, **kwargs: Any) -> Any:
        return self._full._analytic_forecast(self._in_full(parameters), *args, **kwargs)

    def _simulation_forecast(self, parameters: Any, *args: Any, **kwargs: Any) -> Any:
        return self._full._simulation_forecast(self._in_full(parameters), *args, **kwargs)


def volatility_process(model: Specification) -> VolatilityProcess:
    if model.vol == "constant":
        return univariate.ConstantVariance()
    if model.vol == "ewma":
        return univariate.EWMAVariance(EWMA_DECAY)
    longest = model.lags[-1]
    process = univariate.EGARCH if model.vol == "egarch" else univariate.GARCH
    full = process(p=longest, o=longest if model.vol in ("gjr", "egarch") else 0, q=model.q)
    return full if isinstance(model.p, int) and model.vol != "igarch" else Restricted(model, full)


def distribution(model: Specification) -> univariate.Distribution:
    kinds: dict[str, Any] = {
        "normal": univariate.Normal,
        "t": univariate.StudentsT,
        "ged": univariate.GeneralizedError,
    }
    return kinds.get(model.dist, SkewT)(seed=0)
