"""A vector of parameters, written out as the coefficients of the model's equations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
import scipy

from garchlab._estimation import innovations
from garchlab._estimation.specification import ParameterValues, Specification

EWMA_DECAY = 0.94
MEAN_NORMAL_SIZE = np.sqrt(2 / np.pi)
_NONE = np.empty(0)


@dataclass(frozen=True)
class Coefficients:
    """Every volatility process is a GJR or an EGARCH, with some coefficients fixed or left out."""

    mu: float
    ar: np.ndarray
    ma: np.ndarray
    kappa: float
    omega: float
    alpha: np.ndarray  # a value for every lag up to the longest, 0 where a lag is left out
    gamma: np.ndarray
    beta: np.ndarray
    in_logs: bool
    dist: str
    shape: tuple[float, ...]

    @property
    def volatility_vector(self) -> np.ndarray:
        """In the order that arch's recursions take."""
        return np.concatenate(([self.omega], self.alpha, self.gamma, self.beta))

    @property
    def fall_share(self) -> float:
        """The share of the variance that comes from falls, E[z² if z < 0]."""
        return _fall_share(self.dist, self.shape) if self.gamma.size and self.dist == "skew-t" else 0.5

    @property
    def persistence(self) -> float:
        if self.in_logs:
            return float(self.beta.sum())
        return float(self.alpha.sum() + self.fall_share * self.gamma.sum() + self.beta.sum())

    def psi_weights(self, count: int) -> np.ndarray:
        """ψ[0] = 1, ψ[1], …: the effect of a shock on the return that many days later."""
        return impulse_response(np.r_[1, self.ma], self.ar, count)


def impulse_response(moving: np.ndarray, recursive: np.ndarray, count: int) -> np.ndarray:
    return scipy.signal.lfilter(moving, np.r_[1, -recursive], scipy.signal.unit_impulse(count))


@lru_cache(maxsize=64)
def _fall_share(dist: str, shape: tuple[float, ...]) -> float:
    # The thinner tail is integrated: with nu near 2, either converges slowly.
    nu, xi = shape
    thinner = innovations.partial_moment(dist, 2, 0.0, nu, max(xi, 1 / xi))
    return thinner if xi >= 1 else 1 - thinner


@lru_cache(maxsize=256)
def positions(model: Specification) -> dict[str, slice]:
    """Where each group of parameters (mu, ar, …, shape) stands in the vector."""
    groups = [name.partition("[")[0] for name in model.parameter_names]
    groups = [{"sigma2": "omega", "nu": "shape", "xi": "shape"}.get(group, group) for group in groups]
    found, start = {}, 0
    for group in ("mu", "ar", "ma", "kappa", "omega", "alpha", "gamma", "beta", "shape"):
        found[group] = slice(start, start + groups.count(group))
        start += groups.count(group)
    return found


def unpack(model: Specification, params: np.ndarray) -> Coefficients:
    at = positions(model)
    alpha, gamma, beta = params[at["alpha"]], params[at["gamma"]], params[at["beta"]]
    if model.vol == "ewma":
        alpha, beta = np.array([1 - EWMA_DECAY]), np.array([EWMA_DECAY])
    elif model.vol == "igarch":
        beta = np.append(beta, 1 - alpha.sum() - beta.sum())
    if not isinstance(model.p, int):
        alpha, gamma = _at_lags(alpha, model.lags), _at_lags(gamma, model.lags) if gamma.size else _NONE
    return Coefficients(
        mu=params[0] if model.has_mean else 0.0,
        ar=params[at["ar"]],
        ma=params[at["ma"]],
        kappa=params[at["kappa"].start] if model.in_mean else 0.0,
        omega=0.0 if model.vol == "ewma" else params[at["omega"].start],
        alpha=alpha,
        gamma=gamma,
        beta=beta,
        in_logs=model.vol == "egarch",
        dist=model.dist,
        shape=tuple(params[at["shape"]]),
    )


def _at_lags(values: np.ndarray, lags: tuple[int, ...]) -> np.ndarray:
    spread = np.zeros(lags[-1])
    spread[np.array(lags) - 1] = values
    return spread


def as_vector(model: Specification, params: ParameterValues) -> np.ndarray:
    """A user's parameters, by name or in order, checked to describe a model that exists."""
    names = list(model.parameter_names)
    wanted = f"{model} takes the parameters {', '.join(names)}"
    if isinstance(params, Mapping | pd.Series):
        given = [str(name) for name in dict(params)]
        if sorted(given) != sorted(names):
            raise ValueError(f"{wanted}; got {', '.join(given)}.")
        params = [params[name] for name in names]
    try:
        vector = np.array(params, dtype=float)
    except (TypeError, ValueError):
        vector = _NONE
    if vector.shape != (len(names),) or not np.isfinite(vector).all():
        raise ValueError(f"{wanted}: give one number for each.")
    _check_ranges(model, unpack(model, vector))
    return vector


def _check_ranges(model: Specification, c: Coefficients) -> None:
    after_fall = c.alpha + c.gamma if c.gamma.size else c.alpha
    negative = (np.concatenate((c.alpha, after_fall, c.beta)) < -1e-8).any()
    if model.vol not in ("egarch", "ewma") and (negative or c.omega < 0):
        raise ValueError(
            "A variance cannot be negative: keep omega, alpha, alpha + gamma and beta at 0 or more."
        )
    lowest = {"normal": (), "t": (2,), "ged": (0,), "skew-t": (2, 0)}[c.dist]
    for name, value, limit in zip(innovations.SHAPE_NAMES[c.dist], c.shape, lowest, strict=True):
        if value <= limit:
            raise ValueError(f"{name} must be above {limit} for dist={c.dist!r}; got {value:g}.")
