"""Maximum likelihood from several starts, with no checks and no warnings, so that a loop can call it."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from garchlab._estimation import search_space
from garchlab._estimation.coefficients import positions, unpack
from garchlab._estimation.filtering import daily_loglikelihoods, fixed_presample, shocks_and_variances
from garchlab._estimation.specification import Specification

_IMPOSSIBLE = 1e6  # a cost a day far above that of any real fit
_STEP = 1e-7
_MEDIAN_NORMAL_SQUARE = 0.455


@dataclass(frozen=True)
class Estimate:
    params: np.ndarray
    loglikelihood: float
    converged: bool
    backcast: float


@dataclass(frozen=True)
class _Summit:
    point: np.ndarray
    cost: float
    converged: bool


class _Likelihood:
    """Minus the mean log-likelihood of standardized returns, and how to descend it."""

    def __init__(self, model: Specification, y: np.ndarray, presample: str) -> None:
        self.model, self.y = model, y
        self.backcast = fixed_presample(model, y, presample)
        self.lowest, self.highest = search_space.limits(model)
        self.rows, self.floors = search_space.inequalities(model)

    def daily(self, point: np.ndarray) -> np.ndarray:
        c = unpack(self.model, search_space.to_params(self.model, point))
        return daily_loglikelihoods(c, self.y, self.backcast)

    def cost(self, point: np.ndarray) -> float:
        cost = -float(self.daily(point).sum()) / len(self.y)
        return cost if -_IMPOSSIBLE < cost < _IMPOSSIBLE else _IMPOSSIBLE

    def units(self, point: np.ndarray) -> np.ndarray:
        """For each coordinate, a step that changes the likelihood about as much as any other's."""
        here = self.daily(point)
        scores = np.array([self.daily(point + step) - here for step in _STEP * np.eye(len(point))]) / _STEP
        return np.clip(np.nan_to_num(np.mean(scores**2, axis=1) ** -0.5, nan=1.0), 1e-6, 3.0)

    def descend(self, start: np.ndarray, tolerance: float) -> _Summit:
        if not len(start):  # RiskMetrics with a zero mean has nothing to estimate.
            return _Summit(start, self.cost(start), True)
        units = self.units(start)
        rows, steps = self.rows * units, _STEP * np.eye(len(start))
        latest: dict[str, Any] = {}

        def cost(x: np.ndarray) -> float:
            latest["x"], latest["cost"] = x.copy(), self.cost(x * units)
            return latest["cost"]

        def gradient(x: np.ndarray) -> np.ndarray:
            here = latest["cost"] if np.array_equal(x, latest.get("x", ())) else cost(x)
            return np.array([self.cost((x + step) * units) - here for step in steps]) / _STEP

        found = minimize(
            cost,
            start / units,
            jac=gradient,
            method="SLSQP",
            bounds=Bounds(self.lowest / units, self.highest / units),
            constraints={"type": "ineq", "fun": lambda x: rows @ x - self.floors, "jac": lambda x: rows},
            options={"ftol": tolerance, "maxiter": 200},
        )
        point = np.clip(found.x * units, self.lowest, self.highest)
        end, beginning = self.allowed_cost(point), self.allowed_cost(start)
        if end > beginning + 1e-9:
            return _Summit(start, beginning, False)
        return _Summit(point, end, bool(found.success) and end < _IMPOSSIBLE)

    def allowed_cost(self, point: np.ndarray) -> float:
        return self.cost(point) if (self.rows @ point >= self.floors - 1e-8).all() else _IMPOSSIBLE

    def descend_from(self, groups: Iterable[list[np.ndarray]]) -> list[_Summit]:
        """Descend from the most promising point of each group."""
        return [self.descend(min(group, key=self.cost), 1e-7) for group in groups]

    def polish(self, summit: _Summit) -> _Summit:
        """Start afresh until that gains nothing: the optimizer can report success on a slope."""
        for _ in range(5):
            again = self.descend(summit.point, 1e-12)
            if (summit.cost - again.cost) * len(self.y) < 1e-3:
                return _Summit(again.point, again.cost, again.converged or summit.converged)
            summit = again
        return _Summit(summit.point, summit.cost, False)


def _by_cost(summit: _Summit) -> float:
    return summit.cost


