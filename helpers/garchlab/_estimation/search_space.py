"""The coordinates that the optimizer moves in, their limits, and where it starts.

The search runs on returns with mean 0 and variance 1, so it is the same in any unit. AR and MA terms are
replaced by partial autocorrelations, which are stationary and invertible anywhere between −1 and 1. The
likelihood is far closer to a parabola in 1/nu than in nu.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from garchlab._estimation.arma_roots import from_partials, to_partials
from garchlab._estimation.coefficients import positions
from garchlab._estimation.specification import Specification

LARGEST_PARTIAL = 0.999
NU_LIMITS = {"t": (2.05, 500.0), "skew-t": (2.05, 500.0), "ged": (1.01, 50.0)}
XI_LIMITS = (0.1, 10.0)
_FIRST_SHAPE = {"normal": [], "t": [1 / 7], "ged": [1 / 1.4], "skew-t": [1 / 7, 1.0]}
# The alphas' sum, the betas' sum, and nu: one start for each kind of peak that real windows show.
_KINDS_OF_PEAK = [
    (0.10, 0.80, 8.0),  # the usual GARCH
    (0.00, 0.9995, 12.0),  # a variance that drifts, and ignores shocks
    (0.30, 0.05, 5.0),  # no memory
    (0.02, 0.96, 4.0),  # a long memory
    (0.40, 0.55, 20.0),  # violent reactions
    (0.00, 0.95, 30.0),  # a variance that leaves its presample value behind
]


def centre_and_scale(model: Specification, y: np.ndarray) -> tuple[float, float]:
    """What standardizes the returns. A zero mean is not estimated, so it is not taken out."""
    return (y.mean(), y.std()) if model.has_mean else (0.0, np.sqrt(np.mean(y**2)))


def change_units(model: Specification, params: np.ndarray, shift: float, scale: float) -> np.ndarray:
    """The parameters of the same model for shift + scale × returns."""
    at, changed = positions(model), np.array(params, dtype=float)
    changed[at["mu"]] = shift + scale * changed[at["mu"]]
    if model.vol == "egarch":
        changed[at["omega"]] += (1 - changed[at["beta"]].sum()) * np.log(scale**2)
    else:
        changed[at["omega"]] *= scale**2
    return changed


def to_params(model: Specification, point: np.ndarray) -> np.ndarray:
    at, params = positions(model), point.copy()
    if model.ar > 1:
        params[at["ar"]] = from_partials(point[at["ar"]])
    if model.ma:
        params[at["ma"]] = -from_partials(point[at["ma"]])
    if model.dist != "normal":
        params[at["shape"].start] = 1 / point[at["shape"].start]
    return params


def to_point(model: Specification, params: np.ndarray) -> np.ndarray:
    at, point = positions(model), params.copy()
    point[at["ar"]], point[at["ma"]] = _to_partials(params[at["ar"]]), _to_partials(-params[at["ma"]])
    if model.dist != "normal":
        point[at["shape"].start] = 1 / params[at["shape"].start]
    return np.clip(point, *limits(model))


def _to_partials(weights: np.ndarray) -> np.ndarray:
    return to_partials(weights, LARGEST_PARTIAL)


def limits(model: Specification) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest value of each coordinate. Those of the variance are arch's."""
    at = positions(model)
    ranges: dict[str, tuple[float, float]]
    ranges = {"mu": (-10, 10), "kappa": (-10, 10), "omega": (1e-8, 10), "alpha": (0, 1), "gamma": (-1, 2)}
    ranges |= {
        "ar": (-LARGEST_PARTIAL, LARGEST_PARTIAL),
        "ma": (-LARGEST_PARTIAL, LARGEST_PARTIAL),
        "beta": (0, 1),
    }
    if model.vol == "egarch":
        ranges |= {"omega": (-10, 10), "alpha": (-5, 5), "gamma": (-5, 5), "beta": (0, model.q)}
    table = np.empty((len(model.parameter_names), 2))
    for group, pair in ranges.items():
        table[at[group]] = pair
    if model.dist != "normal":
        table[at["shape"].start] = 1 / np.array(NU_LIMITS[model.dist][::-1])
    if model.dist == "skew-t":
        table[-1] = XI_LIMITS
    return table[:, 0], table[:, 1]


def inequalities(model: Specification) -> tuple[np.ndarray, np.ndarray]:
    """A and b of A x ≥ b: persistence is at most 1, and large shocks do not lower the variance.

    arch lets EGARCH's alphas add up to less than 0. A large z then lowers the variance, which makes the next
    z larger still: the likelihood becomes a field of spikes, and forecasts can collapse.
    """
    at, unit = positions(model), np.eye(len(model.parameter_names))
    alphas, gammas, persistence = unit[at["alpha"]], unit[at["gamma"]], unit[at["beta"]].sum(axis=0)
    if model.vol == "egarch":
        not_negative = alphas.sum(axis=0, keepdims=True)
    else:
        not_negative = alphas + gammas if model.vol == "gjr" else unit[:0]
        persistence += alphas.sum(axis=0) + gammas.sum(axis=0) / 2
    return np.vstack([-persistence, not_negative]), np.r_[-1.0, np.zeros(len(not_negative))]


def variance_starts(model: Specification, typical_variance: float) -> list[list[np.ndarray]]:
    """Candidate points with a flat mean, in groups that tend to lead to different optima."""
    if model.vol in ("constant", "ewma"):
        return [[_variance_start(model, 0, 0, 1.0, 0)]]
    if model.q == 0:
        groups = [[(0.1, 0.0), (0.3, 0.0)], [(0.6, 0.0), (0.9, 0.0)]]
    else:
        groups = [
            [(0.05, 0.9), (0.1, 0.87), (0.1, 0.8), (0.2, 0.75)],
            [(0.01, 0.985), (0.03, 0.96)],
            [(0.1, 0.1), (0.15, 0.5), (0.4, 0.2)],
        ]
    spreads = range(3 if max(len(model.lags), model.q) > 1 else 1)
    return [
        [
            _variance_start(model, *pair, level, spread)
            for pair, level in product(group, (1.0, typical_variance))
        ]
        for group, spread in product(groups, spreads)
    ]


def peak_starts(model: Specification) -> list[np.ndarray]:
    """A point with a flat mean near each kind of peak. `Model.fit` and `gl.roll` both try these."""
    if model.vol in ("constant", "ewma"):
        return variance_starts(model, 1.0)[0]
    spreads = [(1, _KINDS_OF_PEAK)]
    if max(len(model.lags), model.q) > 1:
        spreads += [(0, _KINDS_OF_PEAK[:4]), (2, _KINDS_OF_PEAK[:4])]
    points = []
    for spread, kinds in spreads:
        for alpha, beta, nu in kinds:
            if not model.q:
                alpha, beta = alpha + beta / 2 if alpha else 0.0, 0.0
            points.append(_variance_start(model, alpha, beta, 1.0, spread))
            if model.dist != "normal":
                # A GED with this shape has tails about as fat as the t's.
                points[-1][positions(model)["shape"].start] = (
                    (1 + 3 / nu) / 2 if model.dist == "ged" else 1 / nu
                )
    return points


def _variance_start(
    model: Specification, alpha: float, beta: float, variance: float, spread: int
) -> np.ndarray:
    def shares(count: int) -> np.ndarray:
        """All on the first lag, spread evenly, or all on the last."""
        return (
            (np.eye(count)[0], np.full(count, 1 / count), np.eye(count)[-1])[spread] if count else np.empty(0)
        )

    at, point = positions(model), np.zeros(len(model.parameter_names))
    point[at["shape"]] = _FIRST_SHAPE[model.dist]
    point[at["omega"]] = variance * (1 - alpha - beta)
    if model.vol in ("constant", "ewma"):
        return point
    point[at["alpha"]] = alpha * shares(len(model.lags))
    if model.vol == "igarch":
        point[at["beta"]] = (1 - alpha) * shares(model.q)[:-1]
    elif model.vol == "egarch":
        persistence = alpha + beta if model.q else 0.0
        point[at["omega"]] = (1 - persistence) * np.log(variance)
        point[at["alpha"]] *= 1.5
        point[at["beta"]] = persistence * shares(model.q)
    else:
        point[at["beta"]] = beta * shares(model.q)
    return point


def cancelling_starts(model: Specification, point: np.ndarray) -> Iterator[list[np.ndarray]]:
    """Groups of points whose AR and MA roots nearly cancel: such ridges hold the optima that are missed."""
    at = positions(model)

    def moved(ar: list[float], ma: list[float]) -> np.ndarray:
        start = point.copy()
        start[at["ar"]] = _to_partials(np.pad(ar, (0, model.ar - len(ar))))
        start[at["ma"]] = _to_partials(np.pad(ma, (0, model.ma - len(ma))))
        return start

    if min(model.ar, model.ma) >= 1:
        for root in (0.99, 0.93, 0.6, -0.6, -0.93, -0.99):
            gap = (1 - abs(root)) / 2 if abs(root) > 0.9 else 0.03
            yield [moved([root], [root + step * gap]) for step in (-1, -0.3, 0.3, 1)]
    if min(model.ar, model.ma) >= 2:
        for band in np.split(np.linspace(0, np.pi, 120), 6):
            yield [
                moved([2 * 0.96 * np.cos(angle), -(0.96**2)], [2 * radius * np.cos(angle), -(radius**2)])
                for angle, radius in product(band, (0.945, 0.975))
            ]