def _search(likelihood: _Likelihood) -> list[_Summit]:
    model = likelihood.model
    # One huge jump can make up most of the variance. The median sees the other days.
    typical = max(float(np.median(likelihood.y**2)) / _MEDIAN_NORMAL_SQUARE, 1e-4)
    summits = likelihood.descend_from(search_space.variance_starts(model, typical))
    costs, days = [summit.cost for summit in summits], len(likelihood.y)
    # Few days, a huge jump, or starts that disagree are the signs of many peaks. Otherwise one more start will do.
    is_rugged = days < 500 or np.mean(likelihood.y**4) > 20 or np.ptp(costs) * days > 0.05
    starts = search_space.peak_starts(model)
    summits += [likelihood.descend(start, 1e-7) for start in (starts if is_rugged else starts[1:2])]
    ridges = search_space.cancelling_starts(model, min(summits, key=_by_cost).point)
    return summits + likelihood.descend_from(ridges)


def estimate(
    model: Specification,
    y: np.ndarray,
    start: np.ndarray | None = None,
    presample: str = "backcast",
    search: bool = True,
) -> Estimate:
    """The best parameters found, in the units of y. With search=False, `start` is the only start."""
    y = np.asarray(y, dtype=float)
    mean, deviation = search_space.centre_and_scale(model, y)
    if not np.ptp(y) > 0:
        raise ValueError("The returns are all the same, so there is nothing to model. Check the prices.")
    likelihood = _Likelihood(model, (y - mean) / deviation, presample)
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds", RuntimeWarning)
        summits = _search(likelihood) if search or start is None else []
        if start is not None:
            standardized = search_space.change_units(model, start, -mean / deviation, 1 / deviation)
            summits.append(likelihood.descend(search_space.to_point(model, standardized), 1e-9))
        best = likelihood.polish(min(summits, key=_by_cost))
        params = search_space.change_units(model, search_space.to_params(model, best.point), mean, deviation)
        backcast = shocks_and_variances(unpack(model, params), y, fixed_presample(model, y, presample))[2]
    return Estimate(params, float(-len(y) * (best.cost + np.log(deviation))), best.converged, backcast)


def covariance(
    model: Specification, params: np.ndarray, y: np.ndarray, presample: str, robust: bool
) -> np.ndarray:
    """The inverse Hessian H⁻¹ or, if robust, the sandwich H⁻¹ S H⁻¹, with S from the daily scores.

    Each parameter's step is a fixed share of its own precision, so the result is the same in any unit.
    """
    if not len(params):
        return np.empty((0, 0))
    mean, deviation = search_space.centre_and_scale(model, y)
    y, params = (
        (y - mean) / deviation,
        search_space.change_units(model, params, -mean / deviation, 1 / deviation),
    )
    backcast, unit = fixed_presample(model, y, presample), np.eye(len(params))

    def daily(step: np.ndarray) -> np.ndarray:
        return daily_loglikelihoods(unpack(model, params + step), y, backcast)

    with np.errstate(all="ignore"):
        rough = np.array([daily(step) - daily(-step) for step in _STEP * unit]) / (2 * _STEP)
        sizes = np.minimum(0.01 / np.sqrt((rough**2).sum(axis=1)), 0.01 * np.maximum(np.abs(params), 1))
        if model.vol == "egarch" or model.dist == "ged":
            # |z| has a kink wherever a shock is 0, and the estimate often sits on one. Step across many.
            sizes[: positions(model)["kappa"].stop] *= 30
        steps = np.diag(sizes)
        scores = np.array([daily(step) - daily(-step) for step in steps]) / 2
        hessian = np.empty_like(unit)
        for i, j in zip(*np.triu_indices(len(params)), strict=True):
            along, across = steps[i] + steps[j], steps[i] - steps[j]
            hessian[i, j] = hessian[j, i] = (
                daily(across) + daily(-across) - daily(along) - daily(-along)
            ).sum() / 4
    if not (np.isfinite(hessian).all() and np.isfinite(scores).all()):
        return np.full_like(unit, np.nan)
    inverse = np.linalg.pinv(hessian)
    in_steps = inverse @ (len(y) * np.atleast_2d(np.cov(scores))) @ inverse if robust else inverse
    # Changing units is linear in the parameters.
    origin = search_space.change_units(model, 0 * params, mean, deviation)
    jacobian = (
        np.array([search_space.change_units(model, row, mean, deviation) - origin for row in unit]).T * sizes
    )
    return jacobian @ in_steps @ jacobian.T
